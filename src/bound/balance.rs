//! The travel that one-way tasks make unavoidable.
//!
//! A closed route leaves each junction as often as it arrives. Where tasks leave a surplus of
//! arrivals, travel must carry it to a junction that lacks some: a flow of least cost. A two-way
//! task may be served either way, so it carries one unit for nothing.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Relaxation, RelaxedTask, Road, Urgency};

/// The flow so far is the cheapest for the surplus that it has moved, and the potentials prove a
/// bound at every stage. So the work can stop here, with a weaker bound that is still valid.
const MOST_STEPS_PER_JUNCTION: usize = 4;
const LEAST_STEPS: usize = 400_000;

/// Arcs come in pairs: arc `n ^ 1` undoes arc `n`.
struct FlowArc {
    to: usize,
    cost: f64,
    room: i64,
}

struct Flow {
    arcs: Vec<FlowArc>,
    leaving: Vec<Vec<usize>>,
    surplus: Vec<i64>,
    /// No arc with room costs less than the rise in potential along it.
    potential: Vec<f64>,
    steps: usize,
}

pub fn bound(relaxation: &Relaxation, roads: &[Road]) -> f64 {
    let count = relaxation.junctions;
    let mut flow = Flow {
        arcs: Vec::new(),
        leaving: vec![Vec::new(); count],
        surplus: vec![0; count],
        potential: vec![0.0; count],
        steps: 0,
    };
    for road in roads {
        flow.connect(road.ends, road.cost, [i64::MAX / 2, 0]);
    }
    for task in &relaxation.tasks {
        if task.is_two_way {
            flow.connect(task.ends, 0.0, [1, 1]);
        } else {
            flow.surplus[task.ends[0]] -= 1;
            flow.surplus[task.ends[1]] += 1;
        }
    }
    let most_steps = LEAST_STEPS + MOST_STEPS_PER_JUNCTION * count;
    for junction in 0..count {
        while flow.surplus[junction] > 0 && flow.steps < most_steps && flow.move_one_from(junction)
        {
        }
    }
    // Travel costs at least the potential that it climbs, which is what the tasks descend.
    let descent = |task: &RelaxedTask| {
        let fall = flow.potential[task.ends[0]] - flow.potential[task.ends[1]];
        if task.is_two_way { -fall.abs() } else { fall }
    };
    relaxation.tasks.iter().map(descent).sum()
}

impl Flow {
    fn connect(&mut self, [from, to]: [usize; 2], cost: f64, [room, room_back]: [i64; 2]) {
        self.leaving[from].push(self.arcs.len());
        self.leaving[to].push(self.arcs.len() + 1);
        self.arcs.extend([
            FlowArc { to, cost, room },
            FlowArc { to: from, cost: -cost, room: room_back },
        ]);
    }

    /// To the nearest junction that lacks an arrival. False if none can be reached.
    fn move_one_from(&mut self, source: usize) -> bool {
        let mut settled: FxHashMap<usize, (f64, Option<usize>)> = FxHashMap::default();
        let mut waiting =
            BinaryHeap::from([(Urgency::of(0.0), self.surplus[source] < 0, source, None)]);
        while let Some((urgency, is_sink, junction, arrived_by)) = waiting.pop() {
            if settled.contains_key(&junction) {
                continue;
            }
            self.steps += 1;
            settled.insert(junction, (urgency.cost(), arrived_by));
            if is_sink {
                self.send(source, junction, &settled);
                return true;
            }
            for &index in &self.leaving[junction] {
                let FlowArc { to, cost, room } = self.arcs[index];
                if room > 0 && !settled.contains_key(&to) {
                    let reduced = (cost + self.potential[junction] - self.potential[to]).max(0.0);
                    waiting.push((
                        Urgency::of(urgency.cost() + reduced),
                        self.surplus[to] < 0,
                        to,
                        Some(index),
                    ));
                }
            }
        }
        false
    }

    fn send(
        &mut self,
        source: usize,
        sink: usize,
        settled: &FxHashMap<usize, (f64, Option<usize>)>,
    ) {
        for (&junction, &(distance, _)) in settled {
            self.potential[junction] += distance - settled[&sink].0;
        }
        let mut at = sink;
        while let Some(index) = settled[&at].1 {
            self.arcs[index].room -= 1;
            self.arcs[index ^ 1].room += 1;
            at = self.arcs[index ^ 1].to;
        }
        self.surplus[source] -= 1;
        self.surplus[sink] += 1;
    }
}
