//! Hub labels (Abraham et al., 2011). A node's *label* lists its distances to a few important
//! nodes, its *hubs*. A shortest path between two nodes passes a hub that is in both labels, so a
//! query only merges two short lists.

use index_vec::{IndexVec, index_vec};

use super::{Heading, Hierarchy, Node, Weight};
use crate::cancel::{Cancel, Cancelled};

/// The weights of shortest paths from a set of sources to a set of targets.
pub struct Labels {
    from_sources: IndexVec<Node, Label>,
    to_targets: IndexVec<Node, Label>,
}

/// The hubs of one node, least important first.
type Label = Box<[Hub]>;

#[derive(Clone, Copy)]
struct Hub {
    /// The hub's position in the order of contraction.
    rank: u32,
    /// The least cost among this hub and all later hubs of the label.
    least_from_here: u32,
    weight: Weight,
}

impl Labels {
    pub fn new(
        hierarchy: &Hierarchy,
        sources: &[Node],
        targets: &[Node],
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let (from_sources, to_targets) = rayon::join(
            || label_nodes(hierarchy, sources, Heading::Forward, cancel),
            || label_nodes(hierarchy, targets, Heading::Backward, cancel),
        );
        Ok(Self { from_sources: from_sources?, to_targets: to_targets? })
    }

    /// The weight of a shortest path, or `Weight::NO_PATH` if there is no path. `source` and
    /// `target` must be among the sources and the targets that were given to `new`.
    pub fn between(&self, source: Node, target: Node) -> Weight {
        let (out, back) = (&self.from_sources[source], &self.to_targets[target]);
        let (mut at_out, mut at_back) = (0, 0);
        let mut shortest = Weight::NO_PATH;
        while let (Some(out), Some(back)) = (out.get(at_out), back.get(at_back)) {
            // Stop when no later hub can give a shorter path. For near nodes that happens early.
            if i64::from(out.least_from_here) + i64::from(back.least_from_here) > shortest.cost().0
            {
                break;
            }
            let through = if out.rank == back.rank { out.weight + back.weight } else { shortest };
            shortest = shortest.min(through);
            at_out += usize::from(out.rank <= back.rank);
            at_back += usize::from(back.rank <= out.rank);
        }
        shortest
    }
}

/// Computes the labels of the `wanted` nodes. It works from the top of the hierarchy down, merging
/// each node's label from those of its upward neighbours.
fn label_nodes(
    hierarchy: &Hierarchy,
    wanted: &[Node],
    heading: Heading,
    cancel: &Cancel,
) -> Result<IndexVec<Node, Label>, Cancelled> {
    let count = hierarchy.graph.node_count();
    let mut labels = index_vec![Label::default(); count];
    let mut distances = index_vec![Weight::NO_PATH; count];
    let mut ranks = index_vec![0; count];
    hierarchy.order.iter().zip(0..).for_each(|(&node, rank)| ranks[node] = rank);
    let mut hubs = Vec::new();
    let (above, mut uses) = nodes_above(hierarchy, wanted, heading);
    for node in above.into_iter().rev() {
        cancel.check()?;
        hubs.push(node);
        distances[node] = Weight::ZERO;
        let arcs = hierarchy.upward(node, heading);
        for arc in arcs {
            for &Hub { rank, weight, .. } in &labels[arc.end] {
                let hub = hierarchy.order[rank as usize];
                if distances[hub] == Weight::NO_PATH {
                    hubs.push(hub);
                }
                distances[hub] = distances[hub].min(arc.weight + weight);
            }
            // Labels are most of a large job's memory, so each is freed after its last use.
            uses[arc.end] -= 1;
            if uses[arc.end] == 0 {
                labels[arc.end] = Label::default();
            }
        }
        // Prune each hub that is nearer by way of a more important one: it cannot be the top node
        // of a shortest path.
        let is_summit = |&hub: &Node| {
            let from_above = hierarchy.upward(hub, heading.opposite());
            from_above.iter().all(|arc| distances[arc.end] + arc.weight >= distances[hub])
        };
        let summits = hubs.iter().copied().filter(is_summit);
        labels[node] = label_of(summits.map(|hub| (ranks[hub], distances[hub])).collect());
        for hub in hubs.drain(..) {
            distances[hub] = Weight::NO_PATH;
        }
    }
    Ok(labels)
}

fn label_of(mut hubs: Vec<(u32, Weight)>) -> Label {
    hubs.sort_unstable();
    hubs.dedup();
    let hub = |&(rank, weight): &(u32, Weight)| Hub { rank, least_from_here: 0, weight };
    let mut label: Label = hubs.iter().map(hub).collect();
    let mut least = Weight::NO_PATH;
    for hub in label.iter_mut().rev() {
        least = least.min(hub.weight);
        hub.least_from_here = least.cost().0 as u32;
    }
    label
}

/// Returns `nodes` and all that upward arcs reach from them, least important first. Also returns
/// how often each node's label is needed: once for each arc from below, and once for being in
/// `nodes`.
fn nodes_above(
    hierarchy: &Hierarchy,
    nodes: &[Node],
    heading: Heading,
) -> (Vec<Node>, IndexVec<Node, u32>) {
    let mut uses = index_vec![0; hierarchy.graph.node_count()];
    for &node in nodes {
        uses[node] += 1;
    }
    let mut above = Vec::new();
    for &node in hierarchy.order.iter() {
        if uses[node] > 0 {
            above.push(node);
            for arc in hierarchy.upward(node, heading) {
                uses[arc.end] += 1;
            }
        }
    }
    (above, uses)
}
