//! Anneals one group over one stretch of the cooling schedule.

use rand::RngExt;

use super::group::{Group, Symbol};
use super::knob;
use super::moves::{Rebuilder, Rewirer, try_unloading};
use super::prices::{Aims, LIMITS, Prices};
use super::string::SignedString;
use super::transcript::Snapshot;
use crate::problem::Solution;
use crate::solver::{Budget, Random};
use crate::units::{Cost, Load};

/// Iterations between looks at the clock and changes of the prices.
const BATCH: u64 = 16;
const PRICE_STEP: f64 = 1.02;
const REPAIR_ROUNDS: usize = 60;
const REPAIR_PRICE_STEP: f64 = 1.25;
/// Draws made in the hope of finding a task that is unserved, or on a trip that breaks a limit.
const TROUBLE_DRAWS: usize = 64;
/// Copying this many symbols takes about as long as one iteration.
const SYMBOLS_COPIED_PER_ITERATION: usize = 2000;

/// Temperatures at the start and the end of a stretch. It cools geometrically in between.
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

/// Both solutions keep every limit.
pub struct Annealed {
    pub last: Solution,
    pub best: Solution,
    pub prices: Prices,
}

/// `share` keeps every limit, and is what `group` was made from.
pub fn anneal(
    group: &Group,
    share: &Solution,
    (prices, aims): (Prices, Aims),
    cooling: Cooling,
    budget: &mut Budget,
    random: &mut Random,
) -> Annealed {
    let mut annealer = Annealer::new(SignedString::new(group, share, prices, aims), random);
    // Rewirings come in bursts, between which the ledger goes out of date.
    let burst = (group.jobs.len() as u64 / 2).clamp(BATCH, 2048).next_multiple_of(BATCH);
    let mut progress = budget.progress();
    while progress < 1.0 && !group.jobs.is_empty() {
        annealer.temperature = cooling.at(progress);
        annealer.rebuild_batch();
        if annealer.iterations.is_multiple_of(burst) {
            annealer.rewire_burst();
        }
        annealer.adapt_prices();
        budget.spend(BATCH);
        progress = budget.progress();
    }
    let prices = annealer.string.prices;
    annealer.repair();
    annealer.keep_if_best();
    let best = annealer.best.solution(group);
    let string = annealer.string;
    let last = if string.is_feasible() { string.solution() } else { best.clone() };
    Annealed { last, best, prices }
}

struct Annealer<'a> {
    string: SignedString<'a>,
    rebuilder: Rebuilder,
    rewirer: Rewirer,
    random: &'a mut Random,
    temperature: f64,
    iterations: u64,
    best: Snapshot,
    best_score: (Cost, f64),
    next_snapshot: u64,
    rewiring_steps: u64,
    tolerated: i32,
}

impl<'a> Annealer<'a> {
    fn new(string: SignedString<'a>, random: &'a mut Random) -> Self {
        Self {
            rebuilder: Rebuilder::new(knob("RUIN", 14.0) as usize),
            rewirer: Rewirer::new(string.group),
            random,
            temperature: 0.0,
            iterations: 0,
            best: Snapshot::of(&string),
            best_score: score(&string),
            next_snapshot: 0,
            rewiring_steps: knob("REWIRE", 150.0) as u64,
            tolerated: (string.group.trip_count as f64 * knob("TOL", 0.0)) as i32,
            string,
        }
    }

    /// The greatest loss that the next trial may have.
    fn threshold(&mut self) -> f64 {
        -self.temperature * (1.0 - self.random.random::<f64>()).ln()
    }

    fn any_task(&mut self) -> Symbol {
        Symbol::new(self.random.random_range(0..self.string.group.jobs.len()))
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
                if seeks_unserved { self.troubled_task(is_unserved) } else { self.any_task() };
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
            let (task, threshold) = (self.any_task(), self.threshold());
            if self.rewirer.try_at(&mut self.string, task, threshold, self.random) {
                self.after_change();
            }
        }
    }

    fn adapt_prices(&mut self) {
        for limit in 0..LIMITS {
            let is_too_cheap = self.string.breaches[limit] > self.tolerated;
            self.string
                .prices
                .adapt(limit, if is_too_cheap { PRICE_STEP } else { 1.0 / PRICE_STEP });
        }
    }

    /// Raises the prices until every limit is kept.
    fn repair(&mut self) {
        for _ in 0..REPAIR_ROUNDS {
            self.string.prices.raise_all(REPAIR_PRICE_STEP);
            let breaches: i32 = self.string.breaches.iter().sum();
            for turn in 0..breaches as u64 * BATCH {
                if self.string.is_feasible() {
                    return;
                }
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
        if self.string.is_feasible() && score(&self.string) < self.best_score {
            self.best_score = score(&self.string);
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
