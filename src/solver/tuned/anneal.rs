//! Anneals one group over one stretch of the cooling schedule.

use std::sync::LazyLock;

use rand::RngExt;

use super::group::{Group, Symbol};
use super::leniency::Leniency;
use super::moves::{Rebuilder, Rewirer, try_unloading};
use super::prices::{Aims, LIMITS, Prices};
use super::string::SignedString;
use super::transcript::Snapshot;
use crate::problem::Solution;
use crate::solver::{Budget, Random};
use crate::units::{Cost, Load};

/// Iterations between looks at the clock and changes of the prices.
const BATCH: u64 = 16;
/// How far a price moves in as many iterations as there are tasks, and at most in one batch.
const PRICE_DRIFT: f64 = 0.04;
const MOST_PRICE_STEP: f64 = 0.03;
/// How much further it can move in a whole lenient cooling, to keep up as the leniency dwindles.
const LENIENT_DRIFT: f64 = 20.0;
/// Trials are drawn from this many neighbouring tasks, whose costs then stay in the processor's
/// cache. The focus moves on after each burst.
const FOCUS: usize = 256;
const FOCUS_STEP: usize = 96;
const REPAIR_ROUNDS: usize = 60;
const LEAST_REPAIR_TRIALS: u64 = 2_000;
const REPAIR_PRICE_STEP: f64 = 1.25;
/// Draws made in the hope of finding a task that is unserved, or on a trip that breaks a limit.
const TROUBLE_DRAWS: usize = 64;
/// Copying this many symbols takes about as long as one iteration.
const SYMBOLS_COPIED_PER_ITERATION: usize = 2000;

/// Evenly spaced quantiles of the exponential distribution, which spare a logarithm in each trial.
static EXPONENTIALS: LazyLock<[f64; 256]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f64 + 0.5) / 256.0).ln()));

/// Temperatures at the start and the end. It cools geometrically in between.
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

/// The part of a cooling that lies between two points of its progress.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub cooling: Cooling,
    pub leniency: Leniency,
    pub from: f64,
    pub to: f64,
}

pub struct Annealed {
    /// It may break limits.
    pub last: Solution,
    /// The best that keeps every limit, if one was found.
    pub best: Option<Solution>,
    pub prices: Prices,
}

/// `group` was made from `share`.
pub fn anneal(
    group: &Group,
    share: &Solution,
    (prices, aims): (Prices, Aims),
    stretch: Stretch,
    budget: &mut Budget,
    random: &mut Random,
) -> Annealed {
    let mut annealer = Annealer::new(SignedString::new(group, share, prices, aims), random);
    // Rewirings come in bursts, between which the ledger goes out of date.
    let burst = (group.jobs.len().min(FOCUS) as u64 / 2).max(BATCH).next_multiple_of(BATCH);
    let load: Load = group.jobs.iter().map(|job| job.load).sum();
    let drift = if stretch.leniency == Leniency::NONE { 0.0 } else { LENIENT_DRIFT };
    let mut reached = stretch.from;
    let mut progress = budget.progress();
    while progress < 1.0 && !group.jobs.is_empty() {
        let now = stretch.from + (stretch.to - stretch.from) * progress;
        annealer.temperature = stretch.cooling.at(now);
        annealer.rebuild_batch();
        if annealer.iterations.is_multiple_of(burst) {
            annealer.rewire_burst();
            annealer.focus = (annealer.focus + FOCUS_STEP) % group.jobs.len();
        }
        let tolerated_share = stretch.leniency.at(now);
        let tolerated = [load.weight, load.volume].map(|all| all as f64 * tolerated_share);
        annealer.adapt_prices(tolerated, drift * (now - reached));
        reached = now;
        budget.spend(BATCH);
        progress = budget.progress();
    }
    let (last, prices) = (annealer.string.solution(), annealer.string.prices);
    annealer.keep_if_best();
    if annealer.best_score.is_none() && stretch.leniency.at(stretch.to) == 0.0 {
        annealer.repair(budget);
        annealer.keep_if_best();
    }
    Annealed { last, best: annealer.best_score.map(|_| annealer.best.solution(group)), prices }
}

struct Annealer<'a> {
    string: SignedString<'a>,
    rebuilder: Rebuilder,
    rewirer: Rewirer,
    random: &'a mut Random,
    /// The first of the tasks that trials are drawn from.
    focus: usize,
    temperature: f64,
    iterations: u64,
    best: Snapshot,
    best_score: Option<(Cost, f64)>,
    next_snapshot: u64,
    /// The effort that rewiring gets for each iteration. It pays most on long trips.
    rewiring_steps: u64,
    /// For how many iterations each limit has been broken, or if negative, kept.
    streaks: [f64; LIMITS],
}

impl<'a> Annealer<'a> {
    fn new(string: SignedString<'a>, random: &'a mut Random) -> Self {
        Self {
            rebuilder: Rebuilder::default(),
            rewirer: Rewirer::new(string.group),
            focus: random.random_range(0..string.group.jobs.len().max(1)),
            random,
            temperature: 0.0,
            iterations: 0,
            best: Snapshot::of(&string),
            best_score: string.is_feasible().then(|| score(&string)),
            next_snapshot: 0,
            rewiring_steps: (12 * string.group.jobs.len() / string.group.trip_count.max(1))
                .clamp(100, 600) as u64,
            streaks: [0.0; LIMITS],
            string,
        }
    }

    /// The greatest loss that the next trial may have.
    fn threshold(&mut self) -> f64 {
        self.temperature * EXPONENTIALS[usize::from(self.random.random::<u8>())]
    }

    fn any_task(&mut self) -> Symbol {
        Symbol::new(self.random.random_range(0..self.string.group.jobs.len()))
    }

    fn task_in_focus(&mut self) -> Symbol {
        let count = self.string.group.jobs.len();
        let index = self.focus + self.random.random_range(0..FOCUS.min(count));
        Symbol::new(if index < count { index } else { index - count })
    }

    fn troubled_task(&mut self, is_troubled: fn(&SignedString, Symbol) -> bool) -> Symbol {
        for _ in 0..TROUBLE_DRAWS {
            let task = self.any_task();
            if is_troubled(&self.string, task) {
                return task;
            }
        }
        self.any_task()
    }

    fn rebuild_at(&mut self, seed: Symbol) {
        let threshold = self.threshold();
        if self.rebuilder.try_at(&mut self.string, seed, threshold, self.random) {
            self.after_change();
        }
    }

    fn unload_at(&mut self, task: Symbol) {
        let threshold = self.threshold();
        if try_unloading(&mut self.string, task, threshold, self.random) {
            self.after_change();
        }
    }

    fn rebuild_batch(&mut self) {
        let group = self.string.group;
        for turn in 0..BATCH {
            let seeks_unserved = turn % 4 == 0 && self.string.tally.dropped > Cost::ZERO;
            let seed =
                if seeks_unserved { self.troubled_task(is_unserved) } else { self.task_in_focus() };
            self.rebuild_at(seed);
            self.iterations += 1;
        }
        // The longer the trips, the rarer the trials that cost a trip's length.
        let has_choices = group.trip_count > group.vehicles.len() || group.model.has_day_rules;
        if has_choices && self.random.random_range(0..group.jobs.len()) < 20 * group.trip_count {
            let task = self.any_task();
            self.unload_at(task);
        }
    }

    fn rewire_burst(&mut self) {
        while self.rewirer.steps() < self.iterations * self.rewiring_steps {
            let (task, threshold) = (self.task_in_focus(), self.threshold());
            if self.rewirer.try_at(&mut self.string, task, threshold, self.random) {
                self.after_change();
            }
        }
    }

    /// Slowly, since a price that swings acts as heat. But the longer a limit stays broken, or
    /// kept, the further its price must be from right, and the faster it moves.
    fn adapt_prices(&mut self, [weight, volume]: [f64; 2], more_drift: f64) {
        let tasks = self.string.group.jobs.len() as f64;
        let (overload, [.., overtime, lateness]) = (self.string.overload, self.string.breaches);
        let is_broken = [
            overload.weight as f64 > weight,
            overload.volume as f64 > volume,
            overtime > 0,
            lateness > 0,
        ];
        for (limit, streak) in self.streaks.iter_mut().enumerate() {
            let push = if is_broken[limit] { BATCH as f64 } else { -(BATCH as f64) };
            *streak = if *streak * push > 0.0 { *streak + push } else { push };
            let sweeps = streak.abs() / tasks;
            let step = (PRICE_DRIFT * push / tasks * (1.0 + sweeps) + more_drift.copysign(push))
                .clamp(-MOST_PRICE_STEP, MOST_PRICE_STEP);
            self.string.prices.adapt(limit, step.exp());
        }
    }

    /// Raises the prices until every limit is kept, or until that has taken too long.
    fn repair(&mut self, budget: &Budget) {
        let mut trials_left =
            budget.spent().max(LEAST_REPAIR_TRIALS).max(self.string.group.jobs.len() as u64);
        for _ in 0..REPAIR_ROUNDS {
            self.string.prices.raise_all(REPAIR_PRICE_STEP);
            let breaches: i32 = self.string.breaches.iter().sum();
            for turn in 0..breaches as u64 * BATCH {
                if self.string.is_feasible() || trials_left == 0 || budget.is_overdue() {
                    return;
                }
                trials_left -= 1;
                let seed = self.troubled_task(breaks_a_limit);
                if turn % BATCH == BATCH - 1 { self.unload_at(seed) } else { self.rebuild_at(seed) }
            }
        }
    }

    fn after_change(&mut self) {
        if cfg!(debug_assertions)
            && self.iterations.is_multiple_of(self.string.group.jobs.len() as u64 * 4)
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
            let pause = self.string.group.jobs.len() / SYMBOLS_COPIED_PER_ITERATION;
            self.next_snapshot = self.iterations + 10 * pause as u64;
        }
    }
}

fn score(string: &SignedString) -> (Cost, f64) {
    (string.tally.dropped, string.tally.cost.as_f64() + string.aims_price)
}

fn is_unserved(string: &SignedString, task: Symbol) -> bool {
    !string.links[task].is_placed()
}

fn breaks_a_limit(string: &SignedString, task: Symbol) -> bool {
    if is_unserved(string, task) {
        return false;
    }
    let trip = string.links[task].trip;
    let day = &string.days[string.trips[trip].vehicle];
    !Load::ZERO.fits(string.trips[trip].room)
        || string.prices.delay(day, string.vehicle(trip).kind) > 0.0
}
