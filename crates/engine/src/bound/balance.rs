//! A lower bound on the travel that one-way tasks make unavoidable.
//!
//! A closed route leaves each junction as often as it arrives. Where the tasks leave a surplus of
//! arrivals, travel must carry it to junctions with a deficit, which is a minimum-cost flow. A
//! two-way task may be served in either direction, so it carries one unit of flow for free.

use roundsman_base::Cancel;

use crate::flows::{MinCostFlow, Relaxation, RelaxedTask};
use crate::problem::TaskId;

/// The flow's searches may reach `LEAST_STEPS` junctions, plus this many for each junction of the
/// map. The potentials prove a bound at every stage, so stopping early only weakens it.
const MOST_STEPS_PER_JUNCTION: usize = 8;
const LEAST_STEPS: usize = 800_000;

/// Returns the bound for `tasks`. `costs` holds the cost of each road.
pub fn bound(relaxation: &Relaxation, costs: &[f64], tasks: &[TaskId]) -> f64 {
    let count = relaxation.map.junctions();
    let mut flow = MinCostFlow::new(vec![0.0; count]);
    for (road, &cost) in relaxation.map.roads.iter().zip(costs) {
        flow.add_road(road.ends, cost);
    }
    let tasks = || tasks.iter().map(|&task| &relaxation.tasks[task]);
    for task in tasks() {
        let [from, to] = task.ends;
        if task.is_two_way() {
            flow.add_limited([from, to], 0.0, 1);
            flow.add_limited([to, from], 0.0, 1);
        } else {
            flow.surplus[from] -= 1;
            flow.surplus[to] += 1;
        }
    }
    flow.solve(LEAST_STEPS + MOST_STEPS_PER_JUNCTION * count, &Cancel::default());
    // Travel costs at least the potential that it gains, which equals what the tasks lose.
    let descent = |task: &RelaxedTask| {
        let fall = flow.potentials[task.ends[0]] - flow.potentials[task.ends[1]];
        if task.is_two_way() { -fall.abs() } else { fall }
    };
    tasks().map(descent).sum()
}
