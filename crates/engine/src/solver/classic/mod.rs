//! Simulated annealing as Matsumoto, Hirashima, Kokubugata and Kawashima published it. A *trial* is
//! one random move, which is accepted or rejected.

mod start;
mod string;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use roundsman_base::Cost;

use super::report::{Move, SearchReport, Start};
use super::{Budget, Random, SolverFault, SolverNotice};
use crate::problem::{KindId, Problem, Solution};
use string::PlainString;

/// The number of trials between checks of the budget.
const BATCH: u64 = 1024;
/// The number of bisection steps that find the first temperature. Each makes one random walk.
const CALIBRATION_WALKS: usize = 10;
const CALIBRATION_TRIALS_PER_SYMBOL: usize = 400;
const MOST_CALIBRATION_TRIALS: usize = 100_000;
/// An optimistic speed for one thread, used only to warn of a long run.
const TRIALS_PER_HOUR: f64 = 2e7 * 3600.0;

/// The parameters of the cooling schedule, with the names that the paper gives them.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The most trials at one temperature, as a multiple of the neighbourhood size.
    pub size_factor: f64,
    /// The most accepted trials at one temperature, as a multiple of the neighbourhood size.
    pub cutoff: f64,
    /// The share of trials that the first temperature accepts.
    pub init_prob: f64,
    /// The ratio of each temperature to the one before it.
    pub temp_factor: f64,
    /// The ratio of the first temperature to the last.
    pub fin_divisor: f64,
}

impl Schedule {
    pub const PUBLISHED: Self = Self {
        size_factor: 4.0,
        cutoff: 0.1,
        init_prob: 0.4,
        temp_factor: 0.99,
        fin_divisor: 10.0,
    };

    fn temperature_count(&self) -> f64 {
        (self.fin_divisor.ln() / -self.temp_factor.ln()).ceil()
    }
}

/// The size of the neighbourhood, which the paper calls N.
fn neighbourhood_size(string_length: usize) -> f64 {
    2.0 * (string_length as f64).powi(2)
}

/// Returns one solution for each run that there is time for, best first, and the search's report.
pub fn solve(
    problem: &Problem,
    schedule: &Schedule,
    budget: Budget,
    runs: usize,
    random: &mut Random,
) -> Result<(Vec<Solution>, SearchReport), SolverFault> {
    let is_plain = |&kind: &KindId| !problem.has_route_rules() && !problem.kinds[kind].reloads;
    let Some(kind) = problem.only_kind().filter(is_plain) else {
        return Err(SolverFault::RulesBeyondClassic);
    };
    warn_if_slow(problem, schedule, &budget, runs);
    let threads = rayon::current_num_threads().min(runs);
    let seeds: Vec<u64> = (0..runs).map(|_| random.random()).collect();
    let mut solutions = Vec::new();
    for (round, seeds) in seeds.chunks(threads).enumerate() {
        if round > 0 && budget.is_out_of_time() {
            break;
        }
        let mut each = budget.part(1.0 / (runs.div_ceil(threads) - round) as f64);
        if let Some(all) = budget.iterations() {
            each = each.with_iterations(all / runs as u64);
        }
        let run =
            |&seed: &u64| anneal(problem, kind, schedule, each, &mut Random::seed_from_u64(seed));
        solutions.extend(seeds.par_iter().map(run).collect::<Result<Vec<_>, _>>()?);
    }
    solutions.sort_by_cached_key(|(solution, _)| problem.cost(solution));
    let report = SearchReport {
        start: Start::Random,
        iterations: solutions.iter().map(|(_, trials)| trials).sum(),
        cooling: None,
        moves: vec![Move::Swap, Move::Relocate, Move::Flip],
        left_out: Vec::new(),
    };
    Ok((solutions.into_iter().map(|(solution, _)| solution).collect(), report))
}

fn warn_if_slow(problem: &Problem, schedule: &Schedule, budget: &Budget, runs: usize) {
    let per_temperature = schedule.size_factor * neighbourhood_size(problem.tasks.len());
    let rounds = runs.div_ceil(rayon::current_num_threads()) as f64;
    let hours = rounds * schedule.temperature_count() * per_temperature / TRIALS_PER_HOUR;
    if hours >= 1.0 {
        let (tasks, is_cut_short) = (problem.tasks.len(), !budget.is_unlimited());
        budget.warn(&SolverNotice::ClassicIsSlow { hours, tasks, is_cut_short });
    }
}

/// Returns the best solution of one run, and the number of trials that it made.
fn anneal(
    problem: &Problem,
    kind: KindId,
    schedule: &Schedule,
    mut budget: Budget,
    random: &mut Random,
) -> Result<(Solution, u64), SolverFault> {
    let routes = start::random_routes(problem, &problem.kinds[kind], random)?;
    let mut string = PlainString::new(problem, kind, routes);
    let mut best = string.clone();
    let size = neighbourhood_size(string.len());
    let first_temperature = first_temperature(&string, schedule.init_prob, &budget, random);
    let (mut temperature, mut step) = (first_temperature, 0.0);
    'cooling: while temperature > first_temperature / schedule.fin_divisor {
        let (mut trials, mut changes) = (0.0, 0.0);
        while trials < schedule.size_factor * size && changes < schedule.cutoff * size {
            if budget.spent().is_multiple_of(BATCH) && budget.is_spent() {
                break 'cooling;
            }
            budget.spend(1);
            trials += 1.0;
            let Some(trial) = string.random_trial(random) else { continue };
            let delta = string.delta(trial);
            if accepts(delta, temperature, random) && string.fits_after(trial) {
                string.apply(trial, delta);
                changes += 1.0;
                if string.cost() < best.cost() {
                    best.clone_from(&string);
                }
            }
        }
        temperature *= schedule.temp_factor;
        step += 1.0;
        let done = budget.progress().max(step / schedule.temperature_count());
        budget.report_at(done.min(1.0), best.cost());
    }
    Ok((best.solution(), budget.spent()))
}

/// Finds the temperature at which a random walk from `start` accepts `share` of its trials. The
/// paper does not say which trials count. Here only those count that overload no vehicle and change
/// the cost: ties alone can make up the share, and the search would then start frozen.
fn first_temperature(start: &PlainString, share: f64, budget: &Budget, random: &mut Random) -> f64 {
    let (mut cold, mut hot) = (1e-3, start.cost().as_f64().max(1.0));
    for _ in 0..CALIBRATION_WALKS {
        let middle = (cold * hot).sqrt();
        if budget.is_out_of_time() {
            break;
        } else if accepted_share(start.clone(), middle, random) < share {
            cold = middle;
        } else {
            hot = middle;
        }
    }
    hot
}

fn accepted_share(mut string: PlainString, temperature: f64, random: &mut Random) -> f64 {
    let (mut feasible, mut accepted) = (0.0_f64, 0.0);
    for _ in 0..(CALIBRATION_TRIALS_PER_SYMBOL * string.len()).min(MOST_CALIBRATION_TRIALS) {
        let trial = string.random_trial(random).filter(|&trial| string.fits_after(trial));
        let Some(trial) = trial else { continue };
        let delta = string.delta(trial);
        let counts = f64::from(delta != Cost::ZERO);
        feasible += counts;
        if accepts(delta, temperature, random) {
            string.apply(trial, delta);
            accepted += counts;
        }
    }
    accepted / feasible.max(1.0)
}

fn accepts(delta: Cost, temperature: f64, random: &mut Random) -> bool {
    delta <= Cost::ZERO || random.random::<f64>() < (-delta.as_f64() / temperature).exp()
}
