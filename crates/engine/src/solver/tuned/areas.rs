//! The first solution, for which the work is cut into areas wherever those are wanted. Trips that
//! only grow leave pockets between them, and each pocket would keep a trip or a crew.

use index_vec::IndexVec;
use roundsman_base::units::Time;

use super::fleet::Fleet;
use super::model::Model;
use super::start::{complete, fill, grown};
use crate::bisection::longer_axis;
use crate::problem::{KindId, Problem, Route, Solution, Task, TaskId};
use crate::solver::Random;

/// Areas of one load each are cut this full, which leaves the search room to move.
const FULLEST_AREA: f64 = 0.985;
/// With fewer areas, a solution that grows may save a vehicle, and is quick to try.
const MANY_AREAS: usize = 50;
/// A search soon rids a smaller fleet of its pockets.
const FEWEST_DAYS: usize = 10;
/// A first guess at the travel within an area, as a share of the service.
const TRAVEL_SHARE: f64 = 0.3;
/// Days are cut again, and smaller, while they leave more than this share of the work out.
const MOST_LEFT_OUT: f64 = 0.02;
const MOST_CUTS: usize = 4;

/// How much each task counts for when the work is divided.
type Sizes = IndexVec<TaskId, f64>;

pub fn first_solution(model: &Model, fleet: &Fleet, random: &mut Random) -> Solution {
    let (problem, goals) = (model.problem, model.problem.goals);
    let kind = problem.only_kind().filter(|_| goals.crew && !problem.has_pins());
    let has_posted_hours = problem.has_task_windows();
    match kind.map(|kind| (kind, problem.kinds[kind].shift)) {
        _ if goals.has_aims() => of_equal_work(model, fleet, random),
        Some((kind, Some(shift))) if !has_posted_hours => {
            of_one_day(model, kind, shift, fleet, random)
        }
        Some((kind, None))
            if !has_posted_hours && !problem.kinds[kind].reloads && fleet.size().is_none() =>
        {
            of_one_load(model, kind, fleet, random)
        }
        _ => grown(model, fleet, random),
    }
}

fn of_equal_work(model: &Model, fleet: &Fleet, random: &mut Random) -> Solution {
    let nothing = Solution { routes: Vec::new(), unserved: model.jobs.indices().collect() };
    let vehicles = match fleet.size() {
        Some(size) => fleet.idle_routes(model.problem, &nothing, size.min(model.jobs.len())),
        None => grown(model, fleet, random).routes,
    };
    let kinds: Vec<KindId> = vehicles.iter().map(|route| route.kind).collect();
    let sizes = model.problem.tasks.iter().map(|task| task.plus.duration.as_f64()).collect();
    let by_areas = complete(model, filled(model, &kinds, &sizes, random), fleet, random);
    if by_areas.unserved.is_empty() {
        return by_areas;
    }
    let penalty = |each: &Solution| model.unserved_penalty(&each.unserved);
    std::cmp::min_by_key(by_areas, grown(model, fleet, random), penalty)
}

fn of_one_load(model: &Model, kind: KindId, fleet: &Fleet, random: &mut Random) -> Solution {
    let capacity = model.problem.kinds[kind].capacity;
    let sizes: Sizes = model.problem.tasks.iter().map(|task| task.load.fills(capacity)).collect();
    let count = (sizes.iter().sum::<f64>() / FULLEST_AREA).ceil() as usize;
    let by_areas =
        complete(model, filled(model, &vec![kind; count], &sizes, random), fleet, random);
    if count >= MANY_AREAS && by_areas.routes.len() <= count + count / MANY_AREAS {
        return by_areas;
    }
    std::cmp::min_by_key(by_areas, grown(model, fleet, random), |each| each.routes.len())
}

fn of_one_day(
    model: &Model,
    kind: KindId,
    shift: Time,
    fleet: &Fleet,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let sizes: Sizes =
        problem.tasks.iter().map(|task| share_of_a_day(problem, kind, shift, task)).collect();
    let whole: f64 = sizes.iter().sum();
    let (mut days, mut solution) = (whole, None);
    for _ in 0..MOST_CUTS {
        let count = (days.ceil() as usize).min(fleet.size().unwrap_or(usize::MAX));
        if count < FEWEST_DAYS {
            break;
        }
        let cut = solution.insert(filled(model, &vec![kind; count], &sizes, random));
        let left_out = cut.unserved.iter().map(|&task| sizes[task]).sum::<f64>() / whole;
        if left_out <= MOST_LEFT_OUT || fleet.size() == Some(count) {
            break;
        }
        days *= 1.0 + left_out;
    }
    match solution {
        Some(solution) => complete(model, solution, fleet, random),
        None => grown(model, fleet, random),
    }
}

/// Roughly. A day has one haul whatever it carries, and more for a heavy load.
fn share_of_a_day(problem: &Problem, kind: KindId, shift: Time, task: &Task) -> f64 {
    let vehicle = &problem.kinds[kind];
    let haul = problem.homeward(kind, task.plus.end).time().min(shift);
    let loads = task.load.fills(vehicle.capacity);
    let work = (1.0 + TRAVEL_SHARE) * task.plus.duration.as_f64() + loads * haul.as_f64();
    let pause = vehicle.route_duration(shift) - shift;
    let by_time = (work / (shift - pause - haul).as_f64().max(shift.as_f64() / 4.0)).min(1.0);
    if vehicle.reloads { by_time } else { by_time.max(loads / FULLEST_AREA) }
}

/// A vehicle of each of `kinds` serves what it can of an area of its own.
fn filled(model: &Model, kinds: &[KindId], sizes: &Sizes, random: &mut Random) -> Solution {
    let (mut solution, tasks) = (Solution::default(), model.jobs.indices().collect());
    if kinds.is_empty() {
        return Solution { unserved: tasks, ..solution };
    }
    for (area, &kind) in divided(model, tasks, sizes, kinds.len()).into_iter().zip(kinds) {
        let routes = vec![Route::new(kind, Vec::new())];
        solution.absorb(fill(model, &Solution { routes, unserved: area }, random));
    }
    solution
}

/// Halves the tasks across their longer side, again and again, into `count` areas of equal size.
fn divided(model: &Model, mut tasks: Vec<TaskId>, sizes: &Sizes, count: usize) -> Vec<Vec<TaskId>> {
    if count <= 1 {
        return vec![tasks];
    }
    let axis = longer_axis(tasks.iter().map(|&task| model.problem.tasks[task].position));
    tasks.sort_by_key(|&task| model.problem.tasks[task].position[axis]);
    let whole: f64 = tasks.iter().map(|&task| sizes[task]).sum();
    let mut left = whole * (count / 2) as f64 / count as f64;
    let is_beyond = |&task: &TaskId| {
        left -= sizes[task];
        left < -sizes[task] / 2.0
    };
    let rest = tasks.split_off(tasks.iter().position(is_beyond).unwrap_or(0));
    let mut all = divided(model, tasks, sizes, count / 2);
    all.extend(divided(model, rest, sizes, count - count / 2));
    all
}
