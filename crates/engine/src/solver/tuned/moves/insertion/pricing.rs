//! Works out what it would cost to insert a task in one gap, and keeps the cheapest gap so far.

use rand::RngExt;
use roundsman_base::{Cost, Time};

use super::{Insertion, Scan};
use crate::problem::{TimeSegment, TipId};
use crate::solver::parameters::MOVES;
use crate::solver::tuned::timetable::timing_of_only_window;
use crate::solver::tuned::{
    GroupVehicle, ListNode, RouteState, Symbol, Traversal, TripId, TripState, VehicleId,
};

/// A route that may take the task, with the penalties that are the same in all of its gaps.
#[derive(Clone, Copy)]
pub struct Host {
    vehicle: VehicleId,
    /// The route's penalty without the task.
    penalty: f64,
    /// The penalty for the borders that the task would make.
    borders: f64,
    /// The rise in the penalty on scatter.
    scatter: f64,
}

impl Scan<'_, '_> {
    #[inline(always)]
    pub fn added_overload_beside(&self, node: &ListNode) -> Option<f64> {
        if node.is_placed() { self.added_overload(node.trip) } else { None }
    }

    /// The rise in the overload penalty if `trip` takes the task. `None` if that alone exceeds the
    /// ceiling, or if the task is pinned to another pool.
    #[inline(always)]
    pub fn added_overload(&self, trip: TripId) -> Option<f64> {
        let (string, room) = (self.string, &self.string.trips[trip].room);
        if self.figures.takers.pinned.is_some_and(|pool| pool != string.vehicle(trip).kind.pool) {
            return None;
        }
        let load = &self.figures.load;
        if string.dimensions.fits(load, room) {
            return Some(0.0);
        }
        let added = |dimension| string.penalties.added_overload(dimension, room, load.0[dimension]);
        let overload = string.dimensions.sum(added);
        (overload <= self.ceiling).then_some(overload)
    }

    #[inline(always)]
    pub fn try_gap(&mut self, after: Symbol, overload: f64) {
        let string = self.string;
        let from = &string.nodes[after];
        let to = &string.nodes[from.after];
        let vehicle = string.trips[from.trip].vehicle;
        let GroupVehicle { roads, kind, number, least_share, .. } = string.group.vehicles[vehicle];
        if string.group.model.problem.order.has_rules()
            && !self.fits_part_of_day([after, from.after])
        {
            return;
        }
        let gate_fee = string.trips[from.trip].gate_fee * self.figures.load.weight() as f64;
        let penalty = overload + gate_fee + self.figures.upset(number).as_f64();
        // An idle vehicle may shed its penalty for idleness, so travel alone cannot rule it out.
        let is_idle = after == from.after;
        let has_route_rules = string.group.model.has_route_rules;
        let least_penalty =
            if has_route_rules { penalty + self.least_route_delta(vehicle, from) } else { penalty };
        for &sign in self.figures.signs {
            let (traversal, ceiling) = (self.figures.traversal(sign), self.ceiling);
            let is_hopeless =
                |travel: Cost| least_share * travel.as_f64() + least_penalty > ceiling && !is_idle;
            if is_hopeless(traversal.cost - from.gap) || !self.figures.takers.include(kind, sign) {
                continue;
            }
            let inward = roads.cost(from.exit, traversal.entry) + traversal.cost - from.gap;
            if is_hopeless(inward) {
                continue;
            }
            let travel = inward + roads.cost(traversal.exit, to.entry);
            let mut delta = travel.as_f64() + penalty;
            if has_route_rules {
                if is_hopeless(travel) {
                    continue;
                }
                let arrival = roads.time(from.exit, traversal.entry);
                delta += self.route_delta(vehicle, after, (travel, arrival), traversal);
            }
            if delta <= self.ceiling {
                self.offer(Insertion { delta, task: self.task, sign, after, new_trip: None });
            }
        }
    }

    /// Whether the task's part of the day lets it come between these two symbols.
    fn fits_part_of_day(&self, gap: [Symbol; 2]) -> bool {
        let [before, after] = gap.map(|symbol| self.string.group.tasks.get(symbol));
        before.is_none_or(|before| before.part_of_day <= self.figures.part_of_day)
            && after.is_none_or(|after| self.figures.part_of_day <= after.part_of_day)
    }

    pub fn try_new_trip(&mut self, id: VehicleId, spare: TripId, tip: TipId) {
        let string = self.string;
        let GroupVehicle { roads, depot, kind, number, least_share, .. } =
            string.group.vehicles[id];
        let after = string.nodes[string.group.depot(id)].before;
        let (from, unloading) = (&string.nodes[after], &string.group.model.tips[tip]);
        let to_tip: Cost = roads.cost(from.exit, unloading.entry) + unloading.cost;
        // The last trip's load goes to `tip`, and the task's load to the route's last tip.
        let last = &string.trips[from.trip];
        let gate_fees = string.gate_fee(&TripState { gate_fee: kind.gate_fee(Some(tip)), ..*last })
            - string.gate_fee(last)
            + last.gate_fee * self.figures.load.weight() as f64;
        let penalty = gate_fees + self.figures.upset(number).as_f64();
        for &sign in
            self.figures.signs.iter().filter(|&&sign| self.figures.takers.include(kind, sign))
        {
            let traversal = self.figures.traversal(sign);
            let travel = roads.cost(unloading.exit, traversal.entry)
                + roads.cost(traversal.exit, depot.entry);
            let travel = to_tip + travel + traversal.cost - from.gap;
            if least_share * travel.as_f64() + penalty > self.ceiling {
                continue;
            }
            let mut delta = travel.as_f64() + penalty;
            if string.group.model.has_route_rules {
                let arrival = roads.time(from.exit, unloading.entry)
                    + unloading.duration
                    + roads.time(unloading.exit, traversal.entry);
                delta += self.route_delta(id, after, (travel, arrival), traversal);
            }
            if delta <= self.ceiling {
                let new_trip = Some((spare, tip));
                self.offer(Insertion { delta, task: self.task, sign, after, new_trip });
            }
        }
    }

    #[inline(always)]
    fn host(&mut self, vehicle: VehicleId) -> Host {
        if let Some(host) = self.host.filter(|host| host.vehicle == vehicle) {
            return host;
        }
        let (string, route) = (self.string, &self.string.routes[vehicle]);
        *self.host.insert(Host {
            vehicle,
            penalty: string.route_penalty(vehicle, route),
            borders: string.aims.border * string.borders_of(self.task, vehicle) as f64,
            scatter: string.aims.added_scatter(route.spread, self.figures.spread),
        })
    }

    /// A lower bound on `route_delta` for the gap after `from`, apart from surcharges. It needs no
    /// look-up of travel, and so spares many.
    #[inline(always)]
    fn least_route_delta(&mut self, vehicle: VehicleId, from: &ListNode) -> f64 {
        let (string, host) = (self.string, self.host(vehicle));
        let (old, kind) = (&string.routes[vehicle], string.group.vehicles[vehicle].kind);
        let [plus, minus] = self.figures.traversals.map(|traversal| traversal.duration);
        let added = plus.min(minus).beyond(from.gap_time + old.waiting);
        let duration = old.duration(kind);
        let overtime = |duration| string.penalties.overtime(duration, kind);
        host.borders + host.scatter + overtime(duration + added) - overtime(duration)
    }

    /// The rise in the route's penalties if the task is inserted after the symbol `after`.
    /// `added` is the cost that this adds, and `arrival` is the time from the end of that symbol to
    /// the start of the task.
    fn route_delta(
        &mut self,
        vehicle: VehicleId,
        after: Symbol,
        (added, arrival): (Cost, Time),
        traversal: &Traversal,
    ) -> f64 {
        let (string, mut host) = (self.string, self.host(vehicle));
        let (from, mut old) = (&string.nodes[after], string.routes[vehicle]);
        let roads = string.group.vehicles[vehicle].roads;
        let onward = roads.time(traversal.exit, string.nodes[from.after].entry);
        let work = old.work + arrival + traversal.duration + onward - from.gap_time;
        let (cost, spread) = (old.cost + added, old.spread + self.figures.spread);
        let mut new = RouteState { cost, work, spread, ..old };
        let stop = TimeSegment::within(traversal.duration, self.figures.window);
        if string.is_timed(vehicle) {
            let without = string.timetable.route_across([after, from.after], from.gap_time);
            let with = string.timetable.route_with([after, from.after], [arrival, onward], stop);
            // Both timings miss the same changes elsewhere in the route, so their difference holds.
            let added_waiting = with.duration - without.duration - (work - old.work);
            (old.lateness, new.lateness) = (without.lateness, with.lateness);
            new.waiting = (old.waiting + added_waiting).max(Time::ZERO);
            host.penalty = string.route_penalty(vehicle, &old);
        } else if self.figures.window.is_some() {
            [new.lateness, new.waiting] =
                timing_of_only_window(after, arrival, stop, string.rings());
        }
        string.route_penalty(vehicle, &new) - host.penalty + host.borders
    }

    /// Makes `insertion` the best so far, unless it is skipped at random. Ties are very common in
    /// arc routing, and are skipped half the time.
    #[inline]
    fn offer(&mut self, insertion: Insertion) {
        let refusal = if insertion.delta == self.ceiling { 0.5 } else { MOVES.blink_rate };
        if (self.best.is_none() && !self.blinks) || self.random.random::<f64>() >= refusal {
            (self.ceiling, self.best) = (insertion.delta, Some(insertion));
        }
    }
}
