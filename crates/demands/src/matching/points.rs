//! Matches points, such as bins and letter boxes, to the nearest segment that can be served.

use geo::Coord;
use roundsman_streets::{Class, Hand, Projection, SegmentId, is_off_the_ground};

use super::landing::{Found, Kerbs, Match, Piece};
use super::{Atlas, Clues};
use crate::reason::{MatchScope, Reason};

/// The length of the stretch that represents a stop, both in drawing and in serving it.
const STOP_LENGTH_M: f64 = 5.0;
/// The penalty added to a point's distance from a bridge or a tunnel.
const OFF_THE_GROUND_M: f64 = 30.0;
/// The penalty added to a point's distance from a driveway, an alley or a parking aisle.
const DRIVEWAY_M: f64 = 15.0;
/// The penalty added to a point's distance from any other service road, or a track.
const BACK_WAY_M: f64 = 4.0;
/// How much nearer than the chosen street a closed street must be for the row to get a note.
const PLAINLY_NEARER_M: f64 = 15.0;
/// A point within this distance of the centre line lies on neither side of the street.
const ON_THE_CENTRE_LINE_M: f64 = 1.0;

impl Atlas<'_> {
    /// Makes a stop of each point.
    pub(super) fn match_points(&self, points: &[Coord], clues: Clues) -> Found<Match> {
        let mut found = Match { is_stops: true, ..Match::default() };
        let mut missed = Vec::new();
        for &point in points {
            match self.nearest_for(point, clues) {
                Ok((segment, projection)) => {
                    found.pieces.push(self.stop_at(segment, projection));
                    if found.notes.is_empty() {
                        found.notes.extend(self.nearer_closed_street(point, projection));
                    }
                    found.offset_m = Some(found.offset_m.unwrap_or(0.0).max(projection.distance));
                }
                Err(reason) => missed.push(reason),
            }
        }
        match missed.first() {
            Some(reason) if found.pieces.is_empty() => return Err(reason.clone()),
            Some(reason) => {
                let first = Box::new(reason.clone());
                found.shortfall = Some(Reason::PointsMissed { count: missed.len(), first });
            }
            None => {}
        }
        Ok(found)
    }

    /// Chooses a segment for a point, within the snap distance. Segments named like the row's
    /// street come first, and then the least distance plus penalty wins.
    pub(super) fn nearest_for(&self, point: Coord, clues: Clues) -> Found<(SegmentId, Projection)> {
        let Clues { street, only } = clues;
        let near = match only {
            Some(segments) => self.streets.projections(segments, point).collect(),
            None => self.reachable_index().within(point, self.snap_distance),
        };
        let score = |&(segment, projection): &(SegmentId, Projection)| {
            let is_named =
                street.and_then(|name| self.gazetteer().likeness(name, segment)).is_some();
            (!is_named, ((projection.distance + self.penalty(segment)) * 1000.0) as i64)
        };
        let in_reach = near
            .iter()
            .copied()
            .filter(|(_, projection)| projection.distance <= self.snap_distance);
        in_reach.min_by_key(score).ok_or_else(|| {
            let nearest = match only {
                Some(_) => near.iter().map(|(_, projection)| projection.distance).reduce(f64::min),
                None => {
                    self.reachable_index().nearest(point).map(|(_, projection)| projection.distance)
                }
            };
            let scope = if only.is_some() { MatchScope::OwnWay } else { MatchScope::AnyStreet };
            Reason::TooFar { scope, distance_m: nearest, snap_distance_m: self.snap_distance }
        })
    }

    /// Returns a note if a street that no vehicle can serve is clearly nearer than the chosen one.
    fn nearer_closed_street(&self, point: Coord, chosen: Projection) -> Option<Reason> {
        let radius = Some(chosen.distance - PLAINLY_NEARER_M).filter(|&radius| radius > 0.0)?;
        let usable = self.reachable_index().within(point, radius);
        let is_closed_street = |&segment: &SegmentId| {
            self.streets.class(segment).is_street()
                && usable.iter().all(|(other, _)| *other != segment)
        };
        let mut nearer =
            self.road_index().within(point, radius).into_iter().map(|(segment, _)| segment);
        let way = self.streets.way(nearer.find(is_closed_street)?).id.0;
        Some(Reason::NearerStreetClosed { way })
    }

    /// Returns the metres that are added to a point's distance from an unlikely kind of way.
    fn penalty(&self, segment: SegmentId) -> f64 {
        if self.drivers[0].passage(segment).is_outline {
            self.snap_distance
        } else if is_off_the_ground(self.streets, segment) {
            OFF_THE_GROUND_M
        } else if self.drivers[0].passage(segment).is_minor {
            DRIVEWAY_M
        } else if matches!(self.streets.class(segment), Class::Service | Class::Track) {
            BACK_WAY_M
        } else {
            0.0
        }
    }

    /// Makes the piece for one stop. Its kerb is on the point's side; `apply_sides` may change
    /// that.
    fn stop_at(&self, segment: SegmentId, projection: Projection) -> Piece {
        let latest = (self.streets.length(segment) - STOP_LENGTH_M).max(0.0);
        let start = (projection.along - STOP_LENGTH_M / 2.0).clamp(0.0, latest);
        let hand = if projection.is_on_right { Hand::Right } else { Hand::Left };
        Piece {
            kerbs: Kerbs::One(hand),
            lies_at: (projection.distance > ON_THE_CENTRE_LINE_M).then_some(hand),
            ..Piece::between(self.streets, segment, start, start + STOP_LENGTH_M)
        }
    }
}
