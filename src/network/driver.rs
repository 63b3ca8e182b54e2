//! One vehicle's view of the streets: which edges and turns are open, and what each costs.

use std::sync::Arc;

use index_vec::IndexVec;
use rayon::prelude::*;

use super::rules::{Access, Gate, Passage};
use super::{Edge, Hand, JunctionId, Mode, Profile, SegmentId, Streets, UTurns, WayIndex};
use crate::paths::Weight;
use crate::units::{Cost, Time};

/// Paid once on entering, so that such ways are used for work there and not as short cuts.
/// These count in the search only, never in reported times.
const MINOR_WAY_PENALTY: Time = Time(3_000);
const LOCAL_ACCESS_PENALTY: Time = Time(6_000);
const TIMED_CLOSURE_PENALTY: Time = Time::HOUR;
/// What a penalty's second is worth when distance is minimised.
const PENALTY_METRES_PER_SECOND: f64 = 5.0;

/// Why a vehicle cannot serve a segment, wherever its depot is.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// With the tag that closes it, as `key=value`.
    Closed {
        mode: Mode,
        tag: String,
    },
    Motorway,
}

pub struct Driver {
    pub streets: Arc<Streets>,
    pub profile: Profile,
    passages: IndexVec<WayIndex, Passage>,
}

impl Driver {
    pub fn new(streets: &Arc<Streets>, profile: Profile) -> Self {
        let ways = streets.map.ways.par_iter();
        let passages: Vec<_> =
            ways.map(|way| Passage::new(&way.tags, profile.mode, profile.size)).collect();
        Self { streets: Arc::clone(streets), profile, passages: passages.into() }
    }

    pub fn passages(&self) -> &IndexVec<WayIndex, Passage> {
        &self.passages
    }

    pub fn passage(&self, segment: SegmentId) -> &Passage {
        &self.passages[self.streets.segments[segment].way]
    }

    pub fn access(&self, edge: Edge) -> Access {
        self.passage(edge.segment).access[edge.direction()]
    }

    pub fn may_drive(&self, edge: Edge) -> bool {
        self.access(edge) != Access::Closed
    }

    pub fn refusal(&self, segment: SegmentId) -> Option<Refusal> {
        let passage = self.passage(segment);
        match &passage.closed_by {
            Some(tag) => Some(Refusal::Closed { mode: self.profile.mode, tag: tag.clone() }),
            None => passage.is_travel_only.then_some(Refusal::Motorway),
        }
    }

    pub fn is_one_way(&self, segment: SegmentId) -> bool {
        let [forward, backward] = Edge::both(segment);
        self.may_drive(forward) != self.may_drive(backward)
    }

    pub fn gate(&self, junction: JunctionId) -> Gate {
        let node = self.streets.junctions[junction].node;
        let tags = node.and_then(|node| self.streets.map.barriers.get(&node));
        tags.map_or(Gate::NONE, |tags| Gate::new(tags, self.profile.mode, self.profile.size))
    }

    pub fn travel_time(&self, segment: SegmentId, metres: f64) -> Time {
        Time::from_seconds(metres / self.passage(segment).speed)
    }

    pub fn cost(&self, metres: f64, time: Time) -> Cost {
        self.profile.objective.cost(metres, time)
    }

    pub fn along(&self, segment: SegmentId) -> Weight {
        let metres = self.streets.length(segment);
        let time = self.travel_time(segment, metres);
        Weight::new(self.cost(metres, time), time)
    }

    /// `None` if the edge `onto` is closed, a barrier blocks, or it is no place to turn round.
    /// Turn restrictions are not judged here.
    pub fn turn(&self, from: Edge, onto: Edge) -> Option<Weight> {
        let gate = self.gate(self.streets.head(from));
        let (time, penalty) = if !self.may_drive(onto) {
            return None;
        } else if onto == from.reversed() {
            (self.u_turn_time(), self.u_turn_penalty(from, gate)?)
        } else if gate.access == Access::Closed {
            return None;
        } else {
            let is_entering_minor =
                self.passage(onto.segment).is_minor && !self.passage(from.segment).is_minor;
            let minor = if is_entering_minor { MINOR_WAY_PENALTY } else { Time::ZERO };
            (gate.delay + self.turning_time(from, onto), minor)
        };
        let entered = if onto == from.reversed() {
            self.access(onto)
        } else {
            self.access(onto).max(gate.access)
        };
        let penalty = penalty + self.entry_penalty(self.access(from), entered);
        let cost = self.cost(penalty.seconds() * PENALTY_METRES_PER_SECOND, time + penalty);
        Some(Weight::new(cost, time))
    }

    /// For setting off from a depot or a tip.
    pub fn setting_off(&self, onto: Edge) -> Weight {
        let penalty = self.entry_penalty(Access::Local, self.access(onto));
        Weight::new(self.cost(penalty.seconds() * PENALTY_METRES_PER_SECOND, penalty), Time::ZERO)
    }

    fn entry_penalty(&self, left: Access, entered: Access) -> Time {
        match entered {
            _ if entered <= left => Time::ZERO,
            Access::Local => LOCAL_ACCESS_PENALTY,
            _ => TIMED_CLOSURE_PENALTY,
        }
    }

    /// `None` where the vehicle may not turn round.
    fn u_turn_penalty(&self, from: Edge, gate: Gate) -> Option<Time> {
        if !self.profile.mode.is_motor() || gate.access >= Access::Local {
            return Some(Time::ZERO);
        }
        let junction = &self.streets.junctions[self.streets.head(from)];
        let others = || junction.leaving.iter().filter(|&&edge| edge != from.reversed());
        // A driver need not go on into a driveway or a private road to find a place to turn.
        let own = self.passage(from.segment);
        let is_proper = |edge: Edge| own.is_minor || !self.passage(edge.segment).is_minor;
        let leads_on = |&edge: &Edge| is_proper(edge) && self.access(edge) <= self.access(from);
        if !others().any(leads_on) {
            return Some(Time::ZERO);
        }
        let arms =
            others().filter(|&&edge| is_proper(edge) && self.passage(edge.segment).is_open());
        let is_allowed = self.profile.u_turns == UTurns::Junctions && arms.count() >= 2;
        is_allowed.then_some(self.profile.u_turn_penalty)
    }

    fn u_turn_time(&self) -> Time {
        Time::from_seconds(match self.profile.mode {
            Mode::Truck => 30.0,
            Mode::Van => 15.0,
            Mode::Bicycle => 4.0,
            Mode::Foot => 0.0,
        })
    }

    /// Grows with the angle, and is longer across the oncoming traffic.
    fn turning_time(&self, from: Edge, onto: Edge) -> Time {
        let right_angle_s = match self.profile.mode {
            Mode::Truck => 5.0,
            Mode::Van => 4.0,
            Mode::Bicycle => 2.0,
            Mode::Foot => return Time::ZERO,
        };
        let is_a_bend = self.streets.junctions[self.streets.head(from)].leaving.len() <= 2;
        let angle = self.streets.turn_angle(from, onto);
        if is_a_bend || angle.abs() < 25.0 {
            return Time::ZERO;
        }
        let crosses_traffic = (angle > 0.0) != (self.profile.keeps_to == Hand::Right);
        let factor = if crosses_traffic { 2.0 } else { 1.0 };
        Time::from_seconds(right_angle_s * factor * angle.abs() / 90.0)
    }
}
