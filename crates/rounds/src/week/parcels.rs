//! Groups rows into parcels, the units to which days are assigned. A parcel holds the rows of a
//! block that have the same options and the same current days.

use std::collections::BTreeMap;

use geo::Coord;
use index_vec::{IndexVec, define_index_type};
use petgraph::unionfind::UnionFind;
use roundsman_demands::{DaySet, RowId};
use roundsman_streets::{JunctionId, SegmentId, Streets};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::Patterns;
use super::estimate::WorkAmount;
use super::zoning::most_like;
use crate::work::{LandedRows, row_segments};

/// A parcel with fewer neighbours than this at its junctions is also linked to the nearest parcels.
const FEWEST_NEIGHBOURS: usize = 2;
/// How many of the nearest parcels such a parcel is linked to.
const NEAREST: usize = 4;

define_index_type! {
    pub struct ParcelId = u32;
}

pub struct Parcel {
    pub rows: Vec<RowId>,
    /// The sets of days that the parcel may have. It is served on every day of the chosen set.
    /// There is at least one.
    pub options: Vec<DaySet>,
    /// The days on which the parcel is served at present, if they are known.
    pub current: Option<DaySet>,
    /// The estimated work of one visit.
    pub work: WorkAmount,
    pub centre: Coord,
    /// The parcels with the same options that meet this one at a junction, or lie nearest to it.
    pub neighbours: Vec<ParcelId>,
    /// The other parcels that have rows on one of this parcel's blocks.
    pub sharers: Vec<ParcelId>,
}

pub type Parcels = IndexVec<ParcelId, Parcel>;

impl Parcel {
    /// Returns whether the parcel has a choice of days.
    pub fn is_free(&self) -> bool {
        self.options.len() > 1
    }

    pub fn is_moved(&self, days: DaySet) -> bool {
        self.current.is_some_and(|current| is_moved(current, days))
    }
}

/// Returns whether going from `current` to `days` is a change for residents: it adds a day that
/// they do not have, or drops one of their weekdays.
pub fn is_moved(current: DaySet, days: DaySet) -> bool {
    current.weekdays() != days.weekdays() || !current.includes(days)
}

/// Builds the parcels of the rows that are matched and have a day in the cycle. The caller must
/// fill in each parcel's `work`.
pub fn parcels(table: LandedRows, patterns: &IndexVec<RowId, Patterns>) -> Parcels {
    let LandedRows { streets, landings, .. } = table;
    let segments = |row: RowId| row_segments(&landings[row]);
    let (mut sets, mut blocks) = (UnionFind::new(patterns.len()), Blocks::default());
    let mut first_on_block = BTreeMap::new();
    for (row, own) in patterns.iter_enumerated().filter(|(_, own)| !own.options.is_empty()) {
        for segment in segments(row) {
            let key = (blocks.of(segment, streets), &own.options, own.current);
            sets.union(*first_on_block.entry(key).or_insert(row.index()), row.index());
        }
    }
    let mut grouped: BTreeMap<usize, Vec<RowId>> = BTreeMap::new();
    let is_served =
        |&row: &RowId| !patterns[row].options.is_empty() && landings[row].matched().is_some();
    for row in patterns.indices().filter(is_served) {
        grouped.entry(sets.find(row.index())).or_default().push(row);
    }
    let parcel = |rows: Vec<RowId>| {
        let pieces =
            rows.iter().filter_map(|&row| landings[row].matched()).flat_map(|found| &found.pieces);
        let (mut moment, mut metres) = (Coord::zero(), 0.0);
        for piece in pieces {
            let length = piece.stretch.length().max(1.0);
            (moment, metres) = (moment + streets.midpoint(piece.stretch) * length, metres + length);
        }
        let Patterns { options, current, .. } = patterns[rows[0]].clone();
        let (centre, work) = (moment / metres, WorkAmount::default());
        Parcel { rows, options, current, work, centre, neighbours: vec![], sharers: vec![] }
    };
    let mut parcels: Parcels = grouped.into_values().map(parcel).collect();

    let mut on_block: BTreeMap<SegmentId, Vec<ParcelId>> = BTreeMap::new();
    let mut at_junction: BTreeMap<JunctionId, Vec<ParcelId>> = BTreeMap::new();
    for (id, parcel) in parcels.iter_enumerated() {
        for segment in parcel.rows.iter().flat_map(|&row| segments(row)) {
            on_block.entry(blocks.of(segment, streets)).or_default().push(id);
            for end in streets.segments[segment].ends {
                at_junction.entry(end).or_default().push(id);
            }
        }
    }
    for [one, other] in pairs(on_block.into_values()) {
        parcels[one].sharers.push(other);
    }
    for [one, other] in pairs(at_junction.into_values()) {
        if parcels[one].options == parcels[other].options {
            parcels[one].neighbours.push(other);
        }
    }
    tie_to_nearest(&mut parcels);
    keep_to_fixed_sharers(&mut parcels);
    parcels
}

/// A cache that identifies each block by one of its segments.
#[derive(Default)]
pub struct Blocks(FxHashMap<SegmentId, SegmentId>);

impl Blocks {
    /// Returns the segment that identifies the block of `segment`.
    pub fn of(&mut self, segment: SegmentId, streets: &Streets) -> SegmentId {
        if !self.0.contains_key(&segment) {
            for edge in streets.block_of(segment) {
                self.0.entry(edge.segment).or_insert(segment);
            }
        }
        *self.0.entry(segment).or_insert(segment)
    }
}

/// Returns every ordered pair of different parcels that share a group, without duplicates.
fn pairs(groups: impl Iterator<Item = Vec<ParcelId>>) -> Vec<[ParcelId; 2]> {
    let mut pairs = Vec::new();
    for mut group in groups {
        group.dedup();
        pairs.extend(group.iter().flat_map(|&one| group.iter().map(move |&other| [one, other])));
    }
    pairs.retain(|[one, other]| one != other);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Links each free parcel that has too few neighbours to the nearest parcels with the same options.
/// Scattered work meets at no junction, and needs these links to form zones.
fn tie_to_nearest(parcels: &mut Parcels) {
    let mut classes: BTreeMap<Vec<DaySet>, Vec<ParcelId>> = BTreeMap::new();
    for (id, parcel) in parcels.iter_enumerated().filter(|(_, parcel)| parcel.is_free()) {
        classes.entry(parcel.options.clone()).or_default().push(id);
    }
    for members in classes.into_values() {
        let point = |&id: &ParcelId| GeomWithData::new(<[f64; 2]>::from(parcels[id].centre), id);
        let tree = RTree::bulk_load(members.iter().map(point).collect());
        let lonely =
            members.iter().copied().filter(|&id| parcels[id].neighbours.len() < FEWEST_NEIGHBOURS);
        for id in lonely.collect::<Vec<_>>() {
            let nearest = tree.nearest_neighbor_iter(parcels[id].centre.into());
            for other in nearest.map(|point| point.data).filter(|&other| other != id).take(NEAREST)
            {
                if !parcels[id].neighbours.contains(&other) {
                    parcels[id].neighbours.push(other);
                    parcels[other].neighbours.push(id);
                }
            }
        }
    }
}

/// Narrows the options of each parcel without current days to those that best match the fixed days
/// on its blocks, so that a block is served on one day where possible.
fn keep_to_fixed_sharers(parcels: &mut Parcels) {
    let posted = |id: ParcelId| {
        let sharers = parcels[id].sharers.iter().map(|&other| &parcels[other]);
        let fixed = sharers.filter(|other| !other.is_free());
        fixed.fold(DaySet::default(), |days, other| days | other.options[0])
    };
    let posted: Vec<DaySet> = parcels.indices().map(posted).collect();
    for (parcel, posted) in parcels.iter_mut().zip(posted).filter(|(own, _)| own.current.is_none())
    {
        parcel.options = most_like(&parcel.options, posted);
    }
}
