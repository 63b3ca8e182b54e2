//! Reads the places that have a name on the map, such as a depot or a recycling centre.

use std::path::Path;

use osmpbfreader::OsmObj;
use roundsman_messages::{Listener, Result};

use super::located::Outlines;
use super::source::MapFile;
use crate::geometry::LonLat;

const NAME_KEYS: [&str; 5] = ["name", "alt_name", "official_name", "short_name", "loc_name"];
/// The tags of places at which a fleet may be kept or unloaded.
const YARDS: [(&str, &str); 6] = [
    ("amenity", "waste_transfer_station"),
    ("amenity", "post_depot"),
    ("recycling_type", "centre"),
    ("landuse", "depot"),
    ("landuse", "landfill"),
    ("industrial", "depot"),
];

pub struct Landmark {
    /// The place's names, starting with the usual one. There is at least one.
    pub names: Vec<String>,
    pub position: LonLat,
    /// Whether the place's tags suggest a depot or a tip.
    pub is_a_yard: bool,
}

pub fn read_landmarks(path: &Path, listener: &dyn Listener) -> Result<Vec<Landmark>> {
    let mut landmarks = Vec::new();
    let mut add = |object: &OsmObj, position: LonLat| {
        let is_a_yard = YARDS.iter().any(|(key, value)| object.tags().contains(key, value));
        let position = LonLat::of(<[f64; 2]>::from(position).into());
        landmarks.push(Landmark { names: names(object), position, is_a_yard });
    };
    let outlines = Outlines::read(MapFile { path, listener }, &is_a_landmark)?;
    outlines.locate(&is_a_landmark, &mut add)?;
    Ok(landmarks)
}

/// Whether `object` is a named point or area. Lines are left out because they have no single
/// position, and roads and transit stops because a stop bears the name of something else.
fn is_a_landmark(object: &OsmObj) -> bool {
    let tags = object.tags();
    let is_a_spot = match object {
        OsmObj::Node(_) => true,
        OsmObj::Way(way) => way.is_closed(),
        OsmObj::Relation(_) => tags.contains("type", "multipolygon"),
    };
    let is_a_stop = tags.contains("railway", "tram_stop")
        || tags.get("public_transport").is_some_and(|kind| kind != "station");
    tags.contains_key("name") && is_a_spot && !is_a_stop && !tags.contains_key("highway")
}

/// Returns all names of `object`, including those in other languages, such as `name:sv`.
fn names(object: &OsmObj) -> Vec<String> {
    let tags = object.tags();
    let is_a_language = |key: &str| key.strip_prefix("name:").is_some_and(|code| code.len() <= 3);
    let translated = tags.iter().filter(|(key, _)| is_a_language(key)).map(|(_, name)| name);
    let values = NAME_KEYS.iter().filter_map(|&key| tags.get(key)).chain(translated);
    values.flat_map(|value| value.split(';')).map(|name| name.trim().into()).collect()
}
