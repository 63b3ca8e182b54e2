//! A solution as plain lists, and what it costs.

use index_vec::{IndexVec, index_vec};

use super::{DayClock, KindId, Problem, Sign, Span, TaskId, TipId};
use crate::units::{Cost, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Serve(TaskId, Sign),
    Unload(TipId),
}

/// One vehicle's stops, without the depot and without the unloading on the way home.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Day {
    pub kind: KindId,
    pub stops: Vec<Stop>,
}

impl Day {
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.stops.iter().filter_map(|stop| match stop {
            Stop::Serve(task, _) => Some(*task),
            Stop::Unload(_) => None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    pub days: Vec<Day>,
    pub unserved: Vec<TaskId>,
}

impl Solution {
    pub fn task_count(&self) -> usize {
        self.days.iter().flat_map(Day::tasks).count() + self.unserved.len()
    }

    /// Those between trips; a day's last is not a stop.
    pub fn unloading_count(&self) -> usize {
        let stops = self.days.iter().flat_map(|day| &day.stops);
        stops.filter(|stop| matches!(stop, Stop::Unload(_))).count()
    }

    /// For each of a problem's `count` tasks, the position of the day that serves it.
    pub fn day_of_each(&self, count: usize) -> IndexVec<TaskId, Option<usize>> {
        let mut day_of = index_vec![None; count];
        for (position, day) in self.days.iter().enumerate() {
            day.tasks().for_each(|task| day_of[task] = Some(position));
        }
        day_of
    }

    /// Adds a solution of other tasks.
    pub fn absorb(&mut self, other: Self) {
        self.days.extend(other.days);
        self.unserved.extend(other.unserved);
    }
}

/// A day, worked through from the depot back to the depot.
pub struct DayAccount {
    pub cost: Cost,
    pub clock: DayClock,
    /// How many stops are done before the break, if there is one.
    pub break_after: Option<usize>,
    pub last_tip: Option<TipId>,
}

impl Problem {
    pub fn span(&self, stop: Stop) -> Span {
        let window = match stop {
            Stop::Serve(task, _) => self.tasks[task].window,
            Stop::Unload(_) => None,
        };
        Span::within(self.visit(stop).duration, window)
    }

    pub fn account(&self, day: &Day) -> DayAccount {
        let kind = &self.kinds[day.kind];
        let mut clock = DayClock::at_depot(kind);
        let (mut cost, mut break_after, mut at) = (Cost::ZERO, None, kind.depot_exit);
        for (done, &stop) in day.stops.iter().enumerate() {
            let visit = self.visit(stop);
            let travel = self.between(day.kind, at, visit.start);
            if clock.advance(travel.time(), self.span(stop)) > Time::ZERO {
                break_after = Some(done);
            }
            cost += travel.cost() + visit.cost;
            at = visit.end;
        }
        let homeward = self.homeward(day.kind, at);
        if clock.advance(homeward.time(), Span::anytime(Time::ZERO)) > Time::ZERO {
            break_after = Some(day.stops.len());
        }
        let roads = self.travel.roads(kind.graph);
        let last_tip = roads.tip_on_the_way(self.travel.exit(at), self.travel.home(day.kind));
        DayAccount { cost: cost + homeward.cost(), clock, break_after, last_tip }
    }

    pub fn cost(&self, solution: &Solution) -> Cost {
        solution.days.iter().map(|day| self.day_cost(day)).sum()
    }

    /// The same as the `account`'s, but quicker.
    pub fn day_cost(&self, day: &Day) -> Cost {
        let kind = &self.kinds[day.kind];
        let (travel, roads) = (&self.travel, self.travel.roads(kind.graph));
        let (mut cost, mut at) = (Cost::ZERO, travel.exit(kind.depot_exit));
        for visit in day.stops.iter().map(|&stop| self.visit(stop)) {
            cost += roads.cost(at, travel.entry(visit.start)) + visit.cost;
            at = travel.exit(visit.end);
        }
        cost + roads.cost(at, travel.home(day.kind))
    }
}
