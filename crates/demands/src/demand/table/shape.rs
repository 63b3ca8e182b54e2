//! Reads a Shapefile as a table with the geometry in its first column. A `.dbf` alone is read as a
//! plain table.

use std::io::Cursor;

use roundsman_messages::{Result, Unit, encoding_named, likely_encoding};
use serde_json::json;
use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader};

use super::dbase::Dbase;
use super::{Cell, Format, Record, Source, Table, TableFault, check_size};
use crate::demand::crs::{CrsClaim, CrsSource};

pub fn read(source: Source, format: &Format) -> Result<Table> {
    let missing = |extension| source.refuse(TableFault::MissingShapefilePart { extension });
    let damaged = || source.refuse(TableFault::DamagedShapefile);
    let (shapes, attributes) =
        (source.companion("shp")?, source.companion("dbf")?.ok_or_else(|| missing("dbf"))?);
    if shapes.is_none() && source.extension() != "dbf" {
        return Err(missing("shp"));
    }
    let attributes = Dbase::new(&attributes).ok_or_else(damaged)?;
    let stated =
        format.encoding.or(source.companion_text("cpg")?.as_deref().and_then(encoding_named));
    let encoding =
        stated.unwrap_or_else(|| likely_encoding(attributes.body, format.country.as_deref()));
    let mut header = attributes.header(encoding);
    check_size(source.path, attributes.len(), header.len())?;
    let mut rows: Vec<Option<Vec<Cell>>> = attributes.records(encoding).collect();
    if let Some(bytes) = shapes {
        let shapes =
            parse(&bytes).filter(|shapes| shapes.len() == rows.len()).ok_or_else(damaged)?;
        header.insert(0, "geometry".into());
        for (row, shape) in rows.iter_mut().zip(&shapes) {
            row.iter_mut().for_each(|cells| cells.insert(0, Cell::of_text(&geometry(shape))));
        }
    }
    let records = rows
        .into_iter()
        .zip(1..)
        .filter_map(|(cells, position)| Some(Record { position, cells: cells? }));
    let prj = source.companion_text("prj")?.zip(source.companion_path("prj"));
    let crs = prj.map(|(definition, path)| CrsClaim { definition, source: CrsSource::File(path) });
    Ok(Table { crs, ..Table::new(source.path, Unit::Feature, header, records.collect())? })
}

fn parse(shapes: &[u8]) -> Option<Vec<Shape>> {
    has_sound_counts(shapes).then(|| ShapeReader::new(Cursor::new(shapes)).ok()?.read().ok())?
}

/// Whether every record is large enough for the parts and points that it claims. The shapefile
/// crate reserves memory for those counts without checking them.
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

/// Returns the shape as GeoJSON text without heights and measures, or an empty string if it has no
/// such form.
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
