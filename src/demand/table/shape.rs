//! Shapefiles, as a table with the geometry in its first column.

use std::io::Cursor;
use std::path::Path;

use encoding_rs::Encoding;
use serde_json::json;
use shapefile::dbase::{self, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader};

use super::{Decimal, Format, Record, Table, sibling};
use crate::demand::messages::TableFault;
use crate::error::{Error, Result};
use crate::location::Unit;
use crate::text_file::{encoding_named, likely_encoding, read_bytes, read_text};

pub fn read(path: &Path, format: &Format) -> Result<Table> {
    let part = |extension: &'static str| {
        let missing = || Error::at(path, TableFault::MissingShapefilePart { extension });
        read_bytes(&sibling(path, extension).ok_or_else(missing)?)
    };
    let (shapes, attributes) = (part("shp")?, part("dbf")?);
    let encoding = format.encoding.or_else(|| stated_encoding(path));
    let encoding =
        encoding.unwrap_or_else(|| likely_encoding(body(&attributes), format.country.as_deref()));
    let damaged = || Error::at(path, TableFault::DamagedShapefile);
    let (header, records) = parse(&shapes, &attributes, encoding).ok_or_else(damaged)?;
    let mut table = Table::new(path, Unit::Feature, header, records)?;
    table.decimal = Some(Decimal::Point);
    Ok(table)
}

fn parse(
    shapes: &[u8],
    attributes: &[u8],
    encoding: &'static Encoding,
) -> Option<(Vec<String>, Vec<Record>)> {
    if !has_sound_counts(shapes) {
        return None;
    }
    let shapes = ShapeReader::new(Cursor::new(shapes)).ok()?.read().ok()?;
    let encoding = dbase::encoding::EncodingRs::from(encoding);
    let mut reader =
        dbase::ReaderBuilder::new().with_encoding(encoding).build(Cursor::new(attributes)).ok()?;
    let fields: Vec<String> = reader.fields().iter().map(|field| field.name().into()).collect();
    let rows = reader.read().ok().filter(|rows| rows.len() == shapes.len())?;
    let record = |((shape, row), position): ((&Shape, dbase::Record), u64)| {
        let values = fields.iter().map(|field| row.get(field).map(cell).unwrap_or_default());
        Record { position, cells: std::iter::once(geometry(shape)).chain(values).collect() }
    };
    let records = shapes.iter().zip(rows).zip(1..).map(record).collect();
    Some((std::iter::once("geometry".into()).chain(fields).collect(), records))
}

/// The reader reserves memory for as many parts and points as a record claims, so check first.
fn has_sound_counts(shapes: &[u8]) -> bool {
    let word = |bytes: &[u8], at: usize| <[u8; 4]>::try_from(bytes.get(at..at + 4)?).ok();
    let mut rest = shapes.get(100..).unwrap_or_default();
    while let Some(half_size) = word(rest, 4).map(u32::from_be_bytes) {
        let Some((record, later)) = rest[8..].split_at_checked(2 * half_size as usize) else {
            return false;
        };
        let figure = |at| word(record, at).map_or(0, u32::from_le_bytes) as usize;
        let (parts, points) = match figure(0) {
            0 | 1 | 11 | 21 => (0, 0),
            8 | 18 | 28 => (0, figure(36)),
            _ => (figure(36), figure(40)),
        };
        let starts = (0..parts).map(|part| figure(44 + 4 * part));
        if 4 * parts + 16 * points > record.len() || !starts.chain([points]).is_sorted() {
            return false;
        }
        rest = later;
    }
    true
}

fn stated_encoding(path: &Path) -> Option<&'static Encoding> {
    encoding_named(&read_text(&sibling(path, "cpg")?).ok()?)
}

/// A dBase file without its binary header.
fn body(attributes: &[u8]) -> &[u8] {
    let header_size =
        attributes.get(8..10).map_or(0, |size| u16::from_le_bytes([size[0], size[1]]));
    attributes.get(header_size.into()..).unwrap_or_default()
}

fn cell(value: &FieldValue) -> String {
    match value {
        FieldValue::Character(Some(text)) | FieldValue::Memo(text) => text.trim().into(),
        FieldValue::Numeric(Some(number))
        | FieldValue::Double(number)
        | FieldValue::Currency(number) => number.to_string(),
        FieldValue::Float(Some(number)) => number.to_string(),
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Logical(Some(truth)) => truth.to_string(),
        FieldValue::Date(Some(date)) => {
            format!("{}-{:02}-{:02}", date.year(), date.month(), date.day())
        }
        _ => String::new(),
    }
}

/// As GeoJSON text, without heights and measures.
fn geometry(shape: &Shape) -> String {
    fn pairs<P: HasXY>(points: &[P]) -> Vec<[f64; 2]> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn lines<P: HasXY>(parts: &[Vec<P>]) -> serde_json::Value {
        parts.iter().map(|part| json!(pairs(part))).collect()
    }
    fn rings<P: HasXY>(rings: &[shapefile::PolygonRing<P>]) -> serde_json::Value {
        let mut polygons: Vec<Vec<_>> = Vec::new();
        for ring in rings {
            match (ring, polygons.last_mut()) {
                (shapefile::PolygonRing::Inner(hole), Some(polygon)) => polygon.push(pairs(hole)),
                _ => polygons.push(vec![pairs(ring.points())]),
            }
        }
        json!(polygons)
    }
    let (kind, coordinates) = match shape {
        Shape::Point(point) => ("Point", json!([point.x, point.y])),
        Shape::PointM(point) => ("Point", json!([point.x, point.y])),
        Shape::PointZ(point) => ("Point", json!([point.x, point.y])),
        Shape::Multipoint(points) => ("MultiPoint", json!(pairs(points.points()))),
        Shape::MultipointM(points) => ("MultiPoint", json!(pairs(points.points()))),
        Shape::MultipointZ(points) => ("MultiPoint", json!(pairs(points.points()))),
        Shape::Polyline(line) => ("MultiLineString", lines(line.parts())),
        Shape::PolylineM(line) => ("MultiLineString", lines(line.parts())),
        Shape::PolylineZ(line) => ("MultiLineString", lines(line.parts())),
        Shape::Polygon(polygon) => ("MultiPolygon", rings(polygon.rings())),
        Shape::PolygonM(polygon) => ("MultiPolygon", rings(polygon.rings())),
        Shape::PolygonZ(polygon) => ("MultiPolygon", rings(polygon.rings())),
        Shape::NullShape | Shape::Multipatch(_) => return String::new(),
    };
    json!({ "type": kind, "coordinates": coordinates }).to_string()
}
