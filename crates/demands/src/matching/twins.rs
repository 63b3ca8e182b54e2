//! Dual carriageways: extends a row that lands on one half to the opposite half, its twin.

use roundsman_streets::{Bearing, Hand, Projection, SegmentId, Stretch, runs_as_drawn};
use rustc_hash::FxHashMap;

use super::Atlas;
use super::landing::{Match, Piece};

/// The greatest distance between the two halves of a dual carriageway.
const WIDEST_M: f64 = 40.0;
/// The largest angle between the two halves, in degrees.
const MOST_SKEW: f64 = 30.0;
/// The distance between the points of a piece at which a twin is looked for.
const PROBE_SPACING_M: f64 = 10.0;

/// The stretches that were matched to rows drawn as lines, by segment.
#[derive(Default)]
pub struct Claims(FxHashMap<SegmentId, Vec<Stretch>>);

impl Claims {
    pub fn add(&mut self, found: &Match) {
        for piece in &found.pieces {
            self.0.entry(piece.stretch.segment).or_default().push(piece.stretch);
        }
    }

    fn cover(&self, segment: SegmentId, along: f64) -> bool {
        let mut stretches = self.0.get(&segment).into_iter().flatten();
        stretches.any(|stretch| (stretch.from..=stretch.to).contains(&along))
    }
}

impl Atlas<'_> {
    /// Adds the opposite carriageway to a match, except where `claims` covers it.
    pub fn add_twins(&self, found: &mut Match, claims: &Claims) {
        let own: Vec<SegmentId> = found.pieces.iter().map(|piece| piece.stretch.segment).collect();
        let mut twins: Vec<Piece> = Vec::new();
        for piece in
            found.pieces.iter_mut().filter(|piece| self.flow(piece.stretch.segment).is_some())
        {
            let Stretch { segment, from, .. } = piece.stretch;
            let probes = (piece.stretch.length() / PROBE_SPACING_M).ceil().clamp(1.0, 2000.0);
            let step = piece.stretch.length() / probes;
            let mut hits = 0.0;
            for along in (0..probes as usize).map(|probe| from + (probe as f64 + 0.5) * step) {
                let Some((twin, at)) = self.twin_at(segment, along) else { continue };
                if claims.cover(twin, at.along) {
                    continue;
                }
                let is_forward = piece.is_forward == (self.flow(segment) != self.flow(twin));
                // The side of the twin on which this piece lies, looking along the row.
                let own_side =
                    if at.is_on_right { Hand::Right } else { Hand::Left }.seen(is_forward);
                hits += 1.0;
                if 2.0 * hits > probes {
                    piece.twin_side = Some(own_side.opposite());
                }
                if !own.contains(&twin) {
                    let (from, to) = (at.along - step / 2.0, at.along + step / 2.0);
                    let new = Piece::new(Stretch { segment: twin, from, to }, is_forward);
                    widen(&mut twins, Piece { twin_side: Some(own_side), ..new });
                }
            }
        }
        for twin in twins {
            let Stretch { segment, from, to } = twin.stretch;
            let length = self.streets.length(segment);
            let start = if from < PROBE_SPACING_M { 0.0 } else { from };
            let end = if to > length - PROBE_SPACING_M { length } else { to };
            let stretch = Piece::between(self.streets, segment, start, end).stretch;
            found.pieces.extend((stretch.length() > 0.0).then_some(Piece { stretch, ..twin }));
        }
    }

    /// Returns whether traffic follows the segment's drawn direction, or `None` if the segment is
    /// not a one-way street or is part of a roundabout.
    fn flow(&self, segment: SegmentId) -> Option<bool> {
        let tags = &self.streets.way(segment).tags;
        let is_carriageway =
            self.streets.class(segment).is_street() && tags.get("junction").is_none();
        runs_as_drawn(tags.get("oneway").filter(|_| is_carriageway)?)
    }

    /// Finds the nearest carriageway straight across from a point of `segment` that has the same
    /// name and runs the opposite way.
    fn twin_at(&self, segment: SegmentId, along: f64) -> Option<(SegmentId, Projection)> {
        let traffic = |segment: SegmentId, along: f64| -> Option<Bearing> {
            let drawn = self.shape(segment).bearing_at(along, PROBE_SPACING_M);
            Some(if self.flow(segment)? { drawn } else { drawn.reversed() })
        };
        let own = traffic(segment, along)?;
        let is_twin = |&(other, at): &(SegmentId, Projection)| {
            self.gazetteer().share_a_name(segment, other)
                && at.along > 0.0
                && at.along < self.streets.length(other)
                && traffic(other, at.along)
                    .is_some_and(|theirs| own.turn_to(theirs.reversed()).abs() <= MOST_SKEW)
        };
        let near = self.named_index().within(self.shape(segment).point_at(along), WIDEST_M);
        near.into_iter()
            .filter(is_twin)
            .min_by(|one, other| one.1.distance.total_cmp(&other.1.distance))
    }
}

/// Adds `new` to `twins`, or extends the piece that is already on its segment to cover it.
fn widen(twins: &mut Vec<Piece>, new: Piece) {
    match twins.iter_mut().find(|twin| twin.stretch.segment == new.stretch.segment) {
        Some(Piece { stretch, .. }) => {
            (stretch.from, stretch.to) =
                (stretch.from.min(new.stretch.from), stretch.to.max(new.stretch.to));
        }
        None => twins.push(new),
    }
}
