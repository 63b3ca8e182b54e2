//! Polygons: matches a row to the streets inside its polygon, and clips all rows to a work area.

use geo::{
    Area as _, BooleanOps, BoundingRect, Centroid, Contains, Intersects, LineString,
    MultiLineString, MultiPolygon, Rect,
};
use rayon::prelude::*;
use roundsman_streets::{Streets, Stretch, distance};

use super::landing::{Found, Landing, Match, Piece};
use super::names::Name;
use super::projected::project_areas;
use super::{Atlas, Clues, Landings};
use crate::demand::{Area, Rows};
use crate::reason::Reason;

/// The shortest clipped stretch that is kept, so that a street which grazes the edge is left out.
const LEAST_INSIDE_M: f64 = 1.0;
/// A polygon up to this size with no street inside is taken for a building or a plot, and is served
/// as a stop.
const LARGEST_PLOT_M2: f64 = 20_000.0;

impl Atlas<'_> {
    /// Matches the ordinary streets inside `area` that can be served. `area` is on the streets'
    /// plane.
    pub(super) fn match_area(&self, area: &MultiPolygon, street: Option<&Name>) -> Found<Match> {
        let (bounds, middle) =
            area.bounding_rect().zip(area.centroid()).ok_or(Reason::NoStreetInArea)?;
        let near =
            self.reachable_index().within(bounds.center(), distance(bounds.center(), bounds.max()));
        let streets = near
            .into_iter()
            .map(|(segment, _)| segment)
            .filter(|&segment| self.is_ordinary_street(segment));
        let inside = |segment| {
            clipped(Piece::new(self.streets.whole(segment), true), area, bounds, self.streets)
        };
        let pieces: Vec<Piece> = streets.flat_map(inside).collect();
        if !pieces.is_empty() {
            return Ok(Match::of(pieces));
        } else if area.unsigned_area() > LARGEST_PLOT_M2 {
            return Err(Reason::NoStreetInArea);
        }
        let mut found = self.match_points(&[middle.0], Clues { street, only: None })?;
        found.notes.insert(0, Reason::AreaAsPoint);
        Ok(Match { spot: Some(middle.0), ..found })
    }
}

/// Clips every match to `area`. A row's demand and volume shrink in proportion to its length.
pub fn keep_within(area: &Area, streets: &Streets, rows: &mut Rows, landings: &mut Landings) {
    let area = project_areas(&area.polygons, &streets.plane);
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

/// Returns the parts of `piece` that lie inside `area`, whose bounding box is `bounds`.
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
