//! The map in memory.

use std::ops::Range;

use osmpbfreader::{NodeId, RelationId, WayId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::Tags;
use crate::geometry::LonLat;

#[derive(Clone, Default)]
pub struct Map {
    /// In order of id. A way that an override has cut stands once for each part, in its own order.
    pub ways: Vec<Way>,
    /// A way may name nodes that the extract lacks.
    pub positions: FxHashMap<NodeId, LonLat>,
    /// The nodes that have a barrier or a size limit.
    pub barriers: FxHashMap<NodeId, Tags>,
    /// Turning circles and the like.
    pub turning_places: FxHashSet<NodeId>,
    pub restrictions: Vec<Restriction>,
    /// Only overrides give these two.
    pub added_turn_bans: Vec<AddedTurnBan>,
    pub no_turning_round: FxHashSet<NodeId>,
}

#[derive(Clone)]
pub struct Way {
    pub id: WayId,
    pub nodes: Vec<NodeId>,
    pub tags: Tags,
}

#[derive(Clone)]
pub struct Restriction {
    pub id: RelationId,
    pub tags: Tags,
    pub from: Vec<WayId>,
    pub via_nodes: Vec<NodeId>,
    pub via_ways: Vec<WayId>,
    pub to: Vec<WayId>,
}

/// Unlike a restriction's, its ways need not end at the node.
#[derive(Clone, Copy, Debug)]
pub struct AddedTurnBan {
    pub from: WayTravel,
    pub via: NodeId,
    pub to: WayTravel,
}

#[derive(Clone, Copy, Debug)]
pub struct WayTravel {
    pub way: WayId,
    /// Absent if both directions are meant.
    pub is_forward: Option<bool>,
}

impl Map {
    /// The positions in `ways` of a way's parts. Empty if the map lacks it.
    pub fn parts_of(&self, id: WayId) -> Range<usize> {
        self.ways.partition_point(|way| way.id < id)..self.ways.partition_point(|way| way.id <= id)
    }

    pub fn nodes_of(&self, id: WayId) -> impl Iterator<Item = NodeId> {
        self.ways[self.parts_of(id)].iter().flat_map(|part| part.nodes.iter().copied())
    }

    /// Cuts a way so that the run of its nodes from one of `ends` to the other is made of whole
    /// parts, and returns their positions in `ways`.
    pub fn isolate(&mut self, id: WayId, ends: [NodeId; 2]) -> Range<usize> {
        ends.into_iter().for_each(|node| self.cut(id, node));
        let parts = self.parts_of(id);
        let mut indices = parts.clone().filter(|&index| !self.ways[index].nodes.is_empty());
        let first = indices.clone().find(|&index| self.ways[index].nodes[0] == ends[0]);
        let last = indices
            .find(|&index| Some(index) >= first && self.ways[index].nodes.last() == Some(&ends[1]));
        first.zip(last).map_or(parts, |(first, last)| first..last + 1)
    }

    fn cut(&mut self, id: WayId, node: NodeId) {
        for index in self.parts_of(id).rev() {
            let nodes = &self.ways[index].nodes;
            if let Some(at) = (1..nodes.len().saturating_sub(1)).find(|&at| nodes[at] == node) {
                let mut tail = self.ways[index].clone();
                tail.nodes.drain(..at);
                self.ways[index].nodes.truncate(at + 1);
                self.ways.insert(index + 1, tail);
            }
        }
    }

    /// Adds a node between two that follow one another in a way. Its id is below all others.
    pub fn insert_node(&mut self, id: WayId, between: [NodeId; 2], position: LonLat) -> NodeId {
        let lowest = self.positions.keys().map(|node| node.0).min().unwrap_or(0);
        let node = NodeId(lowest.min(0).saturating_sub(1));
        self.positions.insert(node, position);
        for index in self.parts_of(id) {
            let nodes = &mut self.ways[index].nodes;
            if let Some(at) = nodes.windows(2).position(|pair| pair == between) {
                nodes.insert(at + 1, node);
            }
        }
        node
    }
}
