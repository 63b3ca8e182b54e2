//! A population search, for budgets that allow many coolings. The first members are annealed
//! separately. Each later cooling starts from a crossover of two members' routes (after Nagata and
//! Kobayashi, 2010).

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::start;
use super::{AnnealingRun, Heat, Model, PenaltyManager, Ranked, Tolerance};
use crate::problem::{Route, Solution, Stop, TaskId};
use crate::solver::parameters::COOLING;
use crate::solver::{Budget, Random};

struct PopulationMember {
    ranked: Ranked,
    /// The tasks before and after each task on its trip, sorted so that direction does not count.
    beside: IndexVec<TaskId, [Option<TaskId>; 2]>,
}

/// Runs about `coolings` coolings, and returns the best solution. The founders of the population
/// are made from `first` by `annealing`, and their children get a gentle cooling.
pub fn evolve(
    annealing: &AnnealingRun,
    (first, mut best): (&Solution, Ranked),
    coolings: usize,
    budget: &mut Budget,
    random: &mut Random,
) -> Ranked {
    let (model, threads) = (annealing.model, rayon::current_num_threads());
    let size = coolings.isqrt().max(2).next_multiple_of(threads);
    let cooling = Heat::GENTLE.cooling(model);
    let reheating = AnnealingRun { cooling, tolerance: Tolerance::NONE, ..*annealing };
    let generations = coolings.div_ceil(threads);
    let (mut members, mut penalties) = (Vec::<PopulationMember>::new(), annealing.first_penalties);
    let (mut founded, mut stale) = (0, 0);
    for generation in 0..generations {
        if budget.is_spent() {
            break;
        }
        let seeds: Vec<u64> = (0..threads).map(|_| random.random()).collect();
        let whole = budget.part(1.0 / (generations - generation) as f64);
        if stale > COOLING.children_before_a_restart * size
            && (generations - generation) * threads > 4 * size
        {
            (founded, stale) = (0, 0);
            members.clear();
        }
        let is_founding = founded < size || members.len() < 2;
        founded += threads;
        let leader = members.first().map(|member| member.ranked.rank);
        let offspring = |&seed: &u64| {
            let (random, mut own_penalties) = (&mut Random::seed_from_u64(seed), penalties);
            let mut part = whole.parallel_share(1.0 / threads as f64, 1.0);
            let found = if is_founding {
                annealing.run(None, first.clone(), &mut own_penalties, &mut part, random).best
            } else {
                let child = crossover(model, &members, random);
                let child = start::complete(model, child, annealing.fleet, random);
                reheating.run(None, child, &mut own_penalties, &mut part, random).best
            };
            (found, own_penalties, part.spent())
        };
        let results: Vec<_> = seeds.par_iter().with_max_len(1).map(offspring).collect();
        let all_penalties: Vec<_> = results.iter().map(|&(_, penalties, _)| penalties).collect();
        penalties = PenaltyManager::mean(&all_penalties);
        for (found, _, spent) in results {
            budget.spend(spent);
            if let Some(found) = found {
                best = best.or_better(found.clone());
                select_survivors(
                    &mut members,
                    PopulationMember::new(model, found),
                    size,
                    budget.progress(),
                );
            }
        }
        let has_same_leader = members.first().map(|member| member.ranked.rank) == leader;
        stale = if has_same_leader { stale + threads } else { 0 };
        budget.report(best.cost);
    }
    best
}

/// Adds `newcomer`, and if there are then more than `size` members, removes the worst that is too
/// like a better one, or else the worst of all. The difference that is required shrinks with
/// `progress`, so the population explores first and converges later.
fn select_survivors(
    members: &mut Vec<PopulationMember>,
    newcomer: PopulationMember,
    size: usize,
    progress: f64,
) {
    let least_difference = COOLING.first_difference * (1.0 - progress) + 0.005;
    // An equal rank nearly always means the same solution, with its ties broken differently.
    if members.iter().all(|member| member.ranked.rank != newcomer.ranked.rank) {
        members.push(newcomer);
    }
    members.sort_by_key(|member| member.ranked.rank);
    if members.len() > size {
        let is_a_copy = |&index: &usize| {
            members[..index]
                .iter()
                .any(|better| better.difference(&members[index]) < least_difference)
        };
        members.remove((1..members.len()).rev().find(is_a_copy).unwrap_or(size));
    }
}

/// Selective route exchange: some neighbouring routes of one parent replace the routes of another
/// that share the most tasks with them. Tasks that are then missing are left unserved.
fn crossover(model: &Model, members: &[PopulationMember], random: &mut Random) -> Solution {
    let one = random.random_range(0..members.len()).min(random.random_range(0..members.len()));
    let other = (one + random.random_range(1..members.len())) % members.len();
    let (host, donor) = (&members[one].ranked.solution, &members[other].ranked.solution);
    let donated = neighbouring_routes(model, donor, random);
    let mut is_donated = index_vec![false; model.tasks.len()];
    donated.iter().flat_map(Route::tasks).for_each(|task| is_donated[task] = true);

    let mut child = host.clone();
    for donated_route in &donated {
        let share_donated = |route: &Route| {
            1000 * route.tasks().filter(|&task| is_donated[task]).count() / route.stops.len()
        };
        let pool = |route: &Route| model.problem.kinds[route.kind].pool;
        let alike =
            child.routes.iter().enumerate().filter(|(_, route)| pool(route) == pool(donated_route));
        if let Some((likest, _)) = alike.max_by_key(|(_, route)| share_donated(route)) {
            child.unserved.extend(child.routes.swap_remove(likest).tasks());
        }
    }
    child.unserved.retain(|&task| !is_donated[task]);
    let kept = child.routes.iter().filter_map(|route| without(route, &is_donated));
    child.routes = kept.chain(donated).collect();
    child
}

/// Up to half of the routes of `solution`: those nearest to a random task.
fn neighbouring_routes(model: &Model, solution: &Solution, random: &mut Random) -> Vec<Route> {
    let wanted = random.random_range(1..=(solution.routes.len() / 2).max(1));
    let route_of = solution.route_of_each(model.tasks.len());
    let (mut chosen, mut is_seen) = (Vec::new(), index_vec![false; model.tasks.len()]);
    let mut waiting = VecDeque::from([TaskId::new(random.random_range(0..model.tasks.len()))]);
    while chosen.len() < wanted
        && let Some(task) = waiting.pop_front()
    {
        if !std::mem::replace(&mut is_seen[task], true) {
            chosen.extend(route_of[task].filter(|route| !chosen.contains(route)));
            waiting.extend(model.problem.neighbours[task].iter().take(8));
        }
    }
    chosen.into_iter().map(|route| solution.routes[route].clone()).collect()
}

/// `route` without the removed tasks and the unloadings that become needless. `None` if no task is
/// left.
fn without(route: &Route, is_removed: &IndexVec<TaskId, bool>) -> Option<Route> {
    let stays = |stop: &Stop| stop.task().is_none_or(|task| !is_removed[task]);
    let mut rest = route.with_stops(route.stops.iter().copied().filter(stays).collect());
    rest.drop_needless_unloadings();
    (!rest.stops.is_empty()).then_some(rest)
}

impl PopulationMember {
    fn new(model: &Model, ranked: Ranked) -> Self {
        let mut beside = index_vec![[None; 2]; model.tasks.len()];
        for pair in ranked.solution.routes.iter().flat_map(|route| route.stops.windows(2)) {
            if let [Stop::Serve(earlier, _), Stop::Serve(later, _)] = *pair {
                (beside[earlier][1], beside[later][0]) = (Some(later), Some(earlier));
            }
        }
        beside.iter_mut().for_each(|pair| pair.sort());
        Self { ranked, beside }
    }

    /// The share of tasks whose neighbours on their trip differ between the two members.
    fn difference(&self, other: &Self) -> f64 {
        let differing = self.beside.iter().zip(&other.beside).filter(|(own, theirs)| own != theirs);
        differing.count() as f64 / self.beside.len() as f64
    }
}
