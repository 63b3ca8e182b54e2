//! A straight street to test moves on, so that every cost can be worked out by hand.
//!
//! ```text
//! depot 0 --1-- 1 --2-- 2 --3-- 3 …
//! ```
//!
//! Task n runs from junction n - 1 to junction n, costs 10 and weighs 1. A route is written as its
//! signed tasks.

use rand::SeedableRng;
use roundsman_base::Cancel;

use super::prefix_sums::PrefixSums;
use super::splice::Splice;
use crate::benchmark::Instance;
use crate::problem::{KindId, Problem, Route, Sign, Solution, Stop, TaskId, TipId};
use crate::solver::Random;
use crate::solver::tuned::aims::Aims;
use crate::solver::tuned::group::{Group, Symbol};
use crate::solver::tuned::model::Model;
use crate::solver::tuned::penalties::PenaltyManager;
use crate::solver::tuned::strategy::Occasion;
use crate::solver::tuned::string::SignedString;

/// Stands for an unloading in a written route.
pub const UNLOAD: i32 = 0;

pub struct Street {
    tasks: i32,
    capacity: i32,
    one_way: Option<i32>,
    tips: &'static [i32],
    is_crew_style: bool,
    is_surveyed: bool,
}

impl Street {
    pub fn of(tasks: i32) -> Self {
        Self {
            tasks,
            capacity: tasks,
            one_way: None,
            tips: &[],
            is_crew_style: false,
            is_surveyed: false,
        }
    }

    pub fn with_capacity(self, capacity: i32) -> Self {
        Self { capacity, ..self }
    }

    /// Makes `task` one-way, so that it can be served only away from the depot.
    pub fn with_one_way(self, task: i32) -> Self {
        Self { one_way: Some(task), ..self }
    }

    pub fn with_tips(self, junctions: &'static [i32]) -> Self {
        Self { tips: junctions, ..self }
    }

    /// Lets the moves see the long drives, as they do in a large job.
    pub fn surveyed(self) -> Self {
        Self { is_surveyed: true, ..self }
    }

    pub fn in_the_crew_style(self) -> Self {
        Self { is_crew_style: true, ..self.surveyed() }
    }

    pub fn problem(&self) -> Problem {
        let mut text = format!("CAPACITY : {}\nDEPOT : 0\n", self.capacity);
        if !self.tips.is_empty() {
            let tips: Vec<String> = self.tips.iter().map(i32::to_string).collect();
            text += &format!("DUMPING_SITES : {}\n", tips.join(","));
        }
        for task in 1..=self.tasks {
            let list = if self.one_way == Some(task) { "LIST_REQ_ARCS" } else { "LIST_REQ_EDGES" };
            text += &format!("{list} :\n({},{task}) 10 1\n", task - 1);
            text += &format!("LIST_NOREQ_EDGES :\n({},{task}) 10\n", task - 1);
        }
        let mut problem = Instance::parse(&text).unwrap().problem(&Cancel::default()).unwrap();
        problem.goals.crew = self.is_crew_style;
        problem
    }
}

/// A string, and what else the moves need to work on it.
pub struct MoveFixture<'a> {
    pub string: SignedString<'a>,
    pub sums: PrefixSums,
    pub random: Random,
}

/// Runs `test` on a string that holds `routes`, and then checks the string's running figures.
/// Tasks that are in no route are unserved.
pub fn on_string(street: Street, routes: &[&[i32]], test: impl FnOnce(&mut MoveFixture)) {
    let problem = street.problem();
    let route =
        |numbers: &&[i32]| Route::new(KindId::new(0), numbers.iter().copied().map(stop).collect());
    let mut solution = Solution { routes: routes.iter().map(route).collect(), unserved: vec![] };
    solution.list_unserved(problem.tasks.len());

    let mut model = Model::new(&problem, Occasion::GivenPlan);
    model.strategy.moves.follows_long_drives = street.is_surveyed;
    model.strategy.moves.removes_islands = street.is_crew_style;
    let group = Group::new(&model, &solution).surveyed(&solution);
    let string =
        SignedString::new(&group, &solution, PenaltyManager::forbidding(), Aims::default());
    let mut fixture =
        MoveFixture { string, sums: PrefixSums::new(&group), random: Random::seed_from_u64(1) };
    test(&mut fixture);
    fixture.string.assert_consistent();
}

impl MoveFixture<'_> {
    pub fn tasks<const N: usize>(&self, numbers: [i32; N]) -> [Symbol; N] {
        numbers.map(|number| self.string.group.symbol(task(number)))
    }

    /// The routes as signed task numbers, without the vehicles that stay at the depot.
    pub fn routes(&self) -> Vec<Vec<i32>> {
        let numbers = |route: &Route| route.stops.iter().copied().map(number).collect();
        self.string.solution().routes.iter().map(numbers).collect()
    }

    /// The cost by the plain evaluator, and not from the string's running figures.
    pub fn cost(&self) -> i64 {
        self.string.group.model.problem.cost(&self.string.solution()).0
    }

    /// Applies `splice`, checks its predicted change in cost, and returns that change. `None` if
    /// the splice is illegal.
    pub fn apply(&mut self, splice: &Splice) -> Option<i64> {
        let (before, predicted) = (self.cost(), splice.added_travel(&self.string));
        if !splice.apply(&mut self.string, &mut Vec::new()) {
            self.string.roll_back();
            return None;
        }
        self.string.commit();
        assert_eq!(self.cost() - before, predicted.0, "the prediction is wrong");
        Some(predicted.0)
    }
}

fn task(number: i32) -> TaskId {
    TaskId::from_raw(number.unsigned_abs() - 1)
}

fn stop(number: i32) -> Stop {
    match number {
        UNLOAD => Stop::Unload(TipId::new(0)),
        1.. => Stop::Serve(task(number), Sign::Plus),
        _ => Stop::Serve(task(number), Sign::Minus),
    }
}

fn number(stop: Stop) -> i32 {
    match stop {
        Stop::Unload(_) => UNLOAD,
        Stop::Serve(task, Sign::Plus) => task.raw() as i32 + 1,
        Stop::Serve(task, Sign::Minus) => -(task.raw() as i32) - 1,
    }
}
