//! A first solution for a large fleet: the work is cut into areas of one day each.
//!
//! Work that needs a particular vehicle is placed first. The rest is cut and routed twice: first by
//! a rough guess of how long it takes, and then by the hours that the first routes have measured.

use index_vec::{IndexVec, index_vec};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use roundsman_base::Time;

use super::day::{Day, price_of_a_day};
use crate::bisection::weighted_areas;
use crate::problem::{KindId, PoolId, Problem, Route, Solution, Stop, TaskId};
use crate::solver::parameters::{FLEET, START};
use crate::solver::report::Hindrance;
use crate::solver::tuned::kinds::move_to_best_depots;
use crate::solver::tuned::start::{absorbed, complete, grown_around, routed_whole};
use crate::solver::tuned::{Fleet, FleetRule, Model};
use crate::solver::{Budget, Random};

/// The share of a day of the main kind of vehicle that each task takes.
type Sizes = IndexVec<TaskId, f64>;

/// A pool of vehicles that can be given areas.
#[derive(Clone, Copy)]
struct Offer {
    /// The first kind of the pool.
    kind: KindId,
    /// A rough count of the days that all the work would take these vehicles.
    days: f64,
}

/// The routes may run over their shifts, since a search will shorten them, and may include relief
/// crews. The error says why the work cannot be cut into days.
pub fn of_one_day(
    model: &Model,
    budget: &Budget,
    random: &mut Random,
) -> Result<Solution, Hindrance> {
    let (problem, fleet) = (model.problem, Fleet::stated(model.problem));
    let offers = offers(model);
    let main = main_offer(model, &offers).ok_or(Hindrance::Pins)?;
    // A vehicle with no shift has no day to cut the work by.
    let has_a_day = |offer: &Offer| problem.kinds[offer.kind].shift.is_some();
    if !offers.iter().all(has_a_day) {
        return Err(Hindrance::NoShift);
    } else if main.days < START.fewest_days as f64 {
        return Err(Hindrance::SmallJob);
    }
    let is_common = |&task: &TaskId| model.tasks[task].can_go_to(&problem.kinds[main.kind]);
    let (common, rare) = model.tasks.indices().partition(is_common);
    let mut solution =
        complete(model, Solution { routes: Vec::new(), unserved: rare }, &fleet, random);
    let left_out = std::mem::replace(&mut solution.unserved, common);
    solution = grown_around(model, &solution, random);
    let rest = std::mem::replace(&mut solution.unserved, left_out);

    let mut sizes: Sizes = index_vec![0.0; model.tasks.len()];
    rest.iter().for_each(|&task| sizes[task] = rough_size(problem, main.kind, task));
    let count = (sizes.iter().sum::<f64>().ceil() as usize).max(1);
    let trial = routed(model, &rest, &sizes, &vec![(main.kind, 1.0); count], random);
    if budget.is_cancelled() {
        solution.absorb(trial);
        return Ok(solution);
    }
    let effort = model.effort_on_whole_days(budget);
    let saving = FLEET.saving_from_greedy * effort / (effort + FLEET.effort_for_half_the_saving);
    let days: Vec<Day> =
        trial.routes.iter().map(|route| Day::of(problem, route).with_saving(saving)).collect();
    let share_of_a_day = |day: &Day, kind: KindId| day.productive / day.most(&problem.kinds[kind]);
    for (route, day) in trial.routes.iter().zip(&days) {
        let guessed: f64 = route.tasks().map(|task| sizes[task]).sum();
        let correction = share_of_a_day(day, main.kind) / guessed.max(1e-9);
        route.tasks().for_each(|task| sizes[task] *= correction);
    }

    let days_for = |kind: KindId| days.iter().map(|day| share_of_a_day(day, kind)).sum::<f64>();
    let mut needed = sizes.iter().sum::<f64>() / (1.0 - FLEET.reserve);
    let mut vehicles = Vec::new();
    let idle = fleet.left_after(problem, &solution).expect("only stated vehicles are out");
    for offer in &offers {
        let (pool, worth) =
            (problem.kinds[offer.kind].pool, days_for(main.kind) / days_for(offer.kind));
        let wanted = (0..).take_while(|&used| idle.has_more_than(used, pool));
        for _ in wanted.take((needed / worth).ceil().max(0.0) as usize) {
            vehicles.push((offer.kind, worth));
            needed -= worth;
        }
    }
    // A stated fleet that falls only just short is given the chance to do everything.
    if needed > FLEET.hope * vehicles.len() as f64 {
        vehicles.extend(vec![(main.kind, 1.0); needed.ceil() as usize]);
    }
    solution.absorb(routed(model, &rest, &sizes, &vehicles, random));
    Ok(absorbed(model, &solution, random))
}

/// The pools that are not reserved for pinned tasks, the best first: the one that needs the
/// fewest days, or the least money.
fn offers(model: &Model) -> Vec<Offer> {
    let problem = model.problem;
    let sample: Vec<TaskId> =
        model.tasks.indices().step_by(model.tasks.len() / 2_000 + 1).collect();
    let offer = |pool: PoolId| {
        let kind = problem.kinds_in(pool).next()?;
        let possible =
            sample.iter().filter(|&&task| model.tasks[task].can_go_to(&problem.kinds[kind]));
        let sizes: Vec<f64> = possible.map(|&task| rough_size(problem, kind, task)).collect();
        // Dividing by the share that it can serve puts a vehicle that reaches less further back.
        let reach = sizes.len() as f64 / sample.len() as f64;
        let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
        (reach > 0.0).then(|| Offer { kind, days: mean * model.tasks.len() as f64 / reach })
    };
    let pools = (0..problem.pool_count()).map(PoolId::new);
    let mut offers: Vec<Offer> =
        pools.filter(|&pool| !model.has_pins_to[pool]).filter_map(offer).collect();
    let price = |offer: &Offer| match (model.strategy.fleet, &problem.kinds[offer.kind]) {
        (FleetRule::Cheapest, kind) => {
            offer.days * price_of_a_day(kind, kind.most_work().unwrap_or(Time::DAY))
        }
        _ => offer.days,
    };
    offers.sort_by(|one, other| price(one).total_cmp(&price(other)));
    offers
}

/// The offer that will do most of the work, if the best offers are used up first.
fn main_offer(model: &Model, offers: &[Offer]) -> Option<Offer> {
    let mut left: f64 = 1.0;
    let share_done = |&offer: &Offer| {
        let count = model.problem.kinds[offer.kind].count;
        let done = count.map_or(left, |count| left.min(count as f64 / offer.days));
        left -= done;
        (done, offer)
    };
    let most = offers.iter().map(share_done).min_by(|one, other| other.0.total_cmp(&one.0));
    most.map(|(_, offer)| offer)
}

/// Guesses the share of one vehicle's day that `task` takes. Every day has one drive home from the
/// work, and each full load adds another.
fn rough_size(problem: &Problem, kind: KindId, task: TaskId) -> f64 {
    let (task, vehicle) = (&problem.tasks[task], &problem.kinds[kind]);
    let loads = task.load.fills(vehicle.capacity);
    let by_load = if vehicle.reloads { 0.0 } else { loads / START.fullest_area };
    let most_work = vehicle.most_work().unwrap_or(Time::FOREVER).as_f64();
    let haul = problem.homeward(kind, task.plus.end).time().as_f64().min(0.75 * most_work);
    let work = (1.0 + START.travel_share) * task.plus.duration.as_f64() + loads * haul;
    (work / (most_work - haul)).min(1.0).max(by_load)
}

/// Cuts `tasks` into one area for each of `vehicles`, and routes each from its best depot. A
/// vehicle comes with the days of the main kind that its own day is worth.
fn routed(
    model: &Model,
    tasks: &[TaskId],
    sizes: &Sizes,
    vehicles: &[(KindId, f64)],
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let weights: Vec<f64> = vehicles.iter().map(|&(_, worth)| worth).collect();
    let position = |&task: &TaskId| problem.tasks[task].position;
    let areas = weighted_areas(tasks.to_vec(), &weights, position, |&task| sizes[task]);
    let seeds: Vec<u64> = areas.iter().map(|_| random.random()).collect();
    let route_area = |((area, seed), &(kind, _)): ((Vec<TaskId>, u64), &(KindId, f64))| {
        // The depot is chosen on one task, so that the route is built from the right side.
        let sample =
            area.get(area.len() / 2).map(|&task| Stop::Serve(task, problem.tasks[task].signs()[0]));
        let mut share =
            Solution { routes: vec![Route::new(kind, Vec::from_iter(sample))], unserved: area };
        move_to_best_depots(problem, &mut share);
        share.routes[0].stops.clear();
        routed_whole(model, &share, &mut Random::seed_from_u64(seed))
    };
    let shares: Vec<Solution> =
        areas.into_par_iter().zip(seeds).zip(vehicles).map(route_area).collect();
    let mut solution = Solution::default();
    shares.into_iter().for_each(|share| solution.absorb(share));
    solution
}
