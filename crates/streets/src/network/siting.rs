//! Snaps a depot or a tip to the nearest road in a large, strongly connected part of the network.

use geo::Coord;

use super::turn_graph::well_connected_edges;
use super::{Access, Driver, Edge, JunctionId, SegmentId, States, Streets, Stretch, WayIndex};
use crate::geometry::LonLat;

/// The tolerance, in metres, within which a site snaps to a junction.
const JUNCTION_SNAP_M: f64 = 1.0;

/// The place of a depot or a tip on a way. It stays valid when other sites split the way's
/// segments.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub way: WayIndex,
    point: Coord,
    /// The distance from the position that was asked for, in metres.
    pub moved_m: f64,
}

/// Snaps positions to the roads on which one vehicle can have a depot or a tip.
pub struct Surveyor<'a> {
    driver: &'a Driver,
    states: &'a States,
    /// The segments on which a site may lie.
    segments: Vec<SegmentId>,
}

impl<'a> Surveyor<'a> {
    pub fn new(driver: &'a Driver, states: &'a States) -> Self {
        let is_fit = |edge: &Edge| {
            // A path from a site remembers no earlier edges, so a site inside a via-way ban would
            // let a vehicle evade the ban.
            let is_in_ban =
                Edge::both(edge.segment).iter().any(|&edge| states.is_inside_a_ban(edge));
            !is_in_ban
                && driver.access(*edge) < Access::Timed
                && !driver.passage(edge.segment).is_travel_only
                && !driver.passage(edge.segment).is_outline
                && !is_off_the_ground(&driver.streets, edge.segment)
        };
        let edges = well_connected_edges(driver, states);
        let mut segments: Vec<_> =
            edges.iter().filter(|edge| is_fit(edge)).map(|edge| edge.segment).collect();
        if segments.is_empty() {
            segments = edges.iter().map(|edge| edge.segment).collect();
        }
        segments.sort_unstable();
        segments.dedup();
        Self { driver, states, segments }
    }

    /// Returns the site nearest to `position`, or `None` if this vehicle has no road that it can
    /// both leave and return to.
    pub fn site(&self, position: LonLat) -> Option<Site> {
        let streets = &*self.driver.streets;
        let (segment, projection) =
            streets.nearest(&self.segments, streets.plane.project(position))?;
        let shape = &streets.segments[segment].shape;
        // Keep clear of a junction where stopping would let a vehicle evade a barrier or a ban.
        let clearance = |junction| match self.is_plain(junction) {
            true => 0.0,
            false => (3.0 * JUNCTION_SNAP_M).min(shape.length() / 2.0),
        };
        let [at_start, at_end] = streets.segments[segment].ends.map(clearance);
        let mut along = projection.along.max(at_start).min(shape.length() - at_end);
        if along <= JUNCTION_SNAP_M && at_start == 0.0 {
            along = 0.0;
        } else if along >= shape.length() - JUNCTION_SNAP_M && at_end == 0.0 {
            along = shape.length();
        }
        let point = shape.point_at(along);
        let moved_m = position.metres_to(streets.plane.unproject(point));
        Some(Site { way: streets.segments[segment].way, point, moved_m })
    }

    /// Whether `junction` is free of barriers that restrict the vehicle, and of turn bans.
    fn is_plain(&self, junction: JunctionId) -> bool {
        let mut arriving =
            self.driver.streets.junctions[junction].leaving.iter().map(|edge| edge.reversed());
        self.driver.access_at(junction) == Access::Open
            && !arriving.any(|edge| self.states.may_be_in_ban(edge))
    }
}

/// Whether `segment` is on a bridge or in a tunnel, where nothing beside the road can be reached.
pub fn is_off_the_ground(streets: &Streets, segment: SegmentId) -> bool {
    let tags = &streets.way(segment).tags;
    let is_set =
        |key| tags.get(key).is_some_and(|value| value != "no" && value != "building_passage");
    is_set("bridge") || is_set("tunnel")
}

impl Site {
    /// Returns the junction at the site. If there is none yet, a segment is split to make one, and
    /// the cut is returned too.
    pub fn junction(&self, streets: &mut Streets) -> Option<(JunctionId, Option<Cut>)> {
        let (segment, projection) = streets.nearest(&streets.way_segments[self.way], self.point)?;
        let along = streets.segments[segment].shape.snapped(projection.along);
        let [start, end] = streets.segments[segment].ends;
        let length = streets.length(segment);
        if along == 0.0 || along == length {
            return Some((if along == 0.0 { start } else { end }, None));
        }
        let cut = Cut { halves: [segment, streets.segments.next_idx()], along, length };
        Some((streets.split(segment, along), Some(cut)))
    }
}

/// A record of a segment that was split in two. `along` is the place of the cut and `length` the
/// length of the original segment, both in metres.
pub struct Cut {
    halves: [SegmentId; 2],
    along: f64,
    length: f64,
}

impl Cut {
    /// Converts a stretch from before the cut into the stretches that cover the same ground after
    /// it.
    pub fn parts(&self, stretch: Stretch, streets: &Streets) -> Vec<Stretch> {
        if stretch.segment != self.halves[0] {
            return vec![stretch];
        }
        let on_half = |(segment, [start, end]): (SegmentId, [f64; 2])| {
            let place = |along: f64| {
                ((along - start) / (end - start)).clamp(0.0, 1.0) * streets.length(segment)
            };
            Stretch { segment, from: place(stretch.from), to: place(stretch.to) }
        };
        let spans = [[0.0, self.along], [self.along, self.length]];
        self.halves.into_iter().zip(spans).map(on_half).filter(|part| part.length() > 0.0).collect()
    }
}
