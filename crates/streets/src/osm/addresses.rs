//! Reads the map's addresses. That takes time and memory, so it is done only if a table needs them.

use std::path::Path;

use osmpbfreader::{OsmId, OsmObj, Relation};
use roundsman_messages::{Listener, Result};
use rustc_hash::FxHashMap;

use super::located::Outlines;
use super::source::MapFile;
use crate::geometry::LonLat;

pub struct Address {
    pub street: String,
    /// The house number as the map writes it.
    pub number: String,
    /// The town and the postcode, as far as the map gives them.
    pub locality: Vec<String>,
    pub position: LonLat,
}

/// Reads the addresses of nodes and of buildings. A building's position is its middle.
pub fn read_addresses(path: &Path, listener: &dyn Listener) -> Result<Vec<Address>> {
    let has_number = |object: &OsmObj| object.tags().contains_key("addr:housenumber");
    let is_wanted =
        |object: &OsmObj| has_number(object) || object.tags().contains("type", "associatedStreet");
    let buildings = Outlines::read(MapFile { path, listener }, &is_wanted)?;
    let streets = associated_streets(&buildings.objects);
    let mut addresses = Vec::new();
    let mut add = |object: &OsmObj, position| addresses.extend(address(object, &streets, position));
    buildings.locate(&has_number, &mut add)?;
    Ok(addresses)
}

/// Returns the street name of each member of an `associatedStreet` relation. Some countries map
/// addresses with such relations instead of `addr:street`.
fn associated_streets<'a>(objects: &'a [OsmObj]) -> FxHashMap<OsmId, &'a str> {
    let houses = |relation: &'a Relation| {
        let is_a_street = relation.tags.contains("type", "associatedStreet");
        let name = relation.tags.get("name").filter(|_| is_a_street);
        let members = relation.refs.iter().filter(|member| member.role != "street");
        members.filter_map(move |member| Some((member.member, name?.as_str())))
    };
    objects.iter().filter_map(OsmObj::relation).flat_map(houses).collect()
}

fn address(object: &OsmObj, streets: &FxHashMap<OsmId, &str>, position: LonLat) -> Option<Address> {
    let tag = |key: &str| object.tags().get(key).map(|value| value.as_str());
    let street = tag("addr:street").or(streets.get(&object.id()).copied()).or(tag("addr:place"))?;
    let locality =
        ["addr:city", "addr:postcode"].into_iter().filter_map(tag).map(String::from).collect();
    Some(Address {
        street: street.into(),
        number: tag("addr:housenumber")?.into(),
        locality,
        position,
    })
}
