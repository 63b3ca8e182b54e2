//! The features of a layer as typed values, and writing them as GeoJSON (RFC 7946).

use std::collections::BTreeSet;
use std::io::{self, Write};

use geojson::Geometry;
use rayon::prelude::*;
use roundsman_streets::LonLat;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::CREDIT;

/// The number of features that are made and converted at a time, on all threads.
const BATCH: usize = 4096;

/// The names and values of a feature's properties. All features of a layer have the same names, in
/// the same order. `geojson::Feature` would hold them in a map, which is slow for a city's legs.
pub type Properties = Vec<(&'static str, Value)>;

#[derive(Serialize)]
#[serde(tag = "type")]
pub struct Feature {
    pub id: usize,
    #[serde(serialize_with = "as_object")]
    pub properties: Properties,
    pub geometry: Geometry,
}

fn as_object<S: Serializer>(properties: &Properties, to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(properties.iter().map(|(name, value)| (name, value)))
}

/// The features of a layer. Each is made from the plan whenever a file needs it, so that a city's
/// features are never all in memory.
pub struct Features<'a> {
    pub count: usize,
    make: Box<dyn Fn(usize) -> Feature + Send + Sync + 'a>,
}

impl<'a> Features<'a> {
    /// One feature for each of `items`. `make` gets an item's number, from 1, and the item.
    pub fn new<T: Send + Sync + 'a>(
        items: impl IntoIterator<Item = T>,
        make: impl Fn(usize, &T) -> Feature + Send + Sync + 'a,
    ) -> Self {
        let items: Vec<T> = items.into_iter().collect();
        Self { count: items.len(), make: Box::new(move |index| make(index + 1, &items[index])) }
    }

    pub fn iter(&self) -> impl Iterator<Item = Feature> {
        (0..self.count).map(&self.make)
    }

    /// Like `iter().map(convert)`, but works in batches on all threads.
    pub fn converted<T: Send>(
        &self,
        convert: impl Fn(Feature) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        (0..self.count).step_by(BATCH).flat_map(move |start| {
            let batch = (start..self.count.min(start + BATCH)).into_par_iter();
            batch.map(&self.make).map(&convert).collect::<Vec<T>>()
        })
    }

    /// Writes a collection with one feature on each line. Returns the GeoJSON names of the types of
    /// geometry that it holds.
    pub fn write_geojson(&self, out: &mut dyn Write) -> io::Result<BTreeSet<&'static str>> {
        write!(out, r#"{{"type":"FeatureCollection","attribution":"{CREDIT}","features":["#)?;
        let mut types = BTreeSet::new();
        let lines =
            self.converted(|own| (serde_json::to_string(&own), own.geometry.value.type_name()));
        for (text, geometry_type) in lines {
            write!(out, "{}\n{}", if types.is_empty() { "" } else { "," }, text?)?;
            types.insert(geometry_type);
        }
        writeln!(out, "\n]}}").map(|()| types)
    }
}

pub fn point(position: LonLat) -> Geometry {
    Geometry::new_point(<[f64; 2]>::from(position))
}

pub fn points(positions: Vec<LonLat>) -> Geometry {
    Geometry::new_multi_point(pairs(positions))
}

pub fn line(positions: Vec<LonLat>) -> Geometry {
    Geometry::new_line_string(pairs(positions))
}

pub fn lines(parts: Vec<Vec<LonLat>>) -> Geometry {
    Geometry::new_multi_line_string(parts.into_iter().map(pairs))
}

/// Each polygon is a list of rings: its outline, and then its holes.
pub fn polygons(all: Vec<Vec<Vec<LonLat>>>) -> Geometry {
    Geometry::new_multi_polygon(all.into_iter().map(|rings| rings.into_iter().map(pairs)))
}

fn pairs(positions: Vec<LonLat>) -> impl Iterator<Item = [f64; 2]> {
    positions.into_iter().map(<[f64; 2]>::from)
}
