//! Runs one cooling as a series of epochs. Each epoch divides the routes into new groups, anneals
//! the groups in parallel, and joins the results.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use roundsman_base::Time;

use super::Heat;
use super::anneal::{Cooling, CoolingPhase, anneal};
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
    /// See `CoolingPlan::margin`.
    pub margin: Time,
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

/// The result of one epoch, joined from those of its groups.
#[derive(Default)]
struct Epoch {
    /// The solution that the next epoch starts from. It may break limits.
    last: Solution,
    /// Each group's best solution that keeps every limit, or else the closest that it came to one.
    closest: Solution,
    is_any_limit_broken: bool,
    penalties: PenaltyManager,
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
            margin: plan.margin,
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
            let epoch = budget
                .with_part(share, |part| self.epoch(current, *penalties, [from, to], part, random));
            // Under a soft shift, a mended copy would have many more routes, and be of no use.
            let is_soft = self.is_a_round || self.tolerance.overtime > 0.0;
            let is_overdue = !is_soft && to - recorded_at >= COOLING.longest_without_a_plan;
            let is_last = to == 1.0 || budget.is_spent();
            // A soft shift that is made firm may push tasks out, which a further vehicle could serve.
            let has_shed_tasks = is_soft && is_last && !epoch.closest.unserved.is_empty();
            let found = if !epoch.is_any_limit_broken && !has_shed_tasks {
                Some(epoch.closest)
            } else if is_overdue || is_last {
                Some(mended(self.model, &epoch.closest, self.fleet_for_mending, random))
            } else {
                None
            };
            recorded_at = if found.is_some() { to } else { recorded_at };
            (current, *penalties, best) = (epoch.last, epoch.penalties, better(best, found));
            if let Some(best) = best.as_ref().filter(|_| !self.is_a_round) {
                budget.report(best.cost);
            }
        }
        Cooled { best, last: current }
    }

    /// How far the routes may run past their shifts with no penalty, in the epoch that ends at this
    /// `progress`. Only a round of the fleet search may end with routes that are too long. Any other
    /// cooling ends with its margin, as a negative grace.
    fn grace(&self, solution: &Solution, progress: f64) -> Time {
        let shortest = self.model.problem.kinds.iter().filter_map(|kind| kind.shift).min();
        let squeeze = FLEET.squeeze * progress * shortest.unwrap_or_default().as_f64();
        let is_over = !self.is_a_round && progress >= PENALTIES.tolerance_ends;
        if is_over {
            -self.margin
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
        let guess = || self.model.effort_on_whole_days(budget) * tasks as f64;
        let all = budget.expected_iterations().unwrap_or_else(guess);
        (worthwhile / all).clamp(shortest, 1.0 / COOLING.fewest_epochs)
    }

    fn epoch(
        &self,
        solution: Solution,
        penalties: PenaltyManager,
        [from, to]: [f64; 2],
        budget: &mut Budget,
        random: &mut Random,
    ) -> Epoch {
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
            let chains = glue.chains(model, share, random);
            let group = Group::of_chains(model, share, chains).surveyed(share);
            (anneal(&group, share, (penalties, aims), phase, &mut part, random), part.spent())
        };
        let results: Vec<_> =
            shares.par_iter().zip(&seeds).with_max_len(1).map(anneal_share).collect();

        let all_penalties: Vec<PenaltyManager> =
            results.iter().map(|(each, _)| each.penalties).collect();
        let mut epoch =
            Epoch { penalties: PenaltyManager::mean(&all_penalties), ..Epoch::default() };
        for (annealed, spent) in results {
            epoch.is_any_limit_broken |= annealed.best.is_none();
            let closest = annealed.best.or(annealed.half_repaired);
            epoch.closest.absorb(closest.unwrap_or_else(|| annealed.last.clone()));
            epoch.last.absorb(annealed.last);
            budget.spend(spent);
        }
        rayon::join(
            || move_to_best_depots(model.problem, &mut epoch.last),
            || move_to_best_depots(model.problem, &mut epoch.closest),
        );
        epoch
    }
}
