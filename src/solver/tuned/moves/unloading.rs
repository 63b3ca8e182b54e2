//! Trials on when and where a vehicle unloads, and on which vehicle makes a trip.

use rand::RngExt;

use crate::problem::TipId;
use crate::solver::Random;
use crate::solver::tuned::group::{Symbol, TripId, VehicleId};
use crate::solver::tuned::string::SignedString;

/// How many tasks an unloading may jump in one trial.
const LONGEST_SHIFT: usize = 12;

/// One trial on the trip that serves `task`. It takes about as many steps as the trip has tasks.
pub fn try_unloading(
    string: &mut SignedString,
    task: Symbol,
    threshold: f64,
    random: &mut Random,
) -> bool {
    let link = string.links[task];
    if !link.is_placed() {
        return false;
    }
    let is_first = string.group.is_first(link.trip);
    let touched = match random.random_range(0..8) {
        0 => unload_after(string, task),
        1 if !is_first => {
            string.remove_unloading(link.trip);
            Some(string.links[task].trip)
        }
        2..5 if !is_first => shift_unloading(string, link.trip, random),
        _ => hand_over(string, link.trip, random),
    };
    let Some(touched) = touched else {
        string.roll_back();
        return false;
    };
    remove_empty_trips(string, &[link.trip, touched]);
    string.settle(threshold)
}

/// Removes the unloading that each of `trips` makes needless by being empty.
pub fn remove_empty_trips(string: &mut SignedString, trips: &[TripId]) {
    let group = string.group;
    for &trip in trips {
        while string.links[group.opener(trip)].is_placed()
            && !group.is_task(string.links[group.opener(trip)].after)
        {
            let needless = if group.is_first(trip) { string.trips[trip].next } else { trip };
            if group.is_first(needless) {
                break;
            }
            string.remove_unloading(needless);
        }
    }
}

/// At the tip that is least out of the way. Returns the new trip.
fn unload_after(string: &mut SignedString, after: Symbol) -> Option<TripId> {
    let link = &string.links[after];
    let (vehicle, tips) = (string.vehicle(link.trip), &string.group.model.tips);
    let detour = |&&tip: &&TipId| {
        vehicle.roads.cost(link.exit, tips[tip].entry)
            + tips[tip].cost
            + vehicle.roads.cost(tips[tip].exit, string.links[link.after].entry)
    };
    let &tip = vehicle.kind.tips.iter().filter(|_| vehicle.kind.reloads).min_by_key(detour)?;
    let spare = string.spare_trip()?;
    string.add_unloading(spare, tip, after);
    Some(spare)
}

/// Moves the unloading before `trip` by a few tasks, or by none, and chooses its tip afresh.
fn shift_unloading(string: &mut SignedString, trip: TripId, random: &mut Random) -> Option<TripId> {
    let mut after = string.links[string.group.opener(trip)].before;
    string.remove_unloading(trip);
    let is_later = random.random();
    for _ in 0..random.random_range(0..=LONGEST_SHIFT) {
        let next = if is_later { string.links[after].after } else { string.links[after].before };
        if string.group.is_task(next) {
            after = next;
        }
    }
    unload_after(string, after)
}

/// Makes `trip` the last of a vehicle's day, which may be the same vehicle's.
fn hand_over(string: &mut SignedString, trip: TripId, random: &mut Random) -> Option<TripId> {
    let group = string.group;
    let vehicle = VehicleId::new(random.random_range(0..group.vehicles.len()));
    let tasks = string.tasks_after(group.opener(trip));
    let tasks: Vec<_> = tasks.map(|task| (task, string.links[task].sign)).collect();
    for &(task, _) in &tasks {
        string.delist(task);
    }
    string.join(group.opener(trip), string.closer(trip));
    remove_empty_trips(string, &[trip]);

    let (depot, mut new_trip) = (group.depot(vehicle), group.first_trip(vehicle));
    if !string.is_idle(vehicle) {
        new_trip = unload_after(string, string.links[depot].before)?;
    }
    let mut last = group.opener(new_trip);
    for (task, sign) in tasks {
        string.enlist(task, new_trip, sign);
        string.join(last, task);
        last = task;
    }
    string.join(last, depot);
    Some(new_trip)
}
