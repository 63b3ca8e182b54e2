//! Trials on when and where a vehicle unloads, and on which vehicle makes a trip.

use rand::RngExt;
use roundsman_base::{Cost, Load};

use crate::problem::TipId;
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SignedString, Symbol, TripId, VehicleId};

/// Makes one trial on the trip that serves `task`, and returns whether it was accepted. It takes
/// about as many steps as the trip has tasks.
pub fn try_unloading(
    string: &mut SignedString,
    task: Symbol,
    threshold: f64,
    random: &mut Random,
) -> bool {
    let node = string.nodes[task];
    if !node.is_placed() {
        return false;
    }
    let is_first = string.group.is_first(node.trip);
    let touched = match random.random_range(0..8) {
        0 => unload_after(string, task),
        1 if !is_first => {
            string.remove_unloading(node.trip);
            Some(string.nodes[task].trip)
        }
        2..5 if !is_first => shift_unloading(string, node.trip, random),
        _ => {
            let vehicle = VehicleId::new(random.random_range(0..string.group.vehicles.len()));
            hand_over(string, node.trip, vehicle)
        }
    };
    let Some(touched) = touched else {
        string.roll_back();
        return false;
    };
    remove_empty_trips(string, &[node.trip, touched]);
    string.accept_if_below(threshold)
}

/// Merges each of `trips` that has no tasks with a neighbouring trip, by removing an unloading.
pub fn remove_empty_trips(string: &mut SignedString, trips: &[TripId]) {
    let group = string.group;
    for &trip in trips {
        while string.nodes[group.opener(trip)].is_placed()
            && !group.is_task(string.nodes[group.opener(trip)].after)
        {
            let needless = if group.is_first(trip) { string.trips[trip].next } else { trip };
            if group.is_first(needless) {
                break;
            }
            string.remove_unloading(needless);
        }
    }
}

/// Adds an unloading after the symbol `after`, at the tip with the least detour and gate fee.
/// Returns the new trip, or `None` if the vehicle cannot reload or no trip is spare.
fn unload_after(string: &mut SignedString, after: Symbol) -> Option<TripId> {
    let node = &string.nodes[after];
    let (vehicle, tips) = (string.vehicle(node.trip), &string.group.model.tips);
    // The load before the unloading is at most that of the whole trip.
    let room = string.trips[node.trip].room.max(Load::ZERO);
    let load = vehicle.kind.capacity - room;
    let detour = |&&tip: &&TipId| {
        Cost(vehicle.kind.gate_fee_for(&load, Some(tip)) as i64)
            + vehicle.roads.cost(node.exit, tips[tip].entry)
            + tips[tip].cost
            + vehicle.roads.cost(tips[tip].exit, string.nodes[node.after].entry)
    };
    let &tip = vehicle.kind.tips.iter().filter(|_| vehicle.kind.reloads).min_by_key(detour)?;
    let spare = string.spare_trip()?;
    string.add_unloading(spare, tip, after);
    Some(spare)
}

/// Moves the unloading before `trip` by a few tasks, or by none, and chooses its tip afresh.
fn shift_unloading(string: &mut SignedString, trip: TripId, random: &mut Random) -> Option<TripId> {
    let mut after = string.nodes[string.group.opener(trip)].before;
    string.remove_unloading(trip);
    let is_later = random.random();
    for _ in 0..random.random_range(0..=MOVES.longest_unloading_jump) {
        let next = if is_later { string.nodes[after].after } else { string.nodes[after].before };
        if string.group.is_task(next) {
            after = next;
        }
    }
    unload_after(string, after)
}

/// Moves the tasks of `trip` to a new last trip of `vehicle`, which may be their present vehicle.
/// Returns the new trip, or `None` if none can be opened.
fn hand_over(string: &mut SignedString, trip: TripId, vehicle: VehicleId) -> Option<TripId> {
    let group = string.group;
    let tasks = string.tasks_after(group.opener(trip));
    let tasks: Vec<_> = tasks.map(|task| (task, string.nodes[task].sign)).collect();
    for &(task, _) in &tasks {
        string.detach(task);
    }
    string.join(group.opener(trip), string.closer(trip));
    remove_empty_trips(string, &[trip]);

    let (depot, mut new_trip) = (group.depot(vehicle), group.first_trip(vehicle));
    if !string.is_idle(vehicle) {
        new_trip = unload_after(string, string.nodes[depot].before)?;
    }
    let mut last = group.opener(new_trip);
    for (task, sign) in tasks {
        string.attach(task, new_trip, sign);
        string.join(last, task);
        last = task;
    }
    string.join(last, depot);
    Some(new_trip)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Stop;
    use crate::solver::tuned::moves::testing::{MoveFixture, Street, UNLOAD, on_string};

    fn trip_of(fixture: &MoveFixture, task: i32) -> TripId {
        fixture.string.nodes[fixture.tasks([task])[0]].trip
    }

    #[test]
    fn an_unloading_is_added_at_the_tip_that_is_least_out_of_the_way() {
        on_string(Street::of(4).with_tips(&[0, 3]), &[&[1, 2, 3, 4]], |fixture| {
            let [after] = fixture.tasks([2]);
            unload_after(&mut fixture.string, after).unwrap();
            fixture.string.commit();
            assert_eq!(fixture.routes(), [[1, 2, UNLOAD, 3, 4]]);
            assert_eq!(fixture.string.solution().routes[0].stops[2], Stop::Unload(TipId::new(1)));
            assert_eq!(fixture.cost(), 100);
        });
    }

    #[test]
    fn a_vehicle_that_cannot_reload_gets_no_unloading() {
        on_string(Street::of(2), &[&[1, 2]], |fixture| {
            let [after] = fixture.tasks([1]);
            assert_eq!(unload_after(&mut fixture.string, after), None);
        });
    }

    #[test]
    fn a_needless_unloading_is_removed_and_a_needed_one_stays() {
        for (capacity, expected) in [(4, vec![1, 2, 3, 4]), (2, vec![1, 2, UNLOAD, 3, 4])] {
            let street = Street::of(4).with_capacity(capacity).with_tips(&[0]);
            on_string(street, &[&[1, 2, UNLOAD, 3, 4]], |fixture| {
                let trip = trip_of(fixture, 3);
                fixture.string.remove_unloading(trip);
                fixture.string.accept_if_below(0.0);
                assert_eq!(fixture.routes(), [expected]);
            });
        }
    }

    #[test]
    fn an_unloading_shifts_to_where_the_route_passes_the_tip() {
        on_string(Street::of(4).with_tips(&[3]), &[&[1, UNLOAD, 2, 3, 4]], |fixture| {
            for _ in 0..200 {
                let trip = trip_of(fixture, 4);
                shift_unloading(&mut fixture.string, trip, &mut fixture.random).unwrap();
                // An unloading at the end of the route would divide nothing, so it is refused.
                let is_last = fixture.string.group.is_first(trip_of(fixture, 4));
                fixture.string.accept_if_below(if is_last { f64::NEG_INFINITY } else { 0.0 });
            }
            assert_eq!(fixture.routes(), [[1, 2, 3, UNLOAD, 4]]);
        });
    }

    #[test]
    fn a_trip_is_handed_to_an_idle_vehicle_or_put_after_the_last() {
        let street = Street::of(4).with_tips(&[0]);
        on_string(street, &[&[1, 2, UNLOAD, 3, 4], &[]], |fixture| {
            let trip = trip_of(fixture, 3);
            hand_over(&mut fixture.string, trip, VehicleId::new(1)).unwrap();
            fixture.string.commit();
            assert_eq!(fixture.routes(), [[1, 2], [3, 4]]);

            let trip = trip_of(fixture, 1);
            hand_over(&mut fixture.string, trip, VehicleId::new(1)).unwrap();
            fixture.string.commit();
            assert_eq!((fixture.routes(), fixture.cost()), (vec![vec![3, 4, UNLOAD, 1, 2]], 120));
        });
    }
}
