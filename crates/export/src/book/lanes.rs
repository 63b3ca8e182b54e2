//! A route as a line on the paper. It runs beside the middle of each street, and further out with
//! each pass, so that no pass hides another.

use std::ops::Range;

use geo::Coord;
use roundsman_rounds::plan::Leg;
use roundsman_streets::geometry::distance;
use roundsman_streets::network::{Edge, Hand};
use rustc_hash::FxHashMap;

use super::frame::MapFrame;
use super::guide::Guide;
use super::pen::{heading, rightward};

const FIRST_LANE: f64 = 8.0;
const LANE_WIDTH: f64 = 13.0;
const SHORTEST_PIECE: f64 = 6.0;
/// The cosine of a turn so sharp that the line goes round it, and not to a point.
const HAIRPIN: f64 = -0.6;

/// With what holds from here to the next one.
#[derive(Clone, Copy)]
struct Corner {
    at: Coord,
    offset: f64,
    leg: usize,
}

/// Each point comes with the position of the leg that starts there or runs through it.
pub struct Lanes(Vec<(Coord, usize)>);

impl Lanes {
    /// `spacing` scales how far apart the passes lie.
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

pub fn points_of(guide: &Guide, leg: &Leg) -> impl Iterator<Item = Coord> + use<> {
    let [start, end] = leg.stretch.span(leg.is_forward);
    guide.streets().segments[leg.stretch.segment].shape.points_between(start, end).into_iter()
}
