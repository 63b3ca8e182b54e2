//! A set of short sequences of edges, which can be matched against the edges last driven.

use rustc_hash::FxHashMap;

use super::Edge;

/// Sequences of two or more edges, each with a value of type `T`.
#[derive(Default)]
pub struct Sequences<T> {
    /// The sequences in the order of adding, so that states are numbered from them repeatably.
    all: Vec<(Vec<Edge>, T)>,
    /// For each edge, the indices in `all` of the sequences that end with it.
    by_last_edge: FxHashMap<Edge, Vec<usize>>,
}

impl<T> Sequences<T> {
    pub fn add(&mut self, edges: Vec<Edge>, value: T) {
        self.by_last_edge.entry(edges[edges.len() - 1]).or_default().push(self.all.len());
        self.all.push((edges, value));
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Edge], &T)> {
        self.all.iter().map(|(edges, value)| (&edges[..], value))
    }

    /// Returns the first sequence that is completed by turning onto `onto` after the edges
    /// `driven`.
    pub fn completed_by(&self, driven: &[Edge], onto: Edge) -> Option<(&[Edge], &T)> {
        let mut ending_here = self.by_last_edge.get(&onto)?.iter().map(|&index| &self.all[index]);
        let (edges, value) =
            ending_here.find(|(edges, _)| driven.ends_with(&edges[..edges.len() - 1]))?;
        Some((edges, value))
    }
}
