//! What the crews are used to from an earlier plan, and what it costs to upset that.

use std::sync::Arc;

use index_vec::IndexVec;
use roundsman_base::cancel::{Cancel, Cancelled};
use roundsman_base::paths::Node;
use roundsman_base::units::{Cost, Time};
use rustc_hash::FxHashSet;

use super::{Interruptions, Problem, Route, Solution, TaskId};

/// The search reckons times a little otherwise than the plan does, so it keeps this much in hand.
const MARGIN: Time = Time(1_200);

/// Who has served a task so far, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Habit {
    /// The `number` of its route.
    pub vehicle: usize,
    /// For giving the task to another vehicle.
    pub price: Cost,
    /// From the departure. Absent if that is not known.
    pub time: Option<Time>,
    /// For serving it noticeably sooner or later than that.
    pub time_price: Cost,
}

impl Habit {
    /// A household notices a visit that moves by more than this.
    pub const NOTICED_SHIFT: Time = Time(Time::HOUR.0 / 2);

    #[inline(always)]
    pub fn price_for(&self, vehicle: Option<usize>) -> Cost {
        if vehicle == Some(self.vehicle) { Cost::ZERO } else { self.price }
    }

    /// On top of `price_for`. `starts` counts from the departure.
    #[inline]
    pub fn price_at(&self, vehicle: Option<usize>, starts: Time) -> Cost {
        let is_noticed = |then: Time| (starts - then).0.abs() > Self::NOTICED_SHIFT.0 - MARGIN.0;
        let is_retimed = vehicle == Some(self.vehicle) && self.time.is_some_and(is_noticed);
        if is_retimed { self.time_price } else { Cost::ZERO }
    }
}

impl Problem {
    /// From now on each link that `familiar` does not have costs `link_price` on top.
    pub fn adopt_habits(
        &mut self,
        habits: IndexVec<TaskId, Option<Habit>>,
        (familiar, link_price): (&Solution, Cost),
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let had_route_rules = self.has_route_rules();
        for (task, habit) in self.tasks.iter_mut().zip(habits) {
            task.habit = habit;
        }
        if !had_route_rules && self.has_route_rules() {
            self.travel.tabulate_times(cancel)?;
        }
        if link_price == Cost::ZERO {
            return Ok(());
        }
        let links = familiar.routes.iter().flat_map(|route| self.links_of(route));
        let prices = Interruptions {
            familiar_links: links.collect::<FxHashSet<_>>(),
            new_link_price: link_price,
            ..Interruptions::clone(&self.travel.interruptions)
        };
        self.travel.reprice(Arc::new(prices), cancel)
    }

    pub fn has_habitual_times(&self) -> bool {
        self.tasks.iter().any(|task| task.habit.is_some_and(|habit| habit.time.is_some()))
    }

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
