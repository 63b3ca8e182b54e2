//! A last tidying for the crew style. A trip often drives a street twice; if serving it on the
//! first pass costs no more, the service is moved there.
//!
//! A gap is the travel before a stop, and has that stop's position. A run is a series of tasks that
//! are served with no interruption.

use std::ops::Range;

use roundsman_base::Cost;

use crate::problem::{Problem, Route, Stop};
use crate::solver::parameters::MOVES;

pub fn serve_on_first_pass(problem: &Problem, route: &mut Route) {
    let mut mover =
        FirstPassMover { problem, has_clock: problem.has_clock(), route, gaps: Vec::new() };
    mover.measure_gaps();
    for first in 0..mover.route.stops.len() {
        for length in mover.lengths_from(first) {
            if mover.bring_forward(first..first + length) {
                break;
            }
        }
    }
}

/// A route whose tasks are being moved to earlier passes.
struct FirstPassMover<'a> {
    problem: &'a Problem,
    has_clock: bool,
    route: &'a mut Route,
    /// The cost of the travel before each stop, and finally of that after the last stop.
    gaps: Vec<Cost>,
}

impl FirstPassMover<'_> {
    /// The cost of travel between two stops. `None` stands for the route's start or its end.
    fn travel(&self, from: Option<Stop>, to: Option<Stop>) -> Cost {
        self.problem.link_cost(self.route.kind, [from, to])
    }

    fn measure_gaps(&mut self) {
        let gaps = (0..=self.route.stops.len()).map(|gap| self.route.around(gap));
        self.gaps = gaps.map(|[from, to]| self.travel(from, to)).collect();
    }

    fn is_interruption(&self, gap: usize) -> bool {
        let are_tasks =
            self.route.around(gap).iter().all(|stop| matches!(stop, Some(Stop::Serve(..))));
        !are_tasks || self.gaps[gap] >= self.problem.travel.interruptions.price
    }

    fn ends_a_block(&self, gap: usize) -> bool {
        let is_mid_block = |stop: Stop| self.problem.is_mid_block(self.problem.visit(stop).end);
        self.is_interruption(gap) || !self.route.around(gap)[0].is_some_and(is_mid_block)
    }

    /// The numbers of stops from `first` on that may move together: the rest of the run, and the
    /// block. Empty if `first` is an unloading or lies in mid-block.
    fn lengths_from(&self, first: usize) -> Vec<usize> {
        if !self.ends_a_block(first) || matches!(self.route.stops[first], Stop::Unload(_)) {
            return Vec::new();
        }
        let run = (1..MOVES.longest_look_back).find(|length| self.is_interruption(first + length));
        let block = (1..).find(|length| self.ends_a_block(first + length));
        let mut lengths: Vec<usize> = run.into_iter().chain(block).collect();
        lengths.dedup();
        lengths
    }

    /// Moves the stops in `run` into the earliest gap of their trip where they cost no more.
    /// Returns whether they moved.
    fn bring_forward(&mut self, run: Range<usize>) -> bool {
        let stops = &self.route.stops;
        let is_in_trip = |&gap: &usize| matches!(stops[gap], Stop::Serve(..));
        let earlier = (0..run.start).rev().take(MOVES.longest_look_back).take_while(is_in_trip);
        let drives: Vec<usize> = earlier
            .filter(|&gap| self.is_interruption(gap) && self.may_pass(gap, stops[run.start]))
            .collect();
        let onward = stops[run.clone()].to_vec();
        let reversed = self.reversed(&onward);
        let directions: Vec<&Vec<Stop>> = reversed.iter().chain([&onward]).collect();
        let ([before, _], [_, after]) = (self.route.around(run.start), self.route.around(run.end));
        let in_place: Cost = self.gaps[run.start..=run.end].iter().copied().sum();
        let saving = in_place - self.travel(before, after);
        for &gap in drives.iter().rev() {
            for moved in &directions {
                let added = self.travel_through(self.route.around(gap), moved) - self.gaps[gap];
                if added <= saving && self.try_move(&run, gap, moved) {
                    return true;
                }
            }
        }
        // The drive that leads to the run may itself pass along it, as into a dead end.
        reversed.is_some_and(|moved| {
            self.travel(before, moved.first().copied()) < self.gaps[run.start]
                && self.travel_through([before, after], &moved) <= in_place
                && self.try_move(&run, run.start, &moved)
        })
    }

    /// Whether the drive in `gap` could pass `stop`, judged by straight-line distance. This spares
    /// most look-ups of costs.
    fn may_pass(&self, gap: usize, stop: Stop) -> bool {
        let position = |stop: Option<Stop>| match stop? {
            Stop::Serve(task, _) => Some(self.problem.tasks[task].position.map(|at| at as f64)),
            Stop::Unload(_) => None,
        };
        let metres = |one: [f64; 2], other: [f64; 2]| (one[0] - other[0]).hypot(one[1] - other[1]);
        match (self.route.around(gap).map(position), position(Some(stop))) {
            ([Some(from), Some(to)], Some(at)) => {
                metres(from, at) <= metres(from, to) + MOVES.straying_m
            }
            _ => true,
        }
    }

    /// The stops in reverse order and direction. `None` if the vehicle may not serve them so.
    fn reversed(&self, stops: &[Stop]) -> Option<Vec<Stop>> {
        let kind = &self.problem.kinds[self.route.kind];
        let flipped = |&stop: &Stop| match stop {
            Stop::Serve(task, sign)
                if self.problem.tasks[task].is_open_to(kind, sign.flipped()) =>
            {
                Some(Stop::Serve(task, sign.flipped()))
            }
            _ => None,
        };
        stops.iter().rev().map(flipped).collect()
    }

    fn travel_through(&self, [mut at, last]: [Option<Stop>; 2], stops: &[Stop]) -> Cost {
        let onward = stops.iter().copied().map(Some).chain([last]);
        onward.map(|stop| self.travel(std::mem::replace(&mut at, stop), stop)).sum()
    }

    /// Takes out `run` and puts `moved` into `gap`, unless that breaks a limit on time or adds
    /// waiting. Returns whether it did.
    fn try_move(&mut self, run: &Range<usize>, gap: usize, moved: &[Stop]) -> bool {
        let (problem, mut changed) = (self.problem, self.route.clone());
        changed.stops.drain(run.clone());
        changed.stops.splice(gap..gap, moved.iter().copied());
        if self.has_clock {
            let [old, new] = [&*self.route, &changed].map(|route| problem.evaluate(route));
            let waits_longer = new.timing.duration - new.work > old.timing.duration - old.work;
            if !new.excess.is_in_time() || waits_longer {
                return false;
            }
        }
        *self.route = changed;
        self.measure_gaps();
        true
    }
}
