//! `Week`, the public result of planning several days.

use std::path::Path;
use std::sync::Arc;

use index_vec::IndexVec;
use roundsman_demands::{Day, DaySet, RowId};
use roundsman_export::{Figures, Folder, RowTable, WeekResults, WeekSummary};
use roundsman_messages::{Remark, Result};
use roundsman_rounds::plan::{Blockage, Outcomes};

use crate::planner::job::Job;
use crate::planner::writing::{fill_folder, open_folder};
use crate::planner::{Control, Plan, RowOutcome};

/// Several days that have been planned together, and checked against the rules of a week too.
///
/// ```
/// use roundsman::{Control, Planner, Scenario};
///
/// let mut scenario = Scenario::load("samples/refuse.toml")?;
/// scenario.days = Some("Mon,Thu".parse()?);
/// scenario.iterations = Some(1000);
/// let control = Control::new();
/// let week = Planner::read(&scenario, &control)?.plan_week(&scenario, &control)?;
///
/// let [(monday, first), (thursday, second)] = week.days()[..] else { panic!() };
/// assert_eq!([monday, thursday], ["mon", "thu"]);
/// assert_eq!(first.totals().demand + second.totals().demand, week.totals().demand);
/// # Ok::<(), roundsman::Error>(())
/// ```
pub struct Week {
    pub(super) job: Job,
    pub(super) plans: Vec<(Day, Arc<Plan>)>,
    pub(super) days_of_rows: IndexVec<RowId, DaySet>,
    pub(super) names_of_days: IndexVec<RowId, String>,
    pub(crate) outcomes: Outcomes,
    pub(super) blockages: Vec<Blockage>,
    pub(crate) summary: WeekSummary,
    pub(super) warnings: Vec<Remark>,
    pub(super) was_cancelled: bool,
}

impl Week {
    /// The plan of each day in order, with the name of its folder, such as `mon` or `2-thu`.
    pub fn days(&self) -> Vec<(&str, &Plan)> {
        let names = self.summary.days.iter().map(|day| day.day.as_str());
        names.zip(self.plans.iter().map(|(_, plan)| &**plan)).collect()
    }

    /// The outcome of each row of the table, in the table's order. A row counts as served when all
    /// its visits are.
    pub fn rows(&self) -> Vec<RowOutcome> {
        RowOutcome::all(&self.row_table())
    }

    /// The totals of all days together.
    pub fn totals(&self) -> Figures {
        self.summary.totals
    }

    /// Every warning that was given while this week was planned.
    pub fn warnings(&self) -> &[Remark] {
        &self.warnings
    }

    /// Whether the search was cut short. The week is then the best that it had found so far.
    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }

    /// Writes a folder for each day, and the view of the whole week above them.
    ///
    /// # Errors
    ///
    /// As for [`Plan::write`].
    pub fn write(&self, folder: impl AsRef<Path>, control: &Control) -> Result<()> {
        self.write_into(open_folder(folder.as_ref(), &self.job.scenario)?, control)
    }

    pub(crate) fn write_into(&self, folder: Folder, control: &Control) -> Result<()> {
        let results = WeekResults {
            table: self.row_table(),
            days_of_rows: &self.days_of_rows,
            days: self.plans.iter().map(|(day, plan)| (*day, plan.results())).collect(),
            summary: &self.summary,
        };
        fill_folder(folder, &self.job.scenario, control, |folder| results.write_all(folder))
    }

    fn row_table(&self) -> RowTable<'_> {
        let table = self.job.table(&self.blockages, &self.outcomes);
        RowTable { days: Some(&self.names_of_days), ..table }
    }
}
