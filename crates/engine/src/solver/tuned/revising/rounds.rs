//! Improves a revision's open routes in rounds of short, gentle annealing, each from the best
//! solution so far. The moves pay for changes of vehicle, of time and of successor. The `Judge`
//! adds the prices that they cannot see, and decides what is kept.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use roundsman_base::Load;

use super::upset::Judge;
use crate::problem::{Problem, Solution};
use crate::solver::parameters::REVISING;
use crate::solver::tuned::anneal::{CoolingPhase, anneal};
use crate::solver::tuned::mending::{mended, trimmed};
use crate::solver::tuned::partition::partition;
use crate::solver::tuned::start::fill;
use crate::solver::tuned::{Coarseness, Fleet, Group, Heat, Model, PenaltyManager, Tolerance};
use crate::solver::{Budget, Random};

pub struct RevisionRounds<'a> {
    pub model: &'a Model<'a>,
    pub judge: &'a Judge<'a>,
    /// The vehicles that the open routes may use.
    pub fleet: &'a Fleet,
}

/// The settings of one of a round's parallel searches.
#[derive(Clone, Copy)]
struct Lane {
    round: usize,
    /// Whether the search may add no trip, and tries to do without an existing one.
    saves_a_trip: bool,
    seed: u64,
}

impl RevisionRounds<'_> {
    /// Returns a solution at least as good as `best`, which keeps every limit. The first round
    /// starts from `strained`: the same tasks on their routes before mending, which may break
    /// limits.
    pub fn improve(
        &self,
        mut best: Solution,
        strained: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        for round in 0..REVISING.most_rounds {
            let is_mended =
                best.unserved.is_empty() && best.unloading_count() <= strained.unloading_count();
            let may_end = round >= REVISING.fewest_rounds && !self.judge.revision.seeks_savings;
            if budget.is_spent() || (may_end && is_mended) {
                break;
            }
            let start = if round == 0 { strained } else { &best };
            let share = 1.0 / (REVISING.most_rounds - round) as f64;
            for found in budget.with_part(share, |part| self.round(round, start, part, random)) {
                best = self.judge.merged(best, found, self.fleet);
            }
            budget.report(self.judge.score(&best).cost);
        }
        best
    }

    /// Runs one round from `start`. Each solution that is returned keeps every limit, and holds all
    /// the tasks of `start`, served or not.
    fn round(
        &self,
        round: usize,
        start: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Vec<Solution> {
        let (model, threads) = (self.model, rayon::current_num_threads());
        let divides =
            threads > 1 && start.routes.len() >= REVISING.fewest_routes_for_a_thread * threads;
        let idle = self.fleet.idle_routes(model.problem, start, threads);
        let shares =
            partition(model, start.clone(), idle, if divides { threads } else { 1 }, random);
        // Where each share has one lane, the two kinds of search take turns.
        let count = if divides { shares.len() } else { threads.max(2) };
        let lane = |index: usize| {
            let saves_a_trip = if divides { round } else { index }.is_multiple_of(2);
            Lane { round, saves_a_trip, seed: random.random() }
        };
        let (lanes, whole): (Vec<Lane>, _) = ((0..count).map(lane).collect(), *budget);
        let search = |(index, &lane): (usize, &Lane)| {
            let time = (threads as f64 / count as f64).min(1.0);
            let mut part = whole.parallel_share(1.0 / count as f64, time);
            (self.annealed(&shares[index % shares.len()], lane, &mut part), part.spent())
        };
        let results: Vec<_> = lanes.par_iter().enumerate().with_max_len(1).map(search).collect();
        budget.spend(results.iter().map(|(_, spent)| spent).sum());
        let found = results.into_iter().map(|(found, _)| found);
        if !divides {
            return found.collect();
        }
        let mut all = Solution::default();
        found.for_each(|share| all.absorb(share));
        vec![all]
    }

    fn annealed(&self, share: &Solution, lane: Lane, budget: &mut Budget) -> Solution {
        let (model, random) = (self.model, &mut Random::seed_from_u64(lane.seed));
        let shorter = lane.saves_a_trip.then(|| without_its_lightest_trip(model.problem, share));
        let share = shorter.as_ref().and_then(Option::as_ref).unwrap_or(share);
        let (cooling, mut penalties) = (Heat::GENTLE.cooling(model), PenaltyManager::new(model));
        let fineness =
            (lane.round % REVISING.fewest_rounds) as f64 / (REVISING.fewest_rounds - 1) as f64;
        let coarseness = Coarseness::for_effort(model, REVISING.nominal_effort);
        let glue = coarseness.glue(model, fineness, cooling.from);
        let mut group = Group::of_chains(model, share, glue.chains(model, share, random));
        let mut tolerance = Tolerance::NONE;
        if lane.saves_a_trip {
            group = group.without_spare_trips(share);
            penalties.raise_all(REVISING.softening);
            tolerance = Tolerance::for_trips_of(share, Heat::FULL);
        }
        let phase = CoolingPhase { cooling, tolerance, from: 0.0, to: 1.0 };
        let annealed = anneal(&group, share, (penalties, self.judge.aims), phase, budget, random);
        annealed.best.unwrap_or_else(|| {
            // A small remaining excess may be cheaper to hand to other routes than to make a trip
            // for.
            let fitting = trimmed(model.problem, &annealed.last, &Fleet::unlimited(model.problem));
            let handed_on = fill(model, &fitting, random);
            let refitted = mended(model, &annealed.last, self.fleet, random);
            std::cmp::min_by_key(handed_on, refitted, |each| self.judge.score(each))
        })
    }
}

/// `share` with its lightest trip merged into an adjacent one, which may then be overloaded. `None`
/// if no trip is light.
fn without_its_lightest_trip(problem: &Problem, share: &Solution) -> Option<Solution> {
    // For each trip: how full it is, its route, and the position of an unloading that bounds it.
    let mut trips: Vec<(f64, usize, usize)> = Vec::new();
    for (index, route) in share.routes.iter().enumerate() {
        let mut start = 0;
        for trip in route.stops.split(|stop| stop.task().is_none()) {
            let tasks = trip.iter().filter_map(|stop| stop.task());
            let load: Load = tasks.map(|task| problem.tasks[task].load).sum();
            let unloading = if start == 0 { trip.len() } else { start - 1 };
            if unloading < route.stops.len() {
                trips.push((load.fills(problem.kinds[route.kind].capacity), index, unloading));
            }
            start += trip.len() + 1;
        }
    }
    let lightest = trips.into_iter().min_by(|one, other| one.0.total_cmp(&other.0));
    let (_, route, unloading) = lightest.filter(|&(fills, ..)| fills < REVISING.light_trip)?;
    let mut shorter = share.clone();
    shorter.routes[route].stops.remove(unloading);
    Some(shorter)
}
