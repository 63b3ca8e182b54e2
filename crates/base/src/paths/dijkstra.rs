//! The working state of Dijkstra's algorithm, reusable without being allocated again.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::{Node, Weight};

/// The caller takes nodes out in order of distance, and offers their neighbours.
pub struct Frontier {
    distances: IndexVec<Node, Weight>,
    reached: Vec<Node>,
    queue: BinaryHeap<Waiting>,
}

/// Ordered by distance alone, nearest greatest, which is much quicker than comparing pairs.
struct Waiting {
    distance: Weight,
    node: Node,
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.cmp(&self.distance)
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.distance == other.distance
    }
}

impl Eq for Waiting {}

impl Frontier {
    pub fn new(node_count: usize) -> Self {
        Self {
            distances: index_vec![Weight::NO_PATH; node_count],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    pub fn restart(&mut self, sources: impl IntoIterator<Item = Node>) {
        for node in self.reached.drain(..) {
            self.distances[node] = Weight::NO_PATH;
        }
        self.queue.clear();
        for source in sources {
            self.offer(source, Weight::ZERO);
        }
    }

    /// Whether `distance` is the shortest to `node` so far.
    #[inline]
    pub fn offer(&mut self, node: Node, distance: Weight) -> bool {
        let known = &mut self.distances[node];
        if distance >= *known {
            return false;
        }
        if *known == Weight::NO_PATH {
            self.reached.push(node);
        }
        *known = distance;
        self.queue.push(Waiting { distance, node });
        true
    }

    #[inline]
    pub fn settle_next(&mut self) -> Option<(Node, Weight)> {
        while let Some(Waiting { distance, node }) = self.queue.pop() {
            if distance == self.distances[node] {
                return Some((node, distance));
            }
        }
        None
    }

    #[inline]
    pub fn distance(&self, node: Node) -> Weight {
        self.distances[node]
    }
}
