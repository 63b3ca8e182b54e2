//! A first solution that grows. Each trip starts at the farthest unserved task and grows outwards from
//! it by cheapest insertion until it is full, so trips are compact and keep every limit.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::aims::Aims;
use super::depots::move_to_best_depots;
use super::fleet::Fleet;
use super::group::{Group, Symbol};
use super::model::Model;
use super::moves::{Openings, best_insertion};
use super::penalties::PenaltyManager;
use super::string::SignedString;
use super::trimming::trimmed;
use crate::problem::Solution;
use crate::solver::Random;

/// A trip stops growing when this many tasks in a row have not fitted.
const PATIENCE: usize = 12;
/// Vehicles are added this many at a time at first, which keeps the list of idle ones short.
const VEHICLE_BATCH: usize = 64;

pub fn grown(model: &Model, fleet: &Fleet, random: &mut Random) -> Solution {
    let nothing = Solution { routes: Vec::new(), unserved: model.jobs.indices().collect() };
    complete(model, nothing, fleet, random)
}

/// Like `solution`, but it keeps every limit.
pub fn mended(model: &Model, solution: &Solution, fleet: &Fleet, random: &mut Random) -> Solution {
    complete(model, trimmed(model.problem, solution, fleet), fleet, random)
}

/// Serves as many of the unserved tasks as `fleet` can take on. If the vehicles are to be few, the
/// largest go out first.
pub fn complete(
    model: &Model,
    mut solution: Solution,
    fleet: &Fleet,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let capacities: BTreeSet<i64> = problem.kinds.iter().map(|kind| kind.capacity.weight).collect();
    if problem.goals.fewest_vehicles {
        for &weight in capacities.iter().skip(1).rev() {
            solution = call_out(model, solution, &fleet.carrying_at_least(problem, weight), random);
        }
    }
    solution = call_out(model, solution, fleet, random);
    move_to_best_depots(problem, &mut solution);
    solution
}

/// Puts idle vehicles to work, for as long as that serves more.
pub fn call_out(
    model: &Model,
    mut solution: Solution,
    fleet: &Fleet,
    random: &mut Random,
) -> Solution {
    let mut batch = VEHICLE_BATCH;
    while !solution.unserved.is_empty() {
        let unserved = solution.unserved.len();
        let idle = fleet.idle_routes(model.problem, &solution, batch);
        solution.routes.extend(idle);
        solution = fill(model, &solution, random);
        if solution.unserved.len() == unserved {
            break;
        }
        batch *= 2;
    }
    solution
}

/// Inserts as many of the unserved tasks as the routes of `share` can take.
pub fn fill(model: &Model, share: &Solution, random: &mut Random) -> Solution {
    let group = Group::new(model, share);
    let mut string =
        SignedString::new(&group, share, PenaltyManager::forbidding(), Aims::default());
    let mut seeds: Vec<Symbol> = share.unserved.iter().map(|&task| group.symbol(task)).collect();
    seeds.sort_by_key(|&task| {
        let job = &group.jobs[task];
        (
            job.takers.pinned.is_none(),
            job.window.map(|window| window.closes),
            Reverse(job.round_trip),
        )
    });
    for seed in seeds {
        if !string.links[seed].is_placed() && serve(&mut string, seed, Openings::Allowed, random) {
            grow_from(&mut string, seed, random);
        }
    }
    string.solution()
}

fn serve(string: &mut SignedString, task: Symbol, openings: Openings, random: &mut Random) -> bool {
    let job = &string.group.jobs[task];
    let ceiling = if openings == Openings::Barred { job.round_trip } else { job.unserved_penalty };
    let Some(insertion) = best_insertion(string, task, ceiling.as_f64(), &[], openings, random)
    else {
        return false;
    };
    insertion.apply(string);
    // An insertion's times are an estimate where it moves the break, so check.
    string.accept_if_below(job.unserved_penalty.as_f64())
}

fn grow_from(string: &mut SignedString, seed: Symbol, random: &mut Random) {
    let (mut frontier, pin) = (BinaryHeap::new(), string.group.jobs[seed].takers.pinned);
    let reach_out =
        |frontier: &mut BinaryHeap<_>, string: &SignedString, task: Symbol, distance: usize| {
            let near = string.group.near[task].iter().zip(1_usize..);
            // A vehicle takes on other work only once all that is pinned to it has had its turn.
            let is_wanted =
                |other: Symbol| pin.is_none() || string.group.jobs[other].takers.pinned == pin;
            let unserved =
                near.filter(|&(&other, _)| !string.links[other].is_placed() && is_wanted(other));
            frontier.extend(unserved.map(|(&other, rank)| Reverse((distance + rank, other))));
        };
    reach_out(&mut frontier, string, seed, 0_usize);
    let is_crew = string.group.model.problem.goals.crew;
    let mut refused = Vec::new();
    loop {
        if let Some(Reverse((distance, task))) = frontier.pop().filter(|_| refused.len() < PATIENCE)
        {
            if string.links[task].is_placed() || refused.contains(&task) {
                continue;
            } else if serve(string, task, Openings::Barred, random) {
                reach_out(&mut frontier, string, task, distance);
                refused.clear();
            } else {
                refused.push(task);
            }
        } else if let Some(&next) = refused.first().filter(|_| is_crew)
            && serve(string, next, Openings::Trips, random)
        {
            // A crew's next trip begins beside its last one.
            frontier.clear();
            refused.clear();
            reach_out(&mut frontier, string, next, 0);
        } else {
            return;
        }
    }
}
