//! Exact shortest paths on any directed graph, fast enough for a region.
//!
//! A [`Graph`] is contracted once into a [`Hierarchy`], which finds paths. [`Labels`] drawn from
//! the hierarchy give a path's weight alone, in under a microsecond.

mod cells;
mod contraction;
mod dijkstra;
mod graph;
mod hierarchy;
mod labels;
#[cfg(test)]
mod tests;

pub use dijkstra::{Distance, Frontier, Queued};
pub use graph::{Graph, GraphArc, Heading, Node, Weight};
pub use hierarchy::{Hierarchy, PathFinder};
pub use labels::Labels;
