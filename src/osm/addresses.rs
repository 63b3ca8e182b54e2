//! House numbers. They take time and memory, so they are read only when a table needs them.

use std::path::Path;

use osmpbfreader::{NodeId, OsmId, OsmObj, Relation, WayId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::request::{IsWanted, Item, Objects};
use super::source::read_objects;
use crate::error::Result;
use crate::geometry::LonLat;
use crate::listener::Listener;

/// A building's middle is found from at most about this many of its corners.
const MOST_CORNERS: usize = 8;

pub struct Address {
    pub street: String,
    /// As the map writes it.
    pub number: String,
    /// Its town and its postcode, as far as they are given.
    pub locality: Vec<String>,
    pub position: LonLat,
}

/// Of nodes, and of buildings at their middles.
pub fn read_addresses(path: &Path, listener: &dyn Listener) -> Result<Vec<Address>> {
    let read = |objects: Objects, is_wanted: IsWanted| -> Result<Vec<OsmObj>> {
        let mut found = Vec::new();
        read_objects(
            path,
            objects,
            is_wanted,
            &mut |item: Item| found.extend(item.object()),
            listener,
        )?;
        Ok(found)
    };
    let has_number = |object: &OsmObj| object.tags().contains_key("addr:housenumber");
    let buildings = read(Objects::WaysAndRelations, &|object| {
        has_number(object) || object.tags().contains("type", "associatedStreet")
    })?;
    let streets = associated_streets(buildings.iter().filter_map(OsmObj::relation));

    let outline = |relation: &Relation| {
        relation.refs.iter().find(|member| member.role == "outer")?.member.way()
    };
    let wanted: FxHashSet<WayId> =
        buildings.iter().filter_map(|object| outline(object.relation()?)).collect();
    let mut outlines = FxHashMap::default();
    if !wanted.is_empty() {
        let ways = read(Objects::WaysAndRelations, &|object| {
            object.way().is_some_and(|way| wanted.contains(&way.id))
        })?;
        outlines.extend(ways.iter().filter_map(OsmObj::way).map(|way| (way.id, way.nodes.clone())));
    }
    let corners = |object: &OsmObj| -> Vec<NodeId> {
        let own = object.way().map(|way| &way.nodes);
        let nodes = own
            .or_else(|| outlines.get(&outline(object.relation()?)?))
            .map_or(&[][..], Vec::as_slice);
        nodes.iter().skip(1).step_by(nodes.len() / MOST_CORNERS + 1).copied().collect()
    };

    let needed: FxHashSet<NodeId> = buildings.iter().flat_map(corners).collect();
    let (mut addresses, mut positions) = (Vec::new(), FxHashMap::default());
    let mut add = |item: Item| {
        let Some(object @ OsmObj::Node(node)) = &item.object() else { return };
        let (id, position) = (node.id, LonLat { lon: node.lon(), lat: node.lat() });
        positions.extend(needed.contains(&id).then_some((id, position)));
        addresses.extend(address(object, &streets, position));
    };
    let is_wanted = |object: &OsmObj| {
        has_number(object) || object.node().is_some_and(|node| needed.contains(&node.id))
    };
    read_objects(path, Objects::Nodes, &is_wanted, &mut add, listener)?;
    for building in &buildings {
        let corners: Vec<LonLat> =
            corners(building).iter().filter_map(|node| positions.get(node).copied()).collect();
        addresses
            .extend(middle(&corners).and_then(|position| address(building, &streets, position)));
    }
    Ok(addresses)
}

/// In some countries a relation says which street a house is in.
fn associated_streets<'a>(
    relations: impl Iterator<Item = &'a Relation>,
) -> FxHashMap<OsmId, &'a str> {
    let houses = |relation: &'a Relation| {
        let name = relation
            .tags
            .get("name")
            .filter(|_| relation.tags.contains("type", "associatedStreet"));
        relation
            .refs
            .iter()
            .filter(|member| member.role != "street")
            .filter_map(move |member| Some((member.member, name?.as_str())))
    };
    relations.flat_map(houses).collect()
}

fn address(object: &OsmObj, streets: &FxHashMap<OsmId, &str>, position: LonLat) -> Option<Address> {
    let tag = |key: &str| object.tags().get(key).map(|value| value.as_str());
    let street = tag("addr:street").or(streets.get(&object.id()).copied()).or(tag("addr:place"))?;
    let locality =
        ["addr:city", "addr:postcode"].into_iter().filter_map(tag).map(String::from).collect();
    let address = Address {
        street: street.into(),
        number: tag("addr:housenumber")?.into(),
        locality,
        position,
    };
    position.is_valid().then_some(address)
}

fn middle(corners: &[LonLat]) -> Option<LonLat> {
    let mean =
        |part: fn(&LonLat) -> f64| corners.iter().map(part).sum::<f64>() / corners.len() as f64;
    (!corners.is_empty()).then(|| LonLat { lon: mean(|at| at.lon), lat: mean(|at| at.lat) })
}
