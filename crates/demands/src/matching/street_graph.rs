//! One street as a small graph, for finding the path along it between two cross streets.

use geo::Coord;
use petgraph::algo::{astar, dijkstra, kosaraju_scc};
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use roundsman_streets::{JunctionId, SegmentId, Streets, distance};
use rustc_hash::FxHashMap;

use super::landing::{Piece, total_length, turn_round};

/// The longest interruption, such as a square or an unnamed piece, after which a street still
/// counts as the same street.
const LONGEST_GAP_M: f64 = 250.0;
/// The cost of a metre of gap, against 1 for a metre of street. A path therefore crosses a gap only
/// where the street offers no reasonable way.
const GAP_FACTOR: f64 = 4.0;

/// A point on a street, `along` metres from the start of a segment.
#[derive(Clone, Copy, Debug)]
pub struct StreetPoint {
    pub segment: SegmentId,
    pub along: f64,
}

struct StreetLink {
    /// The piece of street from the link's first node to its second, or `None` for a gap.
    piece: Option<Piece>,
    cost: f64,
}

/// A path along the street, which may jump gaps in it.
#[derive(Clone)]
pub struct Walk {
    pub pieces: Vec<Piece>,
    pub gap_m: f64,
    pub cost: f64,
}

impl Walk {
    pub fn is_mostly_street(&self) -> bool {
        total_length(&self.pieces) > self.gap_m
    }
}

pub struct StreetGraph<'a> {
    streets: &'a Streets,
    graph: UnGraph<Coord, StreetLink>,
    at_junction: FxHashMap<JunctionId, NodeIndex>,
    /// The nodes that lie inside a segment rather than at a junction.
    inner: Vec<(StreetPoint, NodeIndex)>,
    /// The junctions where the street stops, in the order of its segments.
    ends: Vec<JunctionId>,
}

impl<'a> StreetGraph<'a> {
    /// Builds the graph of `segments`, with a node at each junction and at each of `spots`.
    pub fn new(streets: &'a Streets, segments: &[SegmentId], spots: &[StreetPoint]) -> Self {
        let (graph, at_junction, inner, ends) = Default::default();
        let mut street = Self { streets, graph, at_junction, inner, ends };
        for &segment in segments {
            let mut marks: Vec<f64> = spots
                .iter()
                .filter(|spot| spot.segment == segment)
                .map(|spot| spot.along)
                .collect();
            marks.extend([0.0, streets.length(segment)]);
            marks.sort_by(f64::total_cmp);
            marks.dedup();
            for pair in marks.windows(2) {
                let [from, to] =
                    [pair[0], pair[1]].map(|along| street.add_node(StreetPoint { segment, along }));
                let piece = Piece::between(streets, segment, pair[0], pair[1]);
                let link = StreetLink { piece: Some(piece), cost: pair[1] - pair[0] };
                street.graph.add_edge(from, to, link);
            }
        }
        let is_end = |junction: &JunctionId| {
            let node = street.at_junction[junction];
            street.graph.edges(node).count() == 1 && !street.graph.contains_edge(node, node)
        };
        street.ends = segments
            .iter()
            .flat_map(|&segment| streets.segments[segment].ends)
            .filter(is_end)
            .collect();
        street.bridge_gaps();
        street
    }

    fn junction(&self, spot: StreetPoint) -> Option<JunctionId> {
        let [start, end] = self.streets.segments[spot.segment].ends;
        (spot.along == 0.0)
            .then_some(start)
            .or((spot.along == self.streets.length(spot.segment)).then_some(end))
    }

    pub fn node(&self, spot: StreetPoint) -> Option<NodeIndex> {
        let is_there = |(other, _): &&(StreetPoint, NodeIndex)| {
            other.segment == spot.segment && other.along == spot.along
        };
        match self.junction(spot) {
            Some(junction) => self.at_junction.get(&junction).copied(),
            None => self.inner.iter().find(is_there).map(|&(_, node)| node),
        }
    }

    fn add_node(&mut self, spot: StreetPoint) -> NodeIndex {
        self.node(spot).unwrap_or_else(|| {
            let node =
                self.graph.add_node(self.streets.segments[spot.segment].shape.point_at(spot.along));
            match self.junction(spot) {
                Some(junction) => drop(self.at_junction.insert(junction, node)),
                None => self.inner.push((spot, node)),
            }
            node
        })
    }

    /// Links each end of the street to every node within `LONGEST_GAP_M` of it.
    fn bridge_gaps(&mut self) {
        for end in self.ends.iter().map(|junction| self.at_junction[junction]) {
            for other in self.graph.node_indices().filter(|&other| other != end) {
                let gap = distance(self.graph[end], self.graph[other]);
                if gap <= LONGEST_GAP_M && !self.graph.contains_edge(end, other) {
                    let link = StreetLink { piece: None, cost: GAP_FACTOR * gap + 1.0 };
                    self.graph.add_edge(end, other, link);
                }
            }
        }
    }

    pub fn point(&self, node: NodeIndex) -> Coord {
        self.graph[node]
    }

    pub fn ends(&self) -> impl Iterator<Item = (JunctionId, NodeIndex)> {
        self.ends.iter().map(|&junction| (junction, self.at_junction[&junction]))
    }

    /// Returns the cheapest path from any of `starts` to any of `ends`.
    pub fn walk(&self, starts: &[NodeIndex], ends: &[NodeIndex]) -> Option<Walk> {
        let from = |&start: &NodeIndex| {
            let is_goal = |node| ends.contains(&node);
            astar(&self.graph, start, is_goal, |link| link.weight().cost, |_| 0.0)
        };
        let (cost, nodes) =
            starts.iter().filter_map(from).min_by(|one, other| one.0.total_cmp(&other.0))?;
        let mut walk = Walk { pieces: Vec::new(), gap_m: 0.0, cost };
        for pair in nodes.windows(2) {
            let links = self.graph.edges_connecting(pair[0], pair[1]);
            let link =
                links.min_by(|one, other| one.weight().cost.total_cmp(&other.weight().cost))?;
            let is_forward = self.graph.edge_endpoints(link.id())?.0 == pair[0];
            match link.weight().piece {
                Some(piece) => walk.pieces.push(Piece { is_forward, ..piece }),
                None => walk.gap_m += distance(self.graph[pair[0]], self.graph[pair[1]]),
            }
        }
        Some(walk)
    }

    /// Returns the street's connected components. The pieces of each are ordered and directed from
    /// one of its far ends to the other.
    pub fn parts(&self) -> Vec<Vec<Piece>> {
        let reach = |start| dijkstra(&self.graph, start, None, |link| link.weight().cost);
        let mut parts = Vec::new();
        for nodes in kosaraju_scc(&self.graph) {
            let farthest = |start| {
                let costs = reach(start);
                nodes
                    .iter()
                    .copied()
                    .max_by(|one, other| costs[one].total_cmp(&costs[other]))
                    .unwrap_or(start)
            };
            let costs = reach(farthest(nodes[0]));
            let mut pieces: Vec<(f64, Piece)> = Vec::new();
            for link in
                self.graph.raw_edges().iter().filter(|link| costs.contains_key(&link.source()))
            {
                let (from, to) = (costs[&link.source()], costs[&link.target()]);
                if let Some(piece) = link.weight.piece {
                    pieces.push((from.min(to), Piece { is_forward: from <= to, ..piece }));
                }
            }
            pieces.sort_by(|one, other| one.0.total_cmp(&other.0));
            parts.push(as_mostly_drawn(pieces.into_iter().map(|(_, piece)| piece).collect()));
        }
        parts
    }
}

/// Reverses the pieces if most of their length runs against the ways' drawn direction.
fn as_mostly_drawn(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let signed = |piece: &Piece| {
        if piece.is_forward { piece.stretch.length() } else { -piece.stretch.length() }
    };
    if pieces.iter().map(signed).sum::<f64>() < 0.0 {
        turn_round(&mut pieces);
    }
    pieces
}
