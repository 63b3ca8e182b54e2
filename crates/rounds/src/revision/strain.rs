//! Warns of vehicles that edits or pins have pushed beyond their limits, and of the rows that they
//! lost as a result.

use std::collections::BTreeSet;

use roundsman_demands::RowId;
use roundsman_engine::problem::{Route, Solution, TaskId};
use roundsman_engine::solver::impose;
use roundsman_messages::Listener;

use super::{RevisionNotice, Start};
use crate::work::Workload;

/// Gives one warning for each such vehicle. If `solution` comes from a revision, `start` is what
/// that revision began with.
pub fn warn_of_strains(
    start: Option<&Start>,
    solution: &Solution,
    workload: &Workload,
    listener: &dyn Listener,
) {
    let problem = &workload.problem;
    let number = |route: &Route| route.number.or(workload.crews[route.kind].number);
    let tasks_of = |solution: &Solution, vehicle: usize| -> BTreeSet<TaskId> {
        let own = solution.routes.iter().filter(|route| number(route) == Some(vehicle));
        own.flat_map(Route::tasks).collect()
    };
    let rows_in = |tasks: BTreeSet<TaskId>| {
        let claims = tasks.iter().flat_map(|&task| &workload.duties[task].pass.claims);
        claims.map(|claim| claim.row).collect::<BTreeSet<RowId>>().len()
    };
    // Force in the pinned and ordered tasks that are still unserved, to measure the excess.
    let (mut forced, mut strains) =
        (solution.clone(), start.map(|start| start.strains.clone()).unwrap_or_default());
    let locked = start.map(|start| start.revision.locked.clone()).unwrap_or_default();
    impose(problem, &mut forced, &locked, &[]);
    for route in forced.routes.iter().filter(|route| !solution.routes.contains(route)) {
        let excess = Some(problem.evaluate(route).excess).filter(|excess| !excess.is_none());
        if let Some((vehicle, excess)) = number(route).zip(excess) {
            strains.entry(vehicle).or_insert(excess);
        }
    }
    let unserved: BTreeSet<TaskId> = solution.unserved.iter().copied().collect();
    for (vehicle, excess) in strains {
        let mut wanted = tasks_of(&forced, vehicle);
        wanted.extend(start.into_iter().flat_map(|start| tasks_of(&start.revision.start, vehicle)));
        let lost = &wanted - &tasks_of(solution, vehicle);
        let (handed_on, unserved) = (rows_in(&lost - &unserved), rows_in(&lost & &unserved));
        listener.warn(&RevisionNotice::EditsStrain { vehicle, excess, handed_on, unserved });
    }
}
