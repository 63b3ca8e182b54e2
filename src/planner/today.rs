//! Today's routes, as the table's `current_route` column gives them: how they are measured, and how
//! they are compared with the new plans.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use roundsman_base::Time;
use roundsman_demands::{Row, RowId, Rows};
use roundsman_engine::problem::{Route, Solution, TaskId};
use roundsman_engine::solver::as_listed;
use roundsman_export::{Alternative, AlternativeName, Figures, objective_value, percent_over};
use roundsman_messages::Result;
use roundsman_rounds::plan::VerifiedPlan;
use roundsman_rounds::revision::snapshot;
use roundsman_rounds::stored::StoredPlan;
use roundsman_rounds::work::{FleetType, Terms, Workload};

use super::job::Job;

/// Returns the terms under which today's routes are measured, which have a single vehicle type.
///
/// The type has the size of the fleet's lightest vehicle, so that it can go wherever today's crews
/// do. It has that vehicle's rates and start, the largest capacity, and the plan's break and
/// depots. It has no name, because a
/// name might clash with that of one of today's routes.
pub fn terms_of_today(job: &Job) -> Terms {
    let (terms, drivers) = (&job.terms, &job.network.drivers);
    let kilograms = |each: &&FleetType| (drivers[each.size].profile.size.weight * 1000.0) as i64;
    let smallest = terms.types.iter().min_by_key(kilograms).unwrap_or(&terms.types[0]);
    let capacities = terms.types.iter().map(|each| each.capacity);
    let vehicle = FleetType {
        name: String::new(),
        count: None,
        numbers: None,
        capacity: capacities.max_by_key(|capacity| capacity.weight()).unwrap_or(smallest.capacity),
        shift: None,
        overtime: Time::ZERO,
        rest: terms.types.iter().find_map(|each| each.rest),
        depots: terms.depots(),
        ..*smallest
    };
    Terms { types: vec![vehicle], reloads: true, balance: false, compact: false, ..terms.clone() }
}

/// Returns the job's rows, each pinned to its current route and without its time window.
pub fn rows_of_today(job: &Job) -> Rows {
    let pinned = |row: &Row| Row { vehicle: row.current_route.clone(), hours: None, ..row.clone() };
    job.rows.iter().map(pinned).collect()
}

/// Returns the routes of `reordered` with their tasks in the table's `current_order`. Returns
/// `None` if a task has no such order, or if a route in that order breaks a limit.
pub fn as_driven(
    job: &Job,
    today: &Workload,
    reordered: &Solution,
) -> Result<Option<VerifiedPlan>> {
    let place = |task: TaskId| {
        let claims = today.duties[task].pass.claims.iter();
        claims.filter_map(|claim| job.rows[claim.row].current_order).min_by(f64::total_cmp)
    };
    let mut solution = reordered.clone();
    for route in &mut solution.routes {
        let placed = route.tasks().map(|task| Some((place(task)?, task)));
        let Some(mut placed) = placed.collect::<Option<Vec<_>>>() else { return Ok(None) };
        placed.sort_by(|one, other| one.0.total_cmp(&other.0));
        let batches = placed.chunk_by(|one, other| one.0 == other.0);
        let batches = batches.map(|batch| batch.iter().map(|&(_, task)| task).collect());
        *route = Route::new(route.kind, Vec::new());
        as_listed(&today.problem, route, batches.collect());
        if !today.problem.evaluate(route).excess.is_none() {
            return Ok(None);
        }
    }
    VerifiedPlan::new(today, &job.landings, &solution).map(Some)
}

/// Turns today's routes into a stored plan that can be revised. A row that has no route today is
/// left unassigned, so that the revision treats it as new.
pub fn as_a_plan(job: &Job, today: &Workload, reordered: &VerifiedPlan) -> StoredPlan {
    let mut plan = snapshot(today, reordered, job.landed_rows());
    for row in &mut plan.rows {
        if job.rows[RowId::new(row.placed.number - 1)].current_route.is_none() {
            row.vehicles.clear();
        }
    }
    plan
}

/// Summarises each of `plans` for the comparison with today. Savings are measured against the first
/// plan.
pub fn alternatives(
    plans: &[(AlternativeName, &Workload, &VerifiedPlan)],
    written: AlternativeName,
    rows: &Rows,
) -> Vec<Alternative> {
    let value = |workload: &Workload, plan: &VerifiedPlan| {
        objective_value(workload, plan, Figures::without_waiting)
    };
    let alternative = |&(name, workload, plan): &(AlternativeName, _, &VerifiedPlan)| Alternative {
        name,
        vehicles: plan.routes.len(),
        totals: Figures::of(plan.totals()).without_waiting(),
        rows_moved: rows_moved(rows, plan),
        saving_percent: 0.0 - percent_over(value(workload, plan), value(plans[0].1, plans[0].2)),
        is_this_plan: name == written,
    };
    plans.iter().map(alternative).collect()
}

/// Counts the rows that `plan` takes off their current route. Current routes are paired one to one
/// with the plan's vehicles, greedily by the number of rows that they share.
fn rows_moved(rows: &Rows, plan: &VerifiedPlan) -> usize {
    let (mut shared, mut all) = (BTreeMap::<(&str, usize), usize>::new(), 0);
    for (row, outcome) in rows.iter().zip(&plan.outcomes) {
        let Some(route) = row.current_route.as_deref() else { continue };
        all += usize::from(!outcome.vehicles.is_empty());
        if let [only] = Vec::from_iter(&outcome.vehicles)[..] {
            *shared.entry((route, *only)).or_default() += 1;
        }
    }
    let mut shared = Vec::from_iter(shared);
    shared.sort_by_key(|&(_, count)| Reverse(count));
    let (mut routes, mut vehicles) = (BTreeSet::new(), BTreeSet::new());
    for ((route, vehicle), count) in shared {
        if !routes.contains(route) && vehicles.insert(vehicle) {
            routes.insert(route);
            all -= count;
        }
    }
    all
}
