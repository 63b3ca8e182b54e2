//! A relaxation of the problem, without the rules that tie a task to a vehicle or to a time. Every
//! plan for the problem is feasible in the relaxation, and costs no more there.
//!
//! A *base* is a depot or a tip. A task's *fill* is its load as a share of the largest vehicle.

use index_vec::IndexVec;
use roundsman_base::{Graph, Heading, Load, Node, Time};

use super::roads::{LeastTurns, roads_of};
use super::thinning::thinned;
use super::{Measure, Road, RoadMap};
use crate::problem::{KindId, Problem, Sign, Task, TaskId, TipId};

#[derive(Clone, Copy, Debug)]
pub struct RelaxedTask {
    /// The junctions where the task starts and ends when it is served with `Sign::Plus`.
    pub ends: [usize; 2],
    pub signs: &'static [Sign],
    /// The cost of serving the task in its cheaper direction.
    pub service: f64,
    /// For each sign, a lower bound on the cost of the turns before and after the task.
    pub turns: [f64; 2],
    pub load: Load,
}

impl RelaxedTask {
    pub fn is_two_way(&self) -> bool {
        self.signs.len() == 2
    }

    pub fn ends_with(&self, sign: Sign) -> [usize; 2] {
        if sign == Sign::Plus { self.ends } else { [self.ends[1], self.ends[0]] }
    }
}

/// The empty drive that ends a route, from its last tip to its depot.
#[derive(Clone, Copy, Debug)]
pub struct Homecoming {
    pub ends: [usize; 2],
    pub cost: f64,
}

pub struct Relaxation {
    pub map: RoadMap,
    pub tasks: IndexVec<TaskId, RelaxedTask>,
    /// The junction of each kind's depot.
    pub depots: IndexVec<KindId, usize>,
    pub tips: IndexVec<TipId, usize>,
    /// The distinct junctions at which one trip can end and the next begin.
    pub trip_ends: Vec<usize>,
    /// The possible last drives of a route. Empty unless every vehicle must unload before it
    /// returns.
    pub homecomings: Vec<Homecoming>,
    /// The greatest capacity of any vehicle, in each dimension.
    pub capacity: Load,
    /// The least cost of one unloading, or zero unless every trip must end with an unloading.
    pub unloading: f64,
}

impl Relaxation {
    /// Relaxes `problem` as if every route drove back to its depot, even one that ends elsewhere.
    pub fn new(problem: &Problem, measure: Measure) -> Self {
        Self::with_roads(problem, measure, &[])
    }

    /// Relaxes `problem` for the lower bound. A route that ends away from its depot gets a free
    /// road back, so that it is a closed walk at no extra cost. Routes that may end after any task
    /// are not covered.
    pub fn with_free_ways_home(problem: &Problem, measure: Measure) -> Self {
        let graph = &problem.widest_roads().graph;
        let mut ways_home = Vec::new();
        for kind in &problem.kinds {
            let tips = || kind.tips.iter().map(|&tip| problem.tips[tip].end).collect();
            for last in kind.finish.map_or_else(tips, |finish| vec![finish]) {
                let nodes = [last, kind.depot_exit];
                let ends = nodes.map(|node| graph.junction(node));
                ways_home.push(Road { ends, cost: 0.0, duration: Time::ZERO, nodes });
            }
        }
        ways_home.retain(|road| road.ends[0] != road.ends[1]);
        Self::with_roads(problem, measure, &ways_home)
    }

    fn with_roads(problem: &Problem, measure: Measure, more: &[Road]) -> Self {
        let turns: Vec<LeastTurns> =
            problem.travel.graphs().map(|graph| LeastTurns::new(graph, measure)).collect();
        let (map, numbers) = road_map(problem, &turns, measure, more);
        let junction = |node: Node| numbers[problem.widest_roads().graph.junction(node)];
        let task = |task: &Task| {
            let least_turns = |sign: Sign| {
                let nodes = [task.visit(sign).start, task.visit(sign).end];
                turns.iter().map(|turns| turns.around(nodes)).fold(f64::INFINITY, f64::min)
            };
            let services = task.visits().map(|visit| measure.of_drive(visit.cost, visit.duration));
            RelaxedTask {
                ends: [task.plus.start, task.plus.end].map(junction),
                signs: task.signs(),
                service: services.fold(f64::INFINITY, f64::min),
                turns: [Sign::Plus, Sign::Minus].map(least_turns),
                load: task.load,
            }
        };
        let kinds = || problem.kinds.iter();
        let largest = kinds().map(|kind| kind.capacity).reduce(Load::max);
        let mut relaxation = Self {
            map,
            tasks: problem.tasks.iter().map(task).collect(),
            depots: kinds().map(|kind| junction(kind.depot_exit)).collect(),
            tips: problem.tips.iter().map(|tip| junction(tip.start)).collect(),
            trip_ends: Vec::new(),
            homecomings: Vec::new(),
            capacity: largest.unwrap_or(Load::up_to(&[])),
            unloading: 0.0,
        };
        relaxation.trip_ends = relaxation.find_trip_ends(problem);
        if kinds().all(|kind| kind.returns_empty) {
            let costs = problem.tips.iter().map(|tip| measure.of_drive(tip.cost, tip.duration));
            relaxation.unloading = costs.reduce(f64::min).unwrap_or(0.0);
            relaxation.homecomings = relaxation.find_homecomings(problem);
        }
        relaxation
    }

    /// The junctions of the depots and the tips.
    pub fn bases(&self) -> impl Iterator<Item = usize> {
        self.depots.iter().chain(&self.tips).copied()
    }

    /// The fewest trips that can carry `load`, but at least one.
    pub fn trips_for(&self, load: Load) -> usize {
        let trips = |(amount, limit): (i64, i64)| {
            amount.unsigned_abs().div_ceil(limit.max(1).unsigned_abs()) as usize
        };
        load.0.into_iter().zip(self.capacity.0).map(trips).fold(1, usize::max)
    }

    /// The share of the largest vehicle that `load` takes up in one dimension.
    pub fn share_of_capacity(&self, load: &Load, dimension: usize) -> f64 {
        load.0[dimension] as f64 / self.capacity.0[dimension].max(1) as f64
    }

    /// The dimensions of the load, sorted by how many trips they need, most first.
    pub fn dimensions_by_trips(&self) -> [usize; Load::DIMENSIONS] {
        let all: Load = self.tasks.iter().map(|task| task.load).sum();
        let trips = |&dimension: &usize| self.share_of_capacity(&all, dimension);
        let mut dimensions = std::array::from_fn(|dimension| dimension);
        dimensions.sort_by(|one, other| trips(other).total_cmp(&trips(one)));
        dimensions
    }

    /// The share of a vehicle that each task fills, in the dimension that takes the most trips.
    pub fn fills(&self) -> IndexVec<TaskId, f64> {
        let [tightest, ..] = self.dimensions_by_trips();
        self.tasks.iter().map(|task| self.share_of_capacity(&task.load, tightest)).collect()
    }

    /// For each junction, whether an odd number of `tasks` end there.
    pub fn odd_junctions(&self, tasks: &[TaskId]) -> Vec<bool> {
        self.map.odd_junctions(tasks.iter().map(|&task| self.tasks[task].ends))
    }

    fn find_trip_ends(&self, problem: &Problem) -> Vec<usize> {
        let mut ends = Vec::new();
        for (kind, &depot) in problem.kinds.iter().zip(&self.depots) {
            if kind.returns_empty || kind.reloads {
                ends.extend(kind.tips.iter().map(|&tip| self.tips[tip]));
            }
            ends.extend((!kind.returns_empty).then_some(depot));
        }
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    fn find_homecomings(&self, problem: &Problem) -> Vec<Homecoming> {
        let mut depots = self.depots.raw.clone();
        depots.sort_unstable();
        depots.dedup();
        let mut homecomings = Vec::new();
        for depot in depots {
            let costs = self.map.search([depot], Some(Heading::Backward)).distances;
            for kind in self.depots.indices().filter(|&kind| self.depots[kind] == depot) {
                for &tip in &problem.kinds[kind].tips {
                    let ends = [self.tips[tip], depot];
                    homecomings.push(Homecoming { ends, cost: costs[ends[0]] });
                }
            }
        }
        homecomings.retain(|each| each.cost.is_finite());
        homecomings
    }
}

/// Builds the map of the roads that at least one vehicle may drive, with `more` added and needless
/// junctions removed. Also returns the new number of each junction that is kept.
fn road_map(
    problem: &Problem,
    turns: &[LeastTurns],
    measure: Measure,
    more: &[Road],
) -> (RoadMap, Vec<usize>) {
    let graph: &Graph = &problem.widest_roads().graph;
    let count = graph.nodes().map(|node| graph.junction(node) + 1).max().unwrap_or(0);
    let mut is_kept = vec![false; count];
    let visits = problem.tasks.iter().map(|task| &task.plus).chain(&problem.tips);
    let depots = problem.kinds.iter().map(|kind| kind.depot_exit);
    for node in visits.flat_map(|visit| [visit.start, visit.end]).chain(depots) {
        is_kept[graph.junction(node)] = true;
    }
    let graphs = problem.travel.graphs().zip(turns);
    let roads = graphs.flat_map(|(graph, turns)| roads_of(graph, turns, measure));
    let roads = thinned(roads.chain(more.iter().copied()).collect(), &is_kept);
    for end in roads.iter().flat_map(|road| road.ends) {
        is_kept[end] = true;
    }
    let (mut numbers, mut kept) = (Vec::with_capacity(count), 0);
    for is_kept in is_kept {
        numbers.push(kept);
        kept += usize::from(is_kept);
    }
    let renumbered = |road: Road| Road { ends: road.ends.map(|end| numbers[end]), ..road };
    (RoadMap::new(kept, roads.into_iter().map(renumbered).collect()), numbers)
}
