//! Features and lines of a table, as the records of a GeoPackage.

use geo::{BoundingRect, Geometry, Rect};
use geozero::{CoordDimensions, ToWkb};
use rusqlite::types::Value;
use serde_json::Value as Json;

use super::database::{Column, WGS84};
use crate::geojson_file::Feature;
use crate::tables::Schema;

/// The features of a layer all have the same properties. Each takes its type from its first value.
pub fn columns_of<'a>(features: impl Iterator<Item = &'a Feature>) -> Vec<Column> {
    let mut types: Vec<(String, Option<&'static str>)> = Vec::new();
    for (properties, _) in features.filter_map(Feature::parts) {
        if types.is_empty() {
            types.extend(properties.keys().map(|name| (name.clone(), None)));
        }
        for (name, kind) in &mut types {
            *kind = kind.or_else(|| type_of(properties.get(name)?));
        }
        if types.iter().all(|(_, kind)| kind.is_some()) {
            break;
        }
    }
    types.into_iter().map(|(name, kind)| (name, kind.unwrap_or("TEXT"))).collect()
}

fn type_of(value: &Json) -> Option<&'static str> {
    match value {
        Json::Null => None,
        Json::Bool(_) => Some("BOOLEAN"),
        Json::Number(number) if number.is_f64() => Some("REAL"),
        Json::Number(_) => Some("INTEGER"),
        _ => Some("TEXT"),
    }
}

/// Its geometry and then its properties in their own order, with the bounds of that geometry.
pub fn record_of(feature: &Feature) -> (Vec<Value>, Option<Rect>) {
    let (properties, geometry) = feature.parts().unzip();
    let bounds = geometry.as_ref().and_then(BoundingRect::bounding_rect);
    let blob = geometry.zip(bounds).and_then(|(geometry, bounds)| blob_of(&geometry, bounds));
    let values = properties.into_iter().flatten().map(|(_, value)| value_of(value));
    ([blob.map_or(Value::Null, Value::Blob)].into_iter().chain(values).collect(), bounds)
}

fn blob_of(geometry: &Geometry, bounds: Rect) -> Option<Vec<u8>> {
    let envelope = vec![bounds.min().x, bounds.max().x, bounds.min().y, bounds.max().y];
    geometry.to_gpkg_wkb(CoordDimensions::xy(), Some(WGS84), envelope).ok()
}

fn value_of(value: Json) -> Value {
    match value {
        Json::Null => Value::Null,
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => number.as_i64().map_or(number.as_f64().into(), Value::Integer),
        Json::String(text) => text.into(),
        list => list.to_string().into(),
    }
}

pub fn columns_in(schema: &Schema) -> Vec<Column> {
    let in_sql = |kind| match kind {
        "Integer" | "Integer64" => "INTEGER",
        "Real" => "REAL",
        _ => "TEXT",
    };
    schema.iter().map(|&(name, kind)| (name.into(), in_sql(kind))).collect()
}

/// SQLite makes a number of the text that goes into a column of numbers.
pub fn record_in(line: Vec<String>) -> Vec<Value> {
    line.into_iter().map(|cell| if cell.is_empty() { Value::Null } else { cell.into() }).collect()
}
