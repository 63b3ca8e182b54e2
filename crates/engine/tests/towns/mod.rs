//! Small generated towns, each of which leans on another part of the search. The tests of quality
//! and the `bench` example share them.

use index_vec::{IndexVec, index_vec};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use roundsman_base::{Cancel, Cost, Graph, GraphArc, Hierarchy, Load, Node, Time, Weight};
use roundsman_engine::problem::{
    Goals, Interruptions, KindId, PoolId, Problem, Solution, Task, TaskId, TipId, VehicleKind,
    Visit, Window,
};
use roundsman_engine::solver::{self, Algorithm, Effort, Observer, Search, SolverNotice};

pub type Tasks = IndexVec<TaskId, Task>;
pub type Kinds = IndexVec<KindId, VehicleKind>;

const BLOCK_M: i64 = 100;

/// A square grid of streets, every fifth of them one-way, with the depot in one corner.
#[derive(Clone, Copy)]
pub struct Town {
    pub name: &'static str,
    /// The number of junctions along one side.
    side: usize,
    /// One limit for each dimension of the load. A street holds from 1 to 9 in each.
    capacity: &'static [i64],
    /// A town with a shift has a tip in its far corner, and seeks the fewest vehicles.
    shift: Option<Time>,
    /// Whether every tenth street must be served in one half of the shift.
    has_windows: bool,
    is_crew_style: bool,
}

const PLAIN: Town = Town {
    name: "",
    side: 12,
    capacity: &[],
    shift: None,
    has_windows: false,
    is_crew_style: false,
};
const WITH_A_SHIFT: Town = Town { capacity: &[200], shift: Some(Time(8_000)), ..PLAIN };

pub const TOWNS: [Town; 7] = [
    Town { name: "short-trips", capacity: &[60], ..PLAIN },
    Town { name: "long-trips", side: 20, capacity: &[800], ..PLAIN },
    Town { name: "five-dimensions", capacity: &[130, 120, 110, 105, 100], ..PLAIN },
    Town { name: "shift", ..WITH_A_SHIFT },
    Town { name: "windows", has_windows: true, ..WITH_A_SHIFT },
    Town { name: "crews", is_crew_style: true, ..WITH_A_SHIFT },
    Town { name: "many-crews", side: 25, is_crew_style: true, ..WITH_A_SHIFT },
];

#[allow(dead_code, reason = "the bench example solves every town")]
pub fn town(name: &str) -> Town {
    TOWNS.into_iter().find(|town| town.name == name).unwrap()
}

impl Town {
    pub fn problem(&self) -> Problem {
        self.problem_with(|_, _| {})
    }

    /// The town's problem, after `change` to its tasks and its fleet.
    pub fn problem_with(&self, change: impl FnOnce(&mut Tasks, &mut Kinds)) -> Problem {
        let (mut tasks, arcs) = self.streets();
        let junctions = self.side * self.side;
        let (depot, far_corner) = (Node::new(0), Node::new(junctions - 1));
        let tip = if self.shift.is_some() { far_corner } else { depot };
        let kind = VehicleKind {
            pool: PoolId::new(0),
            count: None,
            capacity: Load::up_to(self.capacity),
            shift: self.shift,
            departure: self.has_windows.then_some(Time::ZERO),
            rest: None,
            graph: 0,
            depot_exit: depot,
            finish: Some(depot),
            tips: vec![TipId::new(0)],
            reloads: self.shift.is_some(),
            returns_empty: true,
            allowed_overtime: Time::ZERO,
            tariff: None,
        };
        let (fewest_vehicles, crew) = (self.shift.is_some(), self.is_crew_style);
        let goals = Goals { fewest_vehicles, crew, ..Goals::default() };
        let price = Cost(if crew { 50 } else { 0 });
        let rules = (goals, Interruptions { price, ..Interruptions::default() });
        let cancel = Cancel::default();
        let graphs = [Hierarchy::new(Graph::new(junctions, &arcs), &cancel).unwrap()];
        let tips = index_vec![visit([tip, tip], 0)];
        let mut kinds = index_vec![kind];
        change(&mut tasks, &mut kinds);
        Problem::new(&graphs, tasks, tips, kinds, rules, &cancel).unwrap()
    }

    fn streets(&self) -> (Tasks, Vec<GraphArc>) {
        let (side, mut random) = (self.side, Xoshiro256PlusPlus::seed_from_u64(1));
        let eastward = (0..side * side).filter(|at| at % side + 1 < side).map(|at| [at, at + 1]);
        let northward = (0..side * (side - 1)).map(|at| [at, at + side]);
        let (mut tasks, mut arcs) = (IndexVec::new(), Vec::new());
        for (index, ends) in eastward.chain(northward).enumerate() {
            let [from, to] = ends.map(Node::new);
            let (length, is_two_way) = (random.random_range(20..60), index % 5 != 2);
            let weight = Weight::new(Cost(length), Time(length));
            arcs.push(GraphArc { from, to, weight });
            arcs.extend(is_two_way.then_some(GraphArc { from: to, to: from, weight }));

            let amounts: Vec<i64> =
                self.capacity.iter().map(|_| random.random_range(1..=9)).collect();
            let back = is_two_way.then(|| visit([to, from], 3 * length));
            let mut task =
                Task::new(visit([from, to], 3 * length), back, Cost(length), Load::of(&amounts));
            task.position = [ends[0] % side, ends[0] / side].map(|blocks| blocks as i64 * BLOCK_M);
            if let Some(shift) = self.shift.filter(|_| self.has_windows && index % 10 == 0) {
                let opens = Time(shift.0 / 2 * random.random_range(0..2));
                task.window = Some(Window { opens, closes: opens + Time(shift.0 / 2) });
            }
            tasks.push(task);
        }
        (tasks, arcs)
    }
}

fn visit([start, end]: [Node; 2], cost: i64) -> Visit {
    Visit { start, end, cost: Cost(cost), duration: Time(cost) }
}

struct Silent(Cancel);

impl Observer for Silent {
    fn progress(&self, _: f64, _: Cost) {}
    fn warn(&self, _: &SolverNotice) {}

    fn cancel(&self) -> &Cancel {
        &self.0
    }
}

/// Searches on the threads of the present pool, and checks that the solution is valid.
pub fn solved(problem: &Problem, effort: Effort, seed: u64) -> Solution {
    let search = Search { algorithm: Algorithm::Tuned, effort, seed, runs: 1 };
    let best = solver::solve(problem, &search, None, &Silent(Cancel::default())).unwrap().best;
    assert_eq!((best.unserved.len(), best.task_count()), (0, problem.tasks.len()));
    assert!(best.routes.iter().all(|route| problem.evaluate(route).excess.is_none()));
    best
}

/// The cost without the service, which is the same in every solution.
pub fn travel(problem: &Problem, solution: &Solution) -> f64 {
    let service: Cost = problem.tasks.iter().map(|task| task.plus.cost).sum();
    (problem.cost(solution) - service).as_f64()
}
