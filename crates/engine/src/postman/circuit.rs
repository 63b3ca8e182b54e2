//! Chooses the direction of each task, and adds travel so that every junction is left as often as
//! it is reached. The result is optimal if the work is connected, and either all streets are
//! two-way or all tasks one-way.
//!
//! First a T-join gives every junction an even degree. A minimum-cost flow, in units of two drives
//! so that the degrees stay even, then decides which drives to reverse. Last, with the directions
//! fixed, a second flow chooses the balancing travel afresh.

use roundsman_base::Cancel;

use super::connection::connecting_roads;
use super::drive::{Drive, Purpose};
use crate::flows::{DualPrices, MinCostFlow, Relaxation, Road, t_join};
use crate::problem::{Problem, Sign};

/// The T-join weighs a road by its reduced cost, plus this share of its full cost.
const PLAIN_SHARE: f64 = 0.1;
/// The most attempts at choosing directions. Each is guided by the potentials of the earlier ones.
const MOST_ROUNDS: usize = 30;
/// The limit on attempts times tasks, so that only a small job makes several attempts.
const TASKS_IN_ALL_ROUNDS: usize = 20_000;

struct Circuit<'a> {
    problem: &'a Problem,
    relaxation: &'a Relaxation,
    /// The drives that must be made: first the hauls, then the tasks and the travel that connects
    /// them.
    needed: Vec<Drive>,
    haul_count: usize,
    stop: &'a Cancel,
}

/// Returns a balanced set of drives that serves every task and includes all `hauls`. Returns `None`
/// if `stop` is requested, or if some task cannot be connected to the rest.
pub fn circuit(
    problem: &Problem,
    relaxation: &Relaxation,
    hauls: Vec<Drive>,
    prices: &DualPrices,
    stop: &Cancel,
) -> Option<Vec<Drive>> {
    let (map, haul_count, mut needed) = (&relaxation.map, hauls.len(), hauls);
    let tasks = problem.tasks.indices();
    needed.extend(tasks.map(|task| Drive::serving(problem, relaxation, task, Sign::Plus)));
    let links: Vec<[usize; 2]> = needed.iter().map(|drive| drive.ends).collect();
    let connections = connecting_roads(map, &links);
    needed.extend(connections.into_iter().map(|road| Drive::along(&map.roads[road])));
    let circuit = Circuit { problem, relaxation, needed, haul_count, stop };

    let mut guide: Vec<f64> =
        prices.empty.iter().zip(&prices.full).map(|(empty, full)| (empty + full) / 2.0).collect();
    if circuit.needed[haul_count..].iter().all(|drive| circuit.turned(drive).is_none()) {
        return circuit.balanced(circuit.needed.clone(), guide).map(|(_, drives)| drives);
    }
    let mut best: Option<(f64, Vec<Drive>)> = None;
    for round in 0..(TASKS_IN_ALL_ROUNDS / problem.tasks.len()).clamp(1, MOST_ROUNDS) {
        let Some((drives, potentials)) = circuit.directed(&guide) else { break };
        for (mean, potential) in guide.iter_mut().zip(&potentials) {
            *mean += (potential - *mean) / (round + 3) as f64;
        }
        let found = best.into_iter().chain(circuit.balanced(drives, potentials));
        best = found.min_by(|one, other| one.0.total_cmp(&other.0));
    }
    best.map(|(_, drives)| drives)
}

impl Circuit<'_> {
    /// Returns `drive` in the opposite direction, or `None` if it cannot be reversed.
    fn turned(&self, drive: &Drive) -> Option<Drive> {
        match drive.purpose {
            Purpose::Serve(task, sign) if self.relaxation.tasks[task].is_two_way() => {
                Some(Drive::serving(self.problem, self.relaxation, task, sign.flipped()))
            }
            Purpose::Travel => self.relaxation.map.back(drive.ends).map(Drive::along),
            _ => None,
        }
    }

    /// Returns the needed drives in directions that are cheap to balance, and the potentials of the
    /// flow that chose them. `guide` is an estimate of those potentials.
    fn directed(&self, guide: &[f64]) -> Option<(Vec<Drive>, Vec<f64>)> {
        let mut drives = self.needed.clone();
        drives.extend(self.travel_for_parity(guide)?);
        let mut flow = self.imbalance(&drives, guide.to_vec());
        flow.surplus.iter_mut().for_each(|surplus| *surplus /= 2);
        let mut turns = Vec::new();
        for (index, drive) in drives.iter().enumerate().skip(self.haul_count) {
            if let Some(other) = self.turned(drive) {
                turns.push((index, other, flow.add_limited(other.ends, 0.0, 1)));
            }
        }
        flow.solve(usize::MAX, self.stop).then_some(())?;
        for (index, other, _) in turns.into_iter().filter(|&(.., arc)| flow.on(arc) > 0) {
            drives[index] = other;
        }
        drives.truncate(self.needed.len());
        Some((drives, flow.potentials))
    }

    /// Returns the travel that gives every junction an even degree, together with the needed
    /// drives.
    fn travel_for_parity(&self, guide: &[f64]) -> Option<Vec<Drive>> {
        let map = &self.relaxation.map;
        let is_odd = map.odd_junctions(self.needed.iter().map(|drive| drive.ends));
        let weight = |road: &Road| {
            let rise = guide[road.ends[1]] - guide[road.ends[0]];
            (road.cost - rise).max(0.0) + PLAIN_SHARE * road.cost
        };
        let weights: Vec<f64> = map.roads.iter().map(weight).collect();
        let roads = t_join(map, &weights, &is_odd, self.stop).ok()?;
        Some(roads.into_iter().map(|road| Drive::along(&map.roads[road])).collect())
    }

    /// Adds the cheapest travel that balances `drives`. Returns that travel's cost, and all drives.
    fn balanced(&self, mut drives: Vec<Drive>, potentials: Vec<f64>) -> Option<(f64, Vec<Drive>)> {
        let mut flow = self.imbalance(&drives, potentials);
        flow.solve(usize::MAX, self.stop).then_some(())?;
        let mut cost = 0.0;
        for (index, road) in self.relaxation.map.roads.iter().enumerate() {
            let times = flow.on(2 * index);
            cost += times as f64 * road.cost;
            drives.extend(std::iter::repeat_n(Drive::along(road), times as usize));
        }
        Some((cost, drives))
    }

    /// Sets up the minimum-cost flow that balances `drives`. Road `n` is its arc `2 * n`.
    fn imbalance(&self, drives: &[Drive], potentials: Vec<f64>) -> MinCostFlow {
        let mut flow = MinCostFlow::new(potentials);
        for road in &self.relaxation.map.roads {
            flow.add_road(road.ends, road.cost);
        }
        for drive in drives {
            flow.surplus[drive.ends[0]] -= 1;
            flow.surplus[drive.ends[1]] += 1;
        }
        flow
    }
}
