//! A scenario's work, read and matched to the network, and the steps that every plan of it takes.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use roundsman_demands::{Demands, Edits, Landings, Rows};
use roundsman_engine::problem::Solution;
use roundsman_engine::solver::{Search, SearchResult, left_over_at_first};
use roundsman_export::{Provenance, RowTable, Runs, Summary, Wording};
use roundsman_messages::{Listener, Result};
use roundsman_rounds::plan::{Blockage, Outcomes, VerifiedPlan};
use roundsman_rounds::work::{Bounds, LandedRows, Terms, Workload};
use roundsman_streets::Network;

use super::advice;
use super::call::{Call, History, Searched};
use super::control::Stage;
use super::extract::Extract;
use super::side_by_side::warn_of_gaps;
use super::site_addresses::with_positions;
use super::sites::Sites;
use super::survey::Survey;
use crate::scenario::Scenario;

/// The time that is kept back from the time limit to expand, verify and write the plan, in seconds:
/// a fixed part, a part for each leg, and a part for each segment of the map.
const WRITING_SECONDS: f64 = 0.05;
const WRITING_SECONDS_PER_LEG: f64 = 2.7e-5;
const WRITING_SECONDS_PER_SEGMENT: f64 = 3e-6;

/// Everything that a plan is made from: the settings, the matched rows and the network.
#[derive(Clone)]
pub struct Job {
    pub scenario: Scenario,
    /// The words and units of the route books.
    pub wording: Arc<Wording>,
    pub rows: Arc<Rows>,
    pub landings: Landings,
    pub edits: Arc<Edits>,
    pub network: Arc<Network>,
    pub terms: Terms,
    /// For a day of a week that is being revised, the numbers of the week's locked vehicles. Some
    /// of those vehicles may not work on this day.
    pub locked_all_week: Option<BTreeSet<usize>>,
    /// The time from the start of the call until the rows were matched.
    pub reading: Duration,
}

/// A plan that has been verified, and lacks only its comparisons and its warnings.
pub struct Draft {
    pub workload: Workload,
    pub solution: Solution,
    pub verified: VerifiedPlan,
    pub summary: Summary,
    pub history: History,
}

impl Job {
    /// Matches the rows, snaps the sites, applies the edits and prepares the shortest paths.
    pub fn new(extract: &Extract, stated: Scenario, wording: Wording, call: &Call) -> Result<Self> {
        call.begin(Stage::Matching);
        let survey = Survey::new(extract, &stated, call)?;
        let scenario = with_positions(&survey, call)?;
        let sites = Sites::find(&survey, &scenario, call)?;
        let (Demands { mut rows, .. }, mut landings) = survey.land_rows(call)?;
        advice::check_rows(&scenario, &rows, call)?;
        let (mut streets, profiles) = survey.into_streets();
        let mut terms = sites.into_terms(&scenario, &mut streets, &mut landings)?;
        let settings = scenario.table(None, false);
        let edits =
            Edits::apply(&scenario.edits, &settings, (&streets, &landings), &mut rows, call)?;
        terms.is_ordered = !edits.order.is_empty();
        let reading = call.began.elapsed();

        call.begin(Stage::Paths);
        let network = Network::new(Arc::new(streets), &profiles, terms.sites(), call.cancel())?;
        call.progress(0.5);
        Ok(Self {
            scenario,
            wording: Arc::new(wording),
            rows: Arc::new(rows),
            landings,
            edits: Arc::new(edits),
            network: Arc::new(network),
            terms,
            locked_all_week: None,
            reading,
        })
    }

    pub fn landed_rows(&self) -> LandedRows<'_> {
        LandedRows { streets: &self.network.streets, rows: &self.rows, landings: &self.landings }
    }

    pub fn table<'a>(&'a self, blockages: &'a [Blockage], outcomes: &'a Outcomes) -> RowTable<'a> {
        let LandedRows { streets, rows, landings } = self.landed_rows();
        let spellings = &self.scenario.spellings;
        RowTable { streets, rows, landings, blockages, outcomes, spellings, days: None }
    }

    /// Builds the problem of serving `rows` on `terms`, which need not be the job's own.
    pub fn workload(
        &self,
        terms: &Terms,
        rows: &Rows,
        listener: &dyn Listener,
    ) -> Result<Workload> {
        let table = LandedRows { rows, ..self.landed_rows() };
        let mut workload =
            Workload::new(&self.network, terms, table, left_over_at_first, listener)?;
        workload.problem.goals.fewest_vehicles |= self.scenario.fewest_vehicles == Some(true);
        Ok(workload)
    }

    /// Returns the search settings, with the deadline of the whole job brought forward by the time
    /// that it takes to write the plan.
    pub fn search_for(&self, workload: &Workload, call: &Call) -> Search {
        let search = self.scenario.search(call.began);
        Search { effort: search.effort.sooner_by(seconds_to_write(workload)), ..search }
    }

    /// Runs `solve` while the lower bound is computed, and then verifies and summarises its routes.
    pub fn draft(
        &self,
        workload: Workload,
        search: &Search,
        call: &Call,
        solve: impl FnOnce(&Workload) -> Result<Searched> + Send,
    ) -> Result<Draft> {
        let stop = call.stop_for_bounds(search.effort);
        let (bounds, solved) = rayon::join(|| Bounds::new(&workload, &stop), || solve(&workload));
        let Searched { result, history } = solved?;
        let dealt = workload.dealt(result.best.clone());
        let verified = VerifiedPlan::new(&workload, &self.landings, &dealt)?;
        let origin = Provenance::new(result.report.clone(), self.scenario.recorded(), search.seed);
        let least = bounds.for_tasks(&Vec::from_iter(verified.served_tasks()));
        let mut summary = Summary::new(&workload, &verified, least, origin);
        summary.runs = runs(&result);
        drop(bounds);
        Ok(Draft { workload, solution: result.best, verified, summary, history })
    }

    /// Gives the warnings about a draft. This is meant for the plan that is written, not for
    /// one that is only compared.
    pub fn advise_on(&self, draft: &Draft, listener: &dyn Listener) -> Result<()> {
        let scenario = &self.scenario;
        advice::on_fleet(scenario, draft, listener)?;
        advice::on_plan(scenario, draft, listener);
        if scenario.days.is_none() {
            advice::on_what_is_left_out(&draft.verified, listener);
        }
        let vehicles = draft.summary.vehicles.iter();
        warn_of_gaps(vehicles.map(|each| (each.vehicle_type.as_str(), each.outlay)), listener);
        Ok(())
    }
}

/// Estimates how long it takes to expand, verify and write a plan of `workload`.
pub fn seconds_to_write(workload: &Workload) -> f64 {
    WRITING_SECONDS
        + WRITING_SECONDS_PER_LEG * workload.expected_legs()
        + WRITING_SECONDS_PER_SEGMENT * workload.network.streets.segments.len() as f64
}

/// Returns the best and mean cost of the runs, in seconds or metres, or `None` for a single run.
fn runs(result: &SearchResult) -> Option<Runs> {
    let [best, _, ..] = result.run_costs[..] else { return None };
    let count = result.run_costs.len();
    Some(Runs { count, best: best.as_f64() / 10.0, mean: result.mean_cost() / 10.0 })
}
