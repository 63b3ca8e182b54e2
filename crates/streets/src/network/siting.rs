//! Puts a depot or a tip on the network: on the nearest road that leads everywhere and back.

use geo::Coord;

use super::turn_graph::well_connected_edges;
use super::{Access, Driver, Edge, JunctionId, SegmentId, States, Streets, Stretch, WayIndex};
use crate::geometry::{LonLat, Projection};

/// A site this near to a junction is put on it.
const JUNCTION_SNAP_M: f64 = 1.0;

/// A place on a way, which stays valid when other sites cut the way's segments.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub way: WayIndex,
    point: Coord,
    /// How far it lies from the position that was asked for.
    pub moved_m: f64,
}

pub struct Surveyor<'a> {
    driver: &'a Driver,
    states: &'a States,
    segments: Vec<SegmentId>,
}

impl<'a> Surveyor<'a> {
    pub fn new(driver: &'a Driver, states: &'a States) -> Self {
        let is_fit = |edge: &Edge| {
            // A stop inside a via-way ban would wipe the memory of it.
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

    /// `None` if this vehicle has no road on which it can drive round.
    pub fn site(&self, position: LonLat) -> Option<Site> {
        let streets = &*self.driver.streets;
        let (segment, projection) =
            nearest(streets, &self.segments, streets.plane.project(position))?;
        let shape = &streets.segments[segment].shape;
        // Stand clear of a junction where stopping would be a way round a barrier or a ban.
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

    fn is_plain(&self, junction: JunctionId) -> bool {
        let mut arriving =
            self.driver.streets.junctions[junction].leaving.iter().map(|edge| edge.reversed());
        self.driver.access_at(junction) == Access::Open
            && !arriving.any(|edge| self.states.may_be_in_ban(edge))
    }
}

/// There are few sites, so a look at every segment is quicker than building an index.
fn nearest(
    streets: &Streets,
    segments: &[SegmentId],
    point: Coord,
) -> Option<(SegmentId, Projection)> {
    let projections = streets.projections(segments, point);
    projections.min_by(|one, other| one.1.distance.total_cmp(&other.1.distance))
}

/// On a bridge or in a tunnel, where nothing beside the road can be reached.
pub fn is_off_the_ground(streets: &Streets, segment: SegmentId) -> bool {
    let tags = &streets.way(segment).tags;
    let is_set =
        |key| tags.get(key).is_some_and(|value| value != "no" && value != "building_passage");
    is_set("bridge") || is_set("tunnel")
}

impl Site {
    /// The junction at the site. A segment is cut if there is none yet.
    pub fn junction(&self, streets: &mut Streets) -> Option<(JunctionId, Option<Cut>)> {
        let (segment, projection) = nearest(streets, &streets.way_segments[self.way], self.point)?;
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

/// A segment of this `length` that has just been cut in two.
pub struct Cut {
    halves: [SegmentId; 2],
    along: f64,
    length: f64,
}

impl Cut {
    /// Where a stretch from before the cut lies now.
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
