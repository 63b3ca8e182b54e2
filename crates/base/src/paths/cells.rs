//! Contracts a large graph in parallel.
//!
//! Each round partitions the remaining nodes into *cells*, which are groups of neighbouring nodes,
//! and contracts the least important inner nodes of each cell on a thread of its own. An *inner*
//! node has no arc to another cell. A small cell also fits the processor's cache.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::contraction::{Contraction, HierarchyArc, HierarchyArcs};
use super::{Graph, Heading, Node};
use crate::cancel::{Cancel, Cancelled};

/// Once at most this many nodes remain, they are all contracted as one cell.
const LAST_ROUND: usize = if cfg!(test) { 8 } else { 6_000 };
/// The greatest number of nodes in a cell, except in the last round.
const LARGEST_CELL: usize = 30_000;
const FEWEST_CELLS: usize = 4;
/// The share of a cell's inner nodes that one round contracts. The others wait for a later round,
/// whose cells have other borders.
const SHARE_PER_ROUND: f64 = 0.7;

/// The arcs and the order of a contraction hierarchy. Once a node is contracted its lists of arcs
/// are final, and lead only to nodes that are contracted later.
pub struct Contracted {
    pub leaving: HierarchyArcs,
    pub arriving: HierarchyArcs,
    /// The nodes in the order of their contraction.
    pub order: Vec<Node>,
    depths: IndexVec<Node, u32>,
}

/// For each node, the index of its cell and its local number within that cell.
type CellPositions = IndexVec<Node, Option<(usize, Node)>>;

impl Contracted {
    pub fn of(graph: &Graph, cancel: &Cancel) -> Result<Self, Cancelled> {
        let arcs = |heading| {
            graph
                .nodes()
                .map(|node| HierarchyArc::from_arcs(node, graph.arcs(node, heading)))
                .collect()
        };
        let (leaving, arriving) =
            rayon::join(|| arcs(Heading::Forward), || arcs(Heading::Backward));
        let mut all = Self {
            leaving,
            arriving,
            order: Vec::new(),
            depths: index_vec![0; graph.node_count()],
        };
        let has_arcs =
            |&node: &Node| !all.leaving[node].is_empty() || !all.arriving[node].is_empty();
        let (mut left, alone): (Vec<Node>, _) = graph.nodes().partition(has_arcs);
        all.order = alone;
        let mut is_stuck = false;
        while !left.is_empty() {
            let (before, is_last) = (left.len(), left.len() <= LAST_ROUND || is_stuck);
            let size =
                if is_last { before } else { before.div_ceil(FEWEST_CELLS).min(LARGEST_CELL) };
            left = all.round(&left, size, if is_last { 1.0 } else { SHARE_PER_ROUND }, cancel);
            cancel.check()?;
            is_stuck = 4 * left.len() > 3 * before;
        }
        Ok(all)
    }

    /// Partitions `nodes` into cells, and contracts `share` of each cell's inner nodes. Returns the
    /// nodes that remain uncontracted.
    fn round(
        &mut self,
        nodes: &[Node],
        cell_size: usize,
        share: f64,
        cancel: &Cancel,
    ) -> Vec<Node> {
        let (cells, positions) = self.cells(nodes, cell_size);
        let is_in_cell = |arc: &HierarchyArc, index: usize| {
            positions[arc.end].is_some_and(|(cell, _)| cell == index)
        };
        let contract = |(index, cell): (usize, &IndexVec<Node, Node>)| {
            let inner = |arcs: &HierarchyArcs| -> HierarchyArcs {
                let local = |arc: &HierarchyArc| {
                    positions[arc.end]
                        .filter(|position| position.0 == index)
                        .map(|(_, end)| HierarchyArc { end, ..*arc })
                };
                cell.iter().map(|&node| arcs[node].iter().filter_map(local).collect()).collect()
            };
            let depths = cell.iter().map(|&node| self.depths[node]).collect();
            let mut contraction =
                Contraction::new(cell, inner(&self.leaving), inner(&self.arriving), depths);
            let is_inside = |arc| is_in_cell(arc, index);
            let is_inner = |&local: &Node| {
                self.leaving[cell[local]].iter().chain(&self.arriving[cell[local]]).all(is_inside)
            };
            let candidates = cell.indices().filter(is_inner).collect();
            contraction.contract_least_important(candidates, share, cancel);
            (contraction.leaving, contraction.arriving, contraction.depths, contraction.order)
        };
        let results: Vec<_> = cells.par_iter().enumerate().with_max_len(1).map(contract).collect();
        let mut left = Vec::new();
        for (index, (leaving, arriving, depths, order)) in results.into_iter().enumerate() {
            let cell = &cells[index];
            for (all, local) in [(&mut self.leaving, leaving), (&mut self.arriving, arriving)] {
                for (&node, mut arcs) in cell.iter().zip(local) {
                    arcs.iter_mut().for_each(|arc| arc.end = cell[arc.end]);
                    arcs.extend(all[node].iter().filter(|arc| !is_in_cell(arc, index)));
                    all[node] = arcs;
                }
            }
            cell.iter().zip(depths).for_each(|(&node, depth)| self.depths[node] = depth);
            let mut is_done = index_vec![false; cell.len()];
            order.iter().for_each(|&local: &Node| is_done[local] = true);
            self.order.extend(order.iter().map(|&local| cell[local]));
            left.extend(cell.indices().filter(|&local| !is_done[local]).map(|local| cell[local]));
        }
        left
    }

    /// Partitions `nodes` into cells of `size` nodes. Each cell grows by breadth-first search from
    /// a node on the border of an earlier cell.
    fn cells(&self, nodes: &[Node], size: usize) -> (Vec<IndexVec<Node, Node>>, CellPositions) {
        let (mut cells, mut positions) = (Vec::new(), index_vec![None; self.depths.len()]);
        let (mut seeds, mut queue, mut cell) = (nodes.to_vec(), VecDeque::new(), IndexVec::new());
        while let Some(node) = queue.pop_front().or_else(|| seeds.pop()) {
            if positions[node].is_none() {
                positions[node] = Some((cells.len(), cell.push(node)));
                let near = self.leaving[node].iter().chain(&self.arriving[node]).map(|arc| arc.end);
                queue.extend(near.filter(|&other| positions[other].is_none()));
            }
            if cell.len() == size {
                cells.push(std::mem::take(&mut cell));
                seeds.extend(queue.drain(..));
            }
        }
        cells.push(cell);
        (cells, positions)
    }
}
