//! Runs one cooling as a series of epochs. Each epoch divides the routes into new groups, anneals
//! the groups in parallel, and joins the results.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use roundsman_base::Time;

use super::Heat;
use super::anneal::{Annealed, Cooling, CoolingPhase, anneal};
use super::fleet_search::mean_overrun;
use super::kinds::move_to_best_depots;
use super::mending::mended;
use super::partition::partition;
use super::strategy::CoolingPlan;
use super::{Aims, Coarseness, Fleet, Group, Model, PenaltyManager, Ranked, Tolerance};
use crate::problem::Solution;
use crate::solver::parameters::{COOLING, FLEET, PENALTIES};
use crate::solver::report::Scheme;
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
    /// The vehicles that the moves may use.
    pub fleet: &'a Fleet,
    /// The vehicles that may be used to mend a solution that breaks limits.
    pub fleet_for_mending: &'a Fleet,
    pub cooling: Cooling,
    pub coarseness: Coarseness,
    pub tolerance: Tolerance,
    pub first_penalties: PenaltyManager,
    /// Whether the cooling has all threads to itself, and so may divide the routes into groups.
    pub divides: bool,
    /// Whether it is a round of the fleet search, which needs a mended solution only at its end.
    pub is_a_round: bool,
}

/// The result of a whole cooling.
pub struct Cooled {
    /// The best solution seen that keeps every limit.
    pub best: Option<Ranked>,
    /// The solution that the cooling ended on. It may break limits.
    pub last: Solution,
}

impl<'a> AnnealingRun<'a> {
    /// The cooling that `plan` describes, for solutions like `first`.
    pub fn new(
        model: &'a Model<'a>,
        plan: &'a CoolingPlan,
        fleet_for_mending: &'a Fleet,
        first: &Solution,
    ) -> Self {
        let softness = if plan.tolerance.overload == 0.0 { Heat::FULL } else { plan.heat };
        Self {
            model,
            fleet: &plan.fleet,
            fleet_for_mending,
            cooling: plan.heat.cooling(model),
            coarseness: plan.coarseness,
            tolerance: plan.tolerance,
            first_penalties: PenaltyManager::new(model).softened_for(
                softness,
                model,
                first.tasks_per_trip(),
            ),
            divides: plan.scheme == Scheme::OneCooling,
            is_a_round: false,
        }
    }

    /// Anneals `current`, which may break limits. `best` is the solution to beat, if there is one.
    pub fn run(
        &self,
        mut best: Option<Ranked>,
        mut current: Solution,
        penalties: &mut PenaltyManager,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Cooled {
        let better = |best: Option<Ranked>, found: Option<Solution>| {
            let found = found.map(|solution| Ranked::new(self.model, solution));
            best.into_iter().chain(found).reduce(Ranked::or_better)
        };
        let (mut recorded_at, mut to) = (0.0, 0.0);
        while !budget.is_spent() && to < 1.0 {
            let (from, length) = (budget.progress(), self.epoch_length(budget));
            to = if from + 1.5 * length > 1.0 { 1.0 } else { from + length };
            let share = (to - from) / (1.0 - from);
            if self.tolerance.overtime > 0.0 {
                *penalties = penalties.with_soft_shift(self.grace(&current, to));
            }
            let annealed = budget
                .with_part(share, |part| self.epoch(current, *penalties, [from, to], part, random));
            let mut found = annealed.best;
            // Under a soft shift, a mended copy would have many more routes, and be of no use.
            let is_soft = self.is_a_round || self.tolerance.overtime > 0.0;
            let is_overdue = !is_soft && to - recorded_at >= COOLING.longest_without_a_plan;
            if found.is_none() && (is_overdue || to == 1.0 || budget.is_spent()) {
                found = Some(mended(self.model, &annealed.last, self.fleet_for_mending, random));
            }
            recorded_at = if found.is_some() { to } else { recorded_at };
            (current, *penalties, best) = (annealed.last, annealed.penalties, better(best, found));
            if let Some(best) = best.as_ref().filter(|_| !self.is_a_round) {
                budget.report(best.cost);
            }
        }
        Cooled { best, last: current }
    }

    /// How far the routes may run past their shifts with no penalty, in the epoch that ends at this
    /// `progress`. Only a round of the fleet search may end with routes that are too long.
    fn grace(&self, solution: &Solution, progress: f64) -> Time {
        let shortest = self.model.problem.kinds.iter().filter_map(|kind| kind.shift).min();
        let squeeze = FLEET.squeeze * progress * shortest.unwrap_or_default().as_f64();
        let is_over = !self.is_a_round && progress >= PENALTIES.tolerance_ends;
        if is_over {
            Time::ZERO
        } else {
            mean_overrun(self.model, solution).beyond(Time(squeeze as i64))
        }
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
        let aims = Aims::new(model, &solution).at(to);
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
