//! The first solution. Each trip starts at the farthest unserved task and grows outwards from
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
use crate::problem::{KindId, Problem, Route, Sign, Solution, TaskId};
use crate::solver::Random;

/// A trip stops growing when this many tasks in a row have not fitted.
const PATIENCE: usize = 12;
/// Vehicles are added this many at a time at first, which keeps the list of idle ones short.
const VEHICLE_BATCH: usize = 64;

/// Areas of one load each are cut this full, which leaves the search room to move.
const FULLEST_AREA: f64 = 0.985;
/// With fewer, a plan that grows may save a vehicle, and is quick to try.
const MANY_AREAS: usize = 50;

/// How much a task counts for when the work is divided.
type Size<'a> = &'a dyn Fn(TaskId) -> f64;

pub fn first_solution(model: &Model, fleet: &Fleet, random: &mut Random) -> Solution {
    let nothing = Solution { routes: Vec::new(), unserved: model.jobs.indices().collect() };
    let goals = model.problem.goals;
    let plain = |random: &mut Random| complete(model, nothing.clone(), fleet, random);
    if goals.balance || goals.compact {
        let vehicles = match fleet.size() {
            Some(size) => fleet.idle_routes(model.problem, &nothing, size.min(model.jobs.len())),
            None => plain(random).routes,
        };
        let duration = |task: TaskId| model.jobs[task].traversal(Sign::Plus).duration.as_f64();
        let by_areas = in_areas(model, &vehicles, &duration, fleet, random);
        if by_areas.unserved.is_empty() {
            return by_areas;
        }
        std::cmp::min_by_key(by_areas, plain(random), |each| model.unserved_penalty(&each.unserved))
    } else if let Some(kind) = kind_of_single_loads(model.problem, fleet) {
        // Trips that grow leave pockets between them, each of which would keep a crew.
        let fill = |task: TaskId| model.jobs[task].load.fills(model.problem.kinds[kind].capacity);
        let loads: f64 = model.jobs.indices().map(fill).sum();
        let vehicles =
            vec![Route { kind, stops: Vec::new() }; (loads / FULLEST_AREA).ceil() as usize];
        let by_areas = in_areas(model, &vehicles, &fill, fleet, random);
        if by_areas.routes.len() >= MANY_AREAS
            && by_areas.routes.len() <= vehicles.len() + vehicles.len() / MANY_AREAS
        {
            return by_areas;
        }
        std::cmp::min_by_key(by_areas, plain(random), |each| each.routes.len())
    } else {
        plain(random)
    }
}

/// The one kind of vehicle, if each load has a crew of its own and nothing else limits it.
fn kind_of_single_loads(problem: &Problem, fleet: &Fleet) -> Option<KindId> {
    let is_open = problem.goals.crew && fleet.size().is_none() && !problem.has_clock();
    problem.only_kind().filter(|&kind| is_open && !problem.kinds[kind].reloads)
}

/// Each of `vehicles` gets an area, and all areas have the same `size`.
fn in_areas(
    model: &Model,
    vehicles: &[Route],
    size: Size,
    fleet: &Fleet,
    random: &mut Random,
) -> Solution {
    let (mut solution, tasks) = (Solution::default(), model.jobs.indices().collect());
    if vehicles.is_empty() {
        return complete(model, Solution { unserved: tasks, ..solution }, fleet, random);
    }
    for (area, route) in areas(model, tasks, size, vehicles.len()).into_iter().zip(vehicles) {
        let routes = vec![Route { kind: route.kind, stops: Vec::new() }];
        solution.absorb(fill(model, &Solution { routes, unserved: area }, random));
    }
    complete(model, solution, fleet, random)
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
fn call_out(model: &Model, mut solution: Solution, fleet: &Fleet, random: &mut Random) -> Solution {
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

fn fill(model: &Model, share: &Solution, random: &mut Random) -> Solution {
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
    let mut frontier = BinaryHeap::new();
    let reach_out =
        |frontier: &mut BinaryHeap<_>, string: &SignedString, task: Symbol, distance: usize| {
            let near = string.group.near[task].iter().zip(1_usize..);
            let unserved = near.filter(|&(&other, _)| !string.links[other].is_placed());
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

/// Halves the tasks across their longer side, again and again, into `count` areas of equal size.
fn areas(model: &Model, mut tasks: Vec<TaskId>, size: Size, count: usize) -> Vec<Vec<TaskId>> {
    if count <= 1 {
        return vec![tasks];
    }
    let extent = |&axis: &usize| {
        let values = || tasks.iter().map(|&task| model.problem.tasks[task].position[axis]);
        values().max().unwrap_or(0) - values().min().unwrap_or(0)
    };
    let axis = std::cmp::max_by_key(0, 1, extent);
    tasks.sort_by_key(|&task| model.problem.tasks[task].position[axis]);
    let whole: f64 = tasks.iter().copied().map(size).sum();
    let mut left = whole * (count / 2) as f64 / count as f64;
    let is_beyond = |&task: &TaskId| {
        left -= size(task);
        left < -size(task) / 2.0
    };
    let rest = tasks.split_off(tasks.iter().position(is_beyond).unwrap_or(0));
    let mut all = areas(model, tasks, size, count / 2);
    all.extend(areas(model, rest, size, count - count / 2));
    all
}
