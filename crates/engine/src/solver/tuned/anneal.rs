//! The inner loop: anneals one group of routes over one phase of the cooling schedule.
//!
//! A trial is one attempt at a move, and its delta is what it would add to the cost and the
//! penalties. An iteration is one trial of ruin and recreate.

use std::sync::LazyLock;

use rand::RngExt;
use roundsman_base::{Cost, Load, Time};

use super::moves::{EdgeExchange, RuinRecreate, try_unloading};
use super::{
    Aims, Group, Limit, PenaltyManager, PerLimit, SignedString, Snapshot, Symbol, Tolerance,
};
use crate::problem::Solution;
use crate::solver::parameters::{MOVES, PENALTIES};
use crate::solver::{Budget, Random};

/// Evenly spaced quantiles of the exponential distribution. To accept a delta below the temperature
/// times one of these is the Metropolis rule, without a logarithm in each trial.
static EXPONENTIALS: LazyLock<[f64; 256]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f64 + 0.5) / 256.0).ln()));

/// The temperatures at the start and the end of a cooling, which is geometric in between.
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    pub from: f64,
    pub to: f64,
}

impl Cooling {
    pub fn at(&self, progress: f64) -> f64 {
        self.from * (self.to / self.from).powf(progress)
    }
}

/// The part of a cooling from progress `from` to progress `to`, where 0 is its start and 1 its end.
#[derive(Clone, Copy)]
pub struct CoolingPhase {
    pub cooling: Cooling,
    pub tolerance: Tolerance,
    pub from: f64,
    pub to: f64,
}

/// The result of annealing one phase.
pub struct Annealed {
    /// The solution that the phase ended on. It may break limits.
    pub last: Solution,
    /// The best solution that keeps every limit, if one was found.
    pub best: Option<Solution>,
    /// The solution after a repair of `last` that failed. `None` if no repair failed.
    pub half_repaired: Option<Solution>,
    pub penalties: PenaltyManager,
}

/// Anneals `share`, the part of a solution that `group` was made from, until `budget` is spent.
pub fn anneal(
    group: &Group,
    share: &Solution,
    (penalties, aims): (PenaltyManager, Aims),
    phase: CoolingPhase,
    budget: &mut Budget,
    random: &mut Random,
) -> Annealed {
    let mut annealer = Annealer::new(SignedString::new(group, share, penalties, aims), random);
    // Edge exchanges come in bursts, because the other moves make their prefix sums out of date.
    let burst = (group.tasks.len().min(MOVES.focus) as u64 / 2)
        .max(MOVES.batch)
        .next_multiple_of(MOVES.batch);
    let load: Load = group.tasks.iter().map(|task| task.load).sum();
    let work: Time = annealer.string.routes.values().iter().map(|route| route.work).sum();
    let drift =
        if phase.tolerance == Tolerance::NONE { 0.0 } else { PENALTIES.drift_under_tolerance };
    let mut reached = phase.from;
    let mut progress = budget.progress();
    while progress < 1.0 && !group.tasks.is_empty() {
        let now = phase.from + (phase.to - phase.from) * progress;
        annealer.temperature = phase.cooling.at(now);
        annealer.ruin_and_recreate_batch();
        if annealer.iterations.is_multiple_of(burst) {
            annealer.edge_exchange_burst();
            annealer.focus = (annealer.focus + MOVES.focus_step) % group.tasks.len();
        }
        annealer.adapt_penalties((load, work), phase.tolerance.at(now), drift * (now - reached));
        reached = now;
        budget.spend(MOVES.batch);
        progress = budget.progress();
    }
    let (last, penalties) = (annealer.string.solution(), annealer.string.penalties);
    annealer.keep_if_best();
    let must_fit = phase.tolerance.at(phase.to) == Tolerance::NONE && penalties.grace <= Time::ZERO;
    let needs_repair = annealer.best_score.is_none() && must_fit;
    if needs_repair {
        annealer.repair(budget);
        annealer.keep_if_best();
    }
    let best = annealer.best_score.map(|_| annealer.best.solution(group));
    let half_repaired = (needs_repair && best.is_none()).then(|| annealer.string.solution());
    Annealed { last, best, half_repaired, penalties }
}

struct Annealer<'a> {
    string: SignedString<'a>,
    ruin_recreate: RuinRecreate,
    edge_exchange: EdgeExchange,
    random: &'a mut Random,
    /// The first symbol of the range of neighbouring tasks that trials are drawn from.
    focus: usize,
    temperature: f64,
    iterations: u64,
    best: Snapshot,
    /// The `score` of `best`. `None` until a solution has kept every limit.
    best_score: Option<(Cost, f64)>,
    /// The iteration before which `best` is not copied again, since copying takes time.
    next_snapshot: u64,
    /// How many steps of work the edge exchanges may take for each iteration.
    exchange_steps: u64,
    /// For how many iterations in a row each limit has been broken, or if negative, kept.
    streaks: PerLimit<f64>,
}

impl<'a> Annealer<'a> {
    fn new(string: SignedString<'a>, random: &'a mut Random) -> Self {
        Self {
            ruin_recreate: RuinRecreate::default(),
            edge_exchange: EdgeExchange::new(string.group),
            focus: random.random_range(0..string.group.tasks.len().max(1)),
            random,
            temperature: 0.0,
            iterations: 0,
            best: Snapshot::of(&string),
            best_score: string.is_feasible().then(|| score(&string)),
            next_snapshot: 0,
            exchange_steps: exchange_steps(string.group),
            streaks: PerLimit::default(),
            string,
        }
    }

    /// Draws the value that the next trial's delta must stay below to be accepted.
    fn threshold(&mut self) -> f64 {
        self.temperature * EXPONENTIALS[usize::from(self.random.random::<u8>())]
    }

    fn any_task(&mut self) -> Symbol {
        Symbol::new(self.random.random_range(0..self.string.group.tasks.len()))
    }

    fn task_in_focus(&mut self) -> Symbol {
        let count = self.string.group.tasks.len();
        let index = self.focus + self.random.random_range(0..MOVES.focus.min(count));
        Symbol::new(if index < count { index } else { index - count })
    }

    /// A random task for which `is_troubled` holds, or any task if a few draws find none.
    fn troubled_task(&mut self, is_troubled: fn(&SignedString, Symbol) -> bool) -> Symbol {
        for _ in 0..MOVES.draws_for_trouble {
            let task = self.any_task();
            if is_troubled(&self.string, task) {
                return task;
            }
        }
        self.any_task()
    }

    fn ruin_and_recreate_at(&mut self, seed: Symbol) {
        let threshold = self.threshold();
        if self.ruin_recreate.try_at(&mut self.string, seed, threshold, self.random) {
            self.after_change();
        }
    }

    fn unload_at(&mut self, task: Symbol) {
        let threshold = self.threshold();
        if try_unloading(&mut self.string, task, threshold, self.random) {
            self.after_change();
        }
    }

    fn ruin_and_recreate_batch(&mut self) {
        let group = self.string.group;
        for turn in 0..MOVES.batch {
            let seeks_unserved = turn % 4 == 0 && self.string.total.unserved > Cost::ZERO;
            let seed =
                if seeks_unserved { self.troubled_task(is_unserved) } else { self.task_in_focus() };
            self.ruin_and_recreate_at(seed);
            self.iterations += 1;
        }
        // A trial on an unloading takes as long as its trip, so long trips get fewer of them.
        let has_choices = group.trip_count > group.vehicles.len() || group.model.has_route_rules;
        if has_choices && self.random.random_range(0..group.tasks.len()) < 20 * group.trip_count {
            let task = self.any_task();
            self.unload_at(task);
        }
    }

    fn edge_exchange_burst(&mut self) {
        while self.edge_exchange.steps() < self.iterations * self.exchange_steps {
            let (task, threshold) = (self.task_in_focus(), self.threshold());
            if self.edge_exchange.try_at(&mut self.string, task, threshold, self.random) {
                self.after_change();
            }
        }
    }

    /// Raises the penalty of each limit that is broken, and lowers the others.
    ///
    /// The steps are small, since a penalty that swings disturbs the solution as a higher
    /// temperature would. They grow the longer a limit stays broken or kept, and `more_drift` adds
    /// to them. An excess within the `tolerated` shares of the total `load` and `work` does not
    /// count as broken.
    fn adapt_penalties(
        &mut self,
        (load, work): (Load, Time),
        tolerated: Tolerance,
        more_drift: f64,
    ) {
        let tasks = self.string.group.tasks.len() as f64;
        let SignedString { overload, overtime, violations, .. } = self.string;
        let is_broken = |limit: Limit| match limit {
            Limit::Capacity(dimension) => {
                overload.0[dimension] as f64 > load.0[dimension] as f64 * tolerated.overload
            }
            Limit::Shift => overtime.as_f64() > work.as_f64() * tolerated.overtime,
            Limit::Windows => violations[limit] > 0,
        };
        for limit in self.string.group.model.limits() {
            let streak = &mut self.streaks[limit];
            let push = if is_broken(limit) { MOVES.batch as f64 } else { -(MOVES.batch as f64) };
            *streak = if *streak * push > 0.0 { *streak + push } else { push };
            let sweeps = streak.abs() / tasks;
            let step = (PENALTIES.drift * push / tasks * (1.0 + sweeps)
                + more_drift.copysign(push))
            .clamp(-PENALTIES.most_step, PENALTIES.most_step);
            self.string.penalties.adapt(limit, step.exp());
        }
    }

    /// Raises the penalties and retries the offending routes, until every limit is kept or the
    /// allowance of trials or time runs out.
    fn repair(&mut self, budget: &Budget) {
        let mut trials_left = budget
            .spent()
            .max(PENALTIES.least_repair_trials)
            .max(self.string.group.tasks.len() as u64);
        for _ in 0..PENALTIES.repair_rounds {
            self.string.penalties.raise_all(PENALTIES.repair_step);
            let violations: i32 = self.string.violations.0.iter().sum();
            for turn in 0..violations as u64 * MOVES.batch {
                if self.string.is_feasible() || trials_left == 0 || budget.is_overdue() {
                    return;
                }
                trials_left -= 1;
                let seed = self.troubled_task(breaks_a_limit);
                if turn % MOVES.batch == MOVES.batch - 1 {
                    self.unload_at(seed)
                } else {
                    self.ruin_and_recreate_at(seed)
                }
            }
        }
    }

    fn after_change(&mut self) {
        if cfg!(debug_assertions)
            && self.iterations.is_multiple_of(self.string.group.tasks.len() as u64 * 4)
        {
            self.string.assert_consistent();
        }
        if self.iterations >= self.next_snapshot {
            self.keep_if_best();
        }
    }

    fn keep_if_best(&mut self) {
        if self.string.is_feasible()
            && self.best_score.is_none_or(|best| score(&self.string) < best)
        {
            self.best_score = Some(score(&self.string));
            self.best.retake(&self.string);
            let pause = self.string.group.tasks.len() / MOVES.symbols_copied_per_iteration;
            self.next_snapshot = self.iterations + 10 * pause as u64;
        }
    }
}

/// The steps of work that edge exchanges get for each iteration. Long trips get more, since they
/// gain most, unless tasks are to keep their usual times.
fn exchange_steps(group: &Group) -> u64 {
    let most = if group.model.strategy.moves.weighs_usual_times { 100 } else { 600 };
    (12 * group.tasks.len() / group.trip_count.max(1)).clamp(100, most) as u64
}

/// The penalty for unserved tasks, and then the cost with the aims. Lower is better.
fn score(string: &SignedString) -> (Cost, f64) {
    (string.total.unserved, string.total.cost.as_f64() + string.aims_penalty)
}

fn is_unserved(string: &SignedString, task: Symbol) -> bool {
    !string.nodes[task].is_placed()
}

fn breaks_a_limit(string: &SignedString, task: Symbol) -> bool {
    if is_unserved(string, task) {
        return false;
    }
    let trip = string.nodes[task].trip;
    let route = &string.routes[string.trips[trip].vehicle];
    !Load::ZERO.fits(string.trips[trip].room)
        || string.penalties.delay(route, string.vehicle(trip).kind) > 0.0
}
