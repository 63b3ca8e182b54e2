//! A lower bound on the cost of any plan that serves a given set of tasks. docs/method.md has the
//! proof.

mod balance;
mod parity;
mod rings;

use roundsman_base::{Cancel, Cost, Load, Time};

use crate::flows::{DualPrices, LoadFlow, LoadFlowTerms, Measure, Relaxation};
use crate::problem::{Problem, TaskId};

/// The lower bound of one problem. The slow part, the linear programme, is solved once in `new`,
/// before it is known which tasks a plan will serve.
pub struct Bound<'a> {
    problem: &'a Problem,
    relaxation: Relaxation,
    prices: Option<DualPrices>,
    for_all: Cost,
}

impl<'a> Bound<'a> {
    /// If `stop` is requested meanwhile, the bound is weaker, but still valid.
    pub fn new(problem: &'a Problem, measure: Measure, stop: &Cancel) -> Self {
        let relaxation = Relaxation::with_free_ways_home(problem, measure);
        let all: Vec<TaskId> = problem.tasks.indices().collect();
        let terms = LoadFlowTerms {
            fills: relaxation.fills(),
            waste: 0.0,
            routes: fewest_routes(problem, &all),
            heeds_parity: true,
        };
        let is_wanted = !all.is_empty() && !stop.is_requested() && has_known_ends(problem);
        let prices = is_wanted.then(|| LoadFlow::solve(&relaxation, &terms, stop).prices);
        let mut bound = Self { problem, relaxation, prices, for_all: Cost::ZERO };
        bound.for_all = bound.worked_out(&all);
        bound
    }

    /// The bound for a plan that serves every task.
    pub fn for_all(&self) -> Cost {
        self.for_all
    }

    /// The bound for a plan that serves exactly `tasks`, in which no task may be listed twice.
    pub fn for_tasks(&self, tasks: &[TaskId]) -> Cost {
        if tasks.len() == self.problem.tasks.len() { self.for_all } else { self.worked_out(tasks) }
    }

    fn worked_out(&self, tasks: &[TaskId]) -> Cost {
        if tasks.is_empty() {
            return Cost::ZERO;
        }
        let relaxation = &self.relaxation;
        let each = || tasks.iter().map(|&task| &relaxation.tasks[task]);
        let service: f64 = each().map(|task| task.service).sum();
        let trips = relaxation.trips_for(each().map(|task| task.load).sum::<Load>());
        let unloading = trips.max(fewest_routes(self.problem, tasks)) as f64 * relaxation.unloading;
        let by_prices = self.prices.as_ref().map_or(0.0, |prices| self.by_prices(prices, tasks));
        let travel =
            if has_known_ends(self.problem) { by_prices.max(self.by_cuts(tasks)) } else { 0.0 };
        // A plan's cost is an integer, so round up. The margin covers floating-point error.
        Cost(((service + unloading + travel) * (1.0 - 1e-9)).ceil() as i64)
    }

    /// Bounds the cost of turns and travel by the dual prices of the load-flow programme.
    fn by_prices(&self, prices: &DualPrices, tasks: &[TaskId]) -> f64 {
        let relaxation = &self.relaxation;
        let fills = relaxation.fills();
        let worth = |&task: &TaskId| prices.of_task(&relaxation.tasks[task], fills[task].min(1.0));
        let is_odd = relaxation.odd_junctions(tasks);
        let moats = prices.moats.iter().zip(&is_odd).filter(|&(_, &is_odd)| is_odd);
        let homecomings = relaxation.homecomings.iter().map(|each| prices.left_of_homecoming(each));
        let homecomings =
            homecomings.reduce(f64::min).unwrap_or(0.0) * fewest_routes(self.problem, tasks) as f64;
        let left: Vec<f64> = relaxation.map.roads.iter().map(|road| prices.left_of(road)).collect();
        tasks.iter().map(worth).sum::<f64>()
            + moats.map(|(moat, _)| moat).sum::<f64>()
            + homecomings.max(parity::bound(&relaxation.map, &left, &is_odd))
    }

    /// Bounds the cost of turns and travel by the cut arguments in `rings`, `parity` and `balance`.
    /// These count whole trips, so they beat the prices where trips are few, or where much of the
    /// work is left out.
    fn by_cuts(&self, tasks: &[TaskId]) -> f64 {
        let relaxation = &self.relaxation;
        let is_odd = relaxation.odd_junctions(tasks);
        let at_junctions = |costs: &[f64]| {
            parity::bound(&relaxation.map, costs, &is_odd)
                .max(balance::bound(relaxation, costs, tasks))
        };
        let whole: Vec<f64> = relaxation.map.roads.iter().map(|road| road.cost).collect();
        let (rings, left) = rings::bound(relaxation, tasks);
        let turns = tasks
            .iter()
            .map(|&task| relaxation.tasks[task].turns)
            .map(|[plus, minus]| plus.min(minus));
        turns.sum::<f64>() + at_junctions(&whole).max(rings + at_junctions(&left))
    }
}

/// Whether every route ends at a fixed place or at a tip. The bounds on travel hold for closed
/// walks only, and a route that may stop after any task cannot be closed.
fn has_known_ends(problem: &Problem) -> bool {
    problem.kinds.iter().all(|kind| kind.finish.is_some() || kind.returns_empty)
}

/// A lower bound on the number of routes: the time of service divided by the longest shift.
fn fewest_routes(problem: &Problem, tasks: &[TaskId]) -> usize {
    let longest = problem.kinds.iter().map(|kind| kind.shift.unwrap_or(Time::FOREVER)).max();
    let quickest = |&task: &TaskId| problem.tasks[task].visits().map(|visit| visit.duration).min();
    let service: Time = tasks.iter().filter_map(quickest).sum();
    let shift = longest.unwrap_or(Time::FOREVER).0.max(1);
    service.0.unsigned_abs().div_ceil(shift.unsigned_abs()).max(1) as usize
}
