//! Paths through a small part of a graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Graph, Heading, Node, Weight};

impl Graph {
    /// The lightest arc between two nodes, if there is any.
    pub fn arc(&self, from: Node, to: Node) -> Option<Weight> {
        let arcs = self.arcs(from, Heading::Forward).iter().filter(|&&(head, _)| head == to);
        arcs.map(|&(_, weight)| weight).min()
    }

    pub fn weight_of(&self, path: &[Node]) -> Option<Weight> {
        path.windows(2).try_fold(Weight::ZERO, |sum, pair| Some(sum + self.arc(pair[0], pair[1])?))
    }

    /// The shortest path that passes only nodes which are `allowed`.
    pub fn path_within(
        &self,
        [from, to]: [Node; 2],
        allowed: impl Fn(Node) -> bool,
    ) -> Option<Vec<Node>> {
        let mut came_from: FxHashMap<Node, Option<Node>> = FxHashMap::default();
        let mut queue = BinaryHeap::from([Reverse((Weight::ZERO, from, None))]);
        while !came_from.contains_key(&to) {
            let Reverse((distance, node, before)) = queue.pop()?;
            if came_from.contains_key(&node) {
                continue;
            }
            came_from.insert(node, before);
            let onward =
                self.arcs(node, Heading::Forward).iter().filter(|(next, _)| allowed(*next));
            queue.extend(onward.map(|&(next, arc)| Reverse((distance + arc, next, Some(node)))));
        }
        let mut path: Vec<Node> = std::iter::successors(Some(to), |node| came_from[node]).collect();
        path.reverse();
        Some(path)
    }
}
