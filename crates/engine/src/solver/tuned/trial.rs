//! Judges a trial on the signed string, and commits it or rolls it back.
//!
//! A trial is one attempt at a move. Its delta is what it adds to the cost and the penalties.

use roundsman_base::{Cost, Time, Weight};

use super::timetable::exact_timing;
use super::{Limit, ListNode, Rings, RouteState, SignedString, Symbol, TripState, VehicleId};
use crate::problem::TimeSegment;

impl SignedString<'_> {
    #[inline(always)]
    pub fn overload_penalty(&self, trip: &TripState) -> f64 {
        self.penalties.overload(self.dimensions, &trip.room)
    }

    /// The gate fee for what `trip` carries.
    #[inline(always)]
    pub fn gate_fee(&self, trip: &TripState) -> f64 {
        if trip.gate_fee == 0.0 {
            return 0.0;
        }
        let capacity = &self.group.vehicles[trip.vehicle].kind.capacity;
        trip.gate_fee * (capacity.weight() - trip.room.weight()) as f64
    }

    #[inline]
    pub fn route_penalty(&self, vehicle: VehicleId, route: &RouteState) -> f64 {
        let kind = self.group.vehicles[vehicle].kind;
        self.penalties.delay(route, kind) + self.aims.penalty(route, kind)
    }

    /// Estimates the timetable's entry for a symbol that has just been inserted.
    #[inline]
    pub fn estimate_timing(&mut self, symbol: Symbol) {
        let vehicle = self.trips[self.nodes[symbol].trip].vehicle;
        if !self.is_timed(vehicle) {
            return;
        }
        let rings =
            Rings { group: self.group, nodes: self.nodes.values(), trips: self.trips.values() };
        let has_a_window = self.group.tasks.get(symbol).is_some_and(|task| task.window.is_some());
        if has_a_window && !self.timetable.is_kept[vehicle] {
            self.timetable.update(vehicle, rings);
        } else {
            self.timetable.estimate(symbol, rings);
        }
    }

    /// Whether the timetable holds the vehicle's route. It need not, if the route has no window.
    #[inline]
    pub fn is_timed(&self, vehicle: VehicleId) -> bool {
        self.group.model.has_windows
            && (self.timetable.is_kept[vehicle] || self.routes[vehicle].spread.windows > 0)
    }

    fn update_timetables(&mut self) {
        self.timetable.drop_estimates();
        let changed: Vec<VehicleId> = self.routes.changes().map(|(vehicle, ..)| vehicle).collect();
        for vehicle in changed {
            let is_kept = self.needs_timing(&self.routes[vehicle]);
            self.timetable.is_kept[vehicle] = is_kept;
            let rings =
                Rings { group: self.group, nodes: self.nodes.values(), trips: self.trips.values() };
            let whole = if is_kept {
                self.timetable.update(vehicle, rings)
            } else {
                TimeSegment::anytime(Time::ZERO)
            };
            let route = self.routes.edit(vehicle);
            *route = route.timed(whole, self.group.vehicles[vehicle].kind);
        }
    }

    /// Whether it takes a walk along `route` to know its waiting and its lateness.
    fn needs_timing(&self, route: &RouteState) -> bool {
        route.spread.windows > 0 || self.group.model.strategy.moves.times_every_route
    }

    /// How much the trial has added to the cost of travel and service.
    pub fn added_cost(&self) -> Cost {
        self.total.cost - self.committed.cost
    }

    /// What the trial has added in borders and in tasks that change vehicle.
    fn added_assignment_penalty(&self) -> f64 {
        self.aims.border * (self.total.borders - self.committed.borders) as f64
            + (self.total.upset - self.committed.upset).as_f64()
    }

    /// How much worse the trial has made the string, all penalties included.
    pub fn delta(&self) -> f64 {
        self.delta_if(|vehicle, route| match self.needs_timing(&route) {
            true => {
                route.timed(exact_timing(vehicle, self.rings()), self.group.vehicles[vehicle].kind)
            }
            false => RouteState { waiting: Time::ZERO, lateness: Time::ZERO, ..route },
        })
    }

    /// An estimate of `delta` that needs no walk along the routes. It assumes that no changed route
    /// is late, and that each waits as long as before.
    pub fn likely_delta(&self) -> f64 {
        self.delta_if(|_, route| RouteState { lateness: Time::ZERO, ..route })
    }

    /// A lower bound on `delta` that needs no walk along the routes: it assumes no waiting or
    /// lateness.
    fn least_delta(&self) -> f64 {
        self.delta_if(|_, route| RouteState { waiting: Time::ZERO, lateness: Time::ZERO, ..route })
    }

    /// The trial's delta, if `timed` supplies the waiting and lateness of each changed route.
    /// `timed` is called only under time windows.
    #[inline]
    fn delta_if(&self, timed: impl Fn(VehicleId, RouteState) -> RouteState) -> f64 {
        if self.added_cost().0 >= Weight::NO_PATH_COST.0 / 2 {
            return f64::INFINITY;
        }
        let mut delta = (self.added_cost() + self.total.unserved - self.committed.unserved)
            .as_f64()
            + self.added_assignment_penalty();
        for (_, old, new) in self.trips.changes() {
            delta += self.overload_penalty(new) - self.overload_penalty(old);
            delta += self.gate_fee(new) - self.gate_fee(old);
        }
        for (vehicle, old, &new) in self.routes.changes() {
            let new = if self.group.model.has_windows { timed(vehicle, new) } else { new };
            delta += self.route_penalty(vehicle, &new) - self.route_penalty(vehicle, old);
        }
        delta
    }

    /// Commits the trial if its delta is below `threshold` and it keeps the rules on the order, and
    /// rolls it back otherwise. Returns whether it was committed.
    pub fn accept_if_below(&mut self, threshold: f64) -> bool {
        let is_accepted = self.least_delta() < threshold
            && (!self.group.model.has_windows || (self.is_changed() && self.delta() < threshold))
            && self.keeps_order()
            && self.is_worth_retiming(threshold);
        if is_accepted {
            self.commit()
        } else {
            self.roll_back()
        }
        is_accepted
    }

    /// Whether the trial has changed any route. Many trials put every task back where it was.
    pub fn is_changed(&self) -> bool {
        let place = |node: &ListNode| (node.after, node.trip, node.entry, node.sign);
        self.nodes.changes().any(|(_, old, new)| place(old) != place(new))
    }

    pub fn commit(&mut self) {
        if self.group.model.has_windows {
            self.update_timetables();
        }
        if self.group.model.strategy.moves.weighs_usual_times {
            self.update_retiming();
        }
        // 1 if an excess has appeared, and -1 if one has gone.
        let newly = |old: i64, new: i64| i32::from(new > 0) - i32::from(old > 0);
        for (trip, old, new) in self.trips.changes() {
            for dimension in 0..self.dimensions.count() {
                let [old, new] = [old, new].map(|trip| (-trip.room.0[dimension]).max(0));
                self.violations[Limit::Capacity(dimension)] += newly(old, new);
                self.overload.0[dimension] += new - old;
            }
            self.aims_penalty += self.gate_fee(new) - self.gate_fee(old);
            self.versions[trip] += 1;
        }
        for (vehicle, old, new) in self.routes.changes() {
            let kind = self.group.vehicles[vehicle].kind;
            self.violations[Limit::Shift] += newly(old.overtime(kind).0, new.overtime(kind).0);
            let grace = self.penalties.grace.max(Time::ZERO);
            self.overtime += new.overtime(kind).beyond(grace) - old.overtime(kind).beyond(grace);
            self.violations[Limit::Windows] += newly(old.lateness.0, new.lateness.0);
            self.aims_penalty += self.aims.penalty(new, kind) - self.aims.penalty(old, kind)
                + (new.retiming - old.retiming).as_f64();
        }
        self.aims_penalty += self.added_assignment_penalty();
        self.nodes.commit();
        self.trips.commit();
        self.routes.commit();
        self.committed = self.total;
    }

    pub fn roll_back(&mut self) {
        self.timetable.drop_estimates();
        self.nodes.roll_back();
        self.trips.roll_back();
        self.routes.roll_back();
        self.total = self.committed;
    }
}
