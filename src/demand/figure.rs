//! The geometry in a cell: WKT, GeoJSON, or a pair of numbers.

use geo::{Coord, Geometry, Point};
use serde::Deserialize;
use serde_json::Value;
use wkt::TryFromWkt;

use crate::reason::GeometryFlaw;

/// The WKT reader recurses, and real geometries nest four deep at most.
const MOST_NESTING: usize = 16;
const WKT_KINDS: [&str; 6] =
    ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];

/// In the table's own coordinates until they are `relocate`d, and then in longitude and latitude.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Points(Vec<Coord>),
    /// Each has at least two points that differ.
    Lines(Vec<Vec<Coord>>),
}

impl Figure {
    pub fn is_wkt(cell: &str) -> bool {
        let starts = |kind: &&str| {
            cell.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind))
        };
        WKT_KINDS.iter().any(starts) && cell.contains('(')
    }

    pub fn is_likely(cell: &str) -> bool {
        Self::is_wkt(cell) || cell.starts_with('{') || pair(cell).is_some()
    }

    /// `None` for an empty geometry.
    pub fn parse(cell: &str) -> Result<Option<Self>, GeometryFlaw> {
        let (mut points, mut lines) = (Vec::new(), Vec::new());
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
                _ => return Err(GeometryFlaw::IsAnArea),
            }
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
        }
    }

    pub fn coordinates_mut(&mut self) -> Vec<&mut Coord> {
        match self {
            Self::Points(points) => points.iter_mut().collect(),
            Self::Lines(lines) => lines.iter_mut().flatten().collect(),
        }
    }
}

pub fn geometry(cell: &str) -> Result<Geometry, GeometryFlaw> {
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
        return Ok(point.into());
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

/// The geojson crate panics on one.
fn has_short_position(json: &Value) -> bool {
    match json {
        Value::Object(members) => members.values().any(has_short_position),
        Value::Array(items) => {
            matches!(items[..], [] | [Value::Number(_)]) || items.iter().any(has_short_position)
        }
        _ => false,
    }
}

/// Open-data portals write a point as `(latitude, longitude)`.
fn pair(cell: &str) -> Option<Point> {
    let (lat, lon) = cell.trim_matches(['(', ')']).split_once(',')?;
    let degrees = |text: &str| text.trim().parse::<f64>().ok().filter(|_| text.contains('.'));
    Some(Point::new(degrees(lon)?, degrees(lat)?))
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
