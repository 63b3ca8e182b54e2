//! The roads of a map in memory, and the edits that overrides make to its ways.

use std::ops::Range;

use osmpbfreader::{NodeId, RelationId, WayId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::Tags;
use crate::geometry::LonLat;

#[derive(Clone, Default)]
pub struct Map {
    /// The roads, in order of id. A way that an override has cut has one entry for each part, in
    /// order along the way.
    pub ways: Vec<Way>,
    /// The positions of the ways' nodes. A way may refer to nodes that the extract lacks.
    pub positions: FxHashMap<NodeId, LonLat>,
    /// The nodes that have a barrier or a size limit.
    pub barriers: FxHashMap<NodeId, Tags>,
    /// The nodes that are turning circles, turning loops or mini-roundabouts.
    pub turning_places: FxHashSet<NodeId>,
    pub restrictions: Vec<Restriction>,
    /// The turn bans that overrides add.
    pub added_turn_bans: Vec<AddedTurnBan>,
    /// The nodes at which overrides forbid U-turns.
    pub no_turning_round: FxHashSet<NodeId>,
}

#[derive(Clone)]
pub struct Way {
    pub id: WayId,
    pub nodes: Vec<NodeId>,
    pub tags: Tags,
}

/// A turn restriction, with its members sorted by role.
#[derive(Clone)]
pub struct Restriction {
    pub id: RelationId,
    pub tags: Tags,
    pub from: Vec<WayId>,
    pub via_nodes: Vec<NodeId>,
    pub via_ways: Vec<WayId>,
    pub to: Vec<WayId>,
}

/// A turn ban from the overrides. Unlike the ways of a [`Restriction`], its ways need not end at
/// the via node.
#[derive(Clone, Copy, Debug)]
pub struct AddedTurnBan {
    pub from: WayTravel,
    pub via: NodeId,
    pub to: WayTravel,
}

/// Travel along a way, in one direction or in either.
#[derive(Clone, Copy, Debug)]
pub struct WayTravel {
    pub way: WayId,
    /// Whether travel follows the way's drawn direction, or `None` if both directions are meant.
    pub is_forward: Option<bool>,
}

impl Map {
    /// Returns the indices in `ways` of a way's parts. The range is empty if the map lacks the way.
    pub fn parts_of(&self, id: WayId) -> Range<usize> {
        self.ways.partition_point(|way| way.id < id)..self.ways.partition_point(|way| way.id <= id)
    }

    pub fn nodes_of(&self, id: WayId) -> impl Iterator<Item = NodeId> {
        self.ways[self.parts_of(id)].iter().flat_map(|part| part.nodes.iter().copied())
    }

    /// Cuts a way at both of `ends`, and returns the indices in `ways` of the parts between them.
    /// Returns all of its parts if the ends are not found in that order.
    pub fn isolate(&mut self, id: WayId, ends: [NodeId; 2]) -> Range<usize> {
        ends.into_iter().for_each(|node| self.cut(id, node));
        let parts = self.parts_of(id);
        let mut indices = parts.clone().filter(|&index| !self.ways[index].nodes.is_empty());
        let first = indices.clone().find(|&index| self.ways[index].nodes[0] == ends[0]);
        let last = indices
            .find(|&index| Some(index) >= first && self.ways[index].nodes.last() == Some(&ends[1]));
        first.zip(last).map_or(parts, |(first, last)| first..last + 1)
    }

    /// Splits each part of a way that has `node` between its ends.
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

    /// Adds a node between two consecutive nodes of a way. Returns its id, which is negative and
    /// below all others.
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
