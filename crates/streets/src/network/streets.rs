//! The map's ways, cut into segments that meet at junctions.

use std::sync::Arc;

use geo::{BoundingRect, Coord, MultiPoint, Rect};
use index_vec::{IndexVec, define_index_type};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Class, Passage, is_roundabout};
use super::{Mode, Size, Vehicle};
use crate::geometry::{Bearing, Extent, LonLat, Plane, Projection, Shape};
use crate::osm::{Map, NodeId, Way, WayId};

define_index_type! {
    pub struct SegmentId = u32;
}
define_index_type! {
    pub struct JunctionId = u32;
}
define_index_type! {
    /// The position of a way among the map's ways.
    pub struct WayIndex = u32;
}

/// A turn's angle is measured over this many metres of each segment, to see past a rounded corner.
const HEADING_REACH_M: f64 = 12.0;

/// A weight just above the 3.5 tonnes beyond which a goods vehicle counts as heavy.
const JUST_HEAVY_TONNES: f64 = 3.6;

/// A position up to this many metres outside the streets' bounding box still counts as on the map.
const MARGIN_M: f64 = 1000.0;

/// A segment in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub segment: SegmentId,
    /// Whether it follows the way's drawn direction.
    pub is_forward: bool,
}

impl Edge {
    /// Returns the forward and the backward edge of `segment`.
    pub fn both(segment: SegmentId) -> [Self; 2] {
        [true, false].map(|is_forward| Self { segment, is_forward })
    }

    pub fn reversed(self) -> Self {
        Self { is_forward: !self.is_forward, ..self }
    }

    /// Returns 0 for forward and 1 for backward, as an index into pairs of values.
    pub fn direction(self) -> usize {
        usize::from(!self.is_forward)
    }
}

/// The piece of a way between two junctions.
#[derive(Clone)]
pub struct Segment {
    pub way: WayIndex,
    pub ends: [JunctionId; 2],
    pub shape: Shape,
    /// The bearing on entering the segment at each of its `ends`.
    departures: [Bearing; 2],
}

impl Segment {
    fn new(way: WayIndex, ends: [JunctionId; 2], shape: Shape) -> Self {
        let reach = HEADING_REACH_M.min(shape.length() / 2.0);
        let departures =
            [shape.bearing_at(0.0, reach), shape.bearing_at(shape.length(), reach).reversed()];
        Self { way, ends, shape, departures }
    }
}

/// A point where segments end or meet.
#[derive(Clone)]
pub struct Junction {
    /// The map's node, or `None` where a segment was split for a depot or a tip.
    pub node: Option<NodeId>,
    pub point: Coord,
    pub leaving: Vec<Edge>,
}

/// Part of a segment, in metres from the segment's start. `from` is never greater than `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub segment: SegmentId,
    pub from: f64,
    pub to: f64,
}

impl Stretch {
    /// Returns the start and the end of the stretch when it is driven in the given direction.
    pub fn span(self, is_forward: bool) -> [f64; 2] {
        if is_forward { [self.from, self.to] } else { [self.to, self.from] }
    }

    pub fn length(&self) -> f64 {
        self.to - self.from
    }

    pub fn middle(&self) -> f64 {
        (self.from + self.to) / 2.0
    }
}

/// The segments and junctions of a map, with no rules of the road applied.
#[derive(Clone)]
pub struct Streets {
    pub map: Arc<Map>,
    pub plane: Plane,
    pub segments: IndexVec<SegmentId, Segment>,
    pub junctions: IndexVec<JunctionId, Junction>,
    /// The segments of each way, in the way's order. A way that is clipped by the edge of the
    /// extract may have gaps, or no segment at all.
    pub way_segments: IndexVec<WayIndex, Vec<SegmentId>>,
    junction_at: FxHashMap<NodeId, JunctionId>,
    /// The bounding box of the map's nodes on the plane, widened by `MARGIN_M`.
    surroundings: Rect,
    /// The ways from which `without_spikes` removed nodes.
    spiked: FxHashSet<WayIndex>,
}

impl Streets {
    /// Cuts the map's ways into segments. Only ways that matter to `mode` cut others, so a truck's
    /// street is not cut at every crosswalk.
    pub fn new(map: Arc<Map>, mode: Mode) -> Self {
        let cuts = cut_nodes(&map, mode);
        let mut streets = Self {
            plane: Plane::centred_on(middle(&map)),
            map: Arc::clone(&map),
            segments: IndexVec::new(),
            junctions: IndexVec::new(),
            way_segments: IndexVec::new(),
            junction_at: FxHashMap::default(),
            spiked: FxHashSet::default(),
            surroundings: Rect::new(Coord::zero(), Coord::zero()),
        };
        for way in &map.ways {
            let index = streets.way_segments.push(Vec::new());
            for drawn in way.nodes.split(|node| !map.positions.contains_key(node)) {
                let nodes = &without_spikes(drawn, &cuts);
                if nodes.len() < drawn.len() {
                    streets.spiked.insert(index);
                }
                let mut start = 0;
                for end in (1..nodes.len())
                    .filter(|&at| at + 1 == nodes.len() || cuts.contains(&nodes[at]))
                {
                    streets.add_segment(index, &nodes[start..=end]);
                    start = end;
                }
            }
        }
        let points: MultiPoint =
            map.positions.values().map(|&at| streets.plane.project(at)).collect();
        if let Some(bounds) = points.bounding_rect() {
            let margin = Coord { x: MARGIN_M, y: MARGIN_M };
            streets.surroundings = Rect::new(bounds.min() - margin, bounds.max() + margin);
        }

        streets
    }

    fn add_segment(&mut self, way: WayIndex, nodes: &[NodeId]) {
        let positions: Vec<LonLat> = nodes.iter().map(|node| self.map.positions[node]).collect();
        let ends = [nodes[0], nodes[nodes.len() - 1]].map(|node| {
            let point = self.plane.project(self.map.positions[&node]);
            let new = || self.junctions.push(Junction { node: Some(node), point, leaving: vec![] });
            *self.junction_at.entry(node).or_insert_with(new)
        });
        let segment =
            self.segments.push(Segment::new(way, ends, Shape::new(&self.plane, &positions)));
        for (junction, edge) in ends.into_iter().zip(Edge::both(segment)) {
            self.junctions[junction].leaving.push(edge);
        }
        self.way_segments[way].push(segment);
    }

    /// Splits the segment `first` at `along` metres from its start, and returns the new junction.
    /// The first half keeps the id.
    pub fn split(&mut self, first: SegmentId, along: f64) -> JunctionId {
        let Segment { way, ends: [start, end], ref shape, .. } = self.segments[first];
        let half = |from, to| Shape::new(&self.plane, &shape.positions(&self.plane, from, to));
        let (head, tail) = (half(0.0, along), half(along, shape.length()));
        let second = self.segments.next_idx();
        let ([_, first_back], [second_on, second_back]) = (Edge::both(first), Edge::both(second));
        let leaving = vec![first_back, second_on];
        let middle = self.junctions.push(Junction { node: None, point: tail.points()[0], leaving });
        for edge in self.junctions[end].leaving.iter_mut().filter(|edge| **edge == first_back) {
            *edge = second_back;
        }
        self.segments[first] = Segment::new(way, [start, middle], head);
        self.segments.push(Segment::new(way, [middle, end], tail));
        let in_order = &mut self.way_segments[way];
        let position = in_order.iter().position(|&segment| segment == first).unwrap_or_default();
        in_order.insert(position + 1, second);
        middle
    }

    /// Returns the area that the streets cover, with a margin of `MARGIN_M`.
    pub fn extent(&self) -> Extent {
        Extent { plane: self.plane, bounds: self.surroundings }
    }

    /// Returns the parts of a way, in order. There are several if an override has cut the way, and
    /// none if the map lacks it.
    pub fn parts_of(&self, id: WayId) -> impl Iterator<Item = WayIndex> + use<> {
        self.map.parts_of(id).map(WayIndex::new)
    }

    pub fn segments_of(&self, id: WayId) -> impl Iterator<Item = SegmentId> {
        self.parts_of(id).flat_map(|part| self.way_segments[part].iter().copied())
    }

    /// Returns the map's node at the end of `edge`, or `None` where a segment was split for a depot
    /// or a tip.
    pub fn node_ahead(&self, edge: Edge) -> Option<NodeId> {
        self.junctions[self.head(edge)].node
    }

    pub fn is_roundabout(&self, segment: SegmentId) -> bool {
        is_roundabout(&self.way(segment).tags)
    }

    pub fn way_at(&self, index: WayIndex) -> &Way {
        &self.map.ways[index.index()]
    }

    pub fn way(&self, segment: SegmentId) -> &Way {
        self.way_at(self.segments[segment].way)
    }

    pub fn class(&self, segment: SegmentId) -> Class {
        Class::of(&self.way(segment).tags)
    }

    /// Returns the street's name, or else its road number, or else an empty string.
    pub fn name(&self, segment: SegmentId) -> &str {
        let tags = &self.way(segment).tags;
        tags.get("name").or_else(|| tags.get("ref")).unwrap_or_default()
    }

    /// Returns the names of the streets at `junction` other than `own_name`, sorted.
    pub fn cross_streets(&self, junction: JunctionId, own_name: &str) -> Vec<&str> {
        let names = self.junctions[junction].leaving.iter().map(|edge| self.name(edge.segment));
        let mut names: Vec<&str> =
            names.filter(|&name| !name.is_empty() && name != own_name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Whether the extract lacks some of the way's nodes.
    pub fn is_clipped(&self, way: WayIndex) -> bool {
        self.way_at(way).nodes.iter().any(|node| !self.map.positions.contains_key(node))
    }

    /// Whether the way is drawn doubling back on itself. No segment covers that part of it.
    pub fn has_spike(&self, way: WayIndex) -> bool {
        self.spiked.contains(&way)
    }

    pub fn junction_at(&self, node: NodeId) -> Option<JunctionId> {
        self.junction_at.get(&node).copied()
    }

    pub fn length(&self, segment: SegmentId) -> f64 {
        self.segments[segment].shape.length()
    }

    pub fn whole(&self, segment: SegmentId) -> Stretch {
        Stretch { segment, from: 0.0, to: self.length(segment) }
    }

    pub fn midpoint(&self, stretch: Stretch) -> Coord {
        self.segments[stretch.segment].shape.point_at(stretch.middle())
    }

    /// Returns the point of each of `segments` that is nearest to `point`.
    pub fn projections(
        &self,
        segments: &[SegmentId],
        point: Coord,
    ) -> impl Iterator<Item = (SegmentId, Projection)> {
        segments.iter().map(move |&segment| (segment, self.segments[segment].shape.project(point)))
    }

    /// Returns the one of `segments` that is nearest to `point`. For a few points, this linear scan
    /// is quicker than building an index.
    pub fn nearest(&self, segments: &[SegmentId], point: Coord) -> Option<(SegmentId, Projection)> {
        let projections = self.projections(segments, point);
        projections.min_by(|one, other| one.1.distance.total_cmp(&other.1.distance))
    }

    /// Returns the line of `stretch`, in the order of driving it in the given direction.
    pub fn positions(&self, stretch: Stretch, is_forward: bool) -> Vec<LonLat> {
        let [start, end] = stretch.span(is_forward);
        self.segments[stretch.segment].shape.positions(&self.plane, start, end)
    }

    pub fn position(&self, junction: JunctionId) -> LonLat {
        self.plane.unproject(self.junctions[junction].point)
    }

    /// Returns the junction at which `edge` starts.
    pub fn tail(&self, edge: Edge) -> JunctionId {
        self.segments[edge.segment].ends[edge.direction()]
    }

    /// Returns the junction at which `edge` ends.
    pub fn head(&self, edge: Edge) -> JunctionId {
        self.tail(edge.reversed())
    }

    /// Returns the bearing at the start of `edge`.
    pub fn departure(&self, edge: Edge) -> Bearing {
        self.segments[edge.segment].departures[edge.direction()]
    }

    /// Returns the angle of the turn from one edge into another, in degrees. Right is positive.
    pub fn turn_angle(&self, from: Edge, to: Edge) -> f64 {
        self.departure(from.reversed()).reversed().turn_to(self.departure(to))
    }
}

/// Whether `way` cuts the ways that it meets. It does if it has a name, or is open to a light or a
/// barely heavy vehicle of no dimensions. The real vehicle's size is ignored, so that the table of
/// streets is the same for every size.
fn matters(way: &Way, mode: Mode) -> bool {
    let is_open = |weight| {
        Passage::new(&way.tags, Vehicle { mode, size: Size { weight, ..Size::default() } })
            .is_open()
    };
    way.tags.get("name").is_some()
        || is_open(0.0)
        || (mode.is_motor() && is_open(JUST_HEAVY_TONNES))
}

/// Returns the nodes at which ways are cut into segments: barriers, via nodes, turning places for
/// motor vehicles, and nodes that the ways which matter pass more than once.
fn cut_nodes(map: &Map, mode: Mode) -> FxHashSet<NodeId> {
    let mut cuts: FxHashSet<NodeId> = map.barriers.keys().copied().collect();
    cuts.extend(map.restrictions.iter().flat_map(|restriction| &restriction.via_nodes));
    cuts.extend(map.added_turn_bans.iter().map(|ban| ban.via));
    cuts.extend(map.turning_places.iter().filter(|_| mode.is_motor()));
    let mut seen = FxHashSet::default();
    let ways: Vec<&Way> = map.ways.par_iter().filter(|way| matters(way, mode)).collect();
    let nodes = ways.into_iter().flat_map(|way| &way.nodes);
    cuts.extend(nodes.filter(|&&node| !seen.insert(node)));
    cuts
}

/// Removes spikes, where a way runs out to a node and straight back. A spike is a mapping error,
/// and a vehicle that followed it would turn round in mid-block.
fn without_spikes(nodes: &[NodeId], cuts: &FxHashSet<NodeId>) -> Vec<NodeId> {
    let mut kept = Vec::with_capacity(nodes.len());
    for &node in nodes {
        match kept[..] {
            [.., base, tip] if base == node && !cuts.contains(&tip) => {
                kept.truncate(kept.len() - 1)
            }
            _ => kept.push(node),
        }
    }
    kept
}

/// Returns a central position of the map: of the first nodes of all ways, the one with the median
/// latitude.
fn middle(map: &Map) -> LonLat {
    let first = |way: &Way| way.nodes.iter().find_map(|node| map.positions.get(node).copied());
    let mut positions: Vec<LonLat> = map.ways.iter().filter_map(first).collect();
    positions.sort_by(|one, other| one.lat.total_cmp(&other.lat));
    positions.get(positions.len() / 2).copied().unwrap_or(LonLat { lon: 0.0, lat: 0.0 })
}
