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
use roundsman_rounds::work::fewest_on_any_days;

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
use solving::DaySolver;

/// The plan of each day. Days that have the same work may share one.
type Plans = Vec<(Day, Arc<Plan>)>;

pub fn plan(extract: &Extract, scenario: Scenario, call: &Call) -> Result<Week> {
    let weekdays = scenario.days.ok_or_else(|| Error::new(WeekFault::NoDays))?;
    if scenario.from_current == Some(true) {
        return Err(Error::new(WeekFault::CurrentRoutesInAWeek));
    }
    let (job, previous) = prepare(extract, scenario, call)?;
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
    let mut division = Division::new(&parcels, request.cycle, &shares, request.weighs_demand());
    call.cancel().check()?;
    call.progress(1.0);

    call.begin(Stage::Searching);
    describe(&division, call);
    let (solver, earlier) = (DaySolver::new(&request, call), earlier.as_ref());
    let solved = match earlier {
        Some(earlier) => solver.revise(&mut division, earlier)?,
        None => solver.choose(&mut division)?,
    };
    let finisher = Finisher { request: &request, division: &division, solved, earlier, call };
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
    finisher.advise_on_days(&plans, &shares);
    advice::on_blockages(&blockages, call);
    advice::on_rows(&outcomes, call);

    let days: Vec<_> =
        plans.iter().map(|(day, plan)| (*day, &plan.summary, &plan.verified)).collect();
    let (mut summary, warnings) =
        (WeekSummary::new(request.cycle, &days, &outcomes), call.warnings());
    summary.provenance.warnings = warnings.iter().map(|warning| warning.text.clone()).collect();
    if parcels.iter().any(Parcel::is_free) {
        let served = plans.iter().map(|(_, plan)| (&plan.workload, plan.verified.served_tasks()));
        summary.fewest_vehicles = fewest_on_any_days(&served.collect::<Vec<_>>());
    }
    summary.changes = finisher.changes(&plans, &days_of_rows);
    let named = |(row, days): (RowId, &DaySet)| match request.patterns[row].options[..] {
        [posted] if request.job.rows[row].skipped.is_none() => request.cycle.names(posted),
        _ => request.cycle.names(*days),
    };
    let names_of_days = days_of_rows.iter_enumerated().map(named).collect();
    Ok(Week {
        job: request.job,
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

impl Finisher<'_> {
    /// Reports days without work, and warns if the working days are uneven.
    fn advise_on_days(&self, plans: &Plans, shares: &[f64]) {
        let Self { request, division, earlier, call, .. } = self;
        let idle =
            plans.iter().filter(|(_, plan)| plan.verified.routes.is_empty()).map(|&(day, _)| day);
        let idle: DaySet = idle.collect();
        if !idle.is_empty() {
            call.note(&WeekNotice::DaysWithoutWork(request.cycle, idle));
        }
        let uneven = |measure: fn(Figures) -> f64| {
            let working = plans.iter().filter(|(day, _)| !idle.has(*day));
            spread(working.map(|(day, plan)| measure(plan.totals()) / shares[day.0]))
        };
        let by_hours = uneven(|totals| totals.time_s);
        let by_demand = request.weighs_demand().then(|| uneven(|totals| totals.demand));
        // There is no warning if the table fixes every row's days, since nothing can be moved.
        if division.has_choices() && by_hours.max(by_demand.unwrap_or(0.0)) > EVEN {
            let are_days_kept = earlier.is_some_and(|earlier| !earlier.may_move_rows(request));
            call.warn(&WeekNotice::DaysUneven { by_hours, by_demand, are_days_kept });
        }
    }

    /// Returns the rows that change days and the route books to reprint, or `None` if no row had
    /// days before.
    fn changes(&self, plans: &Plans, days: &IndexVec<RowId, DaySet>) -> Option<DayChanges> {
        let WeekRequest { job, cycle, patterns, .. } = self.request;
        patterns.iter().find(|own| own.current.is_some())?;
        let earlier = self.earlier.map(|own| &own.top);
        let mut changes = DayChanges::new(job.landed_rows(), (*cycle, patterns, days), earlier);
        for (day, plan) in plans.iter().filter(|_| earlier.is_some()) {
            let all = || plan.summary.vehicles.iter().map(|own| own.vehicle).collect();
            let vehicles: Vec<usize> =
                plan.summary.changes.as_ref().map_or_else(all, |own| own.reprint.clone());
            if !vehicles.is_empty() {
                changes.reprint.push(Reprint { day: cycle.name(*day), vehicles });
            }
        }
        Some(changes)
    }
}
