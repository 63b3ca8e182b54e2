//! The streets together with the name and spatial indexes that matching needs. Most of the indexes
//! are built on first use.

use std::sync::OnceLock;

use roundsman_streets::{
    Address, Class, Driver, SegmentId, SegmentIndex, Shape, States, Streets, well_connected_edges,
};

use super::addresses::{Directory, Resemblances};
use super::names::{Gazetteer, Words};

pub struct Atlas<'a> {
    pub streets: &'a Streets,
    /// The rules of the road for each size of vehicle.
    pub drivers: &'a [Driver],
    /// How far a point may lie from its street, in metres.
    pub snap_distance: f64,
    /// The map's houses. The directory is empty until `learn_houses` is called.
    pub(super) directory: Directory<'a>,
    pub(super) resemblances: Resemblances,
    states: &'a States,
    words: &'a Words,
    gazetteer: OnceLock<Gazetteer<'a>>,
    roads: OnceLock<SegmentIndex<'a>>,
    named: OnceLock<SegmentIndex<'a>>,
    reachable: OnceLock<SegmentIndex<'a>>,
}

impl<'a> Atlas<'a> {
    pub fn new(
        drivers: &'a [Driver],
        states: &'a States,
        words: &'a Words,
        snap_distance: f64,
    ) -> Self {
        let (directory, resemblances, gazetteer, roads, named, reachable) = Default::default();
        Self {
            streets: &*drivers[0].streets,
            drivers,
            snap_distance,
            directory,
            resemblances,
            states,
            words,
            gazetteer,
            roads,
            named,
            reachable,
        }
    }

    pub fn learn_houses(&mut self, addresses: &'a [Address]) {
        self.directory = Directory::new(addresses, &self.streets.plane, self.words);
    }

    pub(super) fn gazetteer(&self) -> &Gazetteer<'a> {
        self.gazetteer.get_or_init(|| Gazetteer::new(self.streets, self.words))
    }

    pub(super) fn shape(&self, segment: SegmentId) -> &Shape {
        &self.streets.segments[segment].shape
    }

    /// Whether at least one size of vehicle may serve the segment.
    pub(super) fn is_servable(&self, segment: SegmentId) -> bool {
        self.drivers.iter().any(|driver| driver.passage(segment).is_servable())
    }

    /// Whether a row's line may land on the segment. Closed streets count, because a row on one
    /// must be reported as closed, not moved to the next street.
    pub(super) fn is_road(&self, segment: SegmentId) -> bool {
        let tags = &self.streets.way(segment).tags;
        let is_pavement = ["footway", "cycleway"].iter().any(|key| {
            tags.get(key).is_some_and(|value| ["sidewalk", "crossing"].contains(&value))
        });
        let is_plan = self.streets.class(segment) == Class::Other
            && !tags.is("highway", "construction")
            && !tags.is("highway", "busway");
        self.is_servable(segment) || !(is_pavement || is_plan || tags.is("area", "yes"))
    }

    pub(super) fn road_index(&self) -> &SegmentIndex<'a> {
        self.roads.get_or_init(|| self.index(|segment| self.is_road(segment)))
    }

    pub(super) fn named_index(&self) -> &SegmentIndex<'a> {
        self.named
            .get_or_init(|| self.index(|segment| !self.gazetteer().names_of(segment).is_empty()))
    }

    /// Returns the index of the segments that some vehicle can reach, serve and leave.
    pub(super) fn reachable_index(&self) -> &SegmentIndex<'a> {
        self.reachable.get_or_init(|| {
            let edges =
                self.drivers.iter().flat_map(|driver| well_connected_edges(driver, self.states));
            let mut segments: Vec<SegmentId> = edges
                .map(|edge| edge.segment)
                .filter(|&segment| self.is_servable(segment))
                .collect();
            segments.sort_unstable();
            segments.dedup();
            SegmentIndex::new(self.streets, segments)
        })
    }

    fn index(&self, keeps: impl Fn(SegmentId) -> bool) -> SegmentIndex<'a> {
        let segments = self.streets.segments.indices().filter(|&segment| keeps(segment));
        SegmentIndex::new(self.streets, segments)
    }
}
