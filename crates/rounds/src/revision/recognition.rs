//! Finds the leg of an earlier plan on which each of today's tasks was served.
//!
//! Tasks are matched by position, so neither the table's order nor the map's ids matter. Row ids
//! only decide between legs in the same place.

use std::collections::BTreeSet;

use geo::Coord;
use index_vec::{IndexVec, index_vec};
use roundsman_engine::problem::TaskId;
use roundsman_streets::{Bearing, SegmentId, distance};
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};
use rustc_hash::FxHashSet;

use super::Earlier;
use crate::stored::{StoredLeg, StoredRow};
use crate::work::{Claim, Workload};

/// The distance in metres within which two positions are the same. Plans store positions to about a
/// centimetre.
const SAME_PLACE_M: f64 = 0.03;
/// The furthest, in metres, that a newer map may have moved a street.
const NEAR_M: f64 = 20.0;
/// The largest angle, in degrees, between a moved street and its earlier course.
const MOST_SKEW: f64 = 35.0;
/// The most claims of one pass that are looked up. A few are enough to recognise a pass with many
/// stops.
const MOST_CLAIMS: usize = 8;

/// The index of a vehicle in the earlier plan, and the index of a leg in its route.
pub type LegAt = [usize; 2];

/// The place in the earlier plan at which a task was served.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    pub leg: LegAt,
    /// The distance from the start of the leg, in metres.
    pub along: f64,
    /// Whether the leg runs in the drawn direction of today's way.
    pub is_forward: bool,
}

/// A straight piece of a leg's line, with the leg and the distance in metres from its start.
type LegPiece = GeomWithData<Line<[f64; 2]>, (LegAt, f64)>;

/// A sighting that may be the right one for a task.
struct PossibleSighting {
    task: TaskId,
    segment: SegmentId,
    sighting: Sighting,
    doubt: Doubt,
}

/// The evidence against a sighting. It compares field by field, and lower is likelier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Doubt {
    is_elsewhere: bool,
    is_other_kerb: bool,
    has_other_rows: bool,
    is_pinned_away: bool,
    millimetres: u64,
    has_other_load: bool,
}

/// Returns where the earlier plan served each task, or `None` for a task that it did not serve.
/// Exact positions are matched first, and then streets that have moved a little.
pub fn sightings(earlier: &Earlier, workload: &Workload) -> IndexVec<TaskId, Option<Sighting>> {
    let index = LegIndex { earlier, workload, pieces: pieces(earlier, workload) };
    let mut sightings = index_vec![None; workload.duties.len()];
    let (mut taken, mut in_place) = (FxHashSet::default(), BTreeSet::new());
    for reach in [SAME_PLACE_M, NEAR_M] {
        let lacking = workload.duties.indices().filter(|&task| sightings[task].is_none());
        let mut candidates: Vec<PossibleSighting> =
            lacking.flat_map(|task| index.candidates(task, reach)).collect();
        // A leg that matched some task exactly has not moved, so a task beside it is other work.
        candidates.retain(|candidate| !in_place.contains(&candidate.sighting.leg));
        candidates.sort_by_key(|each| (each.doubt, each.task, each.sighting.leg));
        for PossibleSighting { task, segment, sighting, .. } in &candidates {
            // A newer map may split a leg into several segments. The leg matches at most one task
            // on each.
            if sightings[*task].is_none() && taken.insert((sighting.leg, *segment)) {
                sightings[*task] = Some(*sighting);
            }
        }
        in_place.extend(candidates.iter().map(|candidate| candidate.sighting.leg));
    }
    sightings
}

/// Builds a spatial index of the earlier plan's service legs.
fn pieces(earlier: &Earlier, workload: &Workload) -> RTree<LegPiece> {
    let (plane, mut pieces) = (&workload.network.streets.plane, Vec::new());
    for (vehicle, own) in earlier.plan.vehicles().iter().enumerate() {
        for (position, leg) in own.legs.iter().enumerate().filter(|(_, leg)| leg.is_service) {
            let mut along = 0.0;
            for pair in leg.line.windows(2) {
                let [from, mut to] = [pair[0], pair[1]].map(|at| plane.project(at));
                // The R-tree cannot measure the distance to a line of zero length.
                if from == to {
                    to.x += 1e-6;
                }
                let line = Line::new(from.into(), to.into());
                pieces.push(LegPiece::new(line, ([vehicle, position], along)));
                along += distance(from, to);
            }
        }
    }
    RTree::bulk_load(pieces)
}

struct LegIndex<'a> {
    earlier: &'a Earlier,
    workload: &'a Workload,
    pieces: RTree<LegPiece>,
}

impl LegIndex<'_> {
    /// Returns the possible sightings of `task` on legs within `reach` metres of its claims.
    fn candidates(&self, task: TaskId, reach: f64) -> Vec<PossibleSighting> {
        let pass = &self.workload.duties[task].pass;
        if pass.key.is_apart {
            return Vec::new();
        }
        let mut claims: Vec<&Claim> = pass.claims.iter().collect();
        claims.sort_by_key(|claim| self.earlier.row(claim.row).is_none());
        let mut candidates = Vec::new();
        for claim in claims.into_iter().take(MOST_CLAIMS) {
            let middle = self.workload.network.streets.midpoint(claim.stretch);
            let near = self.pieces.locate_within_distance(middle.into(), reach * reach);
            candidates.extend(near.filter_map(|piece| self.candidate(task, claim, middle, piece)));
        }
        candidates
    }

    fn candidate(
        &self,
        task: TaskId,
        claim: &Claim,
        middle: Coord,
        piece: &LegPiece,
    ) -> Option<PossibleSighting> {
        let (pass, (leg_at, before)) = (&self.workload.duties[task].pass, piece.data);
        let vehicle = &self.earlier.plan.vehicles()[leg_at[0]];
        let leg: &StoredLeg = &vehicle.legs[leg_at[1]];
        let shape = &self.workload.network.streets.segments[pass.key.segment].shape;
        let heading = shape.bearing_at(claim.stretch.middle(), 0.5);
        let [from, to] = [piece.geom().from, piece.geom().to].map(Coord::from);
        let (driven, apart) = (Bearing::between(from, to), piece.distance_2(&middle.into()).sqrt());
        let is_elsewhere = apart > SAME_PLACE_M;
        if is_elsewhere && heading.skew_to(driven) > MOST_SKEW {
            return None;
        }
        let is_forward = heading.turn_to(driven).abs() < 90.0;
        let has_the_row = |row: &StoredRow| leg.rows.contains(&row.placed.id);
        let doubt = Doubt {
            is_elsewhere,
            is_other_kerb: leg.side != pass.key.kerb.map(|kerb| kerb.seen(is_forward)),
            has_other_rows: !self.earlier.row(claim.row).is_some_and(has_the_row),
            is_pinned_away: pass.key.vehicle.is_some_and(|pinned| pinned != vehicle.vehicle),
            millimetres: if is_elsewhere { (1000.0 * apart) as u64 } else { 0 },
            has_other_load: (leg.demand - pass.load().weight_units()).abs() > 1e-3,
        };
        let sighting = Sighting { leg: leg_at, along: before + distance(from, middle), is_forward };
        Some(PossibleSighting { task, segment: pass.key.segment, sighting, doubt })
    }
}
