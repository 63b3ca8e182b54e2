//! What the crews are used to from an earlier plan, and what it costs to upset that.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::{Interruptions, Problem, Route, Solution, TaskId};
use crate::cancel::{Cancel, Cancelled};
use crate::paths::Node;
use crate::units::{Cost, Time};

/// Who has served a task so far, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Habit {
    /// The `number` of its route.
    pub vehicle: usize,
    /// For giving the task to another vehicle.
    pub price: Cost,
    /// From the departure. Absent if that is not known.
    pub time: Option<Time>,
}

impl Habit {
    /// A household notices a visit that moves by more than this.
    pub const NOTICED_SHIFT: Time = Time(Time::HOUR.0 / 2);

    #[inline(always)]
    pub fn price_for(&self, vehicle: Option<usize>) -> Cost {
        if vehicle == Some(self.vehicle) { Cost::ZERO } else { self.price }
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
        for (task, habit) in self.tasks.iter_mut().zip(habits) {
            task.habit = habit;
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
