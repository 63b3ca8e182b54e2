//! Finds the cheapest place for an unserved task, looking at a bounded number of places.

use arrayvec::ArrayVec;
use rand::RngExt;
use roundsman_base::paths::Weight;
use roundsman_base::units::{Cost, Time};

use crate::problem::{Sign, TimeSegment, TipId};
use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::group::{GroupVehicle, Symbol, TripId, VehicleId};
use crate::solver::tuned::model::{SearchTask, Traversal};
use crate::solver::tuned::rings::Link;
use crate::solver::tuned::route_state::RouteState;
use crate::solver::tuned::string::SignedString;

/// What an insertion may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Openings {
    /// A new trip or a new vehicle.
    Allowed,
    /// A new trip of a vehicle that is at work.
    Trips,
    Barred,
}

#[derive(Clone, Copy)]
pub struct Insertion {
    pub delta: f64,
    task: Symbol,
    sign: Sign,
    after: Symbol,
    /// The spare trip to open first, and the tip to unload at.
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

/// `None` if no place is found whose delta is below `ceiling`. The gaps after `holes` are tried
/// too, since a task that lay on a long drive may have no neighbour on its trip.
pub fn best_insertion(
    string: &SignedString,
    task: Symbol,
    ceiling: f64,
    holes: &[Symbol],
    openings: Openings,
    random: &mut Random,
) -> Option<Insertion> {
    let job = &string.group.tasks[task];
    let ceiling = ceiling.min(Weight::NO_PATH_COST.as_f64() / 2.0);
    let is_first_plan = holes.is_empty();
    let mut scan = Scan { string, task, job, ceiling, best: None, random, blinks: !is_first_plan };
    scan.beside_neighbours(holes);
    let is_stranded = is_first_plan && scan.best.is_none() && openings == Openings::Allowed;
    let tasks = string.group.tasks.len();
    let is_due = tasks < MOVES.few_tasks
        || is_stranded
        || scan.random.random_range(0..tasks)
            < MOVES.tasks_tried_at_ends.max(tasks / MOVES.rarest_try_at_ends);
    if scan.ceiling > 0.0 && is_due {
        scan.at_trip_ends();
    }
    let is_restricted = job.window.is_some() || job.takers.pinned.is_some();
    if is_restricted && scan.ceiling > job.round_trip.as_f64() / 2.0 {
        scan.throughout_some_trips();
    }
    let wants_more_vehicles = string.group.model.strategy.moves.seeks_idle_vehicles;
    if openings == Openings::Allowed
        && (scan.ceiling > job.round_trip.as_f64() || wants_more_vehicles)
    {
        scan.in_idle_vehicles();
    }
    if openings != Openings::Barred && scan.ceiling > job.round_trip.as_f64() / 4.0 {
        scan.in_new_trips();
    }
    scan.best
}

struct Scan<'a, 'b> {
    string: &'a SignedString<'b>,
    task: Symbol,
    job: &'a SearchTask,
    /// The delta of `best`, once there is one.
    ceiling: f64,
    best: Option<Insertion>,
    /// Whether even the only place found may be overlooked.
    blinks: bool,
    random: &'a mut Random,
}

impl<'a, 'b> Scan<'a, 'b> {
    fn beside_neighbours(&mut self, holes: &[Symbol]) {
        let string = self.string;
        let mut tried: ArrayVec<Symbol, { 2 * MOVES.insertion_neighbours }> = ArrayVec::new();
        let mut admitted = 0;
        for &neighbour in &string.group.near[self.task] {
            let link = &string.links[neighbour];
            let Some(overload) = self.added_overload_beside(link) else { continue };
            for after in [link.before, neighbour] {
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
            if let Some(overload) = self.added_overload_beside(&string.links[after]) {
                self.try_gap(after, overload);
            }
        }
    }

    fn at_trip_ends(&mut self) {
        let string = self.string;
        for trip in self.some_working_trips() {
            if let Some(overload) = self.added_overload(trip) {
                self.try_gap(string.group.opener(trip), overload);
                self.try_gap(string.links[string.closer(trip)].before, overload);
            }
        }
    }

    /// A window or a pin may rule out every place beside a neighbour.
    fn throughout_some_trips(&mut self) {
        let string = self.string;
        for trip in self.some_working_trips() {
            if let Some(overload) = self.added_overload(trip) {
                for task in string.tasks_after(string.group.opener(trip)) {
                    if self.has_time_after(task) {
                        self.try_gap(task, overload);
                    }
                }
            }
        }
    }

    /// Whether the task would be in time there if travel took none. This spares most look-ups.
    fn has_time_after(&self, task: Symbol) -> bool {
        let (string, link) = (self.string, &self.string.links[task]);
        if self.job.window.is_none() {
            return true;
        }
        let stop = TimeSegment::within(self.job.traversal(Sign::Plus).duration, self.job.window);
        let route = string.timetable.route_with([task, link.after], [Time::ZERO; 2], stop);
        route.lateness <= string.timetable.route_across([task, link.after], link.gap_time).lateness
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

    /// At the end of a route that is already under way.
    fn in_new_trips(&mut self) {
        let string = self.string;
        let Some(spare) = string.spare_trip() else { return };
        for (id, vehicle) in string.group.vehicles.iter_enumerated() {
            let can_reload = vehicle.kind.reloads && !string.is_idle(id);
            let carries = string.dimensions.fits(&self.job.load, &vehicle.kind.capacity);
            if can_reload && carries {
                for &tip in &vehicle.kind.tips {
                    self.try_new_trip(id, spare, tip);
                }
            }
        }
    }

    fn some_working_trips(&mut self) -> impl Iterator<Item = TripId> + use<'a, 'b> {
        let string = self.string;
        let count = string.group.trip_count;
        let first = if count > MOVES.trip_ends { self.random.random_range(0..count) } else { 0 };
        let is_working = move |&trip: &TripId| {
            let opener = string.group.opener(trip);
            string.links[opener].is_placed() && string.links[opener].after != opener
        };
        (first..count).chain(0..first).map(TripId::new).filter(is_working).take(MOVES.trip_ends)
    }

    #[inline(always)]
    fn added_overload_beside(&self, link: &Link) -> Option<f64> {
        if link.is_placed() { self.added_overload(link.trip) } else { None }
    }

    /// The penalty of the extra overload, unless that alone rules the trip out.
    #[inline(always)]
    fn added_overload(&self, trip: TripId) -> Option<f64> {
        let (string, room) = (self.string, &self.string.trips[trip].room);
        if self.job.takers.pinned.is_some_and(|pool| pool != string.vehicle(trip).kind.pool) {
            return None;
        }
        let load = &self.job.load;
        if string.dimensions.fits(load, room) {
            return Some(0.0);
        }
        let added = |dimension| string.penalties.added_overload(dimension, room, load.0[dimension]);
        let overload = string.dimensions.sum(added);
        (overload <= self.ceiling).then_some(overload)
    }

    #[inline(always)]
    fn try_gap(&mut self, after: Symbol, overload: f64) {
        let string = self.string;
        let from = &string.links[after];
        let to = &string.links[from.after];
        let vehicle = string.trips[from.trip].vehicle;
        let GroupVehicle { roads, kind, number, .. } = string.group.vehicles[vehicle];
        if string.group.model.problem.order.has_rules() && !self.is_in_turn([after, from.after]) {
            return;
        }
        let penalty = overload + self.job.upset(number).as_f64();
        // An idle vehicle may shed its penalty for idleness, so travel alone cannot rule it out.
        let is_idle = after == from.after;
        for &sign in self.job.signs {
            let traversal = self.job.traversal(sign);
            let is_hopeless = |travel: Cost| travel.as_f64() + penalty > self.ceiling && !is_idle;
            if is_hopeless(traversal.cost - from.gap) || !self.job.takers.include(kind, sign) {
                continue;
            }
            let inward = roads.cost(from.exit, traversal.entry) + traversal.cost - from.gap;
            if is_hopeless(inward) {
                continue;
            }
            let travel = inward + roads.cost(traversal.exit, to.entry);
            let mut delta = travel.as_f64() + penalty;
            if string.group.model.has_route_rules {
                if is_hopeless(travel) {
                    continue;
                }
                let arrival = roads.time(from.exit, traversal.entry);
                delta += self.route_delta(vehicle, after, arrival, traversal);
            }
            if delta <= self.ceiling {
                self.offer(Insertion { delta, task: self.task, sign, after, new_trip: None });
            }
        }
    }

    /// Whether the task may come between these two, as far as they themselves say.
    fn is_in_turn(&self, gap: [Symbol; 2]) -> bool {
        let [before, after] = gap.map(|symbol| self.string.group.tasks.get(symbol));
        before.is_none_or(|before| before.turn <= self.job.turn)
            && after.is_none_or(|after| self.job.turn <= after.turn)
    }

    fn try_new_trip(&mut self, id: VehicleId, spare: TripId, tip: TipId) {
        let string = self.string;
        let GroupVehicle { roads, depot, kind, number, .. } = string.group.vehicles[id];
        let after = string.links[string.group.depot(id)].before;
        let (from, unloading) = (&string.links[after], &string.group.model.tips[tip]);
        let to_tip: Cost = roads.cost(from.exit, unloading.entry) + unloading.cost;
        for &sign in self.job.signs.iter().filter(|&&sign| self.job.takers.include(kind, sign)) {
            let traversal = self.job.traversal(sign);
            let travel = roads.cost(unloading.exit, traversal.entry)
                + roads.cost(traversal.exit, depot.entry);
            let mut delta =
                (to_tip + travel + traversal.cost - from.gap + self.job.upset(number)).as_f64();
            if string.group.model.has_route_rules && delta <= self.ceiling {
                let arrival = roads.time(from.exit, unloading.entry)
                    + unloading.duration
                    + roads.time(unloading.exit, traversal.entry);
                delta += self.route_delta(id, after, arrival, traversal);
            }
            if delta <= self.ceiling {
                let new_trip = Some((spare, tip));
                self.offer(Insertion { delta, task: self.task, sign, after, new_trip });
            }
        }
    }

    /// What the route's penalty rises by if the task starts `arrival` later than `after` ends.
    fn route_delta(
        &self,
        vehicle: VehicleId,
        after: Symbol,
        arrival: Time,
        traversal: &Traversal,
    ) -> f64 {
        let string = self.string;
        let (from, mut old) = (&string.links[after], string.routes[vehicle]);
        let roads = string.group.vehicles[vehicle].roads;
        let onward = roads.time(traversal.exit, string.links[from.after].entry);
        let work = old.work + arrival + traversal.duration + onward - from.gap_time;
        let mut new = RouteState { work, spread: old.spread + self.job.spread, ..old };
        if string.group.model.has_windows {
            let stop = TimeSegment::within(traversal.duration, self.job.window);
            let without = string.timetable.route_across([after, from.after], from.gap_time);
            let with = string.timetable.route_with([after, from.after], [arrival, onward], stop);
            // The two miss the same changes elsewhere in the route, so their difference holds.
            let added_waiting = with.duration - without.duration - (work - old.work);
            (old.lateness, new.lateness) = (without.lateness, with.lateness);
            new.waiting = (old.waiting + added_waiting).max(Time::ZERO);
        }
        let borders = string.aims.border * string.borders_of(self.task, vehicle) as f64;
        string.route_penalty(vehicle, &new) - string.route_penalty(vehicle, &old) + borders
    }

    /// Ties are everywhere in arc routing, so they are broken at random.
    #[inline]
    fn offer(&mut self, insertion: Insertion) {
        let refusal = if insertion.delta == self.ceiling { 0.5 } else { MOVES.blink_rate };
        if (self.best.is_none() && !self.blinks) || self.random.random::<f64>() >= refusal {
            (self.ceiling, self.best) = (insertion.delta, Some(insertion));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Bench, Street, UNLOAD, on_string};

    /// Returns the delta that was predicted.
    fn insert(bench: &mut Bench, task: i32, openings: Openings) -> Option<f64> {
        let [task] = bench.tasks([task]);
        let insertion = best_insertion(&bench.string, task, 1e6, &[], openings, &mut bench.random)?;
        insertion.apply(&mut bench.string);
        bench.string.commit();
        Some(insertion.delta)
    }

    #[test]
    fn a_task_on_the_way_is_inserted_for_nothing() {
        on_string(Street::of(3).with_one_way(2), &[&[1, 3]], |bench| {
            assert_eq!(insert(bench, 2, Openings::Barred), Some(0.0));
            assert_eq!(bench.routes(), [[1, 2, 3]]);
        });
    }

    #[test]
    fn a_task_that_fits_no_trip_takes_an_idle_vehicle_if_it_may() {
        on_string(Street::of(3).with_one_way(3).with_capacity(2), &[&[1, 2], &[]], |bench| {
            assert_eq!(insert(bench, 3, Openings::Barred), None);
            assert_eq!(insert(bench, 3, Openings::Allowed), Some(60.0));
            assert_eq!(bench.routes(), [vec![1, 2], vec![3]]);
        });
    }

    #[test]
    fn a_full_vehicle_unloads_and_starts_a_new_trip() {
        let street = Street::of(3).with_one_way(3).with_capacity(2).with_tips(&[0]);
        on_string(street, &[&[1, 2]], |bench| {
            assert_eq!(insert(bench, 3, Openings::Allowed), Some(60.0));
            assert_eq!(bench.routes(), [[1, 2, UNLOAD, 3]]);
        });
    }
}
