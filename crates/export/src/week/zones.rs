//! Each day's zone: the land that lies nearer to its work than to any other day's.

use geo::orient::Direction;
use geo::{
    Area, BoundingRect, Contains, Coord, LineString, MultiPolygon, Orient, Polygon, Simplify,
    unary_union,
};
use index_vec::IndexVec;
use rayon::prelude::*;
use roundsman_demands::{Day, DaySet, Kerbs, Landings, Piece, RowId};
use roundsman_streets::{Hand, Streets, distance};
use rstar::{AABB, RTree};

/// The greatest spacing, in metres, of the sample points along the work.
const SPACING_M: f64 = 30.0;
/// How far, in metres, a zone reaches from a sample point.
const REACH_M: f64 = 130.0;
/// The number of corners of the polygon that stands for a circle around a sample point.
const CORNERS: usize = 12;
/// How far from the middle of its street, in metres, work on one kerb is sampled.
const KERB_M: f64 = 4.0;
/// How far cells overlap, in metres, so that rounding leaves no crack between them.
const OVERLAP_M: f64 = 0.02;
/// The tolerance, in metres, to which a zone's outline is simplified.
const SIMPLIFIED_M: f64 = 0.5;
/// The area of the largest hole that is filled, if no other day has work in it. Such a hole is the
/// inside of a block, or a small park.
const LARGEST_FILLED_M2: f64 = 250_000.0;

pub struct Zones {
    /// For each sample point, its days and its Voronoi cell.
    cells: Vec<(DaySet, Polygon)>,
    samples: Vec<(Coord, DaySet)>,
}

impl Zones {
    pub fn new(streets: &Streets, landings: &Landings, days: &IndexVec<RowId, DaySet>) -> Self {
        let mut samples = Vec::new();
        for (landing, &days) in landings.iter().zip(days).filter(|(_, days)| !days.is_empty()) {
            for piece in landing.matched().into_iter().flat_map(|found| &found.pieces) {
                samples.extend(along(piece, streets).map(|point| (point, days)));
            }
        }
        let tree =
            RTree::bulk_load(samples.iter().map(|&(point, _)| <[f64; 2]>::from(point)).collect());
        let cells = samples.par_iter().map(|&(point, days)| (days, cell(point, &tree))).collect();
        Self { cells, samples }
    }

    /// Returns the zone of `day`, on the streets' plane. It is empty if the day has no work.
    pub fn of(&self, day: Day) -> MultiPolygon {
        let own = self.cells.iter().filter(|(days, _)| days.has(day)).map(|(_, cell)| cell);
        let others = self.samples.iter().filter(|(_, days)| !days.has(day));
        let others = RTree::bulk_load(others.map(|&(point, _)| <[f64; 2]>::from(point)).collect());
        let union = unary_union(own);
        let outlines = RTree::bulk_load(
            union.iter().map(|own| <[f64; 2]>::from(own.exterior().0[0])).collect(),
        );
        let is_kept = |hole: &&LineString| {
            let hole = Polygon::new((*hole).clone(), Vec::new());
            hole.unsigned_area() > LARGEST_FILLED_M2
                || holds_any(&hole, &others)
                || holds_any(&hole, &outlines)
        };
        let filled = |own: &Polygon| {
            Polygon::new(
                own.exterior().clone(),
                own.interiors().iter().filter(is_kept).cloned().collect(),
            )
        };
        let zone: MultiPolygon = union.iter().map(filled).collect();
        // Simplifying may make two outlines cross, which a second union mends.
        unary_union(&zone.simplify(SIMPLIFIED_M)).orient(Direction::Default)
    }
}

/// Returns a polygon's outline, and then its holes.
pub fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

fn holds_any(polygon: &Polygon, points: &RTree<[f64; 2]>) -> bool {
    let Some(bounds) = polygon.bounding_rect() else { return false };
    let envelope = AABB::from_corners(bounds.min().into(), bounds.max().into());
    points.locate_in_envelope(envelope).any(|&point| polygon.contains(&Coord::from(point)))
}

/// Returns evenly spaced sample points along a piece of work.
fn along(piece: &Piece, streets: &Streets) -> impl Iterator<Item = Coord> {
    let (stretch, shape) = (piece.stretch, &streets.segments[piece.stretch.segment].shape);
    let count = (stretch.length() / SPACING_M).ceil().max(1.0);
    let to_the_right = match piece.kerbs {
        Kerbs::One(Hand::Right) => KERB_M,
        Kerbs::One(Hand::Left) => -KERB_M,
        Kerbs::Unstated | Kerbs::Both => 0.0,
    };
    (0..count as usize).map(move |step| {
        let at = stretch.from + stretch.length() * (step as f64 + 0.5) / count;
        let (east, north) = shape.bearing_at(at, 1.0).0.to_radians().sin_cos();
        shape.point_at(at) + Coord { x: north, y: -east } * to_the_right
    })
}

/// Returns the Voronoi cell of `centre` among `all` sample points, cut off at `REACH_M`.
fn cell(centre: Coord, all: &RTree<[f64; 2]>) -> Polygon {
    let corner = |index: usize| {
        let (y, x) = (std::f64::consts::TAU * index as f64 / CORNERS as f64).sin_cos();
        centre + Coord { x, y } * REACH_M
    };
    let mut corners: Vec<Coord> = (0..CORNERS).map(corner).collect();
    for other in all.nearest_neighbor_iter(centre.into()).map(|&point| Coord::from(point)) {
        let apart = distance(centre, other);
        if corners.iter().all(|&corner| 2.0 * distance(centre, corner) < apart) {
            break;
        } else if apart > OVERLAP_M {
            let towards = (other - centre) / apart;
            let beyond = |at: Coord| {
                (at.x - centre.x) * towards.x + (at.y - centre.y) * towards.y
                    - apart / 2.0
                    - OVERLAP_M
            };
            corners = clipped(&corners, beyond);
        }
    }
    Polygon::new(corners.into(), Vec::new())
}

/// Clips a convex ring to the half-plane where `beyond` is at most 0.
fn clipped(corners: &[Coord], beyond: impl Fn(Coord) -> f64) -> Vec<Coord> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (start, end) = (beyond(from), beyond(to));
        if start <= 0.0 {
            kept.push(from);
        }
        if (start <= 0.0) != (end <= 0.0) {
            kept.push(from + (to - from) * (start / (start - end)));
        }
    }
    kept
}
