//! A solution as plain lists, and what it costs.

use index_vec::{IndexVec, index_vec};

use super::{KindId, Problem, RouteClock, Sign, TaskId, TimeSegment, TipId};
use crate::units::{Cost, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Serve(TaskId, Sign),
    Unload(TipId),
}

/// One vehicle's stops, without the depot and without the unloading on the way home.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub kind: KindId,
    pub stops: Vec<Stop>,
}

impl Route {
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.stops.iter().filter_map(|stop| match stop {
            Stop::Serve(task, _) => Some(*task),
            Stop::Unload(_) => None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    pub routes: Vec<Route>,
    pub unserved: Vec<TaskId>,
}

impl Solution {
    pub fn task_count(&self) -> usize {
        self.routes.iter().flat_map(Route::tasks).count() + self.unserved.len()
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

impl Problem {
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
