//! Lower bounds on the cost and on the vehicles of any plan that serves a given set of tasks.
//! docs/method.md has the proofs.

mod balance;
mod parity;
mod rings;
mod vehicles;

use roundsman_base::{Cancel, Cost, Heading, Load, Time};

pub use vehicles::{fewest_vehicles, most_work};

use crate::flows::{DualPrices, LoadFlow, LoadFlowTerms, Measure, Relaxation};
use crate::problem::{Problem, TaskId};

/// The lower bound of one problem. The slow part, the linear programme, is solved once in `new`,
/// before it is known which tasks a plan will serve.
pub struct Bound<'a> {
    problem: &'a Problem,
    relaxation: Relaxation,
    prices: Option<DualPrices>,
    for_all: Floor,
}

/// The lower bound for one set of tasks, as it depends on the number of routes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floor {
    /// The fewest routes that the bound may assume.
    routes: usize,
    /// The fewest trips that can carry the load.
    trips: usize,
    service: f64,
    /// The least cost of one unloading.
    unloading: f64,
    /// A bound on turns and travel that holds for any number of routes.
    travel: f64,
    /// Two more bounds on turns and travel, each as a fixed part and a part for each route.
    travel_by_routes: [[f64; 2]; 2],
}

impl Floor {
    /// The bound for any plan.
    pub fn cost(&self) -> Cost {
        self.with_routes(self.routes)
    }

    /// The bound for a plan with `count` routes or more.
    pub fn with_routes(&self, count: usize) -> Cost {
        let routes = count.max(self.routes);
        let unloading = self.trips.max(routes) as f64 * self.unloading;
        let travel = self.travel_by_routes.map(|[fixed, each]| fixed + each * routes as f64);
        let travel = travel.into_iter().fold(self.travel, f64::max);
        // A plan's cost is an integer, so round up. The margin covers floating-point error.
        Cost(((self.service + unloading + travel) * (1.0 - 1e-9)).ceil() as i64)
    }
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
        let mut bound = Self { problem, relaxation, prices, for_all: Floor::default() };
        bound.for_all = bound.worked_out(&all);
        bound
    }

    /// The bound without its linear programme, which is quicker and weaker.
    pub fn quick(problem: &'a Problem, measure: Measure) -> Self {
        let at_once = Cancel::default();
        at_once.request();
        Self::new(problem, measure, &at_once)
    }

    /// The bound for a plan that serves every task.
    pub fn for_all(&self) -> Cost {
        self.for_all.cost()
    }

    /// The bound for a plan that serves exactly `tasks`, in which no task may be listed twice.
    pub fn for_tasks(&self, tasks: &[TaskId]) -> Floor {
        if tasks.len() == self.problem.tasks.len() { self.for_all } else { self.worked_out(tasks) }
    }

    fn worked_out(&self, tasks: &[TaskId]) -> Floor {
        if tasks.is_empty() {
            return Floor::default();
        }
        let relaxation = &self.relaxation;
        let each = || tasks.iter().map(|&task| &relaxation.tasks[task]);
        let mut floor = Floor {
            routes: fewest_routes(self.problem, tasks),
            trips: relaxation.trips_for(each().map(|task| task.load).sum::<Load>()),
            service: each().map(|task| task.service).sum(),
            unloading: relaxation.unloading,
            ..Floor::default()
        };
        if has_known_ends(self.problem) {
            floor.travel = self.by_cuts(tasks);
        }
        if let Some(prices) = &self.prices {
            let [fixed, parity, homecoming] = self.by_prices(prices, tasks);
            floor.travel = floor.travel.max(fixed + parity);
            floor.travel_by_routes[0] = [fixed, homecoming];
        }
        floor.travel_by_routes[1] = [0.0, self.way_out_and_back(tasks)];
        floor
    }

    /// The least travel of a route before its first task and after its last.
    fn way_out_and_back(&self, tasks: &[TaskId]) -> f64 {
        let relaxation = &self.relaxation;
        let nearest = |sites: &[usize], heading: Heading| {
            let costs = relaxation.map.search(sites.iter().copied(), Some(heading)).distances;
            let ends = tasks.iter().flat_map(|&task| relaxation.tasks[task].ends);
            let least = ends.map(|end| costs[end]).fold(f64::INFINITY, f64::min);
            if least.is_finite() { least } else { 0.0 }
        };
        let back = match relaxation.homecomings.iter().map(|each| each.cost).reduce(f64::min) {
            Some(homecoming) => nearest(&relaxation.tips.raw, Heading::Backward) + homecoming,
            None if has_known_ends(self.problem) => {
                nearest(&relaxation.depots.raw, Heading::Backward)
            }
            None => 0.0,
        };
        nearest(&relaxation.depots.raw, Heading::Forward) + back
    }

    /// Bounds the cost of turns and travel by the dual prices of the load-flow programme. Returns
    /// a fixed part, and two others of which either may be added: one for the odd junctions, and
    /// one for each route's way home.
    fn by_prices(&self, prices: &DualPrices, tasks: &[TaskId]) -> [f64; 3] {
        let relaxation = &self.relaxation;
        let fills = relaxation.fills();
        let worth = |&task: &TaskId| prices.of_task(&relaxation.tasks[task], fills[task].min(1.0));
        let is_odd = relaxation.odd_junctions(tasks);
        let moats = prices.moats.iter().zip(&is_odd).filter(|&(_, &is_odd)| is_odd);
        let homecomings = relaxation.homecomings.iter().map(|each| prices.left_of_homecoming(each));
        let homecoming = homecomings.reduce(f64::min).unwrap_or(0.0);
        let left: Vec<f64> = relaxation.map.roads.iter().map(|road| prices.left_of(road)).collect();
        let fixed = tasks.iter().map(worth).sum::<f64>() + moats.map(|(moat, _)| moat).sum::<f64>();
        [fixed, parity::bound(&relaxation.map, &left, &is_odd), homecoming]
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
