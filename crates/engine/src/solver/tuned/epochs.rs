//! Runs one cooling as a series of epochs. Each epoch divides the routes into new groups, anneals
//! the groups in parallel, and joins the results.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::anneal::{Annealed, Cooling, CoolingPhase, anneal};
use super::depots::move_to_best_depots;
use super::mending::mended;
use super::partition::partition;
use super::{Aims, Coarseness, Fleet, Group, Model, OverloadTolerance, PenaltyManager, Ranked};
use crate::problem::Solution;
use crate::solver::parameters::COOLING;
use crate::solver::{Budget, Random};

/// How many groups the routes of `solution` are divided into.
pub fn group_count(model: &Model, solution: &Solution) -> usize {
    let (tasks, threads) = (model.tasks.len(), rayon::current_num_threads());
    if tasks < COOLING.fewest_tasks_to_divide {
        return 1;
    }
    let wanted = tasks.div_ceil(COOLING.largest_group).next_multiple_of(threads);
    let most = (solution.routes.len() / COOLING.fewest_routes_in_a_group).max(1);
    if wanted <= most { wanted } else { (most - most % threads).max(most.min(threads)) }
}

/// The settings of one cooling.
#[derive(Clone, Copy)]
pub struct AnnealingRun<'a> {
    pub model: &'a Model<'a>,
    pub fleet: &'a Fleet,
    pub cooling: Cooling,
    pub coarseness: Coarseness,
    pub tolerance: OverloadTolerance,
    pub first_penalties: PenaltyManager,
    /// Whether the cooling has all threads to itself, and so may divide the routes into groups.
    pub divides: bool,
    /// If set, the cooling ends as soon as no more than this many tasks are unserved.
    pub until_unserved: Option<usize>,
}

impl AnnealingRun<'_> {
    /// Anneals `start`, and returns the best solution seen, which may be `start` itself.
    pub fn improve(&self, start: Ranked, budget: &mut Budget, random: &mut Random) -> Ranked {
        let (solution, mut penalties) = (start.solution.clone(), self.first_penalties);
        self.run(Some(start.clone()), solution, &mut penalties, budget, random).unwrap_or(start)
    }

    /// Anneals `current`, which may break limits. Returns the best solution seen that keeps every
    /// limit, or `best` if none is better.
    pub fn run(
        &self,
        mut best: Option<Ranked>,
        mut current: Solution,
        penalties: &mut PenaltyManager,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Option<Ranked> {
        let better = |best: Option<Ranked>, found: Option<Solution>| {
            let found = found.map(|solution| Ranked::new(self.model, solution));
            best.into_iter().chain(found).reduce(Ranked::or_better)
        };
        let mut recorded_at = 0.0;
        while !budget.is_spent() {
            let (from, length) = (budget.progress(), self.epoch_length(budget));
            let to = if from + 1.5 * length > 1.0 { 1.0 } else { from + length };
            let share = (to - from) / (1.0 - from);
            let annealed = budget
                .with_part(share, |part| self.epoch(current, *penalties, [from, to], part, random));
            let mut found = annealed.best;
            let is_due = to - recorded_at >= COOLING.longest_without_a_plan || budget.is_spent();
            if found.is_none() && is_due && self.until_unserved.is_none() {
                found = Some(mended(self.model, &annealed.last, self.fleet, random));
            }
            recorded_at = if found.is_some() { to } else { recorded_at };
            (current, *penalties, best) = (annealed.last, annealed.penalties, better(best, found));
            let Some(best) = &best else { continue };

            budget.report(best.cost);
            if to == 1.0 || self.until_unserved.is_some_and(|most| best.unserved() <= most) {
                break;
            }
        }

        best
    }

    /// The length of an epoch as a share of the whole budget. It is as short as it can be without
    /// the setting up of groups taking much of it.
    fn epoch_length(&self, budget: &Budget) -> f64 {
        let tasks = self.model.tasks.len();
        let shortest = 1.0 / if self.divides { COOLING.most_epochs } else { COOLING.fewest_epochs };
        let worthwhile = COOLING.least_effort_in_an_epoch * tasks as f64;
        budget
            .expected_iterations()
            .map_or(shortest, |all| (worthwhile / all).clamp(shortest, 1.0 / COOLING.fewest_epochs))
    }

    fn epoch(
        &self,
        solution: Solution,
        penalties: PenaltyManager,
        [from, to]: [f64; 2],
        budget: &mut Budget,
        random: &mut Random,
    ) -> Annealed {
        let model = self.model;
        let count = if self.divides { group_count(model, &solution) } else { 1 };
        let spare =
            if model.strategy.moves.seeks_idle_vehicles { model.tasks.len() } else { 2 * count };
        let most = self.fleet.size().unwrap_or(2 * count).min(spare);
        let idle = self.fleet.idle_routes(model.problem, &solution, most);
        let aims = Aims::new(model, &solution);
        let shares = partition(model, solution, idle, count, random);
        let seeds: Vec<u64> = shares.iter().map(|_| random.random()).collect();
        let lanes = rayon::current_num_threads().min(shares.len());
        let whole = *budget;
        let phase = CoolingPhase { cooling: self.cooling, tolerance: self.tolerance, from, to };
        let glue = self.coarseness.glue(model, from, self.cooling.at(from));
        let anneal_share = |(share, &seed): (&Solution, &u64)| {
            let size = share.task_count() as f64 / model.tasks.len() as f64;
            let mut part = whole.parallel_share(size, lanes as f64 / shares.len() as f64);
            let random = &mut Random::seed_from_u64(seed);
            let group = Group::of_chains(model, share, glue.chains(model, share, random));
            (anneal(&group, share, (penalties, aims), phase, &mut part, random), part.spent())
        };
        let results: Vec<_> =
            shares.par_iter().zip(&seeds).with_max_len(1).map(anneal_share).collect();

        let all_penalties: Vec<PenaltyManager> =
            results.iter().map(|(each, _)| each.penalties).collect();
        let (mut last, mut best) = (Solution::default(), Some(Solution::default()));
        for (annealed, spent) in results {
            last.absorb(annealed.last);
            best = best.zip(annealed.best).map(|(mut all, found)| {
                all.absorb(found);
                all
            });
            budget.spend(spent);
        }
        for solution in std::iter::once(&mut last).chain(&mut best) {
            move_to_best_depots(model.problem, solution);
        }
        Annealed { last, best, penalties: PenaltyManager::mean(&all_penalties) }
    }
}
