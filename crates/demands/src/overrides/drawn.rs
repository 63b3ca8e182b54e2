//! Locates an override that is drawn as points or lines. An override whose place is uncertain is
//! refused, since a ban on the wrong street is worse than none.

use geo::{BoundingRect, Coord, Intersects, LineString, Rect};
use roundsman_streets::{
    AddedTurnBan, Edge, JunctionId, Mode, NodeId, Passage, Projection, SegmentId, Shape, Size,
    Streets, Vehicle, WayTravel, distance,
};

use super::action::Action;
use super::messages::OverrideFault;
use super::target::MapTarget;
use crate::demand::Figure;
use crate::matching::Projected;

/// How far from its street or its node an override may be drawn.
const REACH_M: f64 = 25.0;
/// A turning place within this distance of a junction snaps to the junction.
const AT_A_JUNCTION_M: f64 = 10.0;
/// How much nearer a point must be to its way than to any other way.
const PLAINLY_NEARER_M: f64 = 0.5;
/// The distance between the samples of a line at which its street is looked for.
const PROBE_SPACING_M: f64 = 3.0;
const MOST_PROBES: f64 = 20_000.0;
/// The largest angle between a line and a street that it follows, in degrees.
const MOST_SKEW: f64 = 40.0;

/// The targets, and the id and name of each way that they lie on.
type Placed = (Vec<MapTarget>, Vec<(i64, String)>);
/// A function that tells whether an override could apply to a junction and its node.
type SuitsNode<'a> = &'a dyn Fn(JunctionId, NodeId) -> bool;

/// The geometry of one override, on the streets' plane.
pub struct Sketch<'a> {
    streets: &'a Streets,
    action: Action,
    points: Vec<Coord>,
    lines: Vec<Shape>,
    /// The nearby segments that the action could apply to.
    near: Vec<SegmentId>,
}

impl<'a> Sketch<'a> {
    pub fn new(streets: &'a Streets, mode: Mode, action: Action, figure: &Figure) -> Self {
        let (points, lines) = match Projected::new(figure, &streets.plane) {
            Projected::Points(points) => (points, Vec::new()),
            Projected::Lines(lines) => (Vec::new(), lines),
            Projected::Areas(_) => Default::default(),
        };
        let corners: LineString =
            points.iter().chain(lines.iter().flat_map(Shape::points)).copied().collect();
        let margin = Coord { x: REACH_M, y: REACH_M };
        let area = corners
            .bounding_rect()
            .map(|bounds| Rect::new(bounds.min() - margin, bounds.max() + margin));
        let is_near = |&segment: &SegmentId| {
            let mut pieces = streets.segments[segment].shape.points().windows(2);
            pieces.any(|piece| {
                area.is_some_and(|area| area.intersects(&Rect::new(piece[0], piece[1])))
            })
        };
        let could_be_meant = |&segment: &SegmentId| {
            let tags = &streets.way(segment).tags;
            let is_usable = Passage::new(tags, Vehicle { mode, size: Size::default() }).is_open();
            let is_pavement = matches!(tags.get("footway"), Some("sidewalk" | "crossing"));
            is_usable
                || streets.class(segment).is_street()
                || (action == Action::Open && !is_pavement)
        };
        let near = streets.segments.indices().filter(is_near).filter(could_be_meant).collect();
        Self { streets, action, points, lines, near }
    }

    pub fn targets(&self) -> Result<Placed, OverrideFault> {
        let (mut targets, mut segments) = (Vec::new(), Vec::new());
        for &point in &self.points {
            let (segment, _) = self.nearest_street(point).ok_or(self.nothing_near())?;
            targets.push(self.at_point(point)?);
            segments.push(segment);
        }
        for line in &self.lines {
            let edges = self.followed_by(line).ok_or(self.nothing_near())?;
            targets.extend(self.along(&edges)?);
            segments.extend(edges.iter().map(|edge| edge.segment));
        }
        let described =
            |segment| (self.streets.way(segment).id.0, self.streets.name(segment).into());
        let mut ways: Vec<(i64, String)> = segments.into_iter().map(described).collect();
        ways.dedup();
        Ok((targets, ways))
    }

    fn at_point(&self, point: Coord) -> Result<MapTarget, OverrideFault> {
        let (streets, map) = (self.streets, &self.streets.map);
        let node = |reach_m, suits: SuitsNode| self.nearest_node(point, reach_m, suits);
        let is_junction = |junction: JunctionId, _| streets.junctions[junction].leaving.len() != 2;
        let found = match self.action {
            Action::NoTurn => return Err(OverrideFault::TurnNeedsTwoWays),
            Action::LiftRestriction => return self.restriction_at(point),
            Action::LiftBarrier => node(REACH_M, &|_, node| map.barriers.contains_key(&node)),
            Action::NoUTurn => node(REACH_M, &|junction, node| {
                is_junction(junction, node)
                    || map.turning_places.contains(&node)
                    || map.barriers.contains_key(&node)
            }),
            Action::TurningPlace => match node(AT_A_JUNCTION_M, &is_junction) {
                None => return self.on_way(point),
                junction => junction,
            },
            Action::Barrier => return self.on_way(point),
            _ => {
                let (segment, _) = self.unambiguous_street(point)?;
                return self.segment(Edge { segment, is_forward: true });
            }
        };
        found.map(MapTarget::Node).ok_or(self.nothing_near())
    }

    /// Returns the targets of a line that follows `edges`.
    fn along(&self, edges: &[Edge]) -> Result<Vec<MapTarget>, OverrideFault> {
        let streets = self.streets;
        let travel = |edge: Edge| WayTravel {
            way: streets.way(edge.segment).id,
            is_forward: Some(edge.is_forward),
        };
        match (self.action, edges) {
            (Action::NoTurn, &[from, to]) if streets.head(from) == streets.tail(to) => {
                let via = streets.node_ahead(from).ok_or(OverrideFault::TurnNeedsTwoWays)?;
                Ok(vec![MapTarget::Turn(AddedTurnBan { from: travel(from), via, to: travel(to) })])
            }
            (Action::NoTurn, _) => Err(OverrideFault::TurnNeedsTwoWays),
            (action, _) if action.is_for_ways() || action == Action::NoUTurn => {
                edges.iter().map(|&edge| self.segment(edge)).collect()
            }
            (action, _) => Err(OverrideFault::NeedsAPoint(action)),
        }
    }

    fn segment(&self, edge: Edge) -> Result<MapTarget, OverrideFault> {
        let ends =
            self.streets.segments[edge.segment].ends.map(|end| self.streets.junctions[end].node);
        let [Some(start), Some(end)] = ends else { return Err(self.nothing_near()) };
        Ok(MapTarget::Segment {
            way: self.streets.way(edge.segment).id,
            ends: [start, end],
            is_forward: edge.is_forward,
        })
    }

    fn on_way(&self, point: Coord) -> Result<MapTarget, OverrideFault> {
        let (segment, at) = self.unambiguous_street(point)?;
        let on_street = self.streets.segments[segment].shape.point_at(at.along);
        Ok(MapTarget::OnWay {
            way: self.streets.way(segment).id,
            position: self.streets.plane.unproject(on_street),
        })
    }

    fn restriction_at(&self, point: Coord) -> Result<MapTarget, OverrideFault> {
        let map = &self.streets.map;
        let at_node = |node: NodeId| {
            map.restrictions.iter().filter(move |each| {
                let mut on_via_ways = each.via_ways.iter().flat_map(|&way| map.nodes_of(way));
                each.via_nodes.contains(&node) || on_via_ways.any(|other| other == node)
            })
        };
        let node = self.nearest_node(point, REACH_M, &|_, node| at_node(node).next().is_some());
        let found: Vec<_> = at_node(node.ok_or(self.nothing_near())?).map(|each| each.id).collect();
        match found[..] {
            [id] => Ok(MapTarget::Restriction(id)),
            _ => Err(OverrideFault::SeveralRestrictions(found.iter().map(|id| id.0).collect())),
        }
    }

    fn nearest_node(&self, point: Coord, reach_m: f64, suits: SuitsNode) -> Option<NodeId> {
        let streets = self.streets;
        let candidate = |junction: JunctionId| {
            let node = streets.junctions[junction].node?;
            let metres = distance(streets.junctions[junction].point, point);
            (metres <= reach_m && suits(junction, node)).then_some((node, metres))
        };
        let junctions = self.near.iter().flat_map(|&segment| streets.segments[segment].ends);
        Some(junctions.filter_map(candidate).min_by(|one, other| one.1.total_cmp(&other.1))?.0)
    }

    fn in_reach(&self, point: Coord) -> impl Iterator<Item = (SegmentId, Projection)> {
        self.streets.projections(&self.near, point).filter(|(_, at)| at.distance <= REACH_M)
    }

    fn nearest_street(&self, point: Coord) -> Option<(SegmentId, Projection)> {
        self.in_reach(point).min_by(|one, other| one.1.distance.total_cmp(&other.1.distance))
    }

    /// Returns the segment nearest to `point`, or an error if another way is about as near.
    fn unambiguous_street(&self, point: Coord) -> Result<(SegmentId, Projection), OverrideFault> {
        let (segment, at) = self.nearest_street(point).ok_or(self.nothing_near())?;
        let way = |segment| self.streets.way(segment).id.0;
        let is_rival = |&(other, theirs): &(SegmentId, Projection)| {
            way(other) != way(segment) && theirs.distance < at.distance + PLAINLY_NEARER_M
        };
        match self.in_reach(point).find(is_rival) {
            Some((other, _)) => Err(OverrideFault::BetweenTwoWays([way(segment), way(other)])),
            None => Ok((segment, at)),
        }
    }

    /// Returns the edges that a line runs along, in order, or `None` if less than half of the line
    /// follows a street.
    fn followed_by(&self, line: &Shape) -> Option<Vec<Edge>> {
        let probes = (line.length() / PROBE_SPACING_M).ceil().clamp(1.0, MOST_PROBES);
        let step = line.length() / probes;
        let under = |probe: usize| self.edge_under(line, (probe as f64 + 0.5) * step);
        let hits: Vec<Edge> = (0..probes as usize).filter_map(under).collect();
        // A line that overshoots a junction by a few metres must not claim the next segment.
        let is_meant = |run: &&[Edge]| {
            let half_segment = self.streets.length(run[0].segment) / 2.0;
            run.len() as f64 * step >= half_segment.min(line.length() / 4.0).min(2.0 * REACH_M)
        };
        let mut edges: Vec<Edge> =
            hits.chunk_by(Edge::eq).filter(is_meant).map(|run| run[0]).collect();
        edges.dedup();
        (2.0 * hits.len() as f64 >= probes && !edges.is_empty()).then_some(edges)
    }

    fn edge_under(&self, line: &Shape, along: f64) -> Option<Edge> {
        let heading = line.bearing_at(along, PROBE_SPACING_M);
        let drawn = |segment: SegmentId, at: Projection| {
            self.streets.segments[segment].shape.bearing_at(at.along, PROBE_SPACING_M)
        };
        let parallel = self
            .in_reach(line.point_at(along))
            .filter(|&(segment, at)| heading.skew_to(drawn(segment, at)) <= MOST_SKEW);
        let (segment, at) =
            parallel.min_by(|one, other| one.1.distance.total_cmp(&other.1.distance))?;
        Some(Edge { segment, is_forward: heading.turn_to(drawn(segment, at)).abs() < 90.0 })
    }

    fn nothing_near(&self) -> OverrideFault {
        OverrideFault::NothingNear { action: self.action, reach_m: REACH_M }
    }
}
