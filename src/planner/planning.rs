//! Turns a scenario into a plan for one day, either from scratch or by revising an earlier plan.

use roundsman_engine::solver::Search;
use roundsman_export::{BookUnits, BookWords, Wording};
use roundsman_messages::{Error, Listener, Result, SilentListener};
use roundsman_rounds::stored::StoredPlan;
use roundsman_rounds::work::Workload;

use super::call::Call;
use super::comparisons::Comparisons;
use super::control::Stage;
use super::day::FreshDay;
use super::extract::Extract;
use super::job::{Draft, Job};
use super::messages::{PlanningFault, PlanningNotice};
use super::results::Plan;
use super::unused::warn_of_unused_settings;
use super::{advice, revising};
use crate::scenario::Scenario;

pub fn plan(extract: &Extract, scenario: Scenario, call: &Call) -> Result<Plan> {
    if scenario.days.is_some() {
        return Err(Error::new(PlanningFault::DaysInOnePlan));
    }
    let (job, previous) = prepare(extract, scenario, call)?;
    let (draft, was_cancelled) = match previous {
        Some(previous) => revising::revised_plan(&job, previous, call)?,
        None => first_plan(&job, call)?,
    };
    advice::on_rows(&draft.verified.outcomes, call);
    Ok(Plan::new(job, draft, call.warnings(), was_cancelled))
}

/// Checks the scenario and reads its inputs. Returns the job, and the plan to revise if there is
/// one.
pub fn prepare(
    extract: &Extract,
    mut scenario: Scenario,
    call: &Call,
) -> Result<(Job, Option<StoredPlan>)> {
    let wording = Wording {
        words: BookWords::read(scenario.book_words.as_deref(), call)?,
        units: scenario.book_units.unwrap_or(BookUnits::Km),
    };
    scenario.check_for_planning()?;
    warn_of_unused_settings(&scenario, call)?;
    let previous = revising::read_previous(&mut scenario, call)?;
    Ok((Job::new(extract, scenario, wording, call)?, previous))
}

pub fn begin_searching(job: &Job, workload: &Workload, call: &Call) {
    call.progress(1.0);
    call.begin(Stage::Searching);
    let (tasks, reading) = (workload.problem.tasks.len(), job.reading);
    let paths = call.began.elapsed() - reading;
    call.note(&PlanningNotice::SearchBegun { tasks, reading, paths });
}

/// Returns whether the search was cancelled, and gives a warning if it was.
pub fn end_searching(call: &Call) -> bool {
    let was_cancelled = call.is_cancelled();
    if was_cancelled {
        call.warn(&PlanningNotice::Interrupted);
    }
    was_cancelled
}

/// Plans a day that has no previous plan. Returns the draft, and whether its search was cut short.
fn first_plan(job: &Job, call: &Call) -> Result<(Draft, bool)> {
    revising::check_has_a_start(job, call)?;
    let day = FreshDay::new(job, call)?;
    begin_searching(job, &day.workload, call);
    let whole = job.search_for(&day.workload, call);
    let comparisons = Comparisons::wanted(job, &day.workload, whole.effort, call);
    let search =
        Search { effort: whole.effort.with_share_of_time(comparisons.main_share()), ..whole };

    // The user gets warnings only about the plan that is written.
    let is_written = !comparisons.writes_todays_routes();
    let silence = SilentListener::default();
    let listener: &dyn Listener = if is_written { call } else { &silence };
    let draft = day.draft(job, None, &search, call, listener)?;
    let was_cancelled = end_searching(call);
    job.advise_on(&draft, listener)?;
    let has_searched = draft.history.len() > 1 || draft.workload.problem.tasks.is_empty();
    let draft = comparisons.completed(draft, whole)?;
    if search.effort.deadline.is_some() && !has_searched && !call.is_cancelled() {
        call.warn(&PlanningNotice::NoTimeToSearch);
    }
    Ok((draft, was_cancelled))
}
