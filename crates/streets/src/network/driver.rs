//! One vehicle's view of the streets: which edges and nodes are open, and what an edge costs. The
//! methods that judge turns are in the `turns` module.

use std::sync::Arc;

use index_vec::IndexVec;
use rayon::prelude::*;
use roundsman_base::{Cost, Time, Weight};
use rustc_hash::FxHashMap;

use super::bans::Bans;
use super::rules::{Access, Gate, Passage, TimedBan};
use super::sequences::Sequences;
use super::turning_round::MedianFinder;
use super::{Edge, JunctionId, Mode, Profile, SegmentId, Streets, WayIndex};
use crate::osm::{NodeId, Tag};

/// Why a vehicle cannot serve a segment, wherever its depot is.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    Closed {
        mode: Mode,
        tag: Tag,
        way: i64,
    },
    /// The segment is a motorway or a motor road, which may be driven but not served.
    Motorway,
}

/// The streets with the rules of the road applied for one vehicle profile.
pub struct Driver {
    pub streets: Arc<Streets>,
    pub profile: Profile,
    pub bans: Bans,
    /// The U-turns through a median, each with the median's width in metres.
    pub medians: Sequences<f64>,
    passages: IndexVec<WayIndex, Passage>,
    gates: FxHashMap<NodeId, Gate>,
}

impl Driver {
    pub fn new(streets: &Arc<Streets>, profile: Profile) -> Self {
        let (map, vehicle) = (&streets.map, profile.vehicle());
        let passages: Vec<_> =
            map.ways.par_iter().map(|way| Passage::new(&way.tags, vehicle)).collect();
        let gates = map.barriers.iter().map(|(&node, tags)| (node, Gate::new(tags, vehicle)));
        let mut driver = Self {
            streets: Arc::clone(streets),
            profile,
            bans: Bans::new(streets, vehicle),
            medians: Sequences::default(),
            passages: passages.into(),
            gates: gates.collect(),
        };
        if profile.mode.is_motor() {
            driver.medians =
                MedianFinder { streets, may_drive: &|edge| driver.may_drive(edge) }.crossings();
        }
        driver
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

    pub fn timed_bans(&self, edge: Edge) -> &[TimedBan] {
        &self.passage(edge.segment).timed_bans[edge.direction()]
    }

    /// Returns why the vehicle cannot serve `segment`, or `None` if the segment's tags allow it.
    pub fn refusal(&self, segment: SegmentId) -> Option<Refusal> {
        let (passage, way) = (self.passage(segment), self.streets.way(segment).id.0);
        match passage.closed_by.as_deref() {
            Some(tag) => Some(Refusal::Closed { mode: self.profile.mode, tag: tag.clone(), way }),
            None => passage.is_travel_only.then_some(Refusal::Motorway),
        }
    }

    pub fn is_one_way(&self, segment: SegmentId) -> bool {
        let [forward, backward] = Edge::both(segment);
        self.may_drive(forward) != self.may_drive(backward)
    }

    /// Returns the barrier or size limit at `junction`, if there is one.
    pub fn gate(&self, junction: JunctionId) -> Option<&Gate> {
        self.gates.get(&self.streets.junctions[junction].node?)
    }

    pub fn access_at(&self, junction: JunctionId) -> Access {
        self.gate(junction).map_or(Access::Open, Gate::access)
    }

    /// Returns each tag that concerns this vehicle and was not understood, repeated for every
    /// object that has it.
    pub fn unknown_tags(&self) -> impl Iterator<Item = &Tag> {
        let of_ways = self.passages.iter().flat_map(|passage| &passage.unknown);
        of_ways.chain(self.gates.values().flat_map(|gate| &gate.unknown)).chain(&self.bans.unknown)
    }

    /// Returns the time to travel `metres` of `segment` in the slower of its two directions.
    pub fn travel_time(&self, segment: SegmentId, metres: f64) -> Time {
        let [forward, backward] = self.passage(segment).speed;
        Time::from_seconds(metres / forward.min(backward))
    }

    pub fn cost(&self, metres: f64, time: Time) -> Cost {
        self.profile.mix.cost(metres, time)
    }

    /// Returns the cost and the time of travelling the whole of `edge`.
    pub fn along(&self, edge: Edge) -> Weight {
        let metres = self.streets.length(edge.segment);
        let time = Time::from_seconds(metres / self.passage(edge.segment).speed[edge.direction()]);
        Weight::new(self.cost(metres, time), time)
    }
}
