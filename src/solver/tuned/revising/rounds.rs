//! Improves some routes by short, cool annealings, each from the best so far. The moves know what a
//! change of vehicle and a new link cost. The judge knows the rest, and has the last word.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::upset::Judge;
use crate::problem::Solution;
use crate::solver::tuned::anneal::{CoolingPhase, anneal};
use crate::solver::tuned::chains::Coarseness;
use crate::solver::tuned::fleet::Fleet;
use crate::solver::tuned::group::Group;
use crate::solver::tuned::heat::Heat;
use crate::solver::tuned::overload_tolerance::OverloadTolerance;
use crate::solver::tuned::partition::partition;
use crate::solver::tuned::penalties::PenaltyManager;
use crate::solver::{Budget, Random};

const ROUNDS: usize = 4;
/// With fewer routes for each thread, the threads all search the same ones.
const FEWEST_ROUTES_IN_A_SHARE: usize = 5;
/// The limits are firmer than in a first plan, since to keep them now costs the upset too.
const FIRMNESS: f64 = 3.0;

pub struct Rounds<'a> {
    pub judge: &'a Judge<'a>,
    /// The vehicles that these routes may use.
    pub fleet: &'a Fleet,
}

impl Rounds<'_> {
    /// `best` keeps every limit. `strained` holds the same tasks, and is what the crews would like.
    pub fn improve(
        &self,
        mut best: Solution,
        strained: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        for round in 0..ROUNDS {
            if budget.is_spent() {
                break;
            }
            let start = if round == 0 { strained } else { &best };
            let share = 1.0 / (ROUNDS - round) as f64;
            for found in budget.with_part(share, |part| self.round(start, part, random)) {
                best = self.judge.merged(best, found, self.fleet);
            }
            budget.report(self.judge.score(&best).cost);
        }
        best
    }

    /// Each solution that it returns keeps every limit, and holds all the tasks of `start`.
    fn round(&self, start: &Solution, budget: &mut Budget, random: &mut Random) -> Vec<Solution> {
        let (model, threads) = (self.judge.model, rayon::current_num_threads());
        let divides = threads > 1 && start.routes.len() >= FEWEST_ROUTES_IN_A_SHARE * threads;
        let idle = self.fleet.idle_routes(model.problem, start, threads);
        let shares =
            partition(model, start.clone(), idle, if divides { threads } else { 1 }, random);
        let lanes = if divides { shares.len() } else { threads };
        let seeds: Vec<u64> = (0..lanes).map(|_| random.random()).collect();
        let whole = *budget;
        let search = |(lane, &seed): (usize, &u64)| {
            let mut part = whole.parallel_share(1.0 / lanes as f64, 1.0);
            (self.annealed(&shares[lane % shares.len()], &mut part, seed), part.spent())
        };
        let results: Vec<_> = seeds.par_iter().enumerate().with_max_len(1).map(search).collect();
        budget.spend(results.iter().map(|(_, spent)| spent).sum());
        let found = results.into_iter().map(|(found, _)| found);
        if !divides {
            return found.collect();
        }
        let mut all = Solution::default();
        found.for_each(|share| all.absorb(share));
        vec![all]
    }

    fn annealed(&self, share: &Solution, budget: &mut Budget, seed: u64) -> Solution {
        let (model, random) = (self.judge.model, &mut Random::seed_from_u64(seed));
        let mut cooling = Heat::GENTLE.cooling(model);
        cooling.from = cooling.from.max(env("HEAT", 0.0) * model.typical_step);
        let phase =
            CoolingPhase { cooling, tolerance: OverloadTolerance::NONE, from: 0.0, to: 1.0 };
        let chains = Coarseness::NONE.glue(model, 0.0, 0.0).chains(model, share, random);
        let group = Group::of_chains(model, share, chains);
        let mut penalties = PenaltyManager::new(model);
        penalties.raise_all(env("FIRM", FIRMNESS));
        let annealed = anneal(&group, share, (penalties, self.judge.aims), phase, budget, random);
        annealed.best.unwrap_or_else(|| super::mended(model, &annealed.last, self.fleet, random))
    }
}

pub fn env(name: &str, usual: f64) -> f64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}
