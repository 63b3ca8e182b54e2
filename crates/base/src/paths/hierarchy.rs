//! A finished contraction hierarchy, and the bidirectional search that finds shortest paths in it.

use std::sync::Arc;

use super::cells::Contracted;
use super::contraction::{HierarchyArc, HierarchyArcs};
use super::graph::NodeLists;
use super::{Frontier, Graph, Heading, Node, Weight};
use crate::cancel::{Cancel, Cancelled};

/// A graph with its shortcuts. Between any two connected nodes there is a shortest path that first
/// climbs to ever more important nodes and then descends. Its top node is its *summit*. A clone
/// shares the arcs.
#[derive(Clone)]
pub struct Hierarchy {
    pub graph: Arc<Graph>,
    leaving: Arc<NodeLists<HierarchyArc>>,
    arriving: Arc<NodeLists<HierarchyArc>>,
    /// The nodes, least important first.
    pub(super) order: Arc<Vec<Node>>,
}

fn packed(lists: HierarchyArcs) -> NodeLists<HierarchyArc> {
    let (node_count, arc_count) = (lists.len(), lists.iter().map(Vec::len).sum());
    let with_node = |(node, arcs): (Node, Vec<_>)| arcs.into_iter().map(move |arc| (node, arc));
    NodeLists::new(node_count, arc_count, lists.into_iter_enumerated().flat_map(with_node))
}

impl Hierarchy {
    pub fn new(graph: Graph, cancel: &Cancel) -> Result<Self, Cancelled> {
        let Contracted { leaving, arriving, order, .. } = Contracted::of(&graph, cancel)?;
        let (leaving, arriving) = rayon::join(|| packed(leaving), || packed(arriving));
        let [leaving, arriving] = [leaving, arriving].map(Arc::new);
        Ok(Self { graph: Arc::new(graph), leaving, arriving, order: Arc::new(order) })
    }

    /// The arcs and shortcuts between `node` and more important nodes.
    pub(super) fn upward(&self, node: Node, heading: Heading) -> &[HierarchyArc] {
        match heading {
            Heading::Forward => self.leaving.of(node),
            Heading::Backward => self.arriving.of(node),
        }
    }

    /// Expands the arc or shortcut from `from` to `to` into arcs of the original graph, and appends
    /// their nodes to `path`, leaving out `from`.
    fn unpack(&self, from: Node, to: Node, path: &mut Vec<Node>) {
        let mut pending = vec![(from, to)];
        while let Some((from, to)) = pending.pop() {
            let climbing = self.leaving.of(from).iter().find(|arc| arc.end == to);
            let arc = climbing.or_else(|| self.arriving.of(to).iter().find(|arc| arc.end == from));
            match arc.and_then(|arc| arc.skipped) {
                Some(middle) => pending.extend([(middle, to), (from, middle)]),
                None => path.push(to),
            }
        }
    }
}

/// The reusable working memory for shortest-path queries in a [`Hierarchy`].
pub struct PathFinder<'a> {
    hierarchy: &'a Hierarchy,
    from_start: Climb,
    from_end: Climb,
}

impl<'a> PathFinder<'a> {
    pub fn new(hierarchy: &'a Hierarchy) -> Self {
        let count = hierarchy.graph.node_count();
        Self {
            hierarchy,
            from_start: Climb::new(count, Heading::Forward),
            from_end: Climb::new(count, Heading::Backward),
        }
    }

    pub fn graph(&self) -> &'a Graph {
        &self.hierarchy.graph
    }

    /// Returns the nodes of a shortest path, both ends included, or `None` if there is no path.
    pub fn path(&mut self, start: Node, end: Node) -> Option<Vec<Node>> {
        let summit = self.find_summit(start, end)?;
        let mut corners = self.from_start.way_back(summit);
        corners.reverse();
        corners.extend(&self.from_end.way_back(summit)[1..]);
        let mut path = vec![start];
        for pair in corners.windows(2) {
            self.hierarchy.unpack(pair[0], pair[1], &mut path);
        }
        Some(path)
    }

    /// Returns the nodes of a shortest path that passes only `allowed` nodes. This is Dijkstra's
    /// algorithm on the original graph, so it is quick only if few nodes are allowed.
    pub fn path_within(
        &mut self,
        [start, end]: [Node; 2],
        allowed: impl Fn(Node) -> bool,
    ) -> Option<Vec<Node>> {
        let frontier = &mut self.from_end.frontier;
        frontier.restart([end]);
        loop {
            let (node, distance) = frontier.settle_next()?;
            if node == start {
                return Some(self.from_end.way_back(start));
            }
            for &(earlier, weight) in self.hierarchy.graph.arcs(node, Heading::Backward) {
                if allowed(earlier) {
                    frontier.offer(earlier, distance + weight, Some(node));
                }
            }
        }
    }

    /// Searches upward from both ends, and returns the node where the two searches meet on a
    /// shortest path.
    fn find_summit(&mut self, start: Node, end: Node) -> Option<Node> {
        self.from_start.frontier.restart([start]);
        self.from_end.frontier.restart([end]);
        let (mut shortest, mut summit) = (Weight::NO_PATH, None);
        loop {
            let settled = [
                self.from_start.step(self.hierarchy, shortest),
                self.from_end.step(self.hierarchy, shortest),
            ];
            if settled == [None, None] {
                return summit;
            }
            for node in settled.into_iter().flatten() {
                let through =
                    self.from_start.frontier.distance(node) + self.from_end.frontier.distance(node);
                if through < shortest {
                    (shortest, summit) = (through, Some(node));
                }
            }
        }
    }
}

/// One half of the bidirectional search. It follows upward arcs only.
struct Climb {
    heading: Heading,
    /// The state of the search, with each node's predecessor.
    frontier: Frontier<Option<Node>>,
}

impl Climb {
    fn new(node_count: usize, heading: Heading) -> Self {
        Self { heading, frontier: Frontier::new(node_count) }
    }

    /// Settles and returns the next node, or returns `None` if no node is nearer than `bound`.
    fn step(&mut self, hierarchy: &Hierarchy, bound: Weight) -> Option<Node> {
        let (node, distance) = self.frontier.settle_next().filter(|&(_, far)| far < bound)?;
        for arc in hierarchy.upward(node, self.heading) {
            self.frontier.offer(arc.end, distance + arc.weight, Some(node));
        }
        Some(node)
    }

    /// The nodes of the shortest path from `node` back to the source of this search.
    fn way_back(&self, node: Node) -> Vec<Node> {
        std::iter::successors(Some(node), |&node| self.frontier.arrived_by[node.index()]).collect()
    }
}
