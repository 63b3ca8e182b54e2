//! A relaxation of the problem on a plain graph of junctions and roads, and the network flows and
//! matchings that are solved on that graph. The lower bound (`bound`) and the first plan
//! (`postman`) are both built on this module.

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

/// Dijkstra's algorithm over junctions. It records the road or flow arc that led to each junction.
pub type JunctionSearch = roundsman_base::Frontier<Option<usize>, usize, f64>;
