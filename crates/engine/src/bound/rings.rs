//! A lower bound on the travel that the vehicles' capacity makes unavoidable.
//!
//! A *ring* is the cut at a given distance from the nearest depot or tip. If the work beyond a ring
//! needs k trips, the ring is crossed at least 2k times. Serving the tasks that cross it supplies
//! only some of those crossings, and the rest are travel.

use roundsman_base::Load;

use crate::flows::{Relaxation, Road};
use crate::problem::TaskId;

/// Returns the bound, and the reduced cost of each road: the part that the bound has not counted.
pub fn bound(relaxation: &Relaxation, tasks: &[TaskId]) -> (f64, Vec<f64>) {
    // Directions are ignored, so that no road costs less than the rings that it crosses.
    let distances = relaxation.map.search(relaxation.bases(), None).distances;
    // Each task's near and far end: the distance, the change in crossings, the load passed.
    let mut events: Vec<(f64, i64, Load)> = Vec::new();
    for task in tasks.iter().map(|&task| &relaxation.tasks[task]) {
        let [one, other] = task.ends.map(|end| distances[end]);
        events.extend([(one.min(other), 1, Load::ZERO), (one.max(other), -1, task.load)]);
    }
    events.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut beyond: Load = events.iter().map(|&(.., load)| load).sum();
    let (mut bound, mut radius, mut crossing) = (0.0, 0.0, 0);
    // Each radius, with the total width of the rings inside it that add to the bound.
    let mut used = vec![(0.0, 0.0)];
    for (next, change, load) in events.into_iter().filter(|(at, ..)| at.is_finite()) {
        let lacking = (2 * relaxation.trips_for(beyond) as i64 - crossing).max(0);
        bound += lacking as f64 * (next - radius);
        used.push((next, used[used.len() - 1].1 + if lacking > 0 { next - radius } else { 0.0 }));
        (radius, crossing, beyond) = (next, crossing + change, beyond - load);
    }
    let used_at = |junction: usize| {
        let distance = distances[junction].min(radius);
        let next = used.partition_point(|&(at, _)| at <= distance);
        let ((inner, paid), outer) = (used[next - 1], used.get(next));
        paid + outer.map_or(0.0, |&(_, more)| if more > paid { distance - inner } else { 0.0 })
    };
    let rest =
        |road: &Road| (road.cost - (used_at(road.ends[0]) - used_at(road.ends[1])).abs()).max(0.0);
    (bound, relaxation.map.roads.iter().map(rest).collect())
}
