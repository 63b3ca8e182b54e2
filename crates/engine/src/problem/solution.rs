//! A solution as plain lists of stops.

use index_vec::{IndexVec, index_vec};

use super::{KindId, Sign, TaskId, TipId};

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

/// One vehicle's stops. They include neither the depot nor the last unloading on the way home.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub kind: KindId,
    /// The number of the route in an earlier plan that this route continues, if there is one.
    pub number: Option<usize>,
    pub stops: Vec<Stop>,
}

impl Route {
    pub fn new(kind: KindId, stops: Vec<Stop>) -> Self {
        Self { kind, number: None, stops }
    }

    /// Returns a route for the same vehicle, with other stops.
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

    /// The stops at `position - 1` and `position`, between which a stop would be inserted. `None`
    /// stands for the start or the end of the route.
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
    /// All tasks of the solution, served or not.
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.routes.iter().flat_map(Route::tasks).chain(self.unserved.iter().copied())
    }

    pub fn task_count(&self) -> usize {
        self.tasks().count()
    }

    /// The number of unloadings between trips. A route's last unloading is not a stop, so it is not
    /// counted.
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

    /// Lists as unserved every one of a problem's `count` tasks that no route serves.
    pub fn list_unserved(&mut self, count: usize) {
        let route_of = self.route_of_each(count);
        self.unserved = route_of.indices().filter(|&task| route_of[task].is_none()).collect();
    }

    /// Merges in a solution that covers other tasks.
    pub fn absorb(&mut self, other: Self) {
        self.routes.extend(other.routes);
        self.unserved.extend(other.unserved);
    }
}
