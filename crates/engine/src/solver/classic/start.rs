//! The classic annealer's first solution: a random assignment of tasks that fits the capacities.

use rand::RngExt;
use rand::seq::SliceRandom;
use roundsman_base::Load;

use super::Random;
use crate::problem::{Problem, Stop, TaskId, VehicleKind};
use crate::solver::SolverFault;

/// The number of packings that are tried before the fleet is reported as too small.
const ATTEMPTS: usize = 200;

/// Returns a list of stops for each vehicle. Some lists may be empty.
pub fn random_routes(
    problem: &Problem,
    kind: &VehicleKind,
    random: &mut Random,
) -> Result<Vec<Vec<Stop>>, SolverFault> {
    let total: Load = problem.tasks.iter().map(|task| task.load).sum();
    let least = (total.fills(kind.capacity).ceil() as usize).max(1);
    // Without a stated fleet, leave the search some room.
    let fleet = kind.count.unwrap_or(least + least.div_ceil(10)).min(problem.tasks.len());

    let mut packed = pack(problem, kind.capacity, fleet, false, random);
    for _ in 0..ATTEMPTS {
        if packed.len() <= fleet || kind.count.is_none() {
            return Ok(packed.into_iter().map(|tasks| signed(problem, tasks, random)).collect());
        }
        let tight = pack(problem, kind.capacity, fleet, true, random);
        packed = std::cmp::min_by_key(packed, tight, Vec::len);
    }
    let enough = packed.len();
    Err(SolverFault::FleetTooSmall {
        stated: fleet,
        least,
        enough,
        is_classic: true,
        has_types: false,
    })
}

/// Packs the tasks into `fleet` vehicles, adding more if they do not fit. With `tightly` this is
/// first-fit decreasing with some noise. Otherwise each task tries a random vehicle first.
fn pack(
    problem: &Problem,
    capacity: Load,
    fleet: usize,
    tightly: bool,
    random: &mut Random,
) -> Vec<Vec<TaskId>> {
    let mut tasks: Vec<TaskId> = problem.tasks.indices().collect();
    tasks.shuffle(random);
    if tightly {
        let roughly = |task: &TaskId| problem.tasks[*task].load.fills(capacity);
        tasks.sort_by_cached_key(|task| {
            (-1e9 * roughly(task) * random.random_range(0.7..1.0)) as i64
        });
    }
    let mut vehicles = vec![(Load::ZERO, Vec::new()); fleet];
    for task in tasks {
        let load = problem.tasks[task].load;
        let first = if tightly { 0 } else { random.random_range(0..vehicles.len()) };
        let mut in_turn = (first..vehicles.len()).chain(0..first);
        match in_turn.find(|&vehicle| (vehicles[vehicle].0 + load).fits(capacity)) {
            Some(vehicle) => {
                vehicles[vehicle].0 += load;
                vehicles[vehicle].1.push(task);
            }
            None => vehicles.push((load, vec![task])),
        }
    }
    vehicles.into_iter().map(|(_, tasks)| tasks).collect()
}

/// Shuffles `tasks`, and gives each a random direction.
fn signed(problem: &Problem, mut tasks: Vec<TaskId>, random: &mut Random) -> Vec<Stop> {
    tasks.shuffle(random);
    let with_sign = |task: TaskId| {
        let signs = problem.tasks[task].signs();
        Stop::Serve(task, signs[random.random_range(0..signs.len())])
    };
    tasks.into_iter().map(with_sign).collect()
}
