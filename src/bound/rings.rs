//! The travel that capacity makes unavoidable.
//!
//! Draw a ring at each distance from the nearest depot or tip. If the work beyond a ring takes k
//! trips, the ring is crossed at least 2k times, and serving the tasks that cross it supplies
//! only some of those crossings.

use std::collections::BinaryHeap;

use super::{Relaxation, Road, Urgency};
use crate::units::Load;

/// The bound, and the roads with what is left of their costs when it has been paid for.
pub fn bound(relaxation: &Relaxation) -> (f64, Vec<Road>) {
    let distances = distances_from_bases(relaxation);
    // Where a task begins and ends, going outwards.
    let mut events: Vec<(f64, i64, Load)> = Vec::new();
    for task in &relaxation.tasks {
        let [one, other] = task.ends.map(|end| distances[end]);
        events.extend([(one.min(other), 1, Load::ZERO), (one.max(other), -1, task.load)]);
    }
    events.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut beyond: Load = events.iter().map(|&(.., load)| load).sum();
    let (mut bound, mut radius, mut crossing) = (0.0, 0.0, 0);
    // For each radius, how much of the way out to it lies under rings that count.
    let mut used = vec![(0.0, 0.0)];
    for (next, change, load) in events.into_iter().filter(|(at, ..)| at.is_finite()) {
        let lacking = (2 * relaxation.trips_for(beyond) - crossing).max(0);
        bound += lacking as f64 * (next - radius);
        used.push((next, used[used.len() - 1].1 + if lacking > 0 { next - radius } else { 0.0 }));
        (radius, crossing, beyond) = (next, crossing + change, beyond - load);
    }
    let used_at = |junction: usize| {
        let distance = distances[junction].min(radius);
        let (inner, paid) = used[used.partition_point(|&(at, _)| at <= distance) - 1];
        let outer = used.get(used.partition_point(|&(at, _)| at <= distance));
        paid + outer.map_or(0.0, |&(_, more)| if more > paid { distance - inner } else { 0.0 })
    };
    let rest = |road: &Road| Road {
        cost: (road.cost - (used_at(road.ends[0]) - used_at(road.ends[1])).abs()).max(0.0),
        ..*road
    };
    (bound, relaxation.roads.iter().map(rest).collect())
}

/// Along roads in either direction, so that no road costs less than the rings that it crosses.
fn distances_from_bases(relaxation: &Relaxation) -> Vec<f64> {
    let mut neighbours = vec![Vec::new(); relaxation.junctions];
    for &Road { ends: [from, to], cost } in &relaxation.roads {
        neighbours[from].push((to, cost));
        neighbours[to].push((from, cost));
    }
    let mut distances = vec![f64::INFINITY; relaxation.junctions];
    let mut waiting: BinaryHeap<_> =
        relaxation.bases.iter().map(|&base| (Urgency::of(0.0), base)).collect();
    while let Some((urgency, junction)) = waiting.pop() {
        if distances[junction].is_infinite() {
            distances[junction] = urgency.cost();
            waiting.extend(
                neighbours[junction]
                    .iter()
                    .map(|&(next, cost)| (Urgency::of(urgency.cost() + cost), next)),
            );
        }
    }
    distances
}
