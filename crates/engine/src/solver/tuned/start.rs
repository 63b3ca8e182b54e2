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
use super::strategy::FleetRule;
use super::string::SignedString;
use crate::problem::Solution;
use crate::solver::Random;
use crate::solver::parameters::START;

pub fn grown(model: &Model, fleet: &Fleet, random: &mut Random) -> Solution {
    let nothing = Solution { routes: Vec::new(), unserved: model.tasks.indices().collect() };
    complete(model, nothing, fleet, random)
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
    let capacities: BTreeSet<i64> =
        problem.kinds.iter().map(|kind| kind.capacity.weight()).collect();
    if model.strategy.fleet == FleetRule::Fewest {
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
    let mut batch = START.vehicle_batch;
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
        let job = &group.tasks[task];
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
    let job = &string.group.tasks[task];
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
    let (mut frontier, pin) = (BinaryHeap::new(), string.group.tasks[seed].takers.pinned);
    let reach_out =
        |frontier: &mut BinaryHeap<_>, string: &SignedString, task: Symbol, distance: usize| {
            let near = string.group.near[task].iter().zip(1_usize..);
            // A vehicle takes on other work only once all that is pinned to it has had its turn.
            let is_wanted =
                |other: Symbol| pin.is_none() || string.group.tasks[other].takers.pinned == pin;
            let unserved =
                near.filter(|&(&other, _)| !string.links[other].is_placed() && is_wanted(other));
            frontier.extend(unserved.map(|(&other, rank)| Reverse((distance + rank, other))));
        };
    reach_out(&mut frontier, string, seed, 0_usize);
    let is_side_by_side = string.group.model.strategy.moves.grows_trips_side_by_side;
    let mut refused = Vec::new();
    loop {
        if let Some(Reverse((distance, task))) =
            frontier.pop().filter(|_| refused.len() < START.refusals_that_end_a_trip)
        {
            if string.links[task].is_placed() || refused.contains(&task) {
                continue;
            } else if serve(string, task, Openings::Barred, random) {
                reach_out(&mut frontier, string, task, distance);
                refused.clear();
            } else {
                refused.push(task);
            }
        } else if let Some(&next) = refused.first().filter(|_| is_side_by_side)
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
