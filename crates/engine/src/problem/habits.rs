//! *Habits*: which vehicle served each task in an earlier plan, and when. A revision pays penalties
//! for changing them.

use std::sync::Arc;

use index_vec::IndexVec;
use roundsman_base::{Cost, Node, Time};

use super::{Interruptions, Problem, Route, Solution, TaskId};

/// A safety margin of two minutes on `Habit::NOTICED_SHIFT`, because the search computes times
/// slightly differently from the finished plan.
const MARGIN: Time = Time(1_200);

/// How the earlier plan served one task, and the penalties for changing that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Habit {
    /// The `Route::number` of the route that served the task.
    pub vehicle: usize,
    /// The penalty for giving the task to another vehicle.
    pub price: Cost,
    /// When the task was served, counted from the route's departure. `None` if that is unknown.
    pub time: Option<Time>,
    /// The penalty for serving the task noticeably sooner or later than `time`.
    pub time_price: Cost,
}

impl Habit {
    /// The change in a visit's time beyond which a household notices it.
    pub const NOTICED_SHIFT: Time = Time(Time::HOUR.0 / 2);

    /// The penalty for serving the task on the route with the number `vehicle`.
    #[inline(always)]
    pub fn price_for(&self, vehicle: Option<usize>) -> Cost {
        if vehicle == Some(self.vehicle) { Cost::ZERO } else { self.price }
    }

    /// The penalty for starting the task at `starts`, counted from the departure. It is zero on
    /// another vehicle, which pays `price_for` instead.
    #[inline]
    pub fn price_at(&self, vehicle: Option<usize>, starts: Time) -> Cost {
        let is_noticed = |then: Time| (starts - then).0.abs() > Self::NOTICED_SHIFT.0 - MARGIN.0;
        let is_retimed = vehicle == Some(self.vehicle) && self.time.is_some_and(is_noticed);
        if is_retimed { self.time_price } else { Cost::ZERO }
    }
}

impl Problem {
    /// Gives the tasks their `habits`. Also adds `link_price` to the cost of travel between any two
    /// stops that are not consecutive in the solution `familiar`.
    pub fn adopt_habits(
        &mut self,
        habits: IndexVec<TaskId, Option<Habit>>,
        (familiar, link_price): (&Solution, Cost),
    ) {
        for (task, habit) in self.tasks.iter_mut().zip(habits) {
            task.habit = habit;
        }
        if link_price == Cost::ZERO {
            return;
        }
        let links = familiar.routes.iter().flat_map(|route| self.links_of(route));
        let prices = Interruptions {
            familiar_links: links.collect(),
            new_link_price: link_price,
            ..Interruptions::clone(&self.travel.interruptions)
        };
        self.travel_mut().reprice(Arc::new(prices));
    }

    pub fn has_habitual_times(&self) -> bool {
        self.tasks.iter().any(|task| task.habit.is_some_and(|habit| habit.time.is_some()))
    }

    /// The end of each stop of `route` with the start of the next, from the depot on. The last stop
    /// is paired with every tip and with the route's finish.
    fn links_of(&self, route: &Route) -> Vec<[Node; 2]> {
        let kind = &self.kinds[route.kind];
        let (mut links, mut at) = (Vec::new(), kind.depot_exit);
        for visit in route.stops.iter().map(|&stop| self.visit(stop)) {
            links.push([std::mem::replace(&mut at, visit.end), visit.start]);
        }
        let ends = kind.tips.iter().map(|&tip| self.tips[tip].start).chain(kind.finish);
        links.extend(ends.map(|end| [at, end]));
        links
    }
}
