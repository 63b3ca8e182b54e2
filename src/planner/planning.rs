//! From a scenario to a plan.

use std::sync::Arc;
use std::time::Duration;

use super::advice;
use super::call::Call;
use super::comparisons::Comparisons;
use super::control::Stage;
use super::extract::Extract;
use super::messages::PlanningNotice;
use super::results::Plan;
use super::sites::Sites;
use super::survey::Survey;
use super::unused::warn_of_unused_settings;
use crate::demand::Rows;
use crate::error::Result;
use crate::export::{BookUnits, BookWords, Runs, Summary, Wording};
use crate::flows::Measure;
use crate::listener::Listener;
use crate::matching::Landings;
use crate::network::{Network, Objective};
use crate::plan::VerifiedPlan;
use crate::scenario::Scenario;
use crate::solver::{Search, SearchResult};
use crate::work::Workload;

/// Left of the time limit, to unroll, verify and write the plan.
const WRITING_SECONDS: f64 = 0.05;
const WRITING_SECONDS_PER_LEG: f64 = 4e-5;
const WRITING_SECONDS_PER_SEGMENT: f64 = 3e-6;

/// Everything that a search needs.
struct PreparedJob {
    rows: Rows,
    landings: Landings,
    workload: Workload,
    /// From the start of the job until its rows were matched.
    reading: Duration,
}

pub fn plan(extract: &Extract, scenario: Scenario, call: &Call) -> Result<Plan> {
    let wording = Wording {
        words: BookWords::read(scenario.book_words.as_deref(), call)?,
        units: scenario.book_units.unwrap_or(BookUnits::Km),
    };
    let PreparedJob { rows, landings, mut workload, reading } = prepare(extract, &scenario, call)?;
    call.begin(Stage::Searching);
    let tasks = workload.problem.tasks.len();
    call.note(&PlanningNotice::SearchBegun {
        tasks,
        reading,
        paths: call.began.elapsed() - reading,
    });

    let mut search = scenario.search(call.began);
    search.effort = search.effort.sooner_by(seconds_to_write(&workload));
    let comparisons = Comparisons::wanted(&workload, &rows, &landings, search.effort, call);
    let effort = search.effort.with_share_of_time(comparisons.main_share());
    let measure = match workload.network.objective() {
        Objective::Time => Measure::Time,
        Objective::Distance => Measure::Distance,
    };
    let searching = || call.search(&workload.problem, &Search { effort, ..search }, None);
    let (bound, searched) = call.with_bound(&workload.problem, measure, effort, searching);
    let (result, history) = searched?;

    let was_cancelled = call.is_cancelled();
    if was_cancelled {
        call.warn(&PlanningNotice::Interrupted);
    }

    advice::on_fleet(&scenario, &workload, &result.best, call)?;
    let verified = VerifiedPlan::new(&workload, &landings, &workload.dealt(result.best.clone()))?;
    advice::on_plan(&scenario, &workload, &verified, call);
    let mut summary = Summary::new(&workload, &verified, scenario.recorded(), search.seed, &bound);
    summary.runs = runs(&result);
    drop(bound);
    comparisons.add_to(&mut summary, &mut workload, &result.best, search)?;
    if search.effort.deadline.is_some() && history.len() <= 1 && tasks > 0 && !call.is_cancelled() {
        call.warn(&PlanningNotice::NoTimeToSearch);
    }
    advice::on_rows(&verified.outcomes, call);

    let warnings = call.warnings();
    summary.warnings = warnings.iter().map(|warning| warning.text.clone()).collect();
    Ok(Plan {
        scenario,
        rows,
        landings,
        workload,
        verified,
        summary,
        wording,
        history,
        warnings,
        was_cancelled,
    })
}

fn prepare(extract: &Extract, scenario: &Scenario, call: &Call) -> Result<PreparedJob> {
    scenario.check_for_planning()?;
    warn_of_unused_settings(scenario, call)?;
    call.begin(Stage::Matching);
    let survey = Survey::new(extract, scenario, call)?;
    let sites = Sites::find(&survey, call)?;
    let (rows, mut landings) = survey.land_rows(call)?;
    advice::check_rows(scenario, &rows, call)?;
    let (mut streets, profiles) = survey.into_streets();
    let terms = sites.into_terms(scenario, &mut streets, &mut landings)?;
    let reading = call.began.elapsed();

    call.begin(Stage::Paths);
    let network = Network::new(Arc::new(streets), &profiles, terms.sites(), call.cancel())?;
    call.progress(0.5);
    let workload = Workload::new(&Arc::new(network), &terms, &rows, &landings, call)?;
    advice::check_capacity(&workload, call)?;
    call.progress(1.0);
    Ok(PreparedJob { rows, landings, workload, reading })
}

fn seconds_to_write(workload: &Workload) -> f64 {
    WRITING_SECONDS
        + WRITING_SECONDS_PER_LEG * workload.expected_legs()
        + WRITING_SECONDS_PER_SEGMENT * workload.network.streets.segments.len() as f64
}

/// In seconds or metres. `None` for a single run.
fn runs(result: &SearchResult) -> Option<Runs> {
    let [best, _, ..] = result.run_costs[..] else { return None };
    let count = result.run_costs.len();
    Some(Runs { count, best: best.as_f64() / 10.0, mean: result.mean_cost() / 10.0 })
}
