//! What the search pays when a crew stops serving, drives, and starts again, or goes a way
//! that it does not know.

use roundsman_base::paths::{Graph, Heading, Node, Weight};
use roundsman_base::units::Cost;
use rustc_hash::FxHashSet;

/// The default is that interruptions are free.
#[derive(Clone, Debug, Default)]
pub struct Interruptions {
    /// For each one.
    pub price: Cost,
    /// On top, for each of its two ends that lies at one of `mid_block_junctions`.
    pub mid_block_price: Cost,
    pub mid_block_junctions: FxHashSet<usize>,
    /// On top, for each end that lies at a task so short that it would be a scrap on its own.
    pub scrap_price: Cost,
    pub ends_of_scraps: FxHashSet<Node>,
    /// On top, for one of `holes`: a drive along a street, past work, to more work on it.
    pub hole_price: Cost,
    pub holes: FxHashSet<[Node; 2]>,
    /// In a revision, for going from one visit to another that did not follow it before.
    pub new_link_price: Cost,
    pub familiar_links: FxHashSet<[Node; 2]>,
}

impl Interruptions {
    /// `path` is the cheapest from the end of one visit to the start of the next.
    pub fn price_of(&self, graph: &Graph, [from, to]: [Node; 2], path: Weight) -> Cost {
        let is_only_a_turn = || {
            graph.junction(from) == graph.junction(to)
                && (path == Weight::ZERO
                    || graph.arcs(from, Heading::Forward).contains(&(to, path)))
        };
        if self.price == Cost::ZERO || is_only_a_turn() {
            return Cost::ZERO;
        }
        let hole = if self.holes.contains(&[from, to]) { self.hole_price } else { Cost::ZERO };
        self.price + hole + self.price_at(graph, from) + self.price_at(graph, to)
    }

    pub fn price_of_novelty(&self, link: [Node; 2]) -> Cost {
        if self.familiar_links.contains(&link) { Cost::ZERO } else { self.new_link_price }
    }

    /// For stopping or starting at `node`.
    pub fn price_at(&self, graph: &Graph, node: Node) -> Cost {
        if self.mid_block_junctions.contains(&graph.junction(node)) {
            self.mid_block_price
        } else if self.ends_of_scraps.contains(&node) {
            self.scrap_price
        } else {
            Cost::ZERO
        }
    }

    pub fn highest_price(&self) -> Cost {
        let at_an_end = self.mid_block_price.max(self.scrap_price);
        self.price + self.hole_price + at_an_end + at_an_end + self.new_link_price
    }
}
