//! A solution as plain lists, and what it costs.

use index_vec::{IndexVec, index_vec};
use roundsman_base::paths::Weight;
use roundsman_base::units::{Cost, Load, Time};

use super::{KindId, Problem, RouteClock, Sign, TaskId, TimeSegment, TipId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Serve(TaskId, Sign),
    Unload(TipId),
}

impl Stop {
    pub fn task(self) -> Option<TaskId> {
        match self {
            Self::Serve(task, _) => Some(task),
            Self::Unload(_) => None,
        }
    }
}

/// One vehicle's stops, without the depot and without the unloading on the way home.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub kind: KindId,
    /// Present if it carries on the route that had this number in an earlier plan.
    pub number: Option<usize>,
    pub stops: Vec<Stop>,
}

impl Route {
    pub fn new(kind: KindId, stops: Vec<Stop>) -> Self {
        Self { kind, number: None, stops }
    }

    /// The same vehicle, with other stops.
    pub fn with_stops(&self, stops: Vec<Stop>) -> Self {
        Self { kind: self.kind, number: self.number, stops }
    }

    /// Drops each unloading that does not lie between two tasks.
    pub fn drop_needless_unloadings(&mut self) {
        let is_unloading = |stop: &Stop| matches!(stop, Stop::Unload(_));
        self.stops.dedup_by(|stop, earlier| is_unloading(stop) && is_unloading(earlier));
        self.stops.pop_if(|last| is_unloading(last));
        if self.stops.first().is_some_and(is_unloading) {
            self.stops.remove(0);
        }
    }

    /// The stops on either side of the gap before the one at `position`.
    pub fn around(&self, position: usize) -> [Option<Stop>; 2] {
        [position.checked_sub(1), Some(position)].map(|at| self.stops.get(at?).copied())
    }

    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.stops.iter().filter_map(|stop| stop.task())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    pub routes: Vec<Route>,
    pub unserved: Vec<TaskId>,
}

impl Solution {
    /// Served or not.
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.routes.iter().flat_map(Route::tasks).chain(self.unserved.iter().copied())
    }

    pub fn task_count(&self) -> usize {
        self.tasks().count()
    }

    /// Those between trips; a route's last is not a stop.
    pub fn unloading_count(&self) -> usize {
        let stops = self.routes.iter().flat_map(|route| &route.stops);
        stops.filter(|stop| matches!(stop, Stop::Unload(_))).count()
    }

    pub fn tasks_per_trip(&self) -> f64 {
        self.task_count() as f64 / (self.routes.len() + self.unloading_count()).max(1) as f64
    }

    /// For each of a problem's `count` tasks, the position of the route that serves it.
    pub fn route_of_each(&self, count: usize) -> IndexVec<TaskId, Option<usize>> {
        let mut route_of = index_vec![None; count];
        for (position, route) in self.routes.iter().enumerate() {
            route.tasks().for_each(|task| route_of[task] = Some(position));
        }
        route_of
    }

    /// Adds a solution of other tasks.
    pub fn absorb(&mut self, other: Self) {
        self.routes.extend(other.routes);
        self.unserved.extend(other.unserved);
    }
}

/// A route, worked through from the depot back to the depot.
pub struct RouteEvaluation {
    pub cost: Cost,
    pub clock: RouteClock,
    /// How many stops are done before the break, if there is one.
    pub break_after: Option<usize>,
    pub last_tip: Option<TipId>,
}

/// How far a route is beyond its limits. The default is not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Excess {
    /// Of the trip that is most overloaded.
    pub load: Load,
    pub overtime: Time,
    pub lateness: Time,
    /// Whether no path leads from some stop to the next.
    pub has_a_gap: bool,
}

impl Excess {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

impl Problem {
    pub fn excess(&self, route: &Route) -> Excess {
        let (kind, evaluation) = (&self.kinds[route.kind], self.evaluate(route));
        if evaluation.cost >= Weight::NO_PATH_COST {
            return Excess { has_a_gap: true, ..Excess::default() };
        }
        let (mut load, mut most) = (Load::ZERO, Load::ZERO);
        for &stop in &route.stops {
            load = match stop {
                Stop::Serve(task, _) => load + self.tasks[task].load,
                Stop::Unload(_) => Load::ZERO,
            };
            most.weight = most.weight.max(load.weight - kind.capacity.weight);
            most.volume = most.volume.max(load.volume - kind.capacity.volume);
        }
        let TimeSegment { duration, lateness, .. } = evaluation.clock.timing;
        let overtime = kind.shift.map_or(Time::ZERO, |shift| duration.beyond(shift));
        Excess { load: most, overtime, lateness, has_a_gap: false }
    }

    /// The travel from one stop to the next. `None` stands for the start of the route, or its end.
    pub fn link_cost(&self, kind_id: KindId, [from, to]: [Option<Stop>; 2]) -> Cost {
        let (kind, travel) = (&self.kinds[kind_id], &self.travel);
        let from = from.map_or(kind.depot_exit, |stop| self.visit(stop).end);
        let to = to.map_or(travel.home(kind_id), |stop| travel.entry(self.visit(stop).start));
        travel.roads(kind.graph).cost(travel.exit(from), to)
    }

    pub fn timing(&self, stop: Stop) -> TimeSegment {
        let window = match stop {
            Stop::Serve(task, _) => self.tasks[task].window,
            Stop::Unload(_) => None,
        };
        TimeSegment::within(self.visit(stop).duration, window)
    }

    pub fn evaluate(&self, route: &Route) -> RouteEvaluation {
        let kind = &self.kinds[route.kind];
        let mut clock = RouteClock::at_depot(kind);
        let (mut cost, mut break_after, mut at) = (Cost::ZERO, None, kind.depot_exit);
        for (done, &stop) in route.stops.iter().enumerate() {
            let visit = self.visit(stop);
            let travel = self.between(route.kind, at, visit.start);
            if clock.advance(travel.time(), self.timing(stop)) > Time::ZERO {
                break_after = Some(done);
            }
            cost += travel.cost() + visit.cost;
            at = visit.end;
        }
        let homeward = self.homeward(route.kind, at);
        if clock.advance(homeward.time(), TimeSegment::anytime(Time::ZERO)) > Time::ZERO {
            break_after = Some(route.stops.len());
        }
        let roads = self.travel.roads(kind.graph);
        let last_tip = roads.tip_on_the_way(self.travel.exit(at), self.travel.home(route.kind));
        RouteEvaluation { cost: cost + homeward.cost(), clock, break_after, last_tip }
    }

    pub fn cost(&self, solution: &Solution) -> Cost {
        solution.routes.iter().map(|route| self.route_cost(route)).sum()
    }

    /// The cost that `evaluate` gives, but quicker.
    pub fn route_cost(&self, route: &Route) -> Cost {
        let kind = &self.kinds[route.kind];
        let (travel, roads) = (&self.travel, self.travel.roads(kind.graph));
        let (mut cost, mut at) = (Cost::ZERO, travel.exit(kind.depot_exit));
        for visit in route.stops.iter().map(|&stop| self.visit(stop)) {
            cost += roads.cost(at, travel.entry(visit.start)) + visit.cost;
            at = travel.exit(visit.end);
        }
        cost + roads.cost(at, travel.home(route.kind))
    }
}
