//! Hub labels (Abraham et al., 2011). Each node lists its distances to a few important nodes,
//! its hubs, and every shortest path passes a hub that both of its ends list.

use index_vec::{IndexVec, index_vec};

use super::{Heading, Hierarchy, Node, Weight};
use crate::cancel::{Cancel, Cancelled};

/// The weights of shortest paths from a set of sources to a set of targets.
pub struct Labels {
    from_sources: IndexVec<Node, Label>,
    to_targets: IndexVec<Node, Label>,
}

/// Least important hub first.
type Label = Box<[Hub]>;

#[derive(Clone, Copy)]
struct Hub {
    /// Its place in the hierarchy's order.
    rank: u32,
    /// The least cost of this hub and of all that follow it.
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

    /// `Weight::NO_PATH` if there is none. The nodes must be one of the sources and the targets.
    pub fn between(&self, source: Node, target: Node) -> Weight {
        let (out, back) = (&self.from_sources[source], &self.to_targets[target]);
        let (mut at_out, mut at_back) = (0, 0);
        let mut shortest = Weight::NO_PATH;
        while let (Some(out), Some(back)) = (out.get(at_out), back.get(at_back)) {
            // Near nodes meet at an early hub, and the important ones lie too far off to matter.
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

/// Labels `wanted` from the top of the hierarchy down, each node from the nodes above it.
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
        let links = hierarchy.upward(node, heading);
        for link in links {
            for &Hub { rank, weight, .. } in &labels[link.end] {
                let hub = hierarchy.order[rank as usize];
                if distances[hub] == Weight::NO_PATH {
                    hubs.push(hub);
                }
                distances[hub] = distances[hub].min(link.weight + weight);
            }
            // Labels are most of a large job's memory, so one that has served goes at once.
            uses[link.end] -= 1;
            if uses[link.end] == 0 {
                labels[link.end] = Label::default();
            }
        }
        // A hub that is nearer by way of a higher one is the top of no shortest path.
        let is_summit = |&hub: &Node| {
            let from_above = hierarchy.upward(hub, heading.opposite());
            from_above.iter().all(|link| distances[link.end] + link.weight >= distances[hub])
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

/// `nodes` and all that can be climbed to from them, least important first. Also how often each
/// is needed: by a link from below, or as one of `nodes`.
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
    for &node in &hierarchy.order {
        if uses[node] > 0 {
            above.push(node);
            for link in hierarchy.upward(node, heading) {
                uses[link.end] += 1;
            }
        }
    }
    (above, uses)
}
