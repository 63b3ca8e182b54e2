//! Builds a first solution, by cutting the work into areas if the strategy asks for them. Trips
//! that are only grown leave pockets between them, and each pocket would need a trip or a crew.

use index_vec::IndexVec;

use super::fleet_search::day_areas;
use super::start::{complete, fill, grown};
use super::{Construction, Fleet, Model};
use crate::bisection::equal_areas;
use crate::problem::{KindId, Route, Solution, TaskId};
use crate::solver::parameters::START;
use crate::solver::report::{Hindrance, Start};
use crate::solver::{Budget, Random};

/// How much each task counts for when the work is divided.
type Sizes = IndexVec<TaskId, f64>;

/// A first solution for the stated fleet, built as the strategy says. If the areas turn out to be
/// of no use, the trips are grown instead, and the reason is returned too. Only areas of one day
/// may break limits.
pub fn constructed(
    model: &Model,
    budget: &Budget,
    random: &mut Random,
) -> (Solution, Start, Option<Hindrance>) {
    let fleet = &Fleet::stated(model.problem);
    let (start, (solution, hindrance)) = match model.strategy.construction {
        Construction::GrownTrips => (Start::GrownTrips, (grown(model, fleet, random), None)),
        Construction::AreasOfEqualWork => {
            (Start::AreasOfEqualWork, of_equal_work(model, fleet, random))
        }
        Construction::AreasOfOneLoad(kind) => {
            (Start::AreasOfOneLoad, of_one_load(model, kind, fleet, random))
        }
        Construction::AreasOfOneDay => match day_areas::of_one_day(model, budget, random) {
            Ok(solution) => (Start::AreasOfOneDay, (solution, None)),
            Err(hindrance) => (Start::GrownTrips, (grown(model, fleet, random), Some(hindrance))),
        },
    };
    (solution, if hindrance.is_some() { Start::GrownTrips } else { start }, hindrance)
}

/// A solution built from areas, or one of grown trips with the reason why areas were not used.
type Built = (Solution, Option<Hindrance>);

fn better_of<K: Ord>(
    by_areas: Solution,
    grown: Solution,
    badness: impl Fn(&Solution) -> K,
) -> Built {
    if badness(&grown) < badness(&by_areas) {
        (grown, Some(Hindrance::NoBetter))
    } else {
        (by_areas, None)
    }
}

/// Gives each vehicle one area, all with the same time of service.
fn of_equal_work(model: &Model, fleet: &Fleet, random: &mut Random) -> Built {
    let nothing = Solution { routes: Vec::new(), unserved: model.tasks.indices().collect() };
    let vehicles = match fleet.size() {
        Some(size) => fleet.idle_routes(model.problem, &nothing, size.min(model.tasks.len())),
        None => grown(model, fleet, random).routes,
    };
    let kinds: Vec<KindId> = vehicles.iter().map(|route| route.kind).collect();
    let sizes = model.problem.tasks.iter().map(|task| task.plus.duration.as_f64()).collect();
    let by_areas = complete(model, filled(model, &kinds, &sizes, random), fleet, random);
    if by_areas.unserved.is_empty() {
        return (by_areas, None);
    }
    let penalty = |each: &Solution| model.unserved_penalty(&each.unserved);
    better_of(by_areas, grown(model, fleet, random), penalty)
}

/// Cuts the work into areas that each nearly fill one vehicle of `kind`.
fn of_one_load(model: &Model, kind: KindId, fleet: &Fleet, random: &mut Random) -> Built {
    let capacity = model.problem.kinds[kind].capacity;
    let sizes: Sizes = model.problem.tasks.iter().map(|task| task.load.fills(capacity)).collect();
    let count = (sizes.iter().sum::<f64>() / START.fullest_area).ceil() as usize;
    let by_areas =
        complete(model, filled(model, &vec![kind; count], &sizes, random), fleet, random);
    if count >= START.many_areas && by_areas.routes.len() <= count + count / START.many_areas {
        return (by_areas, None);
    }
    better_of(by_areas, grown(model, fleet, random), |each| each.routes.len())
}

/// Cuts the work into one area for each of `kinds`, and lets that vehicle serve what it can of it.
fn filled(model: &Model, kinds: &[KindId], sizes: &Sizes, random: &mut Random) -> Solution {
    let (mut solution, tasks) = (Solution::default(), model.tasks.indices().collect());
    if kinds.is_empty() {
        return Solution { unserved: tasks, ..solution };
    }
    let position = |&task: &TaskId| model.problem.tasks[task].position;
    let areas = equal_areas(tasks, kinds.len(), position, |&task| sizes[task]);
    for (area, &kind) in areas.into_iter().zip(kinds) {
        let routes = vec![Route::new(kind, Vec::new())];
        solution.absorb(fill(model, &Solution { routes, unserved: area }, random));
    }
    solution
}
