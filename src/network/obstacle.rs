//! Says what stands between a cut-off street and the network, so that a planner can check it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Access, Driver, Edge, JunctionId, SegmentId};
use crate::paths::Heading;

/// The search for the network gives up after this many junctions.
const MOST_JUNCTIONS: usize = 3_000;
/// In metres of detour, so that the likeliest way in is the one explained.
const CLOSED_STREET_DETOUR: u64 = 500;
const WRONG_WAY_DETOUR: u64 = 2_000;
const CLOSED_PATH_DETOUR: u64 = 3_000;

/// Follows the shortest link between `segment` and the edges that are `is_connected`: from them
/// if `heading` is forward, and to them if it is backward.
pub fn first_obstacle(
    driver: &Driver,
    segment: SegmentId,
    heading: Heading,
    is_connected: &dyn Fn(Edge) -> bool,
) -> String {
    let streets = driver.streets;
    let is_legal = |edge: Edge| {
        driver.may_drive(if heading == Heading::Forward { edge } else { edge.reversed() })
    };
    let Some(link) = link_from_network(driver, segment, is_connected, &is_legal) else {
        return "it is not joined to the other streets on this map".into();
    };
    for edge in &link {
        let (way, junction) = (streets.way(edge.segment).id.0, streets.tail(*edge));
        if let Some(node) = streets.junctions[junction]
            .node
            .filter(|_| driver.gate(junction).access == Access::Closed)
        {
            let kind = streets.map.barriers[&node].get("barrier").unwrap_or_default();
            return format!("barrier={kind} at node {} blocks it", node.0);
        } else if let Some(tag) = &driver.passage(edge.segment).closed_by {
            return format!("way {way} on the way is closed ({tag})");
        } else if !is_legal(*edge) && edge.segment != segment {
            return format!("way {way} is one-way against it");
        }
    }
    match (driver.is_one_way(segment), heading) {
        (true, Heading::Forward) => {
            "it is one-way, and nothing that can be reached leads into it".into()
        }
        (true, Heading::Backward) => "it is one-way, and nothing leads back from its end".into(),
        (false, _) => "turn restrictions and one-way streets leave no legal turn".into(),
    }
}

/// The edges from the nearest connected junction up to and with `segment`.
fn link_from_network(
    driver: &Driver,
    segment: SegmentId,
    is_connected: &dyn Fn(Edge) -> bool,
    is_legal: &dyn Fn(Edge) -> bool,
) -> Option<Vec<Edge>> {
    let streets = driver.streets;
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
