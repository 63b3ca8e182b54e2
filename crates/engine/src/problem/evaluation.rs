//! The one plain evaluator of a route: it follows the stops in order, and adds up the cost, the
//! time and the load.
//!
//! A new rule of a route is written here first. The annealer keeps faster running figures of its
//! own, which debug builds check against this evaluator.

use roundsman_base::{Cost, Load, Time, Weight};

use super::{Entry, Exit, KindId, Problem, Route, RouteClock, Solution, Stop, TimeSegment, TipId};

/// The figures of a whole route, from leaving the depot to its end.
pub struct RouteEvaluation {
    pub cost: Cost,
    /// What the kind's tariff adds to `cost`, apart from `gate_fees`.
    pub surcharge: f64,
    pub gate_fees: f64,
    /// The time of travel, service and unloading, without the break and without waiting.
    pub work: Time,
    pub timing: TimeSegment,
    /// How many stops are done before the break, if the route has one.
    pub break_after: Option<usize>,
    pub excess: Excess,
}

impl RouteEvaluation {
    /// The cost with all that the kind's tariff adds.
    pub fn money(&self) -> Cost {
        self.cost + Cost((self.surcharge + self.gate_fees) as i64)
    }
}

/// By how much a route exceeds each of its limits. The default value means that it keeps them all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Excess {
    /// In each dimension, the overload of the trip that is most overloaded.
    pub load: Load,
    pub overtime: Time,
    pub lateness: Time,
    /// Whether no path leads from some stop to the next. The other fields are then zero.
    pub has_a_gap: bool,
}

impl Excess {
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// Whether the route can be driven within its shift and its windows, whatever it carries.
    pub fn is_in_time(&self) -> bool {
        Self { load: Load::ZERO, ..*self }.is_none()
    }
}

/// A route that has been followed as far as some stop. Copy it to try out a further stop.
#[derive(Clone, Copy)]
pub struct RouteEvaluator<'a> {
    problem: &'a Problem,
    kind: KindId,
    at: Exit,
    cost: Cost,
    gate_fees: f64,
    clock: RouteClock,
    stops_done: usize,
    break_after: Option<usize>,
    /// The load collected since the last unloading.
    load: Load,
    heaviest_load: Load,
    has_a_gap: bool,
}

impl<'a> RouteEvaluator<'a> {
    pub fn at_depot(problem: &'a Problem, kind: KindId) -> Self {
        Self {
            problem,
            kind,
            at: problem.travel.exit(problem.kinds[kind].depot_exit),
            cost: Cost::ZERO,
            gate_fees: 0.0,
            clock: RouteClock::at_depot(&problem.kinds[kind]),
            stops_done: 0,
            break_after: None,
            load: Load::ZERO,
            heaviest_load: Load::ZERO,
            has_a_gap: false,
        }
    }

    /// The time from leaving the depot until the last stop is done.
    pub fn elapsed(&self) -> Time {
        self.clock.timing.duration
    }

    /// Extends the route by travelling to `stop` and serving or unloading there.
    pub fn then(mut self, stop: Stop) -> Self {
        let (problem, visit) = (self.problem, self.problem.visit(stop));
        let task = stop.task().map(|task| &problem.tasks[task]);
        let timing = TimeSegment::within(visit.duration, task.and_then(|task| task.window));
        self.travel_to(problem.travel.entry(visit.start), timing);
        self.at = problem.travel.exit(visit.end);
        self.cost += visit.cost;
        self.stops_done += 1;
        if let Stop::Unload(tip) = stop {
            self.gate_fees += problem.kinds[self.kind].gate_fee_for(&self.load, Some(tip));
        }
        self.load = task.map_or(Load::ZERO, |task| self.load + task.load);
        self.heaviest_load = self.heaviest_load.max(self.load);
        self
    }

    /// Ends the route here: the vehicle goes home, by way of a tip if it must return empty.
    pub fn finish(mut self) -> RouteEvaluation {
        self.travel_to(self.problem.travel.home(self.kind), TimeSegment::anytime(Time::ZERO));
        let (kind, timing) = (&self.problem.kinds[self.kind], self.clock.timing);
        let excess = if self.has_a_gap {
            Excess { has_a_gap: true, ..Excess::default() }
        } else {
            Excess {
                load: (self.heaviest_load - kind.capacity).max(Load::ZERO),
                overtime: kind.overtime(timing.duration),
                lateness: timing.lateness,
                has_a_gap: false,
            }
        };
        let (Self { cost, break_after, .. }, work) = (self, self.clock.work);
        let surcharge = kind.surcharge(cost, work, timing.duration);
        let gate_fees = self.gate_fees + kind.gate_fee_for(&self.load, None);
        RouteEvaluation { cost, surcharge, gate_fees, work, timing, break_after, excess }
    }

    fn travel_to(&mut self, entry: Entry, timing_there: TimeSegment) {
        let roads = self.problem.roads_of(self.kind);
        let cost = roads.cost(self.at, entry);
        let time = roads.time(self.at, entry);
        self.cost += cost;
        self.has_a_gap |= cost >= Weight::NO_PATH_COST;
        if self.clock.advance(time, timing_there) > Time::ZERO {
            self.break_after = Some(self.stops_done);
        }
    }
}

impl Problem {
    pub fn route_cost(&self, route: &Route) -> Cost {
        self.evaluate(route).cost
    }

    pub fn cost(&self, solution: &Solution) -> Cost {
        solution.routes.iter().map(|route| self.route_cost(route)).sum()
    }

    pub fn evaluate(&self, route: &Route) -> RouteEvaluation {
        let start = RouteEvaluator::at_depot(self, route.kind);
        route.stops.iter().copied().fold(start, RouteEvaluator::then).finish()
    }

    /// The cost of travel between two stops. `None` stands for the route's start, or for its end.
    pub fn link_cost(&self, kind: KindId, [from, to]: [Option<Stop>; 2]) -> Cost {
        self.roads_of(kind).cost(self.exit_after(kind, from), self.entry_before(kind, to))
    }

    /// The time of the travel that `link_cost` prices.
    pub fn link_time(&self, kind: KindId, [from, to]: [Option<Stop>; 2]) -> Time {
        self.roads_of(kind).time(self.exit_after(kind, from), self.entry_before(kind, to))
    }

    /// The tip at which the route unloads on its way home, if it does.
    pub fn last_tip(&self, route: &Route) -> Option<TipId> {
        let at = self.exit_after(route.kind, route.stops.last().copied());
        self.roads_of(route.kind).tip_on_the_way(at, self.travel.home(route.kind))
    }

    /// The cheapest place to unload between two stops, with the cost that it adds. Returns `None`
    /// if this kind of vehicle makes only one trip.
    pub fn cheapest_unloading(&self, kind: KindId, [from, to]: [Stop; 2]) -> Option<(Cost, Stop)> {
        let link = |from, to| self.link_cost(kind, [Some(from), Some(to)]);
        let detour = |unloading: Stop| {
            let by_tip = link(from, unloading) + self.visit(unloading).cost + link(unloading, to);
            (by_tip - link(from, to), unloading)
        };
        let tips = self.kinds[kind].tips.iter().filter(|_| self.kinds[kind].reloads);
        tips.map(|&tip| detour(Stop::Unload(tip))).min_by_key(|&(cost, _)| cost)
    }

    fn entry_before(&self, kind: KindId, stop: Option<Stop>) -> Entry {
        stop.map_or(self.travel.home(kind), |stop| self.travel.entry(self.visit(stop).start))
    }

    fn exit_after(&self, kind: KindId, stop: Option<Stop>) -> Exit {
        self.travel.exit(stop.map_or(self.kinds[kind].depot_exit, |stop| self.visit(stop).end))
    }
}
