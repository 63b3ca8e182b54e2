//! The problem on a plain graph of junctions, and the flows and matchings that can be solved there.
//! The lower bound and the first plan are both built on them.

mod blossoms;
mod load_flow;
mod matching;
mod min_cost;
mod prices;
mod relaxation;
mod roads;
mod t_join;
#[cfg(test)]
mod tests;
mod thinning;

pub use load_flow::{LoadFlow, LoadFlowTerms};
pub use min_cost::MinCostFlow;
pub use prices::DualPrices;
pub use relaxation::{Homecoming, Relaxation, RelaxedTask};
pub use roads::{Measure, Road, RoadMap};
pub use t_join::t_join;

/// A search for shortest paths between junctions. It records the road or arc that led to each.
pub type JunctionSearch = roundsman_base::paths::Frontier<Option<usize>, usize, f64>;
