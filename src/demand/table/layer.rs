//! GeoJSON, as a table with the geometry in its first column.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Decimal, Record, Table, check_size};
use crate::demand::messages::TableFault;
use crate::error::{Error, Result};
use crate::location::{Location, Unit};

pub fn read(path: &Path, text: &str) -> Result<Table> {
    let documents = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    let documents: Vec<Value> = documents.collect::<serde_json::Result<_>>().map_err(|cause| {
        Error::at(Location::line(path, cause.line()), TableFault::DamagedGeojson(cause.to_string()))
    })?;
    let mut features = Vec::new();
    for document in &documents {
        match (document["type"].as_str(), document["features"].as_array()) {
            (Some("FeatureCollection"), Some(members)) => features.extend(members),
            (Some(_), None) => features.push(document),
            _ => return Err(Error::at(path, TableFault::NotGeojson)),
        }
    }
    let mut header = vec!["geometry".to_string()];
    let mut columns: FxHashMap<&str, usize> = FxHashMap::default();
    let mut records = Vec::new();
    for (position, &feature) in (1..).zip(&features) {
        let is_bare_geometry = feature.get("coordinates").is_some();
        let mut cells = vec![cell(if is_bare_geometry { feature } else { &feature["geometry"] })];
        let properties = feature["properties"].as_object().into_iter().flatten();
        let properties = properties
            .filter(|(key, _)| *key != "geometry")
            .map(|(key, value)| (key.as_str(), value));
        for (key, value) in properties.chain(feature.get("id").map(|id| ("feature id", id))) {
            let column = *columns.entry(key).or_insert_with(|| {
                header.push(key.into());
                header.len() - 1
            });
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = cell(value);
        }
        check_size(path, features.len(), header.len())?;
        records.push(Record { position, cells });
    }
    let mut table = Table::new(path, Unit::Feature, header, records)?;
    table.decimal = Some(Decimal::Point);
    table.crs = documents
        .iter()
        .find_map(|each| each["crs"]["properties"]["name"].as_str())
        .map(Into::into);
    Ok(table)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().into(),
        other => other.to_string(),
    }
}
