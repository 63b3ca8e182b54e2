//! A set of short runs of edges, looked up by how a drive ends.

use rustc_hash::FxHashMap;

use super::Edge;

/// Each run has two edges or more, and carries a `T`.
#[derive(Default)]
pub struct Sequences<T> {
    /// In the order of adding, so that whatever is numbered from them is the same in every run.
    all: Vec<(Vec<Edge>, T)>,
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

    /// The run that is completed by turning `onto` an edge after those that were `driven`.
    pub fn completed_by(&self, driven: &[Edge], onto: Edge) -> Option<(&[Edge], &T)> {
        let mut ending_here = self.by_last_edge.get(&onto)?.iter().map(|&index| &self.all[index]);
        let (edges, value) =
            ending_here.find(|(edges, _)| driven.ends_with(&edges[..edges.len() - 1]))?;
        Some((edges, value))
    }
}
