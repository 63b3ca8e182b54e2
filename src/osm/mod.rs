//! An OpenStreetMap extract, reduced to its roads, barriers and turn restrictions.
//!
//! The file is read twice, ways first, so that only the nodes of roads are ever held.

mod addresses;
mod messages;
mod pbf;
mod pbf_check;
mod request;
mod source;
mod tags;
mod xml;

use std::path::Path;

use osmpbfreader::{OsmId, OsmObj};
use rustc_hash::{FxHashMap, FxHashSet};

pub use addresses::{Address, read_addresses};
pub use messages::MapFault;
pub use osmpbfreader::{NodeId, RelationId, WayId};
pub use tags::Tags;

use crate::error::{Error, Result};
use crate::geometry::LonLat;
use crate::listener::Listener;
use request::Objects;
use source::read_objects;

/// Some twenty metropolitan regions.
const MOST_ROAD_NODES: usize = 20_000_000;

#[derive(Clone, Default)]
pub struct Map {
    /// In order of id.
    pub ways: Vec<Way>,
    /// A way may name nodes that the extract lacks.
    pub positions: FxHashMap<NodeId, LonLat>,
    pub barriers: FxHashMap<NodeId, Tags>,
    pub restrictions: Vec<Restriction>,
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

impl Map {
    pub fn read(path: &Path, listener: &dyn Listener) -> Result<Self> {
        let is_wanted = |object: &OsmObj| match object {
            OsmObj::Way(way) => way.tags.contains_key("highway"),
            _ => object.tags().get("type").is_some_and(|kind| kind.starts_with("restriction")),
        };
        let (mut map, mut road_nodes) = (Self::default(), 0);
        let mut add = |object: OsmObj| {
            // Every object counts for something, so that a flood of empty ones is stopped too.
            road_nodes +=
                object.way().map_or(0, |way| way.nodes.len()).max(object.tags().len()).max(4);
            match object {
                _ if road_nodes > MOST_ROAD_NODES => {}
                OsmObj::Way(way) => map.add_way(way),
                OsmObj::Relation(relation) => map.restrictions.push(restriction(relation)),
                OsmObj::Node(_) => {}
            }
        };
        read_objects(path, Objects::WaysAndRelations, &is_wanted, &mut add, listener)?;
        if road_nodes > MOST_ROAD_NODES {
            return Err(Error::at(path, MapFault::MapTooLarge { most_nodes: MOST_ROAD_NODES }));
        }
        let needed: FxHashSet<NodeId> =
            map.ways.iter().flat_map(|way| &way.nodes).copied().collect();
        let is_wanted =
            |object: &OsmObj| object.node().is_some_and(|node| needed.contains(&node.id));
        read_objects(
            path,
            Objects::Nodes,
            &is_wanted,
            &mut |object| map.add_node(object),
            listener,
        )?;
        // Where extracts were joined, a way may stand twice.
        map.ways.sort_by_key(|way| way.id);
        map.ways.dedup_by_key(|way| way.id);
        map.check_has_roads(path)?;
        Ok(map)
    }

    pub fn way_index(&self, id: WayId) -> Option<usize> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok()
    }

    fn add_way(&mut self, mut way: osmpbfreader::Way) {
        way.nodes.dedup();
        self.ways.push(Way { id: way.id, nodes: way.nodes, tags: way.tags.into() });
    }

    fn add_node(&mut self, object: OsmObj) {
        let Some(node) = object.node() else { return };
        let position = LonLat { lon: node.lon(), lat: node.lat() };
        if !position.is_valid() {
            return;
        }
        self.positions.insert(node.id, position);
        if node.tags.contains_key("barrier") {
            self.barriers.insert(node.id, node.tags.clone().into());
        }
    }

    fn check_has_roads(&self, path: &Path) -> Result<()> {
        let is_drawn = |pair: &[NodeId]| pair.iter().all(|node| self.positions.contains_key(node));
        if self.ways.iter().any(|way| way.nodes.windows(2).any(is_drawn)) {
            return Ok(());
        }
        Err(Error::at(
            path,
            if self.ways.is_empty() { MapFault::NoRoads } else { MapFault::NoRoadNodes },
        ))
    }
}

fn restriction(relation: osmpbfreader::Relation) -> Restriction {
    let with_role = |role: &'static str| {
        relation.refs.iter().filter(move |member| member.role == role).map(|member| member.member)
    };
    let ways = |role| with_role(role).filter_map(|member: OsmId| member.way()).collect();
    Restriction {
        id: relation.id,
        from: ways("from"),
        via_nodes: with_role("via").filter_map(|member| member.node()).collect(),
        via_ways: ways("via"),
        to: ways("to"),
        tags: relation.tags.into(),
    }
}
