//! Contracts a large graph on all cores: in rounds, each of which divides what is left into
//! cells and contracts the least important nodes inside each. A small cell also fits the cache.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use super::contraction::{Contraction, HierarchyArc, HierarchyArcs};
use super::{Graph, Heading, Node};
use crate::cancel::{Cancel, Cancelled};

/// This few nodes are contracted as one cell.
const LAST_ROUND: usize = if cfg!(test) { 8 } else { 6_000 };
const LARGEST_CELL: usize = 30_000;
const FEWEST_CELLS: usize = 4;
/// Of a cell's inner nodes. The rest wait for a round in which they are far from any border.
const SHARE_PER_ROUND: f64 = 0.7;

/// Once a node is contracted its lists no longer change, and lead only to later nodes.
pub struct Contracted {
    pub leaving: HierarchyArcs,
    pub arriving: HierarchyArcs,
    pub order: Vec<Node>,
    depths: IndexVec<Node, u32>,
}

/// A node's cell, and its number there.
type Seats = IndexVec<Node, Option<(usize, Node)>>;

impl Contracted {
    pub fn of(graph: &Graph, cancel: &Cancel) -> Result<Self, Cancelled> {
        let links = |heading| {
            graph
                .nodes()
                .map(|node| HierarchyArc::from_arcs(node, graph.arcs(node, heading)))
                .collect()
        };
        let (leaving, arriving) =
            rayon::join(|| links(Heading::Forward), || links(Heading::Backward));
        let mut all = Self {
            leaving,
            arriving,
            order: Vec::new(),
            depths: index_vec![0; graph.node_count()],
        };
        let is_linked =
            |&node: &Node| !all.leaving[node].is_empty() || !all.arriving[node].is_empty();
        let (mut left, alone): (Vec<Node>, _) = graph.nodes().partition(is_linked);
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

    /// Returns the nodes that are still left.
    fn round(
        &mut self,
        nodes: &[Node],
        cell_size: usize,
        share: f64,
        cancel: &Cancel,
    ) -> Vec<Node> {
        let (cells, seats) = self.cells(nodes, cell_size);
        let contract = |(index, cell): (usize, &IndexVec<Node, Node>)| {
            let inner = |links: &HierarchyArcs| -> HierarchyArcs {
                let local = |link: &HierarchyArc| {
                    seats[link.end]
                        .filter(|seat| seat.0 == index)
                        .map(|(_, end)| HierarchyArc { end, ..*link })
                };
                cell.iter().map(|&node| links[node].iter().filter_map(local).collect()).collect()
            };
            let depths = cell.iter().map(|&node| self.depths[node]).collect();
            let mut contraction =
                Contraction::new(cell, inner(&self.leaving), inner(&self.arriving), depths);
            let is_inside =
                |link: &HierarchyArc| seats[link.end].is_some_and(|seat| seat.0 == index);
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
                for (&node, mut links) in cell.iter().zip(local) {
                    links.iter_mut().for_each(|link| link.end = cell[link.end]);
                    links.extend(
                        all[node]
                            .iter()
                            .filter(|link| seats[link.end].is_none_or(|seat| seat.0 != index)),
                    );
                    all[node] = links;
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

    /// Each cell grows outwards from a node on the border of an earlier one.
    fn cells(&self, nodes: &[Node], size: usize) -> (Vec<IndexVec<Node, Node>>, Seats) {
        let (mut cells, mut seats) = (Vec::new(), index_vec![None; self.depths.len()]);
        let (mut seeds, mut queue, mut cell) = (nodes.to_vec(), VecDeque::new(), IndexVec::new());
        while let Some(node) = queue.pop_front().or_else(|| seeds.pop()) {
            if seats[node].is_none() {
                seats[node] = Some((cells.len(), cell.push(node)));
                let near =
                    self.leaving[node].iter().chain(&self.arriving[node]).map(|link| link.end);
                queue.extend(near.filter(|&other| seats[other].is_none()));
            }
            if cell.len() == size {
                cells.push(std::mem::take(&mut cell));
                seeds.extend(queue.drain(..));
            }
        }
        cells.push(cell);
        (cells, seats)
    }
}
