//! Plans a scenario that has several days. The map is read and the rows are matched only once.

mod choosing;
mod earlier;
mod finishing;
mod messages;
mod request;
mod results;
mod solving;

use std::sync::Arc;

use index_vec::IndexVec;

pub use messages::{WeekFault, WeekNotice};
pub use results::Week;

use super::call::Call;
use super::control::Stage;
use super::extract::Extract;
use super::planning::{end_searching, prepare};
use super::results::Plan;
use super::{advice, revising};
use crate::scenario::Scenario;
use earlier::EarlierWeek;
use finishing::Finisher;
use request::WeekRequest;
use roundsman_base::Time;
use roundsman_demands::{Day, DaySet, RowId};
use roundsman_export::{Figures, WeekSummary};
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::plan::{Outcome, Outcomes, WeekRules, blockages, verify_week};
use roundsman_rounds::revision::{DayChanges, Reprint};
use roundsman_rounds::week::{Division, EVEN, Parcel, Parcels, spread};
use solving::{DaySolver, SearchPhase, SolvedWeek};

/// The plan of each day. Days that have the same work may share one.
type Plans = Vec<(Day, Arc<Plan>)>;

pub fn plan(extract: &Extract, scenario: Scenario, call: &Call) -> Result<Week> {
    let weekdays = scenario.days.ok_or_else(|| Error::new(WeekFault::NoDays))?;
    if scenario.from_current == Some(true) {
        return Err(Error::new(WeekFault::CurrentRoutesInAWeek));
    }
    let (job, previous, wording) = prepare(extract, scenario, call)?;
    if previous.is_none() {
        revising::check_has_a_start(&job, call)?;
    }
    if job.rows.iter().any(|row| row.current_route.is_some()) {
        call.note(&WeekNotice::CurrentRoutesUnused);
    }
    let mut request = WeekRequest::new(job, weekdays, call)?;
    let earlier = previous.map(|top| EarlierWeek::new(top, &mut request, call)).transpose()?;
    let parcels = request.parcels()?;
    let shares = request.shares(usual_fleet(&request, &parcels));
    let first = Division::new(&parcels, request.cycle, &shares, request.weighs_demand());
    call.cancel().check()?;
    call.progress(1.0);

    call.begin(Stage::Searching);
    describe(&first, call);
    let (division, solved) = match &earlier {
        Some(earlier) => revised(&request, first, earlier, call)?,
        None => choosing::choose(&request, first, call)?,
    };
    let earlier = earlier.as_ref();
    let finisher = Finisher {
        request: &request,
        division: &division,
        solved: &solved,
        earlier,
        wording,
        call,
    };
    let plans = finisher.plans()?;
    call.narrow_to([0.0, 1.0]);
    call.progress(1.0);
    let was_cancelled = end_searching(call);

    let (streets, landings) = (&request.job.network.streets, &request.job.landings);
    let verified: Vec<_> = plans.iter().map(|(day, plan)| (*day, &plan.verified)).collect();
    verify_week(&WeekRules { streets, landings, patterns: &request.patterns }, &verified)
        .map_err(Error::new)?;
    let days_of_rows = division.days_of_rows(request.patterns.len());
    let outcomes = outcomes(&request, &plans, &days_of_rows);
    let leftovers = plans.iter().flat_map(|(_, plan)| &plan.verified.leftovers);
    let blockages = blockages(leftovers.map(|left| (left.row, &left.reason)));
    let are_days_kept = earlier.is_some_and(|earlier| !earlier.may_move_rows(&request));
    advise_on_days(&request, &division, (&plans, &shares), are_days_kept, call);
    advice::on_blockages(&blockages, call);
    advice::on_rows(&outcomes, call);

    let days: Vec<_> =
        plans.iter().map(|(day, plan)| (*day, &plan.summary, &plan.verified)).collect();
    let (mut summary, warnings) =
        (WeekSummary::new(request.cycle, &days, &outcomes), call.warnings());
    summary.warnings = warnings.iter().map(|warning| warning.text.clone()).collect();
    summary.changes = changes(&request, (&plans, &days_of_rows), earlier);
    let named = |(row, days): (RowId, &DaySet)| match request.patterns[row].options[..] {
        [posted] if request.job.rows[row].skipped.is_none() => request.cycle.names(posted),
        _ => request.cycle.names(*days),
    };
    let names_of_days = days_of_rows.iter_enumerated().map(named).collect();
    let job = request.job;
    Ok(Week {
        job,
        plans,
        days_of_rows,
        names_of_days,
        outcomes,
        blockages,
        summary,
        warnings,
        was_cancelled,
    })
}

/// Estimates how many vehicles a day needs if the work is spread evenly over the days.
fn usual_fleet(request: &WeekRequest, parcels: &Parcels) -> f64 {
    let seconds: f64 =
        parcels.iter().map(|own| own.work.seconds * own.options[0].len() as f64).sum();
    let shift = request.job.terms.types.iter().filter_map(|each| each.shift).max();
    seconds / request.cycle.days().len() as f64 / shift.unwrap_or(Time(8 * Time::HOUR.0)).seconds()
}

fn describe(division: &Division, listener: &dyn Listener) {
    let rows = |holds: fn(&Parcel) -> bool| {
        division.parcels.iter().filter(|own| holds(own)).map(|own| own.rows.len()).sum()
    };
    listener.note(&WeekNotice::WeekBegun {
        days: division.cycle.days().len(),
        fixed: rows(|parcel| !parcel.is_free()),
        free: rows(Parcel::is_free),
        repeated: rows(|parcel| parcel.options[0].weekdays().len() > 1),
    });
}

/// Prepares the revision of an earlier week. Returns the division, evened out if rows may move, and
/// fresh routes for the days that have no earlier routes to start from.
fn revised<'a>(
    request: &WeekRequest,
    mut division: Division<'a>,
    earlier: &EarlierWeek,
    call: &Call,
) -> Result<(Division<'a>, SolvedWeek)> {
    if earlier.may_move_rows(request) {
        division.even_out(&earlier.corrections(request, &division));
    }
    let days = request.cycle.days().iter();
    let new: Vec<Day> =
        days.filter(|&day| !earlier.has_routes_for(day, request, &division)).collect();
    let share = new.len() as f64 / request.cycle.days().len() as f64;
    let phase = SearchPhase { effort: 1.0, time: 0.8 * share, improves: true, shown: [0.0, share] };
    let solved = DaySolver::new(request, call).solve(&division, &new, phase)?;
    Ok((division, solved))
}

/// Combines each row's outcomes on its days into one outcome for the week.
fn outcomes(request: &WeekRequest, plans: &Plans, days: &IndexVec<RowId, DaySet>) -> Outcomes {
    let outcome = |(row, landing): (RowId, _)| {
        let own = plans.iter().filter(|(day, _)| days[row].has(*day));
        let mut visits = own.map(|(_, plan)| &plan.verified.outcomes[row]);
        visits
            .next()
            .map_or_else(|| Outcome::of(landing), |first| visits.fold(first.clone(), Outcome::with))
    };
    request.job.landings.iter_enumerated().map(outcome).collect()
}

/// Reports days without work, and warns if the working days are uneven.
fn advise_on_days(
    request: &WeekRequest,
    division: &Division,
    (plans, shares): (&Plans, &[f64]),
    are_days_kept: bool,
    listener: &dyn Listener,
) {
    let idle =
        plans.iter().filter(|(_, plan)| plan.verified.routes.is_empty()).map(|&(day, _)| day);
    let idle: DaySet = idle.collect();
    if !idle.is_empty() {
        listener.note(&WeekNotice::DaysWithoutWork(request.cycle, idle));
    }
    let uneven = |measure: fn(Figures) -> f64| {
        let working = plans.iter().filter(|(day, _)| !idle.has(*day));
        spread(working.map(|(day, plan)| measure(plan.totals()) / shares[day.0]))
    };
    let by_hours = uneven(|totals| totals.time_s);
    let by_demand = request.weighs_demand().then(|| uneven(|totals| totals.demand));
    // If the table fixes every row's days, the planner cannot even them out, so it does not warn.
    if division.has_choices() && by_hours.max(by_demand.unwrap_or(0.0)) > EVEN {
        listener.warn(&WeekNotice::DaysUneven { by_hours, by_demand, are_days_kept });
    }
}

/// Returns the rows that change days and the route books to reprint, or `None` if no row had days
/// before.
fn changes(
    request: &WeekRequest,
    (plans, days): (&Plans, &IndexVec<RowId, DaySet>),
    earlier: Option<&EarlierWeek>,
) -> Option<DayChanges> {
    let (job, patterns) = (&request.job, &request.patterns);
    patterns.iter().find(|own| own.current.is_some())?;
    let work = (&*job.network.streets, &*job.rows, &job.landings);
    let mut changes =
        DayChanges::new(work, (request.cycle, patterns, days), earlier.map(|own| &own.top));
    for (day, plan) in plans.iter().filter(|_| earlier.is_some()) {
        let all = || plan.summary.vehicles.iter().map(|own| own.vehicle).collect();
        let vehicles: Vec<usize> =
            plan.summary.changes.as_ref().map_or_else(all, |own| own.reprint.clone());
        if !vehicles.is_empty() {
            changes.reprint.push(Reprint { day: request.cycle.name(*day), vehicles });
        }
    }
    Some(changes)
}
