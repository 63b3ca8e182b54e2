//! Cheapest insertion: finds the best place for an unserved task among a bounded number of gaps. A
//! gap is named by the symbol before it. This file chooses the gaps, and `pricing` judges each.

mod pricing;

use arrayvec::ArrayVec;
use rand::RngExt;
use roundsman_base::{Time, Weight};

use crate::problem::{Sign, TimeSegment, TipId};
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{SearchTask, SignedString, Symbol, TripId};
use pricing::Host;

type Trips = ArrayVec<TripId, { MOVES.trip_ends }>;

/// Whether an insertion may open a new trip or put an idle vehicle to work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Openings {
    /// It may open a new trip, or use an idle vehicle.
    Allowed,
    /// It may open a new trip, but only for a vehicle that is already at work.
    Trips,
    /// It must use an existing trip.
    Barred,
}

#[derive(Clone, Copy)]
pub struct Insertion {
    pub delta: f64,
    task: Symbol,
    sign: Sign,
    after: Symbol,
    /// If the task goes on a new trip: the spare trip to open, and the tip to unload at before it.
    new_trip: Option<(TripId, TipId)>,
}

impl Insertion {
    pub fn apply(&self, string: &mut SignedString) {
        let mut after = self.after;
        if let Some((spare, tip)) = self.new_trip {
            string.add_unloading(spare, tip, after);
            after = string.group.opener(spare);
            string.estimate_timing(after);
        }
        string.insert(self.task, self.sign, after);
        string.estimate_timing(self.task);
    }
}

/// The cheapest insertion of `task` that is found. `None` if none has a delta within `ceiling`.
///
/// `holes` are the gaps that a ruin has left. They are tried too, since a task that lay on a long
/// drive may have no neighbour on its trip.
pub fn best_insertion(
    string: &SignedString,
    task: Symbol,
    ceiling: f64,
    holes: &[Symbol],
    openings: Openings,
    random: &mut Random,
) -> Option<Insertion> {
    let figures = &string.group.tasks[task];
    let ceiling = ceiling.min(Weight::NO_PATH_COST.as_f64() / 2.0);
    let is_first_plan = holes.is_empty();
    let mut scan = Scan {
        string,
        task,
        figures,
        ceiling,
        best: None,
        random,
        blinks: !is_first_plan,
        host: None,
    };
    scan.beside_neighbours(holes);
    scan.on_long_drives();
    let is_stranded = is_first_plan && scan.best.is_none() && openings == Openings::Allowed;
    let tasks = string.group.tasks.len();
    if scan.ceiling > 0.0 && (is_stranded || scan.is_due_to_try_ends()) {
        let trips = scan.trips_to_try(is_stranded);
        scan.at_ends_of(&trips);
    }
    if is_stranded && scan.best.is_none() {
        // The routes that have time left may be few, and all of them far away.
        scan.at_route_ends();
    }
    let is_restricted = figures.window.is_some() || figures.takers.pinned.is_some();
    if is_restricted && scan.ceiling > figures.round_trip.as_f64() / 2.0 {
        let trips = scan.trips_to_try(is_first_plan || figures.takers.pinned.is_some());
        scan.throughout(&trips);
    }
    let wants_more_vehicles = string.group.model.strategy.moves.seeks_idle_vehicles;
    if openings == Openings::Allowed
        && (scan.ceiling > figures.round_trip.as_f64() || wants_more_vehicles)
    {
        scan.in_idle_vehicles();
    }
    // Within paid hours even a new trip can be free. Only a small job can afford to look for that.
    let may_be_free = tasks < MOVES.few_tasks && string.group.model.problem.goals.least_money;
    let may_pay = scan.ceiling > figures.round_trip.as_f64() / 4.0 || may_be_free;
    if openings != Openings::Barred && may_pay {
        scan.in_new_trips();
    }
    scan.best
}

/// The state of the search for one task's best insertion.
struct Scan<'a, 'b> {
    string: &'a SignedString<'b>,
    task: Symbol,
    figures: &'a SearchTask,
    /// The highest delta that is still of interest: that of `best`, once there is one.
    ceiling: f64,
    best: Option<Insertion>,
    /// Whether even the first place that is found may be skipped at random.
    blinks: bool,
    random: &'a mut Random,
    /// The route of the last gap that was tried. The next gap is mostly in the same route.
    host: Option<Host>,
}

impl Scan<'_, '_> {
    fn beside_neighbours(&mut self, holes: &[Symbol]) {
        let string = self.string;
        let mut tried: ArrayVec<Symbol, { 2 * MOVES.insertion_neighbours }> = ArrayVec::new();
        let mut admitted = 0;
        for &neighbour in &string.group.near[self.task] {
            let node = &string.nodes[neighbour];
            let Some(overload) = self.added_overload_beside(node) else { continue };
            for after in [node.before, neighbour] {
                if !tried.contains(&after) {
                    tried.push(after);
                    self.try_gap(after, overload);
                }
            }
            admitted += 1;
            if admitted == MOVES.insertion_neighbours {
                break;
            }
        }
        for &after in holes.iter().filter(|after| !tried.contains(after)) {
            if let Some(overload) = self.added_overload_beside(&string.nodes[after]) {
                self.try_gap(after, overload);
            }
        }
    }

    fn on_long_drives(&mut self) {
        let (string, drives) = (self.string, self.string.group.long_drives.past(self.task));
        if drives.is_empty() || self.ceiling <= 0.0 {
            return;
        }
        let first = self.random.random_range(0..drives.len());
        for drive in drives[first..].iter().chain(&drives[..first]).take(MOVES.drives_tried) {
            if let Some(after) = drive.gap(string, self.random)
                && let Some(overload) = self.added_overload_beside(&string.nodes[after])
            {
                self.try_gap(after, overload);
            }
        }
    }

    /// Draws whether the task is tried at the ends of trips. That is slow, and is seldom needed if it
    /// is known which hauls pass the task.
    fn is_due_to_try_ends(&mut self) -> bool {
        let (group, tasks) = (self.string.group, self.string.group.tasks.len());
        let fewest = tasks / MOVES.rarest_try_at_ends;
        if group.long_drives.are_known() {
            self.random.random_range(0..MOVES.rarest_try_at_ends) == 0
        } else {
            tasks < MOVES.few_tasks
                || self.random.random_range(0..tasks) < MOVES.tasks_tried_at_ends.max(fewest)
        }
    }

    fn at_ends_of(&mut self, trips: &[TripId]) {
        let string = self.string;
        for &trip in trips {
            if let Some(overload) = self.added_overload(trip) {
                self.try_gap(string.group.opener(trip), overload);
                self.try_gap(string.nodes[string.closer(trip)].before, overload);
            }
        }
    }

    fn at_route_ends(&mut self) {
        let string = self.string;
        for vehicle in string.group.vehicles.indices().filter(|&vehicle| !string.is_idle(vehicle)) {
            let last = string.nodes[string.group.depot(vehicle)].before;
            if let Some(overload) = self.added_overload(string.nodes[last].trip) {
                self.try_gap(last, overload);
            }
        }
    }

    /// Tries the gap after every task of `trips`, since a window or a pin may rule out every gap
    /// beside a neighbour.
    fn throughout(&mut self, trips: &[TripId]) {
        let string = self.string;
        for &trip in trips {
            if let Some(overload) = self.added_overload(trip) {
                for task in string.tasks_after(string.group.opener(trip)) {
                    if self.has_time_after(task) {
                        self.try_gap(task, overload);
                    }
                }
            }
        }
    }

    /// Whether an insertion after `task` would add no lateness if travel took no time. This test
    /// spares most look-ups of travel times.
    fn has_time_after(&self, task: Symbol) -> bool {
        let (string, node) = (self.string, &self.string.nodes[task]);
        if self.figures.window.is_none() {
            return true;
        } else if !string.is_timed(string.trips[node.trip].vehicle) {
            return false;
        }
        let stop =
            TimeSegment::within(self.figures.traversal(Sign::Plus).duration, self.figures.window);
        let route = string.timetable.route_with([task, node.after], [Time::ZERO; 2], stop);
        route.lateness <= string.timetable.route_across([task, node.after], node.gap_time).lateness
    }

    fn in_idle_vehicles(&mut self) {
        let (string, mut last_kind) = (self.string, None);
        for (id, vehicle) in string.group.vehicles.iter_enumerated() {
            if string.is_idle(id)
                && last_kind.replace(vehicle.kind_id) != Some(vehicle.kind_id)
                && let Some(overload) = self.added_overload(string.group.first_trip(id))
            {
                self.try_gap(string.group.depot(id), overload);
            }
        }
    }

    /// Tries a new trip at the end of each route that is in use.
    fn in_new_trips(&mut self) {
        let string = self.string;
        let Some(spare) = string.spare_trip() else { return };
        for (id, vehicle) in string.group.vehicles.iter_enumerated() {
            let can_reload = vehicle.kind.reloads && !string.is_idle(id);
            let carries = string.dimensions.fits(&self.figures.load, &vehicle.kind.capacity);
            if can_reload && carries {
                for &tip in &vehicle.kind.tips {
                    self.try_new_trip(id, spare, tip);
                }
            }
        }
    }

    /// The trips in which to look beyond the gaps beside the task's neighbours.
    fn trips_to_try(&mut self, must_look_far: bool) -> Trips {
        if must_look_far || self.string.group.model.strategy.moves.tries_far_trips {
            self.some_working_trips()
        } else {
            self.nearest_trips()
        }
    }

    /// Up to `MOVES.trip_ends` trips that are in use, from a random one on if there may be more.
    fn some_working_trips(&mut self) -> Trips {
        let string = self.string;
        let count = string.group.trip_count;
        let first = if count > MOVES.trip_ends { self.random.random_range(0..count) } else { 0 };
        let is_working = move |&trip: &TripId| {
            let opener = string.group.opener(trip);
            string.nodes[opener].is_placed() && string.nodes[opener].after != opener
        };
        let trips = (first..count).chain(0..first).map(TripId::new);
        trips.filter(is_working).take(MOVES.trip_ends).collect()
    }

    /// The trips that serve the task's neighbours, nearest first.
    fn nearest_trips(&self) -> Trips {
        let mut trips = Trips::new();
        for &neighbour in &self.string.group.near[self.task] {
            let node = &self.string.nodes[neighbour];
            if node.is_placed() && !trips.contains(&node.trip) && trips.len() < MOVES.nearest_trips
            {
                trips.push(node.trip);
            }
        }
        trips
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{MoveFixture, Street, UNLOAD, on_string};

    /// Inserts `task` at its best place, and returns the delta that was predicted.
    fn insert(fixture: &mut MoveFixture, task: i32, openings: Openings) -> Option<f64> {
        let [task] = fixture.tasks([task]);
        let insertion =
            best_insertion(&fixture.string, task, 1e6, &[], openings, &mut fixture.random)?;
        insertion.apply(&mut fixture.string);
        fixture.string.commit();
        Some(insertion.delta)
    }

    #[test]
    fn a_task_on_the_way_is_inserted_for_nothing() {
        on_string(Street::of(3).with_one_way(2), &[&[1, 3]], |fixture| {
            assert_eq!(insert(fixture, 2, Openings::Barred), Some(0.0));
            assert_eq!(fixture.routes(), [[1, 2, 3]]);
        });
    }

    #[test]
    fn a_task_that_fits_no_trip_takes_an_idle_vehicle_if_it_may() {
        on_string(Street::of(3).with_one_way(3).with_capacity(2), &[&[1, 2], &[]], |fixture| {
            assert_eq!(insert(fixture, 3, Openings::Barred), None);
            assert_eq!(insert(fixture, 3, Openings::Allowed), Some(60.0));
            assert_eq!(fixture.routes(), [vec![1, 2], vec![3]]);
        });
    }

    #[test]
    fn a_full_vehicle_unloads_and_starts_a_new_trip() {
        let street = Street::of(3).with_one_way(3).with_capacity(2).with_tips(&[0]);
        on_string(street, &[&[1, 2]], |fixture| {
            assert_eq!(insert(fixture, 3, Openings::Allowed), Some(60.0));
            assert_eq!(fixture.routes(), [[1, 2, UNLOAD, 3]]);
        });
    }
}
