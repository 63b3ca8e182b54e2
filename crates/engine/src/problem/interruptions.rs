//! Penalties that are added to the cost of travel between two visits.
//!
//! An *interruption* is when a crew stops serving, drives, and starts again. A *link* is the step
//! from one visit to the next, given as the two nodes.

use roundsman_base::{Cost, Graph, Heading, Node, Weight};
use rustc_hash::FxHashSet;

/// The penalties for interruptions and for unfamiliar links. By default they are all zero.
#[derive(Clone, Debug, Default)]
pub struct Interruptions {
    /// The basic penalty for each interruption.
    pub price: Cost,
    /// The extra penalty for each end of an interruption that lies at one of `mid_block_junctions`.
    pub mid_block_price: Cost,
    pub mid_block_junctions: FxHashSet<usize>,
    /// The extra penalty for each end that lies at a *scrap*: work too short to be worth a visit of
    /// its own.
    pub scrap_price: Cost,
    pub ends_of_scraps: FxHashSet<Node>,
    /// The extra penalty for one of the `holes`: a drive along a street, past work, to more work on
    /// that street.
    pub hole_price: Cost,
    pub holes: FxHashSet<[Node; 2]>,
    /// The penalty, in a revision, for a link that is not among the earlier plan's
    /// `familiar_links`.
    pub new_link_price: Cost,
    pub familiar_links: FxHashSet<[Node; 2]>,
}

impl Interruptions {
    /// The penalty for the interruption between a visit that ends at `from` and one that starts at
    /// `to`, or zero if only a turn lies between. `path` is the weight of the cheapest path.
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

    /// The extra penalty for stopping or starting work at `node`.
    pub fn price_at(&self, graph: &Graph, node: Node) -> Cost {
        if self.mid_block_junctions.contains(&graph.junction(node)) {
            self.mid_block_price
        } else if self.ends_of_scraps.contains(&node) {
            self.scrap_price
        } else {
            Cost::ZERO
        }
    }

    /// An upper bound on the sum of all penalties for one link.
    pub fn highest_price(&self) -> Cost {
        let at_an_end = self.mid_block_price.max(self.scrap_price);
        self.price + self.hole_price + at_an_end + at_an_end + self.new_link_price
    }
}
