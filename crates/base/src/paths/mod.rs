//! Exact shortest paths on any directed graph, fast enough for the roads of a region.
//!
//! A [`Graph`] is preprocessed once into a contraction [`Hierarchy`], in which a [`PathFinder`]
//! finds paths. Hub [`Labels`], computed from the hierarchy, give the weight of a shortest path
//! without its nodes, in under a microsecond.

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
