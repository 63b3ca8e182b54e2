//! Minimum-weight perfect matching, by Edmonds's blossom algorithm (1965).
//!
//! An alternating tree grows from every unmatched vertex at once. As a simulated time advances, the
//! dual values of the even blossoms rise and those of the odd blossoms fall. The trees change at
//! two kinds of event: an edge becomes *covered* (tight: the duals around its ends add up to its
//! weight), or the dual of an odd blossom is *used up* (falls to zero).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use roundsman_base::{Cancel, Cancelled};

use super::blossoms::{BlossomChain, Blossoms, OutwardEdge, reversed};

/// The rate at which an outermost blossom's dual grows. It also serves as the blossom's label.
const EVEN: i64 = 1;
const ODD: i64 = -1;
const IN_NO_TREE: i64 = 0;

/// An edge of the graph that is to be matched.
pub struct MatchingEdge {
    pub vertices: [usize; 2],
    pub weight: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchingEvent {
    EdgeCovered(usize),
    DualUsedUp(usize),
}

/// How an outermost blossom is attached to its mate and to its alternating tree.
#[derive(Clone, Copy, Default)]
struct TreeAttachment {
    to_mate: Option<OutwardEdge>,
    /// The edge to the parent of an odd blossom. The parent of an even blossom is its mate.
    to_parent: Option<OutwardEdge>,
    tree: usize,
}

struct Forest<'a> {
    edges: &'a [MatchingEdge],
    edges_at: Vec<Vec<usize>>,
    blossoms: Blossoms,
    attachments: Vec<TreeAttachment>,
    /// For each tree, the blossoms that have joined it. Some may since have left.
    trees: Vec<Vec<usize>>,
    events: BinaryHeap<Reverse<(i64, MatchingEvent)>>,
    /// For each edge, the time of its next event, which is never later than the time at which it
    /// becomes covered. `i64::MAX` if it has no event.
    looked_at: Vec<i64>,
    now: i64,
}

/// Returns each vertex's mate in a perfect matching of minimum weight. If there is no perfect
/// matching, as few vertices as possible are left unmatched.
pub fn mates(
    vertices: usize,
    edges: &[MatchingEdge],
    stop: &Cancel,
) -> Result<Vec<Option<usize>>, Cancelled> {
    let mut forest = Forest::new(vertices, edges);
    while let Some(Reverse((time, event))) = forest.events.pop() {
        if time > forest.now {
            stop.check()?;
        }
        forest.now = time;
        match event {
            MatchingEvent::EdgeCovered(edge) => forest.look_at(edge),
            MatchingEvent::DualUsedUp(blossom) => forest.open_if_used_up(blossom),
        }
    }
    Ok((0..vertices).map(|vertex| forest.mate_of(vertex)).collect())
}

impl<'a> Forest<'a> {
    fn new(vertices: usize, edges: &'a [MatchingEdge]) -> Self {
        let mut edges_at = vec![Vec::new(); vertices];
        for (index, edge) in edges.iter().enumerate() {
            edge.vertices.iter().for_each(|&vertex| edges_at[vertex].push(index));
        }
        let mut forest = Self {
            edges,
            edges_at,
            blossoms: Blossoms::new(vertices),
            attachments: vec![TreeAttachment::default(); vertices],
            trees: vec![Vec::new(); vertices],
            events: BinaryHeap::new(),
            looked_at: vec![i64::MAX; edges.len()],
            now: 0,
        };
        (0..vertices).for_each(|root| forest.join_tree(root, root, EVEN));
        (0..edges.len()).for_each(|edge| forest.schedule(edge));
        forest
    }

    /// The time at which `edge` becomes covered, or `None` if its slack is not shrinking. Weights
    /// are doubled, which keeps every time a whole number.
    fn covered_at(&self, edge: usize) -> Option<i64> {
        let MatchingEdge { vertices, weight } = self.edges[edge];
        let [one, other] = vertices.map(|vertex| self.blossoms.outermost(vertex));
        let growth = self.blossoms.growth(one) + self.blossoms.growth(other);
        let duals = vertices.map(|vertex| self.blossoms.duals_around(vertex, self.now));
        (one != other && growth > 0).then(|| self.now + (2 * weight - duals[0] - duals[1]) / growth)
    }

    fn schedule(&mut self, edge: usize) {
        if let Some(time) = self.covered_at(edge).filter(|&time| time < self.looked_at[edge]) {
            self.looked_at[edge] = time;
            self.events.push(Reverse((time, MatchingEvent::EdgeCovered(edge))));
        }
    }

    fn schedule_edges_at(&mut self, vertices: Vec<usize>) {
        for vertex in vertices {
            for position in 0..self.edges_at[vertex].len() {
                self.schedule(self.edges_at[vertex][position]);
            }
        }
    }

    /// Handles the event of `edge`, unless another event has superseded it.
    fn look_at(&mut self, edge: usize) {
        if self.looked_at[edge] != self.now {
            return;
        }
        self.looked_at[edge] = i64::MAX;
        if self.covered_at(edge) == Some(self.now) {
            let mut step = self.edges[edge].vertices;
            step.sort_by_key(|&vertex| -self.blossoms.growth(self.blossoms.outermost(vertex)));
            let [even, other] = step.map(|vertex| self.blossoms.outermost(vertex));
            if self.blossoms.growth(other) == IN_NO_TREE {
                self.grow(step);
            } else if self.attachments[even].tree == self.attachments[other].tree {
                self.shrink(step);
            } else {
                self.augment(step);
            }
        }
        self.schedule(edge);
    }

    fn join_tree(&mut self, blossom: usize, tree: usize, growth: i64) {
        self.blossoms.set_growth(blossom, growth, self.now);
        self.attachments[blossom].tree = tree;
        self.trees[tree].push(blossom);
        if growth == ODD && !self.blossoms.is_single(blossom) {
            let used_up = self.now + self.blossoms.dual(blossom, self.now);
            self.events.push(Reverse((used_up, MatchingEvent::DualUsedUp(blossom))));
        }
    }

    /// Adds to a tree the matched pair of blossoms that `step` leads to.
    fn grow(&mut self, step: OutwardEdge) {
        let [parent, odd] = step.map(|vertex| self.blossoms.outermost(vertex));
        let [_, mate] = self.attachments[odd].to_mate.expect("only a root is unmatched");
        let (even, tree) = (self.blossoms.outermost(mate), self.attachments[parent].tree);
        self.attachments[odd].to_parent = Some(reversed(step));
        self.join_tree(odd, tree, ODD);
        self.join_tree(even, tree, EVEN);
        self.schedule_edges_at(self.blossoms.vertices(even));
    }

    /// Returns the blossoms from that of `vertex` up to the root, each with the edge to its parent.
    /// The root is left out.
    fn path_to_root(&self, vertex: usize) -> BlossomChain {
        let step_up = |vertex: usize| {
            let blossom = self.blossoms.outermost(vertex);
            let TreeAttachment { to_mate, to_parent, .. } = self.attachments[blossom];
            let step = if self.blossoms.growth(blossom) == ODD { to_parent } else { to_mate };
            Some((blossom, step?))
        };
        std::iter::successors(step_up(vertex), |&(_, [_, parent])| step_up(parent)).collect()
    }

    /// Shrinks into one blossom the odd cycle that `step` closes between two branches of a tree.
    fn shrink(&mut self, step: OutwardEdge) {
        let [mut down, mut up] = step.map(|vertex| self.path_to_root(vertex));
        while down.last().is_some() && down.last() == up.last() {
            down.pop();
            up.pop();
        }
        let steps_down = down.iter().rev().map(|&(_, step)| reversed(step));
        let steps = steps_down.chain([step]).chain(up.iter().map(|&(_, step)| step));
        let cycle: BlossomChain =
            steps.map(|step| (self.blossoms.outermost(step[0]), step)).collect();
        let odd_parts = cycle.iter().filter(|&&(part, _)| self.blossoms.growth(part) == ODD);
        let waking = odd_parts.flat_map(|&(part, _)| self.blossoms.vertices(part)).collect();
        let fork = self.attachments[cycle[0].0];
        let blossom = self.blossoms.shrink(cycle, self.now);
        self.attachments.push(fork);
        self.join_tree(blossom, fork.tree, EVEN);
        self.schedule_edges_at(waking);
    }

    /// Augments the matching along the path that `step` completes between the roots of two trees,
    /// and dissolves both trees.
    fn augment(&mut self, step: OutwardEdge) {
        let trees = step.map(|vertex| self.attachments[self.blossoms.outermost(vertex)].tree);
        for path in step.map(|vertex| self.path_to_root(vertex)) {
            path.iter().skip(1).step_by(2).for_each(|&(_, step)| self.pair_up(step));
        }
        self.pair_up(step);
        let mut waking = Vec::new();
        for tree in trees {
            for blossom in std::mem::take(&mut self.trees[tree]) {
                if self.blossoms.is_outermost(blossom) && self.attachments[blossom].tree == tree {
                    if self.blossoms.growth(blossom) == ODD {
                        waking.extend(self.blossoms.vertices(blossom));
                    }
                    self.blossoms.set_growth(blossom, IN_NO_TREE, self.now);
                }
            }
        }
        self.schedule_edges_at(waking);
    }

    fn pair_up(&mut self, step: OutwardEdge) {
        for step in [step, reversed(step)] {
            self.attachments[self.blossoms.outermost(step[0])].to_mate = Some(step);
        }
    }

    /// Expands `blossom` if it is odd and its dual is zero. Of the two ways round its cycle from
    /// the parent's edge to the mate's, the one of even length stays in the tree.
    fn open_if_used_up(&mut self, blossom: usize) {
        let is_odd = self.blossoms.is_outermost(blossom) && self.blossoms.growth(blossom) == ODD;
        if !is_odd || self.blossoms.dual(blossom, self.now) > 0 {
            return;
        }
        let TreeAttachment { to_parent, tree, .. } = self.attachments[blossom];
        let to_parent = to_parent.expect("an odd blossom has a parent");
        let mut cycle = self.open(blossom);
        let mut entry = self.position_in(&cycle, to_parent[0]);
        if entry % 2 == 1 {
            let steps_back = cycle.iter().rev().map(|&(_, step)| reversed(step));
            cycle = steps_back.map(|step| (self.blossoms.outermost(step[0]), step)).collect();
            entry = cycle.len() - entry;
        }
        let mut waking = Vec::new();
        for (position, &(part, onward)) in cycle.iter().enumerate() {
            if position <= entry && position % 2 == 0 {
                self.attachments[part].to_parent =
                    Some(if position == entry { to_parent } else { onward });
                self.join_tree(part, tree, ODD);
                continue;
            }
            if position < entry {
                self.join_tree(part, tree, EVEN);
            }
            waking.extend(self.blossoms.vertices(part));
        }
        self.schedule_edges_at(waking);
    }

    /// Expands `blossom` and matches its parts in pairs. Returns its cycle, starting with the base:
    /// the part that inherits the blossom's mate.
    fn open(&mut self, blossom: usize) -> BlossomChain {
        let (mut cycle, to_mate) =
            (self.blossoms.expand(blossom), self.attachments[blossom].to_mate);
        let base = to_mate.map_or(0, |[inside, _]| self.position_in(&cycle, inside));
        cycle.rotate_left(base);
        self.attachments[cycle[0].0].to_mate = to_mate;
        cycle.iter().skip(1).step_by(2).for_each(|&(_, step)| self.pair_up(step));
        cycle
    }

    fn position_in(&self, cycle: &BlossomChain, vertex: usize) -> usize {
        let part = self.blossoms.outermost(vertex);
        cycle.iter().position(|&(each, _)| each == part).expect("the vertex is in the cycle")
    }

    /// Returns the final mate of `vertex`, after expanding all blossoms that contain it.
    fn mate_of(&mut self, vertex: usize) -> Option<usize> {
        while self.blossoms.outermost(vertex) != vertex {
            self.open(self.blossoms.outermost(vertex));
        }
        self.attachments[vertex].to_mate.map(|[_, mate]| mate)
    }
}
