//! How full a route's day is, and how much more work it could hold.
//!
//! A day is divided into *productive* time, which is the service and the travel between tasks, and
//! overhead: the drives to and from the depot and the tips, unloading, and the break. Productive
//! time is what crews can pass to one another, so all room is measured in it.

use roundsman_base::{Cost, Load, Time};

use crate::problem::{Problem, Route, Stop, VehicleKind};
use crate::solver::parameters::FLEET;

/// From how many stops of a route the way to a tip is measured.
const SAMPLED_STOPS: usize = 12;

/// The figures of one route that say how large a day it is. Times are in tenths of a second.
#[derive(Clone, Copy)]
pub struct Day {
    pub productive: f64,
    /// The part of the productive time that is travel, and that a search can therefore shorten.
    pub travel: f64,
    /// The drive from the depot to the first task, and from the last task to the end of the route.
    out_and_home: f64,
    /// What each trip after the first adds: the detour to a tip, and unloading.
    further_trip: f64,
    trips: f64,
    load: Load,
}

impl Day {
    /// `route` has at least one task.
    pub fn of(problem: &Problem, route: &Route) -> Self {
        let link = |from, to| problem.link_time(route.kind, [from, to]).as_f64();
        let (mut service, mut travel, mut unloading) = (0.0, 0.0, 0.0);
        for (position, &stop) in route.stops.iter().enumerate() {
            let duration = problem.visit(stop).duration.as_f64();
            let before = route.around(position)[0];
            let arrival = before.map_or(0.0, |_| link(before, Some(stop)));
            match (before, stop) {
                (_, Stop::Unload(_)) => unloading += arrival + duration,
                (Some(Stop::Unload(_)), _) => {
                    (service, unloading) = (service + duration, unloading + arrival)
                }
                _ => (service, travel) = (service + duration, travel + arrival),
            }
        }
        let unloadings = route.stops.iter().filter(|stop| stop.task().is_none()).count() as f64;
        let detour_from = |stop: Stop| {
            let (_, tip) = problem.cheapest_unloading(route.kind, [stop; 2])?;
            let there_and_back = link(Some(stop), Some(tip)) + link(Some(tip), Some(stop));
            Some(there_and_back + problem.visit(tip).duration.as_f64())
        };
        // A search would put a new unloading where the route comes nearest to a tip.
        let samples = route.stops.iter().copied().step_by(route.stops.len() / SAMPLED_STOPS + 1);
        let least_detour = || samples.filter_map(detour_from).reduce(f64::min).unwrap_or(0.0);
        let (first, last) = (route.stops.first().copied(), route.stops.last().copied());
        Self {
            productive: (service + travel).max(1.0),
            travel,
            out_and_home: link(None, first) + link(last, None),
            further_trip: if unloadings > 0.0 { unloading / unloadings } else { least_detour() },
            trips: unloadings + 1.0,
            load: route.tasks().map(|task| problem.tasks[task].load).sum(),
        }
    }

    /// This day after a search has saved a share of its travel.
    pub fn with_saving(self, share: f64) -> Self {
        let saved = share * self.travel;
        Self { productive: self.productive - saved, travel: self.travel - saved, ..self }
    }

    /// The productive time that the shift of `kind` has left, with the trips that the route has
    /// now. It is negative if the route is over its shift.
    pub fn time_left(&self, kind: &VehicleKind) -> f64 {
        let overtime = kind.most_work().unwrap_or(Time::FOREVER) - planned_work(kind);
        self.most_by_time(kind, self.trips) + overtime.as_f64() - self.productive
    }

    /// How much more productive time the route could take on with the trips that it has now.
    pub fn room(&self, kind: &VehicleKind) -> f64 {
        self.most_with(kind, self.trips) - self.productive
    }

    /// The most productive time of work like this that a vehicle of `kind` could do in a day, with
    /// the best number of trips.
    pub fn most(&self, kind: &VehicleKind) -> f64 {
        if !kind.reloads {
            return self.most_with(kind, 1.0);
        }
        // More trips carry more but leave less time, so the best number is where the two meet.
        let even =
            (self.most_by_time(kind, 0.0) / (self.most_by_load(kind) + self.further_trip)).max(1.0);
        self.most_with(kind, even.floor()).max(self.most_with(kind, even.ceil()))
    }

    fn most_with(&self, kind: &VehicleKind, trips: f64) -> f64 {
        self.most_by_time(kind, trips).min(trips * self.most_by_load(kind)).max(1.0)
    }

    fn most_by_time(&self, kind: &VehicleKind, trips: f64) -> f64 {
        planned_work(kind).as_f64() - self.out_and_home - (trips - 1.0) * self.further_trip
    }

    /// The productive time in which one trip is filled.
    fn most_by_load(&self, kind: &VehicleKind) -> f64 {
        self.productive * FLEET.fullest_trip / self.load.fills(kind.capacity).max(1e-9)
    }
}

/// The work that a day of `kind` should hold. Its overtime counts only where that is cheaper than
/// to give the same work to a further crew.
fn planned_work(kind: &VehicleKind) -> Time {
    let Some(with_overtime) = kind.most_work() else { return Time::FOREVER };
    let without = with_overtime - kind.allowed_overtime;
    let price_of_overtime = price_of_a_day(kind, with_overtime) - price_of_a_day(kind, without);
    let usual_rate = price_of_a_day(kind, without) / (FLEET.productive_share * without.as_f64());
    if price_of_overtime <= usual_rate * kind.allowed_overtime.as_f64() {
        with_overtime
    } else {
        without
    }
}

/// Roughly what a day with this much `work` costs, in the unit of `Cost`.
pub fn price_of_a_day(kind: &VehicleKind, work: Time) -> f64 {
    work.as_f64() + kind.surcharge(Cost(work.0), work, kind.route_duration(work))
}
