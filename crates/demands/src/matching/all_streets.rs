//! Makes up the rows for a plan that serves every street and has no demand table.

use roundsman_streets::{Class, SegmentId};

use super::Atlas;
use crate::demand::{Place, Row, Rows};

impl Atlas<'_> {
    /// Returns one row for each way that is an ordinary street, with the way's id as the row's id.
    pub fn all_streets(&self) -> Rows {
        let mut firsts: Vec<SegmentId> =
            self.streets.way_segments.iter().filter_map(|all| all.first().copied()).collect();
        firsts.dedup_by_key(|segment| self.streets.way(*segment).id);
        let row = |segment: SegmentId| {
            let way = self.streets.way(segment).id;
            Row {
                id: way.0.to_string(),
                place: Place { ways: vec![way], ..Place::default() },
                ..Row::default()
            }
        };
        firsts.into_iter().filter(|&segment| self.is_ordinary_street(segment)).map(row).collect()
    }

    pub(super) fn is_ordinary_street(&self, segment: SegmentId) -> bool {
        let (tags, class) = (&self.streets.way(segment).tags, self.streets.class(segment));
        let is_slip_road = tags.get("highway").is_some_and(|value| value.ends_with("_link"));
        let is_tunnel = tags.is("tunnel", "yes") || tags.is("motorroad", "yes");
        let is_street =
            class.is_street() || (class == Class::Pedestrian && self.is_servable(segment));
        is_street && !is_slip_road && !is_tunnel && !tags.is("area", "yes")
    }
}
