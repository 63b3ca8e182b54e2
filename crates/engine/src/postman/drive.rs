//! The *drives* that the postman's walks are made of, and the cost of turning between them.

use roundsman_base::{Graph, Heading, Load, Node, Time, Weight};

use crate::flows::{Relaxation, Road, RoadMap};
use crate::problem::{Problem, Sign, TaskId};

/// The cost of a banned turn, in mean road costs. It is about that of a detour round two blocks.
const BANNED_TURN_IN_ROADS: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Serve(TaskId, Sign),
    Travel,
    /// An unloading at a depot or a tip, which ends one trip and begins another.
    Unload,
}

/// One pass along a road or a task, or an unloading.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub purpose: Purpose,
    /// The junctions where the drive starts and ends.
    pub ends: [usize; 2],
    /// The nodes of the path graph where the drive starts and ends. `None` for an unloading, where
    /// turns are free.
    pub nodes: Option<[Node; 2]>,
    pub load: Load,
    pub duration: Time,
}

impl Drive {
    pub fn serving(problem: &Problem, relaxation: &Relaxation, task: TaskId, sign: Sign) -> Self {
        let visit = problem.tasks[task].visit(sign);
        Self {
            purpose: Purpose::Serve(task, sign),
            ends: relaxation.tasks[task].ends_with(sign),
            nodes: Some([visit.start, visit.end]),
            load: problem.tasks[task].load,
            duration: visit.duration,
        }
    }

    pub fn along(road: &Road) -> Self {
        let Road { ends, nodes, duration, .. } = *road;
        Self { purpose: Purpose::Travel, ends, nodes: Some(nodes), load: Load::ZERO, duration }
    }

    pub fn unloading_at(base: usize) -> Self {
        Self {
            purpose: Purpose::Unload,
            ends: [base; 2],
            nodes: None,
            load: Load::ZERO,
            duration: Time::ZERO,
        }
    }

    pub fn divides_trips(&self) -> bool {
        self.purpose == Purpose::Unload
    }
}

/// Looks up turn costs in the path graph.
pub struct Turns<'a> {
    graph: &'a Graph,
    banned: f64,
}

impl<'a> Turns<'a> {
    pub fn new(graph: &'a Graph, map: &RoadMap) -> Self {
        Self { graph, banned: BANNED_TURN_IN_ROADS * map.mean_cost() }
    }

    /// The cost of turning from the drive `from` onto the drive `onto`, which starts at the
    /// junction where `from` ends.
    pub fn cost(&self, from: &Drive, onto: &Drive) -> f64 {
        let (Some([_, exit]), Some([entry, _])) = (from.nodes, onto.nodes) else { return 0.0 };
        if exit == entry {
            return 0.0;
        }
        let onward = self.graph.arcs(exit, Heading::Forward);
        if let Some((_, weight)) = onward.iter().find(|&&(node, _)| node == entry) {
            return weight.cost().as_f64();
        }
        // Walkers cross a junction by way of a node in its middle.
        let leads_to_entry = |&(middle, weight): &(Node, Weight)| {
            let beyond = self.graph.arcs(middle, Heading::Forward);
            weight == Weight::ZERO && beyond.contains(&(entry, Weight::ZERO))
        };
        if onward.iter().any(leads_to_entry) { 0.0 } else { self.banned }
    }
}
