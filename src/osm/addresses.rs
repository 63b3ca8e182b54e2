//! House numbers. They take time and memory, so they are read only when a table needs them.

use std::path::Path;

use osmpbfreader::{NodeId, OsmObj};
use rustc_hash::FxHashMap;

use super::request::{Item, Objects};
use super::source::read_objects;
use crate::error::Result;
use crate::geometry::LonLat;
use crate::listener::Listener;

pub struct Address {
    pub street: String,
    pub number: u32,
    pub position: LonLat,
}

/// A building's address is put at one of its corners.
pub fn read_addresses(path: &Path, listener: &dyn Listener) -> Result<Vec<Address>> {
    let mut at_corner: FxHashMap<NodeId, (String, u32)> = FxHashMap::default();
    read_objects(
        path,
        Objects::WaysAndRelations,
        &|object| address(object).is_some(),
        &mut |item| {
            let Some(object) = item.object() else { return };
            let corner = object.way().and_then(|way| way.nodes.first().copied());
            at_corner.extend(corner.zip(address(&object)));
        },
        listener,
    )?;
    let of_node =
        |object: &OsmObj| address(object).or_else(|| at_corner.get(&object.node()?.id).cloned());
    let mut addresses = Vec::new();
    let mut add = |item: Item| {
        let Some(object) = item.object() else { return };
        if let (Some(node), Some((street, number))) = (object.node(), of_node(&object)) {
            addresses.push(Address {
                street,
                number,
                position: LonLat { lon: node.lon(), lat: node.lat() },
            });
        }
    };
    read_objects(path, Objects::Nodes, &|object| of_node(object).is_some(), &mut add, listener)?;
    Ok(addresses)
}

/// The street and the first house number.
fn address(object: &OsmObj) -> Option<(String, u32)> {
    let number = object.tags().get("addr:housenumber")?;
    let digits = number.split(|letter: char| !letter.is_ascii_digit()).next()?;
    Some((object.tags().get("addr:street")?.to_string(), digits.parse().ok()?))
}
