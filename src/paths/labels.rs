//! Hub labels (Abraham et al., 2011). Each node lists its distances to a few important nodes,
//! its hubs, and every shortest path passes a hub that both of its ends list.

use index_vec::{IndexVec, index_vec};

use super::{Heading, Hierarchy, Node, Weight};

/// The weights of shortest paths from a set of sources to a set of targets.
pub struct Labels {
    from_sources: IndexVec<Node, Label>,
    to_targets: IndexVec<Node, Label>,
}

/// Sorted by hub.
#[derive(Clone, Default)]
struct Label {
    hubs: Box<[Node]>,
    weights: Box<[Weight]>,
}

impl Labels {
    pub fn new(hierarchy: &Hierarchy, sources: &[Node], targets: &[Node]) -> Self {
        let (from_sources, to_targets) = rayon::join(
            || label_nodes(hierarchy, sources, Heading::Forward),
            || label_nodes(hierarchy, targets, Heading::Backward),
        );
        Self { from_sources, to_targets }
    }

    /// `Weight::NO_PATH` if there is none. The nodes must be one of the sources and the targets.
    pub fn between(&self, source: Node, target: Node) -> Weight {
        let (out, back) = (&self.from_sources[source], &self.to_targets[target]);
        let (mut at_out, mut at_back) = (0, 0);
        let mut shortest = Weight::NO_PATH;
        while at_out < out.hubs.len() && at_back < back.hubs.len() {
            let (out_hub, back_hub) = (out.hubs[at_out], back.hubs[at_back]);
            if out_hub == back_hub {
                shortest = shortest.min(out.weights[at_out] + back.weights[at_back]);
            }
            at_out += usize::from(out_hub <= back_hub);
            at_back += usize::from(back_hub <= out_hub);
        }
        shortest
    }
}

/// Labels `wanted` from the top of the hierarchy down, each node from the nodes above it.
fn label_nodes(hierarchy: &Hierarchy, wanted: &[Node], heading: Heading) -> IndexVec<Node, Label> {
    let count = hierarchy.graph.node_count();
    let mut labels = index_vec![Label::default(); count];
    let mut distances = index_vec![Weight::NO_PATH; count];
    let mut hubs = Vec::new();
    for node in nodes_above(hierarchy, wanted, heading).into_iter().rev() {
        hubs.push(node);
        distances[node] = Weight::ZERO;
        let links = hierarchy.upward(node, heading);
        for link in links {
            let above: &Label = &labels[link.end];
            for (&hub, &weight) in above.hubs.iter().zip(&above.weights) {
                if distances[hub] == Weight::NO_PATH {
                    hubs.push(hub);
                }
                distances[hub] = distances[hub].min(link.weight + weight);
            }
        }
        // A hub that is nearer by way of a higher one is the top of no shortest path.
        let is_summit = |&hub: &Node| {
            let from_above = hierarchy.upward(hub, heading.opposite());
            from_above.iter().all(|link| distances[link.end] + link.weight >= distances[hub])
        };
        let mut kept: Vec<Node> = hubs.iter().copied().filter(is_summit).collect();
        kept.sort();
        kept.dedup();
        let weights = kept.iter().map(|&hub| distances[hub]).collect();
        labels[node] = Label { hubs: kept.into(), weights };
        for hub in hubs.drain(..) {
            distances[hub] = Weight::NO_PATH;
        }
    }
    labels
}

/// `nodes` and all that can be climbed to from them, least important first.
fn nodes_above(hierarchy: &Hierarchy, nodes: &[Node], heading: Heading) -> Vec<Node> {
    let mut included = index_vec![false; hierarchy.graph.node_count()];
    for &node in nodes {
        included[node] = true;
    }
    let mut above = Vec::new();
    for &node in &hierarchy.order {
        if included[node] {
            above.push(node);
            for link in hierarchy.upward(node, heading) {
                included[link.end] = true;
            }
        }
    }
    above
}
