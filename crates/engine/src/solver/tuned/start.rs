//! Builds and completes solutions by cheapest insertion. Each trip starts at the farthest unserved
//! task and grows outwards until it is full, so trips are compact. Only `routed_whole` and
//! `absorbed` may break limits.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use roundsman_base::Time;

use super::kinds::move_to_best_depots;
use super::moves::{Openings, best_insertion};
use super::{
    Aims, Fleet, FleetRule, Group, Model, PenaltyManager, SearchTask, SignedString, Symbol,
};
use crate::problem::{PoolId, Solution, TaskId, VehicleKind};
use crate::solver::Random;
use crate::solver::parameters::{FLEET, START};
use crate::solver::unloadings::place_unloadings;

/// A first solution of grown trips, built from nothing.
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
    let mut batch = first_batch(model, &solution.unserved);
    while !solution.unserved.is_empty() {
        let unserved = solution.unserved.len();
        let idle = fleet.idle_routes(model.problem, &solution, batch);
        solution.routes.extend(idle);
        solution = fill(model, &solution, random);
        if solution.unserved.len() == unserved {
            // An insertion's times are an estimate, so a task may have been drawn to a route that
            // turned out too full for it. Such a task gets its chance with the idle vehicles alone.
            let routes = fleet.idle_routes(model.problem, &solution, batch);
            let apart = Solution { routes, unserved: std::mem::take(&mut solution.unserved) };
            solution.absorb(fill(model, &apart, random));
        }
        if solution.unserved.len() == unserved {
            break;
        }
        batch *= 2;
    }
    solution
}

/// How many idle vehicles to offer at first. Scattered tasks would take one each, so where vehicles
/// are to be few, only as many are offered as the work can fill.
fn first_batch(model: &Model, unserved: &[TaskId]) -> usize {
    let problem = model.problem;
    let longest_day = problem.kinds.iter().filter_map(VehicleKind::most_work).max();
    let Some(day) = longest_day.filter(|_| model.strategy.fleet.is_searched()) else {
        return START.vehicle_batch;
    };
    let service: Time = unserved.iter().map(|&task| problem.tasks[task].plus.duration).sum();
    (START.day_over_service * service.as_f64() / day.as_f64().max(1.0)) as usize + 1
}

/// Inserts as many of the unserved tasks of `share` as its routes can take within their limits.
pub fn fill(model: &Model, share: &Solution, random: &mut Random) -> Solution {
    fill_under(PenaltyManager::forbidding(), model, share, random)
}

/// Like `fill`, but the routes may run past their shifts.
pub fn routed_whole(model: &Model, share: &Solution, random: &mut Random) -> Solution {
    fill_under(PenaltyManager::forbidding().without_shift(), model, share, random)
}

/// Lets the routes of `share` take in the unserved tasks around them, within their limits.
pub fn grown_around(model: &Model, share: &Solution, random: &mut Random) -> Solution {
    if share.routes.is_empty() {
        return share.clone();
    }
    let group = Group::new(model, share);
    let mut string =
        SignedString::new(&group, share, PenaltyManager::forbidding(), Aims::default());
    for route in &share.routes {
        if let Some(task) = route.tasks().nth(route.tasks().count() / 2) {
            grow_from(&mut string, group.symbol(task), None, random);
        }
    }
    string.solution()
}

/// Hands each unserved task to a route beside it, even if that breaks the route's limits. It works
/// inwards from the routes around, so that each takes a piece that adjoins its own area. A task
/// stays unserved if no route can take it for less than its penalty.
pub fn absorbed(model: &Model, solution: &Solution, random: &mut Random) -> Solution {
    let group = Group::new(model, solution);
    let penalties = PenaltyManager::new(model).with_soft_shift(Time::ZERO).for_absorbing();
    let mut string = SignedString::new(&group, solution, penalties, Aims::new(model, solution));
    let mut waiting: Vec<Symbol> =
        solution.unserved.iter().map(|&task| group.symbol(task)).collect();
    while !waiting.is_empty() {
        let nearness = |&task: &Symbol| {
            group.near[task].iter().position(|&other| string.nodes[other].is_placed())
        };
        waiting.sort_by_cached_key(|task| Reverse(nearness(task).unwrap_or(usize::MAX)));
        for task in waiting.split_off(waiting.len() * 9 / 10) {
            serve(&mut string, task, Openings::Trips, random);
        }
    }
    let mut absorbed = string.solution();
    for route in &mut absorbed.routes {
        if model.problem.evaluate(route).excess.load.fills(model.problem.kinds[route.kind].capacity)
            > FLEET.overload_for_a_trip
        {
            place_unloadings(model.problem, route);
        }
    }
    absorbed
}

fn fill_under(
    penalties: PenaltyManager,
    model: &Model,
    share: &Solution,
    random: &mut Random,
) -> Solution {
    let group = Group::new(model, share);
    let mut string = SignedString::new(&group, share, penalties, Aims::default());
    let mut seeds: Vec<Symbol> = share.unserved.iter().map(|&task| group.symbol(task)).collect();
    seeds.sort_by_key(|&task| {
        let SearchTask { takers, window, round_trip, .. } = group.tasks[task];
        (takers.pinned.is_none(), window.map(|window| window.closes), Reverse(round_trip))
    });
    for seed in seeds {
        if !string.nodes[seed].is_placed() && serve(&mut string, seed, Openings::Allowed, random) {
            // Growth from a pinned task takes only tasks with the same pin, so that other work does
            // not crowd them out.
            grow_from(&mut string, seed, group.tasks[seed].takers.pinned, random);
        }
    }
    string.solution()
}

/// Inserts `task` at its cheapest place that the penalties allow. Returns whether there was one.
fn serve(string: &mut SignedString, task: Symbol, openings: Openings, random: &mut Random) -> bool {
    let figures = &string.group.tasks[task];
    let ceiling =
        if openings == Openings::Barred { figures.round_trip } else { figures.unserved_penalty };
    let Some(insertion) = best_insertion(string, task, ceiling.as_f64(), &[], openings, random)
    else {
        return false;
    };
    insertion.apply(string);
    // An insertion's times are an estimate where it moves the break, so check.
    string.accept_if_below(figures.unserved_penalty.as_f64())
}

/// Inserts the unserved tasks around `seed`, nearest first, until too many in a row do not fit.
/// With a `pin`, it takes only the tasks that are pinned to that pool.
fn grow_from(string: &mut SignedString, seed: Symbol, pin: Option<PoolId>, random: &mut Random) {
    let mut frontier = BinaryHeap::new();
    let reach_out =
        |frontier: &mut BinaryHeap<_>, string: &SignedString, task: Symbol, distance: usize| {
            let near = string.group.near[task].iter().zip(1_usize..);
            let is_wanted =
                |other: Symbol| pin.is_none() || string.group.tasks[other].takers.pinned == pin;
            let unserved =
                near.filter(|&(&other, _)| !string.nodes[other].is_placed() && is_wanted(other));
            frontier.extend(unserved.map(|(&other, rank)| Reverse((distance + rank, other))));
        };
    reach_out(&mut frontier, string, seed, 0_usize);
    let is_side_by_side = string.group.model.strategy.moves.grows_trips_side_by_side;
    let mut refused = Vec::new();
    loop {
        if let Some(Reverse((distance, task))) =
            frontier.pop().filter(|_| refused.len() < START.refusals_that_end_a_trip)
        {
            if string.nodes[task].is_placed() || refused.contains(&task) {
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
