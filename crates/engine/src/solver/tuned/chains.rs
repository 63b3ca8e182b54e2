//! Glues tasks that follow one another into chains, which the search then moves as one. A large
//! job then has fewer and larger pieces at high temperatures, and needs far fewer trials.

use rand::RngExt;
use roundsman_base::units::Load;

use super::model::{Job, Model};
use crate::problem::{Habit, Route, Sign, Solution, Stop, TaskId};
use crate::solver::Random;

/// The mean length of chains at the start of a search that has `SCANT_EFFORT` iterations for each
/// task, or fewer. With more effort, single tasks have time to find their own places.
const LONGEST_MEAN: f64 = 8.0;
const SCANT_EFFORT: f64 = 50.0;
/// Chains shorten by this factor in the course of a cooling.
const SHORTENING: f64 = 5.0;
/// The longest drive within a chain: in typical costs, and in temperatures on top of that.
const GAP_IN_COSTS: f64 = 0.1;
const GAP_IN_TEMPERATURES: f64 = 0.2;
/// A chain that fills more of a vehicle than this is too hard to place.
const FULLEST: f64 = 0.1;

/// The mean length of chains at the start of a cooling. 1 means that nothing is glued.
#[derive(Clone, Copy)]
pub struct Coarseness(f64);

impl Coarseness {
    pub const NONE: Self = Self(1.0);

    pub fn for_effort(model: &Model, iterations_per_task: f64) -> Self {
        if !can_glue(model) {
            return Self::NONE;
        }
        Self((LONGEST_MEAN * (SCANT_EFFORT / iterations_per_task).cbrt()).clamp(1.0, LONGEST_MEAN))
    }

    pub fn glue(self, model: &Model, progress: f64, temperature: f64) -> Glue {
        let (first, last) = (self.0, (self.0 / SHORTENING).max(1.0));
        let mean_length = first * (last / first).powf(progress);
        Glue {
            chance: 1.0 - 1.0 / mean_length,
            keeps_blocks: model.problem.goals.crew && can_glue(model),
            widest_gap: GAP_IN_COSTS * model.typical_cost + GAP_IN_TEMPERATURES * temperature,
        }
    }
}

fn vehicle_of_habit(job: &Job) -> Option<usize> {
    job.habit.map(|habit| habit.vehicle)
}

/// A chain has one cost and one duration, so neither may depend on the vehicle or the hour. Nor
/// could a rule on the order name a part of it.
fn can_glue(model: &Model) -> bool {
    !model.has_windows && model.problem.shared_roads().is_some() && !model.problem.order.has_rules()
}

/// Decides which consecutive tasks are glued together for one epoch.
#[derive(Clone, Copy)]
pub struct Glue {
    chance: f64,
    /// Whether a block that is served in one go always is.
    keeps_blocks: bool,
    widest_gap: f64,
}

impl Glue {
    /// Every task of `share` is in exactly one of them.
    pub fn chains(&self, model: &Model, share: &Solution, random: &mut Random) -> Vec<Chain> {
        let unserved = share.unserved.iter().map(|&task| Chain::single(task));
        let served = share.routes.iter().flat_map(|route| self.chains_in(model, route, random));
        unserved.chain(served).collect()
    }

    fn chains_in(&self, model: &Model, route: &Route, random: &mut Random) -> Vec<Chain> {
        let kind = &model.problem.kinds[route.kind];
        let roads = model.problem.travel.roads(kind.graph);
        let (mut chains, mut load) = (Vec::<Vec<_>>::new(), Load::ZERO);
        let mut previous: Option<(&Job, Sign)> = None;
        for &stop in &route.stops {
            let Stop::Serve(task, sign) = stop else {
                previous = None;
                continue;
            };
            let job = &model.jobs[task];
            let holds = previous.replace((job, sign)).is_some_and(|(earlier, earlier_sign)| {
                let gap =
                    || roads.cost(earlier.traversal(earlier_sign).exit, job.traversal(sign).entry);
                let is_one_block = || {
                    let problem = model.problem;
                    problem.is_mid_block(problem.visit(stop).start)
                        && gap() < problem.travel.interruptions.price
                };
                let is_drawn = random.random_bool(self.chance);
                earlier.takers.pinned == job.takers.pinned
                    && vehicle_of_habit(earlier) == vehicle_of_habit(job)
                    && (load + job.load).fills(kind.capacity) < FULLEST
                    && ((is_drawn && gap().as_f64() <= self.widest_gap)
                        || (self.keeps_blocks && is_one_block()))
            });
            match chains.last_mut().filter(|_| holds) {
                Some(chain) => chain.push((task, sign)),
                None => chains.push(vec![(task, sign)]),
            }
            load = if holds { load + job.load } else { job.load };
        }
        chains.into_iter().map(Chain::of).collect()
    }
}

/// One task or more, with the signs that they have when the chain's own sign is plus.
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

    /// The chain's sign in the solution that it was made from, if `task` is where it begins.
    pub fn sign_if_led_by(&self, task: TaskId, sign: Sign) -> Option<Sign> {
        let (first, first_sign) = self.0[0];
        (first == task).then_some(if sign == first_sign { Sign::Plus } else { Sign::Minus })
    }

    /// Its tasks in the order and the directions that `sign` gives them.
    pub fn driven(&self, sign: Sign) -> impl Iterator<Item = (TaskId, Sign)> {
        (0..self.0.len()).map(move |index| match sign {
            Sign::Plus => self.0[index],
            Sign::Minus => {
                let (task, sign) = self.0[self.0.len() - 1 - index];
                (task, sign.flipped())
            }
        })
    }

    pub fn job(&self, model: &Model) -> Job {
        let first = model.jobs[self.0[0].0].clone();
        if self.0.len() == 1 {
            return first;
        }
        let jobs = || self.tasks().map(|task| &model.jobs[task]);
        let habits = || jobs().filter_map(|job| job.habit);
        let roads = model.problem.shared_roads().expect("nothing is glued otherwise");
        let traversal = |sign: Sign| {
            let traversals =
                self.driven(sign).map(|(task, sign)| *model.jobs[task].traversal(sign));
            traversals.reduce(|earlier, later| earlier.then(later, roads, model.has_route_rules))
        };
        let onward = traversal(Sign::Plus).expect("a chain is never empty");
        let back = jobs().all(Job::is_two_way).then(|| traversal(Sign::Minus)).flatten();
        Job {
            traversals: [onward, back.unwrap_or(onward)],
            signs: if back.is_some() { &[Sign::Plus, Sign::Minus] } else { &[Sign::Plus] },
            load: jobs().map(|job| job.load).sum(),
            unserved_penalty: jobs().map(|job| job.unserved_penalty).sum(),
            spread: jobs().map(|job| job.spread).sum(),
            habit: first.habit.map(|habit| Habit {
                price: habits().map(|each| each.price).sum(),
                time_price: habits().map(|each| each.time_price).sum(),
                ..habit
            }),
            ..first
        }
    }
}
