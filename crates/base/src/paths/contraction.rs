//! Builds a contraction hierarchy (Geisberger et al., 2008). Nodes are *contracted*, that is
//! removed, one by one and least important first. Shortcuts preserve the distances between the
//! nodes that remain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;

use super::{Frontier, Node, Weight};
use crate::cancel::Cancel;

/// The number of nodes that a witness search may settle. Giving up early may add a needless
/// shortcut, but never loses a path.
const MOST_SETTLED: usize = 60;

/// A node whose importance exceeds the next one's in the queue by at most this much is contracted
/// at once, which saves evaluating it again.
const SLACK: u32 = 200;

/// An original arc or a shortcut, as stored at one of its two ends.
#[derive(Clone, Copy, Debug)]
pub struct HierarchyArc {
    /// The node at the other end.
    pub end: Node,
    pub weight: Weight,
    /// The contracted node that a shortcut bypasses. `None` for an original arc.
    pub skipped: Option<Node>,
    /// The number of original arcs that this arc stands for.
    pub hops: u32,
}

pub type HierarchyArcs = IndexVec<Node, Vec<HierarchyArc>>;

impl HierarchyArc {
    /// Converts the sorted `arcs` of `node`, dropping loops and all but the lightest of parallel
    /// arcs.
    pub fn from_arcs(node: Node, arcs: &[(Node, Weight)]) -> Vec<Self> {
        let lightest = arcs.chunk_by(|one, other| one.0 == other.0).map(|parallel| parallel[0]);
        lightest
            .filter(|&(end, _)| end != node)
            .map(|(end, weight)| Self { end, weight, skipped: None, hops: 1 })
            .collect()
    }
}

/// The contraction of one cell (a part of the graph), whose nodes have local numbers.
pub struct Contraction<'a> {
    /// The number in the whole graph of each local node. `HierarchyArc::skipped` uses these
    /// numbers.
    global_nodes: &'a IndexVec<Node, Node>,
    pub leaving: HierarchyArcs,
    pub arriving: HierarchyArcs,
    pub order: Vec<Node>,
    /// For each node, the number of levels of contracted nodes below it.
    pub depths: IndexVec<Node, u32>,
    frontier: Frontier,
    /// The result of the last `find_shortcuts`: each shortcut with the node where it starts.
    shortcuts: Vec<(Node, HierarchyArc)>,
}

impl<'a> Contraction<'a> {
    pub fn new(
        global_nodes: &'a IndexVec<Node, Node>,
        leaving: HierarchyArcs,
        arriving: HierarchyArcs,
        depths: IndexVec<Node, u32>,
    ) -> Self {
        let frontier = Frontier::new(global_nodes.len());
        Self {
            global_nodes,
            leaving,
            arriving,
            order: Vec::new(),
            depths,
            frontier,
            shortcuts: Vec::new(),
        }
    }

    /// Contracts the least important `share` of `candidates`, or fewer if `cancel` is requested.
    pub fn contract_least_important(&mut self, candidates: Vec<Node>, share: f64, cancel: &Cancel) {
        let wanted = (candidates.len() as f64 * share).ceil() as usize;
        let first_importance = |node| Reverse((self.first_importance(node), node));
        let mut queue: BinaryHeap<_> = candidates.into_iter().map(first_importance).collect();
        while self.order.len() < wanted
            && !cancel.is_requested()
            && let Some(Reverse((_, node))) = queue.pop()
        {
            // Lazy updates: a node's importance is recomputed only when it reaches the front.
            self.find_shortcuts(node);
            let importance = self.importance(node);
            match queue.peek() {
                Some(&Reverse((next, _))) if next + SLACK < importance => {
                    queue.push(Reverse((importance, node)));
                }
                _ => self.contract(node),
            }
        }
    }

    /// A cheap first estimate of `importance`, from the node's degrees alone.
    fn first_importance(&self, node: Node) -> u32 {
        let (ins, outs) = (self.arriving[node].len(), self.leaving[node].len());
        400 * self.depths[node] + (2000 * ins * outs / (ins + outs).max(1)).min(2000) as u32
    }

    /// The priority of `node`, which is low if its shortcuts are few and short and it has few
    /// levels below it. `find_shortcuts` must just have been called for `node`.
    fn importance(&self, node: Node) -> u32 {
        let removed = || self.leaving[node].iter().chain(&self.arriving[node]);
        let removed_hops: u64 = removed().map(|arc| u64::from(arc.hops)).sum();
        let added_hops: u64 = self.shortcuts.iter().map(|(_, arc)| u64::from(arc.hops)).sum();
        let arc_growth = 1000 * self.shortcuts.len() / removed().count().max(1);
        let hop_growth = 1000 * added_hops / removed_hops.max(1);
        400 * self.depths[node] + arc_growth as u32 + hop_growth as u32
    }

    /// Fills `self.shortcuts` with the shortcuts that contracting `node` would need.
    fn find_shortcuts(&mut self, node: Node) {
        self.shortcuts.clear();
        for index in 0..self.arriving[node].len() {
            let inward = self.arriving[node][index];
            self.search_witnesses(node, inward);
            for outward in &self.leaving[node] {
                let weight = inward.weight + outward.weight;
                if weight < self.frontier.distance(outward.end) {
                    let hops = inward.hops.saturating_add(outward.hops);
                    let skipped = Some(self.global_nodes[node]);
                    let arc = HierarchyArc { end: outward.end, weight, skipped, hops };
                    self.shortcuts.push((inward.end, arc));
                }
            }
        }
    }

    /// Searches from the far end of `inward` for witnesses: paths that bypass `avoided` and are no
    /// longer than the paths through it. The distances are left in `self.frontier`.
    fn search_witnesses(&mut self, avoided: Node, inward: HierarchyArc) {
        self.frontier.restart([inward.end]);
        for _ in 0..MOST_SETTLED {
            let Some((node, distance)) = self.frontier.settle_next() else { return };
            let still_open = self.leaving[avoided]
                .iter()
                .map(|outward| (inward.weight + outward.weight, outward.end))
                .filter(|&(through, end)| through < self.frontier.distance(end))
                .map(|(through, _)| through);
            let Some(bound) = still_open.max().filter(|&bound| distance <= bound) else { return };
            for arc in &self.leaving[node] {
                if arc.end != avoided && distance + arc.weight <= bound {
                    self.frontier.offer(arc.end, distance + arc.weight, ());
                }
            }
        }
    }

    fn contract(&mut self, node: Node) {
        let depth = self.depths[node] + 1;
        for arc in &self.leaving[node] {
            self.arriving[arc.end].retain(|back| back.end != node);
            self.depths[arc.end] = self.depths[arc.end].max(depth);
        }
        for arc in &self.arriving[node] {
            self.leaving[arc.end].retain(|back| back.end != node);
            self.depths[arc.end] = self.depths[arc.end].max(depth);
        }
        while let Some((from, arc)) = self.shortcuts.pop() {
            self.add(from, arc);
        }
        self.order.push(node);
    }

    fn add(&mut self, from: Node, arc: HierarchyArc) {
        if from != arc.end {
            keep_lighter(&mut self.leaving[from], arc);
            keep_lighter(&mut self.arriving[arc.end], HierarchyArc { end: from, ..arc });
        }
    }
}

fn keep_lighter(arcs: &mut Vec<HierarchyArc>, arc: HierarchyArc) {
    match arcs.iter_mut().find(|known| known.end == arc.end) {
        Some(known) if arc.weight < known.weight => *known = arc,
        Some(_) => {}
        None => arcs.push(arc),
    }
}
