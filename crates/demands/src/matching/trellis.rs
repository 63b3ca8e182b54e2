//! Map-matches a line with the Viterbi algorithm: samples the line at even steps, and finds the
//! cheapest sequence of edges that lie near the samples and join up.

use geo::Coord;
use roundsman_streets::{Bearing, Class, Edge, Projection, SegmentId, Shape};

use super::{Atlas, Clues};

/// How far from a sample its street may lie.
pub const REACH_M: f64 = 25.0;
/// The usual distance between samples along a line.
const SPACING_M: f64 = 10.0;
/// The most samples on one line. A very long line gets a wider spacing.
const MOST_SAMPLES: f64 = 20_000.0;
/// The largest angle between the line and a street that it follows, in degrees.
const MOST_SKEW: f64 = 50.0;
/// How many nearby edges are kept for each sample.
const MOST_HYPOTHESES: usize = 8;
/// The most whole edges between two consecutive samples. Short segments may get no sample.
const MOST_HOPS: usize = 3;

/// The cost of leaving a sample on no street. In all of these costs, 1 is the cost of a sample that
/// lies 10 m from its street.
const NO_STREET: f64 = 6.5;
/// The cost of leaving the streets, or of coming back onto them.
const BREAK: f64 = 5.0;
/// The cost of a sample on a street whose name differs from the one that the row gives.
const OTHER_NAME: f64 = 2.5;
/// The cost of a sample on an unnamed street, if the row gives a name.
const NO_NAME: f64 = 2.0;
/// The cost of a sample on a way that is not an ordinary street, such as a service road.
const BACK_WAY: f64 = 3.0;
/// The cost of a sample on a path or a motorway that no vehicle may serve.
const CLOSED_PATH: f64 = 4.0;

/// One sample's place on the network.
#[derive(Clone)]
pub struct Fix {
    pub edge: Edge,
    pub projection: Projection,
    /// The whole edges between the previous fix and this one, or `None` if the two are not joined.
    pub link: Option<Vec<Edge>>,
}

/// One possible match for a sample: a node of the trellis.
struct Hypothesis {
    /// The sample's place, or `None` for the hypothesis that it lies on no street.
    fix: Option<Fix>,
    /// The cost of the cheapest sequence of hypotheses that ends in this one.
    total: f64,
    /// The index of that sequence's hypothesis for the previous sample.
    previous: usize,
}

pub struct Trellis<'a, 'map> {
    pub atlas: &'a Atlas<'map>,
    pub clues: Clues<'a>,
}

impl Trellis<'_, '_> {
    /// Divides the line into equal parts, and returns the fix of each part's middle, or `None`
    /// where that lies on no street.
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
        let near = match self.clues.only {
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

    /// Returns the extra cost of a sample on `segment`, for its name and its class. A line usually
    /// means an ordinary street, so other ways cost more, unless the line was traced exactly from
    /// them or bears their name.
    fn penalty(&self, segment: SegmentId, is_traced: bool) -> f64 {
        if self.clues.only.is_some() {
            return 0.0;
        }
        let atlas = self.atlas;
        let by_name = match self.clues.street.map(|name| atlas.gazetteer().likeness(name, segment))
        {
            None | Some(Some(_)) => 0.0,
            Some(None) if atlas.gazetteer().names_of(segment).is_empty() => NO_NAME,
            Some(None) => OTHER_NAME,
        };
        let is_named_so = self.clues.street.is_some() && by_name == 0.0;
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

    /// Links `hypothesis` to its cheapest predecessor in `last`, the layer of the previous sample.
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

    /// Returns the distance along the streets from one fix to the next, and the edges in between.
    /// Returns `None` if different edges are not joined within `most` metres.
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
        let is_allowed = self
            .clues
            .only
            .map_or(self.atlas.is_road(edge.segment), |only| only.contains(&edge.segment));
        edge != last.reversed() && is_allowed
    }
}
