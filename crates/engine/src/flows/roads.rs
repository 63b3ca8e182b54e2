//! The plain graph of junctions and roads. It has no turns, so the cost of each road includes a
//! lower bound on the cost of turning onto it and off it.

use index_vec::IndexVec;
use roundsman_base::{Cost, Graph, Heading, Node, Time, Weight};

use super::JunctionSearch;

/// The quantity that is used as the cost of roads and tasks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// The cost that the search minimises, penalties included.
    Cost,
    /// The time that a plan reports.
    Time,
    /// The distance that a plan reports, in decimetres. It is recovered from the cost of a drive,
    /// which is this mix of its time and its length. Turns count as zero.
    Distance { per_time: f64, per_decimetre: f64 },
}

impl Measure {
    pub fn of_drive(self, cost: Cost, time: Time) -> f64 {
        match self {
            Self::Cost => cost.as_f64(),
            Self::Time => time.as_f64(),
            // The cost is rounded, and so may be too high by half a unit.
            Self::Distance { per_time, per_decimetre } => {
                (cost.as_f64() - 0.5 - per_time * time.as_f64()).max(0.0) / per_decimetre
            }
        }
    }

    fn of_turn(self, weight: Weight) -> f64 {
        match self {
            Self::Distance { .. } => 0.0,
            _ => self.of_drive(weight.cost(), weight.time()),
        }
    }
}

/// A directed connection from one junction to another.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub ends: [usize; 2],
    pub cost: f64,
    pub duration: Time,
    /// The nodes of the path graph at which the road begins and ends.
    pub nodes: [Node; 2],
}

impl Road {
    pub fn other_end(&self, junction: usize) -> usize {
        if self.ends[0] == junction { self.ends[1] } else { self.ends[0] }
    }
}

/// Lower bounds on turn costs. A turn from node `a` to node `b` costs at least `after[a] +
/// before[b]`.
pub struct LeastTurns {
    before: IndexVec<Node, f64>,
    after: IndexVec<Node, f64>,
}

impl LeastTurns {
    pub fn new(graph: &Graph, measure: Measure) -> Self {
        // The bound is zero at a node that can be entered or left without a turn.
        let least = |node: Node, heading: Heading, charged: &dyn Fn(Node) -> f64| {
            let left = |&(other, weight): &(Node, Weight)| {
                let is_turn = graph.junction(other) == graph.junction(node) && other != node;
                if is_turn { measure.of_turn(weight) - charged(other) } else { 0.0 }
            };
            graph.arcs(node, heading).iter().map(left).reduce(f64::min).unwrap_or(0.0)
        };
        let after: IndexVec<Node, f64> =
            graph.nodes().map(|node| least(node, Heading::Forward, &|_| 0.0)).collect();
        let before = graph.nodes().map(|node| least(node, Heading::Backward, &|from| after[from]));
        Self { before: before.collect(), after }
    }

    /// The least cost of the turns before and after a drive from `start` to `end`.
    pub fn around(&self, [start, end]: [Node; 2]) -> f64 {
        self.before[start] + self.after[end]
    }
}

/// Returns a road for every arc of `graph` that is not a turn.
pub fn roads_of(graph: &Graph, turns: &LeastTurns, measure: Measure) -> Vec<Road> {
    let mut roads = Vec::new();
    for start in graph.nodes() {
        for &(end, weight) in graph.arcs(start, Heading::Forward) {
            let (nodes, ends) = ([start, end], [graph.junction(start), graph.junction(end)]);
            if ends[0] != ends[1] {
                let cost = measure.of_drive(weight.cost(), weight.time()) + turns.around(nodes);
                roads.push(Road { ends, cost, duration: weight.time(), nodes });
            }
        }
    }
    roads
}

/// The graph of junctions and roads. At most one road leads from any junction to another.
pub struct RoadMap {
    pub roads: Vec<Road>,
    /// For each junction, the roads that begin or end there.
    touching: Vec<Vec<usize>>,
}

impl RoadMap {
    pub fn new(junctions: usize, roads: Vec<Road>) -> Self {
        let mut touching = vec![Vec::new(); junctions];
        for (index, road) in roads.iter().enumerate() {
            road.ends.iter().for_each(|&end| touching[end].push(index));
        }
        Self { roads, touching }
    }

    pub fn junctions(&self) -> usize {
        self.touching.len()
    }

    pub fn mean_cost(&self) -> f64 {
        self.roads.iter().map(|road| road.cost).sum::<f64>() / self.roads.len().max(1) as f64
    }

    pub fn touching(&self, junction: usize) -> impl Iterator<Item = (usize, &Road)> {
        self.touching[junction].iter().map(|&index| (index, &self.roads[index]))
    }

    /// For each junction, whether an odd number of the given drives or tasks end there.
    pub fn odd_junctions(&self, ends: impl Iterator<Item = [usize; 2]>) -> Vec<bool> {
        let mut is_odd = vec![false; self.junctions()];
        ends.flatten().for_each(|end| is_odd[end] ^= true);
        is_odd
    }

    /// The road from `to` back to `from`, if there is one.
    pub fn back(&self, [from, to]: [usize; 2]) -> Option<&Road> {
        self.touching(from).map(|(_, road)| road).find(|road| road.ends == [to, from])
    }

    /// Runs the search in `frontier` until all reachable junctions are settled. If `heading` is
    /// `None`, the directions of the roads are ignored.
    pub fn spread(&self, frontier: &mut JunctionSearch, heading: Option<Heading>) {
        while let Some((junction, distance)) = frontier.settle_next() {
            for (index, road) in self.touching(junction) {
                let is_forward = road.ends[0] == junction;
                if heading.is_none_or(|heading| (heading == Heading::Forward) == is_forward) {
                    frontier.offer(road.other_end(junction), distance + road.cost, Some(index));
                }
            }
        }
    }

    /// Finds the shortest paths from the nearest of `sources` to all junctions, as `spread` does.
    pub fn search(
        &self,
        sources: impl IntoIterator<Item = usize>,
        heading: Option<Heading>,
    ) -> JunctionSearch {
        let mut frontier = JunctionSearch::new(self.junctions());
        frontier.restart(sources);
        self.spread(&mut frontier, heading);
        frontier
    }

    /// The roads of the shortest path that `frontier` found to `junction`, last road first.
    pub fn way_back(&self, frontier: &JunctionSearch, mut junction: usize) -> Vec<usize> {
        let mut way = Vec::new();
        while let Some(index) = frontier.arrived_by[junction] {
            way.push(index);
            junction = self.roads[index].other_end(junction);
        }
        way
    }
}
