//! Work without a table, on every street, and work that is kept inside an area.

use geo::{
    BooleanOps, BoundingRect, Contains, Intersects, LineString, MapCoords, MultiLineString,
    MultiPolygon, Rect,
};
use rayon::prelude::*;

use super::landing::{Landing, Piece};
use super::{Atlas, Landings};
use crate::demand::{Place, Row, Rows};
use crate::geometry::LonLat;
use crate::network::{Class, Streets, Stretch};
use crate::reason::Reason;

/// A street that only grazes the area's edge is not in it.
const LEAST_INSIDE_M: f64 = 1.0;

impl Atlas<'_> {
    /// One row for each way that is an ordinary street. Its id is the way's.
    pub fn all_streets(&self) -> Rows {
        let mut rows = Rows::new();
        let mut firsts: Vec<_> =
            self.streets.way_segments.iter().filter_map(|all| all.first()).collect();
        firsts.dedup_by_key(|segment| self.streets.way(**segment).id);
        for &segment in firsts {
            let (way, class) = (self.streets.way(segment), self.streets.class(segment));
            let is_slip_road =
                way.tags.get("highway").is_some_and(|value| value.ends_with("_link"));
            let is_tunnel = way.tags.is("tunnel", "yes") || way.tags.is("motorroad", "yes");
            let is_street =
                class.is_street() || (class == Class::Pedestrian && self.is_servable(segment));
            if is_street && !is_slip_road && !is_tunnel && !way.tags.is("area", "yes") {
                let place = Place { ways: vec![way.id], ..Place::default() };
                rows.push(Row { id: way.id.0.to_string(), place, ..Row::default() });
            }
        }
        rows
    }
}

/// Cuts every match to `area`, which is in longitude and latitude. A row's demand is cut in step.
pub fn keep_within(
    area: &MultiPolygon,
    streets: &Streets,
    rows: &mut Rows,
    landings: &mut Landings,
) {
    let area =
        area.map_coords(|corner| streets.plane.project(LonLat { lon: corner.x, lat: corner.y }));
    let bounds = area.bounding_rect().unwrap_or(Rect::new((0.0, 0.0), (0.0, 0.0)));
    rows.raw.par_iter_mut().zip(&mut landings.raw).for_each(|(row, landing)| {
        let Landing::Matched(found) = landing else { return };
        let (length, mut inside) = (found.length(), Vec::new());
        for &piece in &found.pieces {
            if !found.is_stops {
                inside.extend(clipped(piece, &area, bounds, streets));
            } else if area.contains(&streets.midpoint(piece.stretch)) {
                inside.push(piece);
            }
        }
        found.pieces = inside;
        let share = found.length() / length;
        if found.pieces.is_empty() {
            *landing = Landing::Skipped(Reason::OutsideArea);
        } else if share < 0.999 {
            (row.demand, row.volume) =
                (row.demand.map(|demand| demand * share), row.volume * share);
            found.notes.push(Reason::PartlyOutsideArea { share: 1.0 - share });
        }
    });
}

fn clipped(piece: Piece, area: &MultiPolygon, bounds: Rect, streets: &Streets) -> Vec<Piece> {
    let Stretch { segment, from, to } = piece.stretch;
    let shape = &streets.segments[segment].shape;
    let line = LineString(shape.points().to_vec());
    if !bounds.intersects(&line) {
        return Vec::new();
    }
    let mut cuts = vec![from, to];
    for part in area.clip(&MultiLineString(vec![line]), false) {
        let ends = part.0.first().into_iter().chain(part.0.last());
        cuts.extend(ends.map(|&end| shape.snapped(shape.project(end).along).clamp(from, to)));
    }
    cuts.sort_by(f64::total_cmp);
    let stretches = cuts.windows(2).map(|pair| Stretch { segment, from: pair[0], to: pair[1] });
    let is_kept = |stretch: &Stretch| {
        (stretch.length() >= LEAST_INSIDE_M || *stretch == piece.stretch)
            && area.intersects(&streets.midpoint(*stretch))
    };
    stretches.filter(is_kept).map(|stretch| Piece { stretch, ..piece }).collect()
}
