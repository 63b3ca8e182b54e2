//! An OpenStreetMap extract, reduced to its roads, barriers, turn restrictions and addresses.
//!
//! The file is read twice, ways first, so that only the nodes of roads are ever held.

mod pbf;
mod pbf_check;
mod source;
mod tags;
mod xml;

use std::path::Path;

use osmpbfreader::{OsmId, OsmObj};
use rustc_hash::{FxHashMap, FxHashSet};

pub use osmpbfreader::{NodeId, RelationId, WayId};
pub use tags::Tags;

use crate::error::{Error, Result};
use crate::geometry::LonLat;
use source::{Pass, read_objects};

#[derive(Default)]
pub struct Map {
    /// In order of id.
    pub ways: Vec<Way>,
    /// A way may name nodes that the extract lacks.
    pub positions: FxHashMap<NodeId, LonLat>,
    pub barriers: FxHashMap<NodeId, Tags>,
    pub restrictions: Vec<Restriction>,
    pub addresses: Vec<Address>,
}

pub struct Way {
    pub id: WayId,
    pub nodes: Vec<NodeId>,
    pub tags: Tags,
}

pub struct Restriction {
    pub id: RelationId,
    pub tags: Tags,
    pub from: Vec<WayId>,
    pub via_nodes: Vec<NodeId>,
    pub via_ways: Vec<WayId>,
    pub to: Vec<WayId>,
}

pub struct Address {
    pub street: String,
    pub number: u32,
    pub position: LonLat,
}

impl Map {
    /// Addresses take time and memory, so they are read only `with_addresses`.
    pub fn read(path: &Path, with_addresses: bool) -> Result<Self> {
        let is_address = |object: &OsmObj| with_addresses && address(object).is_some();
        let is_wanted = |object: &OsmObj| match object {
            OsmObj::Way(way) => way.tags.contains_key("highway") || is_address(object),
            _ => object.tags().get("type").is_some_and(|kind| kind.starts_with("restriction")),
        };
        let (mut map, mut buildings) = (Self::default(), Vec::new());
        read_objects(path, Pass::WaysAndRelations, &is_wanted, &mut |object| match object {
            OsmObj::Way(way) if way.tags.contains_key("highway") => map.add_way(way),
            OsmObj::Relation(relation) => map.restrictions.push(restriction(relation)),
            building => buildings.push(building),
        })?;

        let corners = buildings.iter().filter_map(|building| building.way()?.nodes.first());
        let road_nodes = map.ways.iter().flat_map(|way| &way.nodes);
        let needed: FxHashSet<NodeId> = road_nodes.chain(corners).copied().collect();
        let is_wanted = |object: &OsmObj| {
            object.node().is_some_and(|node| needed.contains(&node.id)) || is_address(object)
        };
        read_objects(path, Pass::Nodes, &is_wanted, &mut |object| map.add_node(object))?;
        for building in &buildings {
            let corner = building.way().and_then(|way| map.positions.get(way.nodes.first()?));
            map.add_address(building, corner.copied());
        }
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
        self.add_address(&object, Some(position));
    }

    fn add_address(&mut self, object: &OsmObj, position: Option<LonLat>) {
        if let (Some((street, number)), Some(position)) = (address(object), position) {
            self.addresses.push(Address { street: street.into(), number, position });
        }
    }

    fn check_has_roads(&self, path: &Path) -> Result<()> {
        let is_drawn = |pair: &[NodeId]| pair.iter().all(|node| self.positions.contains_key(node));
        if self.ways.iter().any(|way| way.nodes.windows(2).any(is_drawn)) {
            return Ok(());
        }
        let problem = match self.ways.is_empty() {
            true => "the map has no roads (no way is tagged `highway`)",
            false => "the map has roads, but not the nodes that draw them",
        };
        Err(Error::input(path.display(), problem, "Use a complete extract of the area"))
    }
}

/// The street and the first house number.
fn address(object: &OsmObj) -> Option<(&str, u32)> {
    let number = object.tags().get("addr:housenumber")?;
    let digits = number.split(|letter: char| !letter.is_ascii_digit()).next()?;
    Some((object.tags().get("addr:street")?, digits.parse().ok()?))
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
