//! Dijkstra's algorithm, for any kind of node and of distance.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{Node, Weight};

/// The length of a path. Its default value is zero.
pub trait Distance: Copy + Default + PartialOrd {
    /// The distance of a node that the search has not reached. Every real distance is shorter.
    const UNREACHED: Self;
    /// Whether nodes at equal distances are settled in the order in which they were offered. That
    /// is slower, but keeps a search over arcs of no length near its source.
    const SETTLES_TIES_IN_ORDER: bool;

    fn compare(self, other: Self) -> Ordering;
}

impl Distance for Weight {
    const UNREACHED: Self = Self::NO_PATH;
    const SETTLES_TIES_IN_ORDER: bool = false;

    #[inline]
    fn compare(self, other: Self) -> Ordering {
        self.cmp(&other)
    }
}

impl Distance for f64 {
    const UNREACHED: Self = Self::INFINITY;
    const SETTLES_TIES_IN_ORDER: bool = true;

    #[inline]
    fn compare(self, other: Self) -> Ordering {
        self.total_cmp(&other)
    }
}

/// The working state of one search, which can be restarted without being allocated again.
///
/// The caller settles nodes in order of distance, and offers the neighbours of each. With an offer
/// it may record a `Step`, such as the arc that was followed, to trace paths back afterwards.
pub struct Frontier<Step = (), N = Node, D = Weight> {
    /// The shortest known distance to each node.
    pub distances: Vec<D>,
    /// The last step of the shortest path to each node that is reached. A source has the default.
    pub arrived_by: Vec<Step>,
    /// Every node that has been offered since the last restart.
    pub reached: Vec<N>,
    queue: BinaryHeap<Queued<N, D>>,
    offers: u32,
}

impl<Step: Copy + Default, N: Copy + Into<usize>, D: Distance> Frontier<Step, N, D> {
    pub fn new(node_count: usize) -> Self {
        Self {
            distances: vec![D::UNREACHED; node_count],
            arrived_by: vec![Step::default(); node_count],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            offers: 0,
        }
    }

    /// Forgets the last search, and starts a new one with all `sources` at distance zero.
    pub fn restart(&mut self, sources: impl IntoIterator<Item = N>) {
        for node in self.reached.drain(..) {
            self.distances[node.into()] = D::UNREACHED;
        }
        self.queue.clear();
        self.offers = 0;
        for source in sources {
            self.offer(source, D::default(), Step::default());
        }
    }

    /// The length of the shortest path to `node` that is known so far.
    #[inline]
    pub fn distance(&self, node: N) -> D {
        self.distances[node.into()]
    }

    /// Records a path to `node` that ends with `step`, if it is the shortest so far.
    #[inline]
    pub fn offer(&mut self, node: N, distance: D, step: Step) {
        if distance < self.distance(node) {
            if self.distance(node) == D::UNREACHED {
                self.reached.push(node);
            }
            (self.distances[node.into()], self.arrived_by[node.into()]) = (distance, step);
            self.offers += 1;
            self.queue.push(Queued { distance, serial: self.offers, item: node });
        }
    }

    /// Returns the nearest node that is not settled yet, with its final distance.
    #[inline]
    pub fn settle_next(&mut self) -> Option<(N, D)> {
        while let Some(Queued { distance, item: node, .. }) = self.queue.pop() {
            if distance == self.distance(node) {
                return Some((node, distance));
            }
        }
        None
    }
}

/// An entry for a [`BinaryHeap`] from which the shortest distance comes out first.
pub struct Queued<T, D> {
    pub distance: D,
    /// The tie-breaker: the lowest serial comes out first. It is ignored unless
    /// `D::SETTLES_TIES_IN_ORDER` is true.
    pub serial: u32,
    pub item: T,
}

impl<T, D: Distance> Ord for Queued<T, D> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let nearer = other.distance.compare(self.distance);
        if D::SETTLES_TIES_IN_ORDER { nearer.then(other.serial.cmp(&self.serial)) } else { nearer }
    }
}

impl<T, D: Distance> PartialOrd for Queued<T, D> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T, D: Distance> PartialEq for Queued<T, D> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T, D: Distance> Eq for Queued<T, D> {}
