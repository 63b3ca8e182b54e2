//! Parses the geometry in a cell: WKT, GeoJSON, or a pair of coordinates.

use geo::{Coord, Geometry, MapCoords, MultiPolygon, Point};
use serde::Deserialize;
use serde_json::Value;
use wkt::TryFromWkt;

use super::coordinates::pair;
use crate::reason::GeometryFlaw;

/// The deepest nesting of brackets in WKT that is accepted. The parser recurses, and real
/// geometries nest only about four deep.
const MOST_NESTING: usize = 16;
const WKT_KINDS: [&str; 6] =
    ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];

/// A row's geometry, which is never empty. It is in the table's own coordinates when parsed, and in
/// longitude and latitude once `converted`.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Points(Vec<Coord>),
    /// Polylines, each with at least two distinct points.
    Lines(Vec<Vec<Coord>>),
    /// Polygons, each with an outer ring that is not empty.
    Areas(MultiPolygon),
}

impl Figure {
    pub fn is_wkt(cell: &str) -> bool {
        let starts = |kind: &&str| {
            cell.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind))
        };
        WKT_KINDS.iter().any(starts) && cell.contains('(')
    }

    /// Whether the cell looks like a polygon. It is not parsed.
    pub fn is_area(cell: &str) -> bool {
        Self::is_likely(cell) && cell.to_uppercase().contains("POLYGON")
    }

    /// Whether the cell looks like WKT, GeoJSON or a pair of coordinates.
    pub fn is_likely(cell: &str) -> bool {
        Self::is_wkt(cell) || cell.starts_with('{') || pair(cell).is_some()
    }

    /// Parses a cell, and returns `None` for an empty geometry. Of a mixed collection, only the
    /// polygons are kept, or failing those the lines.
    pub fn parse(cell: &str) -> Result<Option<Self>, GeometryFlaw> {
        let (mut points, mut lines, mut areas) = (Vec::new(), Vec::new(), Vec::new());
        let mut waiting = vec![geometry(cell)?];
        while let Some(geometry) = waiting.pop() {
            match geometry {
                Geometry::Point(point) => points.push(point.0),
                Geometry::MultiPoint(many) => points.extend(many.iter().map(|point| point.0)),
                Geometry::LineString(line) => lines.push(line.0),
                Geometry::MultiLineString(many) => {
                    lines.extend(many.into_iter().map(|line| line.0))
                }
                Geometry::GeometryCollection(all) => waiting.extend(all.0.into_iter().rev()),
                Geometry::Polygon(polygon) => areas.push(polygon),
                Geometry::MultiPolygon(many) => areas.extend(many),
                _ => return Err(GeometryFlaw::IsAnArea),
            }
        }
        areas.retain(|polygon| !polygon.exterior().0.is_empty());
        if !areas.is_empty() {
            return Ok(Some(Self::Areas(MultiPolygon(areas))));
        }
        lines.iter_mut().for_each(Vec::dedup);
        points.extend(lines.iter().filter(|line| line.len() == 1).flatten());
        lines.retain(|line| line.len() > 1);
        Ok(match (points.is_empty(), lines.is_empty()) {
            (true, true) => None,
            (_, false) => Some(Self::Lines(lines)),
            (false, true) => Some(Self::Points(points)),
        })
    }

    pub fn first(&self) -> Coord {
        match self {
            Self::Points(points) => points[0],
            Self::Lines(lines) => lines[0][0],
            Self::Areas(areas) => areas.0[0].exterior().0[0],
        }
    }

    /// Returns a copy with `convert` applied to each position, or the first position that it fails
    /// on.
    pub fn converted(&self, convert: impl Fn(Coord) -> Option<Coord>) -> Result<Self, Coord> {
        let convert = &|at: Coord| convert(at).ok_or(at);
        let all =
            |line: &Vec<Coord>| line.iter().copied().map(convert).collect::<Result<Vec<_>, _>>();
        Ok(match self {
            Self::Points(points) => Self::Points(all(points)?),
            Self::Lines(lines) => Self::Lines(lines.iter().map(all).collect::<Result<_, _>>()?),
            Self::Areas(areas) => Self::Areas(areas.try_map_coords(convert)?),
        })
    }
}

fn geometry(cell: &str) -> Result<Geometry, GeometryFlaw> {
    let unreadable = |cause: &dyn std::fmt::Display| GeometryFlaw::Syntax(cause.to_string());
    if cell.starts_with('{') {
        let json: Value = serde_json::from_str(cell).map_err(|cause| unreadable(&cause))?;
        if has_short_position(&json) {
            return Err(GeometryFlaw::LacksACoordinate);
        }
        let parsed = geojson::Geometry::deserialize(json).map_err(|cause| unreadable(&cause))?;
        return Geometry::try_from(parsed).map_err(|cause| unreadable(&cause));
    }
    if let Some(point) = pair(cell) {
        return Ok(Point(point).into());
    }
    let depths = cell.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    if depths.max() > Some(MOST_NESTING) {
        return Err(GeometryFlaw::NestedTooDeeply);
    }
    let text = cell.split_once(';').map_or(cell, |(_srid, rest)| rest);
    Geometry::try_from_wkt_str(text).map_err(|cause| unreadable(&cause))
}

/// Whether the JSON holds an array that is empty or has one number alone. The geojson crate panics
/// on such a position.
fn has_short_position(json: &Value) -> bool {
    match json {
        Value::Object(members) => members.values().any(has_short_position),
        Value::Array(items) => {
            matches!(items[..], [] | [Value::Number(_)]) || items.iter().any(has_short_position)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hollow_geometry_is_no_figure() {
        for cell in [
            r#"{"type":"Point","coordinates":[1]}"#,
            r#"{"type":"MultiPoint","coordinates":[[]]}"#,
            "POINT EMPTY",
            "MULTIPOINT (EMPTY)",
            "LINESTRING ()",
            "GEOMETRYCOLLECTION (POINT EMPTY)",
            &"GEOMETRYCOLLECTION (".repeat(50_000),
        ] {
            assert_eq!(Figure::parse(cell).ok().flatten(), None, "{cell:.40}");
        }
    }
}
