//! Reads GeoJSON, and lists of plain JSON records. Features are parsed one by one, since a tree of
//! the whole file would take ten times its size.

use std::collections::BTreeMap;

use roundsman_messages::{Error, Location, Result};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::features::Features;
use super::{Cell, Source, Table, TableFault, check_size, foreign, too_large};
use crate::demand::crs::{CrsClaim, CrsSource};

/// The largest feature that is accepted. The parsed tree of a larger one could fill the memory.
const MOST_FEATURE_BYTES: usize = 32 << 20;
const GEOMETRY_MEMBERS: [&str; 5] = ["type", "coordinates", "geometries", "bbox", "crs"];
/// The names of the members in which open data portals put their list of records.
const LISTS: [&str; 7] = ["features", "records", "results", "data", "value", "items", "rows"];

pub fn is_json(text: &str) -> bool {
    let text = text.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{1e}');
    text.starts_with('{')
        || text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']))
}

pub fn read(source: Source, text: &str) -> Result<Table> {
    let damaged = |cause: serde_json::Error| {
        let location = Location::line(source.path, cause.line());
        Error::at(location, TableFault::DamagedGeojson(cause.to_string()))
    };
    let mut contents = Contents::default();
    // In a GeoJSON text sequence, a record separator (U+001E) stands before each feature.
    for document in
        text.split('\u{1e}').flat_map(|part| serde_json::Deserializer::from_str(part).into_iter())
    {
        contents.add(document.map_err(damaged)?).map_err(|fault| source.refuse(fault))?;
        check_size(source.path, contents.records.len(), 1)?;
    }
    let mut features = Features::new(source.path);
    for record in contents.records {
        if record.get().len() > MOST_FEATURE_BYTES {
            return Err(source.refuse(too_large()));
        }
        let Value::Object(members) = serde_json::from_str(record.get()).map_err(damaged)? else {
            return Err(source.refuse(TableFault::NotGeojson));
        };
        features.add(fields(members))?;
    }
    let crs = contents
        .crs
        .map(|definition| CrsClaim { definition, source: CrsSource::File(source.path.into()) });
    Ok(Table { crs, ..features.into_table()? })
}

/// The unparsed records of a file, and the name of its coordinate system.
#[derive(Default)]
struct Contents<'a> {
    records: Vec<&'a RawValue>,
    crs: Option<String>,
}

impl<'a> Contents<'a> {
    fn add(&mut self, document: &'a RawValue) -> Result<(), TableFault> {
        if document.get().starts_with('[') {
            self.records.extend(items(document)?);
            return Ok(());
        }
        let members = members_of(document)?;
        let kind = members.get("type").map(|kind| kind.get().trim_matches('"'));
        if kind == Some("Topology") {
            return Err(TableFault::ForeignFormat(foreign::TOPOJSON));
        } else if members.contains_key("geometryType") || members.contains_key("spatialReference") {
            return Err(TableFault::ForeignFormat(foreign::ESRI_JSON));
        }
        let crs = members.get("crs").and_then(|crs| serde_json::from_str::<Value>(crs.get()).ok());
        let name = crs.and_then(|crs| Some(crs["properties"]["name"].as_str()?.into()));
        self.crs = self.crs.take().or(name);

        let is_list = |member: &&&RawValue| {
            member
                .get()
                .strip_prefix('[')
                .is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
        };
        let by_name = LISTS.iter().filter_map(|name| members.get(*name)).find(is_list);
        let alone = members.values().find(is_list).filter(|_| members.len() == 1);
        match (by_name.or(alone), members.get("result")) {
            (Some(list), _) => self.records.extend(items(list)?),
            // CKAN portals wrap the records in `{"success": …, "result": {"records": […]}}`.
            (None, Some(inner)) if members.contains_key("success") => {
                let list = members_of(inner)?.remove("records").ok_or(TableFault::NotGeojson)?;
                self.records.extend(items(list)?);
            }
            _ if kind == Some("FeatureCollection") => return Err(TableFault::NotGeojson),
            _ => self.records.push(document),
        }
        Ok(())
    }
}

fn members_of(object: &RawValue) -> Result<BTreeMap<String, &RawValue>, TableFault> {
    serde_json::from_str(object.get()).map_err(|_| TableFault::NotGeojson)
}

fn items(list: &RawValue) -> Result<Vec<&RawValue>, TableFault> {
    serde_json::from_str(list.get()).map_err(|_| TableFault::NotGeojson)
}

/// Returns the named cells of a feature, a bare geometry or a plain record.
fn fields(mut members: Map<String, Value>) -> Vec<(String, Cell)> {
    if is_geometry(&members) && members.keys().all(|name| GEOMETRY_MEMBERS.contains(&name.as_str()))
    {
        return vec![("geometry".into(), cell(Value::Object(members)))];
    }
    let is_feature = members.get("type").is_some_and(|kind| kind == "Feature")
        || members.contains_key("properties");
    if !is_feature {
        return flattened(members);
    }
    let mut fields =
        vec![("geometry".into(), cell(members.remove("geometry").unwrap_or_default()))];
    if let Some(Value::Object(properties)) = members.remove("properties") {
        let others = properties.into_iter().filter(|(name, _)| name != "geometry");
        fields.extend(others.map(|(name, value)| (name, cell(value))));
    }
    fields.extend(members.remove("id").map(|id| ("feature id".into(), cell(id))));
    fields
}

/// Returns a plain record's cells. The members of nested objects follow the record's own.
fn flattened(members: Map<String, Value>) -> Vec<(String, Cell)> {
    let (mut own, mut inner) = (Vec::new(), Vec::new());
    for (name, value) in members {
        match value {
            Value::Object(members) if !is_geometry(&members) => inner.extend(flattened(members)),
            value => own.push((name, cell(value))),
        }
    }
    own.into_iter().chain(inner).collect()
}

fn is_geometry(members: &Map<String, Value>) -> bool {
    members.contains_key("type")
        && (members.contains_key("coordinates") || members.contains_key("geometries"))
}

fn cell(value: Value) -> Cell {
    match value {
        Value::Null => Cell::Empty,
        Value::String(text) => Cell::of_text(&text),
        Value::Number(number) => number
            .as_i64()
            .map(Cell::of_integer)
            .or(number.as_f64().map(Cell::Number))
            .unwrap_or_default(),
        other => Cell::of_text(&other.to_string()),
    }
}
