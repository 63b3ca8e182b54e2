//! Converts features and CSV lines into the records of a GeoPackage.

use geo::{BoundingRect, Geometry, Rect};
use geozero::{CoordDimensions, ToWkb};
use rusqlite::types::Value;
use serde_json::Value as Json;

use super::database::{Column, WGS84};
use crate::features::Feature;
use crate::tables::Schema;

/// Returns a column for each property. Its type is that of the first value that is not null.
pub fn columns_of(features: impl Iterator<Item = Feature>) -> Vec<Column<'static>> {
    let mut types = Vec::new();
    for Feature { properties, .. } in features {
        types.resize(properties.len(), ("", None));
        for (column, (name, value)) in types.iter_mut().zip(properties) {
            *column = (name, column.1.or(type_of(&value)));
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

/// Returns a feature's record (its geometry, then its properties) and its bounding box.
pub fn record_of(feature: Feature) -> (Vec<Value>, Option<Rect>) {
    let geometry = Geometry::try_from(feature.geometry).ok();
    let bounds = geometry.as_ref().and_then(BoundingRect::bounding_rect);
    let blob = geometry.zip(bounds).and_then(|(geometry, bounds)| blob_of(&geometry, bounds));
    let values = feature.properties.into_iter().map(|(_, value)| value_of(value));
    ([blob.into()].into_iter().chain(values).collect(), bounds)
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

pub fn columns_in(schema: &Schema) -> Vec<Column<'static>> {
    let in_sql = |kind| match kind {
        "Integer" | "Integer64" => "INTEGER",
        "Real" => "REAL",
        _ => "TEXT",
    };
    schema.iter().map(|&(name, kind)| (name, in_sql(kind))).collect()
}

/// Returns the record for a line of a CSV table. An empty cell becomes NULL.
pub fn record_in(line: Vec<Json>) -> Vec<Value> {
    line.into_iter().map(|cell| if cell == "" { Value::Null } else { value_of(cell) }).collect()
}
