//! Finds what cuts a street off from the network, so that a planner can check it on the map.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use roundsman_base::Heading;
use rustc_hash::FxHashMap;

use super::rules::{ADDED_BARRIER, is_limit_key};
use super::{Driver, Edge, JunctionId, SegmentId};
use crate::osm::Tag;

/// The search for a link to the network gives up after this many junctions.
const MOST_JUNCTIONS: usize = 3_000;
/// The penalty, in metres, for a closed street on a link to the network. The penalties make the
/// search find the likeliest way in, whose obstacle is then reported.
const CLOSED_STREET_DETOUR: u64 = 500;
/// The penalty, in metres, for going against a one-way street.
const WRONG_WAY_DETOUR: u64 = 2_000;
/// The penalty, in metres, for a closed way that is not a street, such as a footpath.
const CLOSED_PATH_DETOUR: u64 = 3_000;

/// What keeps a vehicle from getting to a street, or from leaving it.
#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    NotJoined,
    AddedBarrier,
    /// A barrier or a size limit on a node. `tag` is the tag to report as the cause.
    Barrier {
        tag: Tag,
        node: i64,
    },
    ClosedWay {
        way: i64,
        tag: Tag,
    },
    OneWayAgainst {
        way: i64,
    },
    TurnRestriction {
        relation: i64,
    },
    NothingLeadsIn,
    NothingLeadsBack,
    NoLegalTurn,
    /// The street can be driven, but not in the direction that its kerb needs.
    KerbDirection,
    NoRouteToTip,
}

impl Obstacle {
    /// Whether two obstacles are of the same kind, even if they are at different nodes or ways.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_a_way = |obstacle: &Self| {
            matches!(obstacle, Self::ClosedWay { .. } | Self::OneWayAgainst { .. })
        };
        match (self, other) {
            (Self::Barrier { tag, .. }, Self::Barrier { tag: other, .. }) => tag == other,
            (Self::TurnRestriction { .. }, Self::TurnRestriction { .. }) => true,
            _ => self == other || (is_a_way(self) && is_a_way(other)),
        }
    }
}

/// Returns the first obstacle on the shortest link between `segment` and the edges for which
/// `is_connected` is true. A forward `heading` asks why the segment cannot be reached, and a
/// backward one why it cannot be left.
pub fn first_obstacle(
    driver: &Driver,
    segment: SegmentId,
    heading: Heading,
    is_connected: &dyn Fn(Edge) -> bool,
) -> Obstacle {
    let streets = &*driver.streets;
    let is_legal = |edge: Edge| {
        driver.may_drive(if heading == Heading::Forward { edge } else { edge.reversed() })
    };
    let Some(link) = link_from_network(driver, segment, is_connected, &is_legal) else {
        return Obstacle::NotJoined;
    };
    for edge in &link {
        let (way, junction) = (streets.way(edge.segment).id.0, streets.tail(*edge));
        let barrier = driver.gate(junction).and_then(|gate| gate.verdict.closed_by.clone());
        if let Some((node, tag)) = streets.junctions[junction].node.zip(barrier) {
            let kind = streets.map.barriers[&node].tag("barrier");
            if kind.value == ADDED_BARRIER {
                return Obstacle::AddedBarrier;
            }
            let tag = if kind.value.is_empty() || is_limit_key(&tag.key) { tag } else { kind };
            return Obstacle::Barrier { tag, node: node.0 };
        } else if let Some(tag) = driver.passage(edge.segment).closed_by.as_deref() {
            return Obstacle::ClosedWay { way, tag: tag.clone() };
        } else if !is_legal(*edge) && edge.segment != segment {
            return Obstacle::OneWayAgainst { way };
        }
    }
    if let Some(relation) = restriction_across(driver, &link, heading) {
        return Obstacle::TurnRestriction { relation };
    }
    match (driver.is_one_way(segment), heading) {
        (true, Heading::Forward) => Obstacle::NothingLeadsIn,
        (true, Heading::Backward) => Obstacle::NothingLeadsBack,
        (false, _) => Obstacle::NoLegalTurn,
    }
}

/// Returns the id of a restriction that bans the turn into `link`, or out of it if `heading` is
/// backward.
fn restriction_across(driver: &Driver, link: &[Edge], heading: Heading) -> Option<i64> {
    let crosses = |edges: &[Edge]| {
        let (first, last) = (edges[0], edges[edges.len() - 1]);
        let on_link = if heading == Heading::Forward { last } else { first.reversed() };
        link.contains(&on_link)
            && first != last.reversed()
            && edges.iter().all(|&edge| driver.may_drive(edge))
    };
    let mut bans = driver.bans.sequences.iter().filter(|(edges, _)| crosses(edges));
    bans.find_map(|(_, relation)| relation.map(|relation| relation.0))
}

/// Finds the shortest link from a connected junction to `segment`, with penalties for illegal
/// edges. Returns its edges, ending with one of `segment`, or `None` if no link is found.
fn link_from_network(
    driver: &Driver,
    segment: SegmentId,
    is_connected: &dyn Fn(Edge) -> bool,
    is_legal: &dyn Fn(Edge) -> bool,
) -> Option<Vec<Edge>> {
    let streets = &*driver.streets;
    let mut onward: FxHashMap<JunctionId, Edge> = FxHashMap::default();
    let detour = |edge: Edge| match driver.passage(edge.segment).is_open() {
        true if is_legal(edge) => 0,
        true => WRONG_WAY_DETOUR,
        false if streets.class(edge.segment).is_street() => CLOSED_STREET_DETOUR,
        false => CLOSED_PATH_DETOUR,
    };
    let mut waiting =
        BinaryHeap::from(Edge::both(segment).map(|edge| Reverse((detour(edge), edge))));
    while onward.len() < MOST_JUNCTIONS {
        let Reverse((metres, edge)) = waiting.pop()?;
        let junction = streets.tail(edge);
        if *onward.entry(junction).or_insert(edge) != edge {
            continue;
        }
        let arms = &streets.junctions[junction].leaving;
        if arms.iter().any(|arm| {
            arm.segment != segment && Edge::both(arm.segment).into_iter().any(is_connected)
        }) {
            let next =
                |edge: &Edge| (edge.segment != segment).then(|| onward[&streets.head(*edge)]);
            return Some(std::iter::successors(Some(edge), next).collect());
        }
        for arm in arms.iter().filter(|arm| !onward.contains_key(&streets.head(**arm))) {
            let further = streets.length(arm.segment) as u64 + detour(arm.reversed());
            waiting.push(Reverse((metres + further, arm.reversed())));
        }
    }
    None
}
