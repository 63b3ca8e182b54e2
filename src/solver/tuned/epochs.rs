//! One cooling, in epochs. Each epoch regroups the vehicles and anneals the groups side by side.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::anneal::{Annealed, Cooling, anneal};
use super::fleet::Fleet;
use super::group::Group;
use super::model::Model;
use super::partition::partition;
use super::prices::{Aims, Prices};
use super::ranking::Ranked;
use crate::problem::Solution;
use crate::solver::{Budget, Random};

/// A group needs this many days for its vehicles to have partners to trade with.
const FEWEST_DAYS_IN_A_GROUP: usize = 3;
/// Below this many tasks, threads do better on separate searches than on groups.
const FEWEST_TASKS_TO_DIVIDE: usize = 700;
/// Larger groups let spare capacity travel further, but miss the cache more often.
const LARGEST_GROUP: usize = 9_000;
const FEWEST_EPOCHS: f64 = 5.0;
const MOST_EPOCHS: f64 = 100.0;
/// Setting a group up costs about this many iterations for each of its tasks.
const SET_UP_ITERATIONS: f64 = 0.5;

/// How many groups the days of `solution` are divided into.
pub fn group_count(model: &Model, solution: &Solution) -> usize {
    let (tasks, threads) = (model.jobs.len(), rayon::current_num_threads());
    if tasks < FEWEST_TASKS_TO_DIVIDE {
        return 1;
    }
    let wanted = tasks.div_ceil(LARGEST_GROUP).next_multiple_of(threads);
    let most = (solution.days.len() / FEWEST_DAYS_IN_A_GROUP).max(1);
    if wanted <= most { wanted } else { (most - most % threads).max(most.min(threads)) }
}

#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub model: &'a Model<'a>,
    pub fleet: &'a Fleet,
    pub cooling: Cooling,
    /// Whether it has all threads to itself, and so divides the vehicles into groups.
    pub divides: bool,
    /// End as soon as no more than this is unserved.
    pub until_unserved: Option<usize>,
}

impl Course<'_> {
    /// The best solution seen that keeps every limit. `start` need not keep them.
    pub fn run(
        &self,
        start: Solution,
        prices: &mut Prices,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Option<Ranked> {
        let (mut current, mut best) = (start, None::<Ranked>);
        while !budget.is_spent() {
            let (progress, length) = (budget.progress(), self.epoch_length(budget));
            let end = if progress + 1.5 * length > 1.0 { 1.0 } else { progress + length };
            let cooling = Cooling { from: self.cooling.at(progress), to: self.cooling.at(end) };
            let share = (end - progress) / (1.0 - progress);
            let annealed =
                budget.lend(share, |part| self.epoch(current, *prices, cooling, part, random));
            (current, *prices) = (annealed.last, annealed.prices);
            let found = annealed.best.map(|solution| Ranked::new(self.model, solution));
            best = best.into_iter().chain(found).reduce(Ranked::or_better);
            let Some(best) = &best else { continue };
            budget.report(best.cost);
            if end == 1.0 || self.until_unserved.is_some_and(|most| best.unserved() <= most) {
                break;
            }
        }
        best
    }

    /// The best solution seen, which is `start` if none is better.
    pub fn improve(&self, start: Ranked, budget: &mut Budget, random: &mut Random) -> Ranked {
        let found = self.run(start.solution.clone(), &mut Prices::new(self.model), budget, random);
        found.into_iter().fold(start, Ranked::or_better)
    }

    /// As a share of the whole budget: short, unless setting up would then take much of it.
    fn epoch_length(&self, budget: &Budget) -> f64 {
        let tasks = self.model.jobs.len();
        let shortest = 1.0 / if self.divides { MOST_EPOCHS } else { FEWEST_EPOCHS };
        let worthwhile = 20.0 * SET_UP_ITERATIONS * tasks as f64;
        budget
            .expected_iterations()
            .map_or(shortest, |all| (worthwhile / all).clamp(shortest, 1.0 / FEWEST_EPOCHS))
    }

    fn epoch(
        &self,
        solution: Solution,
        prices: Prices,
        cooling: Cooling,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Annealed {
        let model = self.model;
        let count = if self.divides { group_count(model, &solution) } else { 1 };
        let spare = if model.problem.goals.balance { model.jobs.len() } else { 2 * count };
        let idle =
            self.fleet.idle_days(&solution, self.fleet.size().unwrap_or(2 * count).min(spare));
        let aims = Aims::new(model, &solution);
        let shares = partition(model, solution, idle, count, random);
        let seeds: Vec<u64> = shares.iter().map(|_| random.random()).collect();
        let lanes = rayon::current_num_threads().min(shares.len());
        let whole = *budget;
        let anneal_share = |(share, &seed): (&Solution, &u64)| {
            let size = share.task_count() as f64 / model.jobs.len() as f64;
            let mut part = whole.beside_others(size, lanes as f64 / shares.len() as f64);
            let (group, random) = (Group::new(model, share), &mut Random::seed_from_u64(seed));
            (anneal(&group, share, (prices, aims), cooling, &mut part, random), part.spent())
        };
        let results: Vec<_> =
            shares.par_iter().zip(&seeds).with_max_len(1).map(anneal_share).collect();

        let all_prices: Vec<Prices> = results.iter().map(|(each, _)| each.prices).collect();
        let (mut last, mut best) = (Solution::default(), Some(Solution::default()));
        for (annealed, spent) in results {
            last.absorb(annealed.last);
            best = best.zip(annealed.best).map(|(mut all, found)| {
                all.absorb(found);
                all
            });
            budget.spend(spent);
        }
        Annealed { last, best, prices: Prices::mean(&all_prices) }
    }
}
