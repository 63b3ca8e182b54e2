//! GeoJSON as RFC 7946 has it, one feature to a line.

use std::io::{self, Write};
use std::sync::Arc;

use geojson::Geometry;
use roundsman_streets::geometry::LonLat;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::CREDIT;

/// A feature, already in text. `geojson::Feature` would hold each property in a map first, which
/// is slow for a region's legs.
#[derive(Clone)]
pub struct Feature {
    text: Arc<str>,
    /// As GeoJSON names it.
    pub geometry_type: &'static str,
}

#[derive(Deserialize, Serialize)]
#[serde(tag = "type", rename = "Feature")]
struct Typed<P> {
    id: usize,
    properties: P,
    geometry: Geometry,
}

impl Feature {
    pub fn new(id: usize, geometry: Geometry, properties: &impl Serialize) -> Self {
        let geometry_type = geometry.value.type_name();
        // Nothing that we write has a key that is not text, which is the one way to fail.
        let text = serde_json::to_string(&Typed { id, properties, geometry }).unwrap_or_default();
        Self { text: text.into(), geometry_type }
    }

    /// Its properties and its geometry, read back for another format.
    pub fn parts(&self) -> Option<(Map<String, Value>, geo::Geometry)> {
        let Typed { properties, geometry, .. } = serde_json::from_str(&self.text).ok()?;
        Some((properties, geometry.try_into().ok()?))
    }
}

pub fn point(position: LonLat) -> Geometry {
    Geometry::new_point(<[f64; 2]>::from(position))
}

pub fn points(positions: Vec<LonLat>) -> Geometry {
    Geometry::new_multi_point(positions.into_iter().map(<[f64; 2]>::from))
}

pub fn line(positions: Vec<LonLat>) -> Geometry {
    Geometry::new_line_string(positions.into_iter().map(<[f64; 2]>::from))
}

pub fn lines(parts: Vec<Vec<LonLat>>) -> Geometry {
    Geometry::new_multi_line_string(
        parts.into_iter().map(|part| part.into_iter().map(<[f64; 2]>::from)),
    )
}

/// Each polygon is a list of rings, of which the first is its outline.
pub fn polygons(all: Vec<Vec<Vec<LonLat>>>) -> Geometry {
    let ring = |ring: Vec<LonLat>| ring.into_iter().map(<[f64; 2]>::from);
    Geometry::new_multi_polygon(all.into_iter().map(|rings| rings.into_iter().map(ring)))
}

pub fn write_collection<'a>(
    out: &mut dyn Write,
    features: impl Iterator<Item = &'a Feature>,
) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","attribution":"{CREDIT}","features":["#)?;
    for (index, feature) in features.enumerate() {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, feature.text)?;
    }
    writeln!(out, "\n]}}")
}
