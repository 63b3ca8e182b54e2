//! Carries the routes of an earlier plan over to today's tasks and today's fleet.

use std::cmp::Reverse;
use std::sync::Arc;

use index_vec::index_vec;
use roundsman_engine::problem::{KindId, Route, Sign, Solution, Stop, TaskId, TipId};
use roundsman_messages::{Error, Result};
use roundsman_streets::State;

use super::recognition::Sighting;
use super::start::Handover;
use super::{RevisionFault, RevisionNotice};
use crate::stored::StoredVehicle;
use crate::work::{Crew, FamiliarDrive, Workload};

/// Records in `workload` the paths that `vehicle` drove before and after each of its `tasks`. The
/// tasks must be in the order in which it served them.
pub fn remember_drives(
    vehicle: &StoredVehicle,
    tasks: &[(TaskId, Sighting)],
    workload: &mut Workload,
) {
    let drive = |from: usize, to: usize| {
        Arc::new(FamiliarDrive::along(vehicle.legs[from..to].iter().map(|leg| &leg.line[..])))
    };
    let position = |index: usize| tasks.get(index).map_or(vehicle.legs.len(), |(_, at)| at.leg[1]);
    let mut leading = drive(0, position(0));
    for (index, &(task, _)) in tasks.iter().enumerate() {
        let following = drive(position(index), position(index + 1));
        let leading = std::mem::replace(&mut leading, Arc::clone(&following));
        workload.familiar_drives.insert(task, [leading, following]);
    }
}

/// Rebuilds the route of `vehicle` from today's `tasks`, leaving out those that it may not serve in
/// the same direction as before. Returns `None` if the fleet has no such vehicle today.
pub fn carried_over(
    vehicle: &StoredVehicle,
    tasks: &[(TaskId, Sighting)],
    workload: &Workload,
) -> Option<Route> {
    let (problem, streets) = (&workload.problem, &workload.network.streets);
    let kind_id = kind_of(vehicle, workload)?;
    let kind = &problem.kinds[kind_id];
    let (mut stops, mut trip) = (Vec::new(), 1);
    for &(id, sighting) in tasks {
        let own_trip = vehicle.legs[sighting.leg[1]].trip;
        if std::mem::replace(&mut trip, own_trip) != own_trip && kind.reloads {
            let first = vehicle.legs.iter().find(|leg| leg.trip == own_trip)?;
            let metres = |&&tip: &&TipId| {
                let yard = &workload.unloadings[tip];
                streets.position(yard.yard.junction).metres_to(first.line[0]) as u64
            };
            stops.extend(kind.tips.iter().min_by_key(metres).map(|&tip| Stop::Unload(tip)));
        }
        let task = &problem.tasks[id];
        let is_as_it_was = |&&sign: &&Sign| {
            let edge = workload.network.states.edge(State::of_node(task.visit(sign).start));
            edge.is_forward == sighting.is_forward && task.is_open_to(kind, sign)
        };
        stops.extend(task.signs().iter().find(is_as_it_was).map(|&sign| Stop::Serve(id, sign)));
    }
    let mut route = Route { kind: kind_id, number: Some(vehicle.vehicle), stops };
    route.drop_needless_unloadings();
    Some(route)
}

/// Returns today's kind for `vehicle`: that of its type, at the depot nearest to its earlier one.
/// If kinds differ in their last tips, it is the one nearest to where the vehicle unloaded last.
fn kind_of(vehicle: &StoredVehicle, workload: &Workload) -> Option<KindId> {
    let of_type = workload.roster.type_of(vehicle.vehicle)?;
    let number = workload.roster.pinned.get(&vehicle.vehicle).copied();
    let crews = workload.crews.iter_enumerated();
    let suitable = crews.filter(|(_, crew)| crew.of_type == of_type && crew.number == number);
    let last_trip = vehicle.legs.iter().rfind(|leg| leg.is_service).map(|leg| leg.trip);
    let last_leg = vehicle.legs.iter().rfind(|leg| Some(leg.trip) == last_trip);
    let unloaded_at = last_leg.and_then(|leg| leg.line.last().copied());
    let metres = |site, to| workload.network.streets.position(site).metres_to(to) as u64;
    let remoteness = |crew: &Crew| {
        let last_tip = crew.last_tip.map(|tip| workload.unloadings[tip].yard.junction);
        let to_tip = last_tip.zip(unloaded_at).map(|(tip, earlier)| metres(tip, earlier));
        (metres(crew.depot, vehicle.depot()), to_tip)
    };
    suitable.min_by_key(|(_, crew)| remoteness(crew)).map(|(kind, _)| kind)
}

impl Handover<'_> {
    /// Makes a solution of the `routes` that today's fleet has vehicles for. If the fleet has
    /// shrunk, the unlocked routes with the fewest stops are dropped. Every task that is on no
    /// route is unserved.
    pub fn within_the_fleet(&self, mut routes: Vec<Route>, today: &Workload) -> Result<Solution> {
        let (problem, locked) = (&today.problem, &self.leeway.locked);
        let is_locked = |route: &Route| route.number.is_some_and(|own| locked.contains(&own));
        routes.sort_by_key(|route| (!is_locked(route), Reverse(route.stops.len())));
        let mut in_use = index_vec![0; problem.pool_count()];
        routes.retain(|route| {
            let kind = &problem.kinds[route.kind];
            in_use[kind.pool] += 1;
            kind.count.is_none_or(|count| in_use[kind.pool] <= count)
        });
        routes.sort_by_key(|route| route.number);
        let numbers = self.earlier.plan.vehicles().iter().map(|vehicle| vehicle.vehicle);
        let gone: Vec<usize> = numbers
            .filter(|&number| routes.iter().all(|route| route.number != Some(number)))
            .collect();
        if let Some(&number) = gone.iter().find(|number| locked.contains(number)) {
            return Err(Error::new(RevisionFault::LockedVehicleGone(number)));
        } else if !gone.is_empty() {
            self.listener.warn(&RevisionNotice::VehiclesWithdrawn(gone));
        }
        routes.retain(|route| !route.stops.is_empty());
        let mut solution = Solution { routes, unserved: Vec::new() };
        let route_of = solution.route_of_each(problem.tasks.len());
        solution.unserved.extend(route_of.indices().filter(|&task| route_of[task].is_none()));
        Ok(solution)
    }
}
