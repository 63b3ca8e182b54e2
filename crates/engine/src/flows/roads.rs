//! Roads between junctions. Turns have no place here, so each road bears the least that the turns
//! onto it and off it can cost.

use index_vec::IndexVec;
use roundsman_base::paths::{Graph, Heading, Node, Weight};
use roundsman_base::units::{Cost, Time};

use super::JunctionSearch;

/// What is counted as a cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// What the search minimises, with its penalties.
    Cost,
    /// The time that a plan reports.
    Time,
    /// The distance that a plan reports, where the cost is distance. A turn has none.
    Distance,
}

impl Measure {
    pub fn of_drive(self, cost: Cost, time: Time) -> f64 {
        match self {
            Self::Cost => cost.as_f64(),
            Self::Time => time.as_f64(),
            // A cost is a length rounded to the nearest, which may be this much too long.
            Self::Distance => (cost.as_f64() - 0.5).max(0.0),
        }
    }

    fn of_turn(self, weight: Weight) -> f64 {
        if self == Self::Distance { 0.0 } else { self.of_drive(weight.cost(), weight.time()) }
    }
}

/// A way from one junction to another.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub ends: [usize; 2],
    pub cost: f64,
    pub duration: Time,
    /// Where it begins and ends on the path graph.
    pub nodes: [Node; 2],
}

impl Road {
    pub fn other_end(&self, junction: usize) -> usize {
        if self.ends[0] == junction { self.ends[1] } else { self.ends[0] }
    }
}

/// What any route pays for its turns, shared out so that no turn is charged more than it costs.
pub struct LeastTurns {
    before: IndexVec<Node, f64>,
    after: IndexVec<Node, f64>,
}

impl LeastTurns {
    pub fn new(graph: &Graph, measure: Measure) -> Self {
        // Nothing is charged at a node that a road meets with no turn.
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

    pub fn around(&self, [start, end]: [Node; 2]) -> f64 {
        self.before[start] + self.after[end]
    }
}

/// Every arc of `graph` that is not a turn.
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

/// There is at most one road from any junction to another.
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

    /// The road that leads from the second junction to the first.
    pub fn back(&self, [from, to]: [usize; 2]) -> Option<&Road> {
        self.touching(from).map(|(_, road)| road).find(|road| road.ends == [to, from])
    }

    /// Runs a search to its end. With no `heading`, roads are driven either way.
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

    /// The roads by which a search came to `junction`, the last one first.
    pub fn way_back(&self, frontier: &JunctionSearch, mut junction: usize) -> Vec<usize> {
        let mut way = Vec::new();
        while let Some(index) = frontier.arrived_by[junction] {
            way.push(index);
            junction = self.roads[index].other_end(junction);
        }
        way
    }
}
