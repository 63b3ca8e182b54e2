//! The likeliest edge for each sample of a line, such that the edges join up (Viterbi).

use geo::Coord;
use roundsman_streets::geometry::{Bearing, Projection, Shape};
use roundsman_streets::network::{Class, Edge, SegmentId};

use super::Atlas;
use super::names::Name;

pub const REACH_M: f64 = 25.0;
const SPACING_M: f64 = 10.0;
/// A longer line is sampled more thinly.
const MOST_SAMPLES: f64 = 20_000.0;
const MOST_SKEW: f64 = 50.0;
const MOST_HYPOTHESES: usize = 8;
/// Segments shorter than the spacing may fall between two samples.
const MOST_HOPS: usize = 3;

/// Costs, in the unit of one sample lying 10 m off.
const NO_STREET: f64 = 6.5;
const BREAK: f64 = 5.0;
const OTHER_NAME: f64 = 2.5;
const NO_NAME: f64 = 2.0;
const BACK_WAY: f64 = 3.0;
const CLOSED_PATH: f64 = 4.0;

/// One sample's place on the network.
#[derive(Clone)]
pub struct Fix {
    pub edge: Edge,
    pub projection: Projection,
    /// The whole edges between the last fix and this one. Absent if the two are not joined.
    pub link: Option<Vec<Edge>>,
}

struct Hypothesis {
    /// Absent for "no street lies here".
    fix: Option<Fix>,
    total: f64,
    previous: usize,
}

pub struct Trellis<'a, 'map> {
    pub atlas: &'a Atlas<'map>,
    pub street: Option<&'a Name>,
    pub only: Option<&'a [SegmentId]>,
}

impl Trellis<'_, '_> {
    /// One entry for each of the equal parts that the line is divided into.
    pub fn fixes(&self, line: &Shape) -> Vec<Option<Fix>> {
        let count = (line.length() / SPACING_M).ceil().clamp(3.0, MOST_SAMPLES);
        let step = line.length() / count;
        let mut layers: Vec<Vec<Hypothesis>> = Vec::new();
        for sample in 0..count as usize {
            let along = (sample as f64 + 0.5) * step;
            let mut layer =
                self.hypotheses(line.point_at(along), line.bearing_at(along, step / 2.0));
            if let Some(last) = layers.last() {
                layer.iter_mut().for_each(|hypothesis| self.follow(hypothesis, last, step));
            }
            layers.push(layer);
        }
        let last = &layers[layers.len() - 1];
        let mut index = (0..last.len())
            .min_by(|&one, &other| last[one].total.total_cmp(&last[other].total))
            .unwrap_or(0);
        let mut fixes = Vec::new();
        for mut layer in layers.into_iter().rev() {
            let chosen = layer.swap_remove(index);
            fixes.push(chosen.fix);
            index = chosen.previous;
        }
        fixes.reverse();
        fixes
    }

    fn hypotheses(&self, point: Coord, heading: Bearing) -> Vec<Hypothesis> {
        let streets = self.atlas.streets;
        let near = match self.only {
            Some(segments) => streets
                .projections(segments, point)
                .filter(|(_, at)| at.distance <= REACH_M)
                .collect(),
            None => self.atlas.road_index().within(point, REACH_M),
        };
        let mut layer = Vec::new();
        for (segment, projection) in near {
            let bearing = self.atlas.shape(segment).bearing_at(projection.along, SPACING_M / 2.0);
            let skew = heading.skew_to(bearing);
            if skew <= MOST_SKEW {
                let edge = Edge { segment, is_forward: heading.turn_to(bearing).abs() < 90.0 };
                let is_traced = projection.distance < 1.0 && skew < 5.0;
                let total = (projection.distance / 10.0).powi(2)
                    + (skew / 25.0).powi(2)
                    + self.penalty(segment, is_traced);
                let fix = Some(Fix { edge, projection, link: None });
                layer.push(Hypothesis { fix, total, previous: 0 });
            }
        }
        layer.sort_by(|one, other| one.total.total_cmp(&other.total));
        layer.truncate(MOST_HYPOTHESES);
        layer.push(Hypothesis { fix: None, total: NO_STREET, previous: 0 });
        layer
    }

    /// A city's line means a street, unless it was traced from something else or named after it.
    fn penalty(&self, segment: SegmentId, is_traced: bool) -> f64 {
        if self.only.is_some() {
            return 0.0;
        }
        let atlas = self.atlas;
        let by_name = match self.street.map(|name| atlas.gazetteer().likeness(name, segment)) {
            None | Some(Some(_)) => 0.0,
            Some(None) if atlas.gazetteer().names_of(segment).is_empty() => NO_NAME,
            Some(None) => OTHER_NAME,
        };
        let is_named_so = self.street.is_some() && by_name == 0.0;
        let class = atlas.streets.class(segment);
        let by_class = match atlas.is_servable(segment) {
            _ if class.is_street() && atlas.drivers[0].passage(segment).is_travel_only => BACK_WAY,
            _ if class.is_street() => 0.0,
            true if is_traced => 0.0,
            false if class > Class::Pedestrian || class == Class::Motorway => CLOSED_PATH,
            _ if is_named_so => BACK_WAY / 3.0,
            _ => BACK_WAY,
        };
        by_name + by_class
    }

    /// Gives `hypothesis` its cheapest predecessor.
    fn follow(&self, hypothesis: &mut Hypothesis, last: &[Hypothesis], step: f64) {
        let (mut cheapest, mut best_link) = (f64::INFINITY, None);
        for (index, earlier) in last.iter().enumerate() {
            if earlier.total >= cheapest {
                continue;
            }
            let (cost, link) = match (&earlier.fix, &hypothesis.fix) {
                (None, None) => (0.0, None),
                (Some(from), Some(to)) => match self.link(from, to, 2.0 * step + REACH_M) {
                    Some((metres, link)) => ((metres - step).abs() / 10.0, Some(link)),
                    None => (2.0 * BREAK, None),
                },
                _ => (BREAK, None),
            };
            if earlier.total + cost < cheapest {
                (cheapest, best_link, hypothesis.previous) = (earlier.total + cost, link, index);
            }
        }
        hypothesis.total += cheapest;
        if let Some(fix) = &mut hypothesis.fix {
            fix.link = best_link;
        }
    }

    /// The distance from one fix to the next along the streets, and the edges in between.
    fn link(&self, from: &Fix, to: &Fix, most: f64) -> Option<(f64, Vec<Edge>)> {
        let streets = self.atlas.streets;
        let driven = |fix: &Fix| match fix.edge.is_forward {
            true => fix.projection.along,
            false => streets.length(fix.edge.segment) - fix.projection.along,
        };
        if from.edge == to.edge {
            return Some((driven(to) - driven(from), Vec::new()));
        }
        let ends = streets.length(from.edge.segment) - driven(from) + driven(to);
        let mut shortest: Option<(f64, Vec<Edge>)> = None;
        let mut waiting = vec![(ends, from.edge, Vec::new())];
        while let Some((metres, last, link)) = waiting.pop() {
            if metres > shortest.as_ref().map_or(most, |(best, _)| *best) {
                continue;
            }
            if streets.head(last) == streets.tail(to.edge) && last != to.edge.reversed() {
                shortest = Some((metres, link));
            } else if link.len() < MOST_HOPS {
                let onward = streets.junctions[streets.head(last)]
                    .leaving
                    .iter()
                    .filter(|&&edge| self.may_link(edge, last));
                waiting.extend(onward.map(|&edge| {
                    (metres + streets.length(edge.segment), edge, [&link[..], &[edge]].concat())
                }));
            }
        }
        shortest
    }

    fn may_link(&self, edge: Edge, last: Edge) -> bool {
        let is_allowed =
            self.only.map_or(self.atlas.is_road(edge.segment), |only| only.contains(&edge.segment));
        edge != last.reversed() && is_allowed
    }
}
