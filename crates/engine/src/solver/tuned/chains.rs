//! Glues tasks that follow one another into chains, which the search then moves as one. A large
//! job then has fewer and larger pieces at high temperatures, and needs far fewer trials.

use rand::RngExt;
use roundsman_base::{Load, Node};

use super::{Gluing, Model, SearchTask};
use crate::problem::{Habit, KindId, Problem, Roads, Route, Sign, Solution, Stop, TaskId};
use crate::solver::Random;
use crate::solver::parameters::CHAINS;

/// The mean number of tasks in a chain at the start of a cooling. 1 means that nothing is glued.
#[derive(Clone, Copy)]
pub struct Coarseness(pub f64);

impl Coarseness {
    pub const NONE: Self = Self(1.0);

    pub fn for_effort(model: &Model, iterations_per_task: f64) -> Self {
        if model.strategy.gluing == Gluing::None {
            return Self::NONE;
        }
        let mean_length = CHAINS.longest_mean * (CHAINS.scant_effort / iterations_per_task).cbrt();
        Self(mean_length.clamp(1.0, CHAINS.longest_mean))
    }

    /// The rule for gluing in an epoch that starts at this `progress` and `temperature`.
    pub fn glue(self, model: &Model, progress: f64, temperature: f64) -> Glue {
        let (first, last) = (self.0, (self.0 / CHAINS.shortening).max(1.0));
        let mean_length = first * (last / first).powf(progress);
        Glue {
            chance: 1.0 - 1.0 / mean_length,
            keeps_blocks: model.strategy.gluing == Gluing::WholeBlocks,
            widest_gap: CHAINS.gap_in_costs * model.typical_cost
                + CHAINS.gap_in_temperatures * temperature,
        }
    }
}

fn vehicle_of_habit(figures: &SearchTask) -> Option<usize> {
    figures.habit.map(|habit| habit.vehicle)
}

/// Whether every size of vehicle may serve both tasks, and drives between them at the same cost and
/// in the same time. A chain has only one cost and one duration.
fn is_alike_for_all(model: &Model, pair: [(&SearchTask, Sign); 2]) -> bool {
    let (problem, [(first, first_sign), (second, second_sign)]) = (model.problem, pair);
    if problem.shared_roads().is_some() {
        return true;
    }
    let onward = (first.traversal(first_sign).exit, second.traversal(second_sign).entry);
    let back =
        (second.traversal(second_sign.flipped()).exit, first.traversal(first_sign.flipped()).entry);
    let links =
        std::iter::once(onward).chain((first.is_two_way() && second.is_two_way()).then_some(back));
    let figures = |roads: &Roads, (from, to)| (roads.cost(from, to), roads.time(from, to));
    problem.kinds.iter_enumerated().all(|(id, kind)| {
        let is_open = |task: &SearchTask| {
            task.takers.barred.iter().all(|barred| !barred.contains(kind.graph))
        };
        let is_same = |link| {
            figures(problem.roads_of(id), link) == figures(problem.roads_of(KindId::new(0)), link)
        };
        is_open(first) && is_open(second) && links.clone().all(is_same)
    })
}

/// Decides which consecutive tasks are glued together for one epoch.
#[derive(Clone, Copy)]
pub struct Glue {
    /// The probability that two consecutive tasks are glued, if they are close enough.
    chance: f64,
    /// Whether the tasks of a block that is served in one go are always glued.
    keeps_blocks: bool,
    /// The highest cost of travel between two tasks that are glued at random.
    widest_gap: f64,
}

impl Glue {
    /// Divides the tasks of `share` into chains. Each unserved task is a chain of its own.
    pub fn chains(&self, model: &Model, share: &Solution, random: &mut Random) -> Vec<Chain> {
        let unserved = share.unserved.iter().map(|&task| Chain::single(task));
        let served = share.routes.iter().flat_map(|route| self.chains_in(model, route, random));
        unserved.chain(served).collect()
    }

    fn chains_in(&self, model: &Model, route: &Route, random: &mut Random) -> Vec<Chain> {
        let kind = &model.problem.kinds[route.kind];
        let roads = model.problem.travel.roads(kind.graph);
        let (mut chains, mut load) = (Vec::<Vec<_>>::new(), Load::ZERO);
        let mut previous: Option<(&SearchTask, Sign)> = None;
        for &stop in &route.stops {
            let Stop::Serve(task, sign) = stop else {
                previous = None;
                continue;
            };
            let figures = &model.tasks[task];
            let holds = previous.replace((figures, sign)).is_some_and(|(earlier, earlier_sign)| {
                let gap = || {
                    roads.cost(earlier.traversal(earlier_sign).exit, figures.traversal(sign).entry)
                };
                let is_one_block = || {
                    let problem = model.problem;
                    problem.is_mid_block(problem.visit(stop).start)
                        && gap() < problem.travel.interruptions.price
                };
                let is_drawn = random.random_bool(self.chance);
                earlier.takers.pinned == figures.takers.pinned
                    && vehicle_of_habit(earlier) == vehicle_of_habit(figures)
                    && (load + figures.load).fills(kind.capacity) < CHAINS.fullest
                    && earlier.window.or(figures.window).is_none()
                    && ((is_drawn && gap().as_f64() <= self.widest_gap)
                        || (self.keeps_blocks && is_one_block()))
                    && is_alike_for_all(model, [(earlier, earlier_sign), (figures, sign)])
            });
            match chains.last_mut().filter(|_| holds) {
                Some(chain) => chain.push((task, sign)),
                None => chains.push(vec![(task, sign)]),
            }
            load = if holds { load + figures.load } else { figures.load };
        }
        chains.into_iter().map(Chain::of).collect()
    }
}

/// One or more consecutive tasks, with the signs that they have when the chain's sign is plus.
pub struct Chain(Vec<(TaskId, Sign)>);

impl Chain {
    pub fn single(task: TaskId) -> Self {
        Self(vec![(task, Sign::Plus)])
    }

    fn of(tasks: Vec<(TaskId, Sign)>) -> Self {
        if let [(task, _)] = tasks[..] { Self::single(task) } else { Self(tasks) }
    }

    pub fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.0.iter().map(|&(task, _)| task)
    }

    pub fn ends(&self) -> [TaskId; 2] {
        [self.0[0].0, self.0[self.0.len() - 1].0]
    }

    /// The nodes at which the chain begins and ends when its sign is plus.
    pub fn end_nodes(&self, problem: &Problem) -> [Node; 2] {
        let visit = |(task, sign): (TaskId, Sign)| problem.tasks[task].visit(sign);
        [visit(self.0[0]).start, visit(self.0[self.0.len() - 1]).end]
    }

    /// The chain's sign when `task` is served with `sign`. `None` unless `task` is the chain's
    /// first.
    pub fn sign_if_led_by(&self, task: TaskId, sign: Sign) -> Option<Sign> {
        let (first, first_sign) = self.0[0];
        (first == task).then_some(if sign == first_sign { Sign::Plus } else { Sign::Minus })
    }

    /// The chain's tasks, in the order and the directions in which `sign` has them served.
    pub fn driven(&self, sign: Sign) -> impl Iterator<Item = (TaskId, Sign)> {
        (0..self.0.len()).map(move |index| match sign {
            Sign::Plus => self.0[index],
            Sign::Minus => {
                let (task, sign) = self.0[self.0.len() - 1 - index];
                (task, sign.flipped())
            }
        })
    }

    /// The figures of the whole chain, as if it were one task.
    pub fn search_task(&self, model: &Model) -> SearchTask {
        let first = model.tasks[self.0[0].0].clone();
        if self.0.len() == 1 {
            return first;
        }
        let tasks = || self.tasks().map(|task| &model.tasks[task]);
        let habits = || tasks().filter_map(|task| task.habit);
        let roads = model.problem.roads_of(KindId::new(0));
        let traversal = |sign: Sign| {
            let traversals =
                self.driven(sign).map(|(task, sign)| *model.tasks[task].traversal(sign));
            traversals.reduce(|earlier, later| earlier.then(later, roads, model.has_route_rules))
        };
        let onward = traversal(Sign::Plus).expect("a chain is never empty");
        let back = tasks().all(SearchTask::is_two_way).then(|| traversal(Sign::Minus)).flatten();
        SearchTask {
            traversals: [onward, back.unwrap_or(onward)],
            signs: if back.is_some() { &[Sign::Plus, Sign::Minus] } else { &[Sign::Plus] },
            load: tasks().map(|task| task.load).sum(),
            unserved_penalty: tasks().map(|task| task.unserved_penalty).sum(),
            spread: tasks().map(|task| task.spread).sum(),
            habit: first.habit.map(|habit| Habit {
                price: habits().map(|each| each.price).sum(),
                time_price: habits().map(|each| each.time_price).sum(),
                ..habit
            }),
            ..first
        }
    }
}
