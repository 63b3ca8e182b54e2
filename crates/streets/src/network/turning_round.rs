//! Recognises U-turns: going back along the same street, swinging round a hairpin, or crossing a
//! median into the opposite carriageway.

use super::sequences::Sequences;
use super::{Edge, Streets};
use crate::geometry::distance;

/// A change of heading of at least this many degrees is a U-turn.
const U_TURN_FROM: f64 = 150.0;
/// The greatest distance, in metres, at which two carriageways count as one divided road.
const WIDEST_MEDIAN_M: f64 = 25.0;
/// The greatest width of a median, in metres, if both carriageways have the same name.
const WIDEST_NAMED_MEDIAN_M: f64 = 40.0;
/// The greatest length, in metres, of the link from one carriageway to the other.
const LONGEST_CROSSING_M: f64 = 50.0;
/// The most segments in the link from one carriageway to the other.
const MOST_CROSSING_SEGMENTS: usize = 4;

/// The kind of place at which a vehicle turns round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum TurningPlace {
    TurningCircle,
    DeadEnd,
    Junction,
    Hairpin,
    Median,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UTurn {
    pub place: TurningPlace,
    /// Whether the vehicle must reverse, because it has no room to turn in one sweep.
    pub needs_reversing: bool,
}

/// Whether a turn is sharp enough to be a U-turn. A turn into or out of a roundabout never is.
pub fn is_hairpin(streets: &Streets, from: Edge, onto: Edge) -> bool {
    streets.turn_angle(from, onto).abs() >= U_TURN_FROM
        && !streets.is_roundabout(from.segment)
        && !streets.is_roundabout(onto.segment)
}

/// Finds the sequences of edges that lead from one carriageway back along another one close by.
pub struct MedianFinder<'a> {
    pub streets: &'a Streets,
    pub may_drive: &'a dyn Fn(Edge) -> bool,
}

impl MedianFinder<'_> {
    /// Returns every U-turn through a median, with the distance between its carriageways in metres.
    pub fn crossings(&self) -> Sequences<f64> {
        let mut crossings = Sequences::default();
        for edge in self.streets.segments.indices().flat_map(Edge::both) {
            if self.is_carriageway(edge) {
                self.extend(&mut vec![edge], &mut crossings);
            }
        }
        crossings
    }

    /// Extends `run` edge by edge, depth first, and adds each U-turn that it forms to `crossings`.
    fn extend(&self, run: &mut Vec<Edge>, crossings: &mut Sequences<f64>) {
        let (streets, last) = (self.streets, run[run.len() - 1]);
        for &onto in &streets.junctions[streets.head(last)].leaving {
            let is_plain_turn = onto != last.reversed() && !is_hairpin(streets, last, onto);
            if !is_plain_turn || !(self.may_drive)(onto) || streets.is_roundabout(onto.segment) {
                continue;
            }
            run.push(onto);
            let length: f64 = run[1..].iter().map(|edge| streets.length(edge.segment)).sum();
            if (1..run.len()).any(|start| self.width_of(&run[start..]).is_some()) {
                // The U-turn begins at a later edge of the run, and the search from there finds it.
            } else if let Some(width) = self.width_of(run) {
                crossings.add(run.clone(), width);
            } else if length <= LONGEST_CROSSING_M && run.len() <= MOST_CROSSING_SEGMENTS + 1 {
                self.extend(run, crossings);
            }
            run.pop();
        }
    }

    /// Returns the median's width in metres if `run` is a U-turn through a median, or else `None`.
    fn width_of(&self, run: &[Edge]) -> Option<f64> {
        let (streets, &[first, _, .., last]) = (self.streets, run) else { return None };
        let [leaves, joins] =
            [streets.head(first), streets.tail(last)].map(|end| streets.junctions[end].point);
        let name = streets.name(first.segment);
        let is_one_street = !name.is_empty() && name == streets.name(last.segment);
        let widest = if is_one_street { WIDEST_NAMED_MEDIAN_M } else { WIDEST_MEDIAN_M };
        let turns_back = streets.turn_angle(first, last).abs() >= U_TURN_FROM;
        let are_carriageways = self.is_carriageway(first) && self.is_carriageway(last);
        Some(distance(leaves, joins))
            .filter(|&width| width <= widest && turns_back && are_carriageways)
    }

    /// Whether `edge` is a one-way street outside a roundabout. A car park's aisle is not a street.
    fn is_carriageway(&self, edge: Edge) -> bool {
        (self.may_drive)(edge)
            && !(self.may_drive)(edge.reversed())
            && self.streets.class(edge.segment).is_street()
            && !self.streets.is_roundabout(edge.segment)
    }
}
