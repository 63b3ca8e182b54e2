//! Lays a route out as a line on the paper. The line runs beside the middle of each street, and
//! further out with each pass, so that no pass hides another. Lengths are in tenths of a
//! millimetre.

use std::ops::Range;

use geo::Coord;
use roundsman_rounds::plan::Leg;
use roundsman_streets::{Edge, Hand, distance};
use rustc_hash::FxHashMap;

use super::frame::MapFrame;
use super::guide::Guide;
use super::pen::{heading, rightward};

/// The offset of the first pass from the middle of the street.
const FIRST_LANE: f64 = 8.0;
/// The extra offset of each further pass in the same direction.
const LANE_WIDTH: f64 = 13.0;
/// Points of the route that are closer together than this are merged.
const SHORTEST_PIECE: f64 = 6.0;
/// A turn whose cosine is below this is drawn with a bevel, because a mitre would be a long spike.
const HAIRPIN: f64 = -0.6;

/// A point of the route's centre line, with the offset and the leg that apply up to the next point.
#[derive(Clone, Copy)]
struct Corner {
    at: Coord,
    offset: f64,
    leg: usize,
}

/// The points of the offset line, each with the index of the leg that starts at it or runs through
/// it.
pub struct Lanes(Vec<(Coord, usize)>);

impl Lanes {
    /// Lays out `legs`. `spacing` scales the offsets, and 0 puts every pass in the middle of the
    /// street.
    pub fn new(guide: &Guide, legs: Range<usize>, frame: MapFrame, spacing: f64) -> Self {
        let corners = corners(guide, legs, frame, spacing);
        let mut points = Vec::new();
        for (index, corner) in corners.iter().enumerate() {
            let before = corners[..index].last();
            let inward = before.map(|before| (heading(before.at, corner.at), before.offset));
            let outward =
                corners.get(index + 1).map(|next| (heading(corner.at, next.at), corner.offset));
            let Some((inward, outward)) = inward.or(outward).zip(outward.or(inward)) else {
                continue;
            };
            let [one, other] =
                [inward, outward].map(|(heading, offset)| rightward(heading) * offset);
            let cosine = inward.0.x * outward.0.x + inward.0.y * outward.0.y;
            if cosine < HAIRPIN {
                points.extend([one, other].map(|offset| (corner.at + offset, corner.leg)));
            } else {
                points.push((corner.at + (one + other) / (1.0 + cosine), corner.leg));
            }
        }
        Self(points)
    }

    /// Returns the part of the line that belongs to `legs`.
    pub fn of(&self, legs: Range<usize>) -> Vec<Coord> {
        let [first, last] =
            [legs.start, legs.end].map(|leg| self.0.partition_point(|&(_, own)| own < leg));
        let end = (last + 1).min(self.0.len());
        self.0[first.min(end.saturating_sub(1))..end].iter().map(|&(point, _)| point).collect()
    }
}

fn corners(guide: &Guide, legs: Range<usize>, frame: MapFrame, spacing: f64) -> Vec<Corner> {
    let keeps_to = guide.workload.driver(guide.route.of_type).profile.keeps_to;
    let side = if keeps_to == Hand::Right { spacing } else { -spacing };
    let mut passes: FxHashMap<Edge, f64> = FxHashMap::default();
    let mut corners: Vec<Corner> = Vec::new();
    for position in legs {
        let leg = &guide.route.legs[position];
        let earlier_passes = passes.entry(leg.edge()).or_default();
        let offset = side * (FIRST_LANE + LANE_WIDTH * *earlier_passes);
        *earlier_passes += f64::from(leg.reaches_junction(guide.streets()));
        for at in points_of(guide, leg).map(|point| frame.on_paper(point)) {
            match corners.last_mut().filter(|last| distance(last.at, at) < SHORTEST_PIECE) {
                Some(last) => (last.offset, last.leg) = (offset, position),
                None => corners.push(Corner { at, offset, leg: position }),
            }
        }
    }
    corners
}

/// Returns the points of `leg` on the ground, in the direction of driving.
pub fn points_of(guide: &Guide, leg: &Leg) -> impl Iterator<Item = Coord> + use<> {
    let [start, end] = leg.stretch.span(leg.is_forward);
    guide.streets().segments[leg.stretch.segment].shape.points_between(start, end).into_iter()
}
