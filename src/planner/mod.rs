//! The [`Planner`], which reads a map once and then matches rows and plans routes on it. The
//! submodules hold the steps of that work.

mod advice;
mod benchmarks;
mod call;
mod comparisons;
mod control;
mod day;
mod extract;
mod first_look;
mod job;
mod match_report;
mod messages;
mod planning;
mod results;
mod revising;
mod side_by_side;
mod site_addresses;
mod sites;
mod street_list;
mod survey;
mod today;
mod unused;
mod views;
mod week;
mod writing;

use std::path::Path;

pub use benchmarks::solve_benchmark;
pub use control::{Control, Event, Stage};
pub use first_look::{ColumnRead, FirstLook};
pub use match_report::MatchReport;
pub use messages::{Loads, PlanningFault, PlanningNotice, SiteRole, Unused};
pub use results::Plan;
pub use side_by_side::Comparison;
pub use views::{RouteLeg, RowOutcome, VehicleRoute};
pub use week::{Week, WeekFault, WeekNotice};
pub use writing::{open_folder, write_text};

use crate::scenario::Scenario;
use call::Call;
use extract::Extract;
use roundsman_export::StreetTable;
use roundsman_messages::{Error, Remark, Result};

/// A map that has been read, on which any number of scenarios can be matched and planned.
///
/// It can be shared among threads, and its calls do not disturb one another.
///
/// ```
/// use roundsman::{Control, Planner, Scenario};
///
/// let mut scenario = Scenario::load("samples/refuse.toml")?;
/// scenario.iterations = Some(1000);
/// let planner = Planner::read(&scenario, &Control::new())?;
///
/// let usual = planner.plan(&scenario, &Control::new())?;
/// scenario.capacity = Some(2000.0);
/// let smaller = planner.plan(&scenario, &Control::new())?;
/// assert!(smaller.totals().trips > usual.totals().trips);
/// # Ok::<(), roundsman::Error>(())
/// ```
pub struct Planner {
    extract: Extract,
    /// The warnings that were given while the map was read. Every plan on this map repeats them.
    warnings: Vec<Remark>,
}

impl Planner {
    /// Reads the scenario's `osm` file. The scenario's other files and its fleet are not used here.
    ///
    /// # Errors
    ///
    /// If the scenario names no map, the map cannot be read, or the call is cancelled.
    pub fn read(scenario: &Scenario, control: &Control) -> Result<Self> {
        Call::run(scenario, control, |call| {
            call.begin(Stage::Reading);
            let extract = Extract::read(scenario.map_path()?, call)?;
            Ok(Self { extract, warnings: call.warnings() })
        })
    }

    /// Finds where each row of the scenario's table lies on the map. It needs no depot.
    ///
    /// ```
    /// use roundsman::{Control, Planner, Scenario, Status};
    ///
    /// let mut scenario = Scenario::load("samples/mail.toml")?;
    /// scenario.snap_distance = Some(10.0);
    /// let control = Control::new();
    /// let rows = Planner::read(&scenario, &control)?.match_rows(&scenario, &control)?.rows();
    ///
    /// let missed = rows.iter().find(|row| row.status == Status::Unmatched).unwrap();
    /// assert_eq!(missed.reasons[0].code, "too-far");
    /// assert!(missed.reasons[0].text.ends_with("`snap_distance` is 10 m"));
    /// # Ok::<(), roundsman::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a setting or an input is wrong, or the call is cancelled. A row that is not found is no
    /// error.
    pub fn match_rows(&self, scenario: &Scenario, control: &Control) -> Result<MatchReport> {
        self.call(scenario, control, |scenario, call| {
            MatchReport::new(&self.extract, scenario, call)
        })
    }

    /// Matches the rows, and plans routes that serve them.
    ///
    /// The scenario's `time_limit` counts from this call, and leaves time to write the plan.
    ///
    /// # Errors
    ///
    /// If a setting or an input is wrong, the scenario has `days`, or the call is cancelled before
    /// its search has begun. A search that is cancelled returns the best plan that it has found.
    pub fn plan(&self, scenario: &Scenario, control: &Control) -> Result<Plan> {
        self.call(scenario, control, |scenario, call| planning::plan(&self.extract, scenario, call))
    }

    /// Plans the scenario's `days` together: chooses each row's days, and plans each day's routes.
    ///
    /// # Errors
    ///
    /// As for [`plan`](Self::plan), and if the scenario has no `days`.
    pub fn plan_week(&self, scenario: &Scenario, control: &Control) -> Result<Week> {
        self.call(scenario, control, |scenario, call| week::plan(&self.extract, scenario, call))
    }

    /// Matches the rows, and gathers the facts from which a starter scenario is written.
    pub(crate) fn first_look(&self, scenario: &Scenario, control: &Control) -> Result<FirstLook> {
        self.call(scenario, control, |scenario, call| {
            FirstLook::take(&self.extract, &scenario, call)
        })
    }

    /// Writes the segments that can be served to `table`, and returns how many there are.
    pub(crate) fn list_streets(
        &self,
        scenario: &Scenario,
        table: &StreetTable,
        control: &Control,
    ) -> Result<usize> {
        self.call(scenario, control, |scenario, call| {
            street_list::write(&self.extract, &scenario, table, call)
        })
    }

    /// Runs `work` as one call, on a copy of the scenario that has its preset and this map filled
    /// in. Fails if the scenario names another map.
    fn call<T: Send>(
        &self,
        scenario: &Scenario,
        control: &Control,
        work: impl FnOnce(Scenario, &Call) -> Result<T> + Send,
    ) -> Result<T> {
        Call::run(scenario, control, |call| {
            let mut scenario = scenario.with_preset()?;
            let named = scenario.osm.get_or_insert_with(|| self.extract.path.clone());
            if !is_same_file(named, &self.extract.path) {
                let read = self.extract.path.clone();
                return Err(Error::at(&*named, PlanningFault::AnotherMap { read }));
            }
            call.recall(&self.warnings);
            work(scenario, call)
        })
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other
        || matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
