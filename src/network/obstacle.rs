//! Says what stands between a cut-off street and the network, so that a planner can check it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Access, Driver, Edge, JunctionId, SegmentId};
use crate::paths::Heading;

/// The search for the network gives up after this many junctions.
const MOST_JUNCTIONS: usize = 3_000;
/// In metres of detour, so that the likeliest way in is the one explained.
const CLOSED_WAY_DETOUR: u64 = 2_000;

/// Follows the shortest link between `segment` and the edges that are `is_connected`: from them
/// if `heading` is forward, and to them if it is backward.
pub fn first_obstacle(
    driver: &Driver,
    segment: SegmentId,
    heading: Heading,
    is_connected: &dyn Fn(Edge) -> bool,
) -> String {
    let streets = driver.streets;
    let Some(link) = link_from_network(driver, segment, is_connected) else {
        return "it is not joined to the other streets on this map".into();
    };
    for edge in &link {
        let (way, junction) = (streets.way(edge.segment).id.0, streets.tail(*edge));
        let driven = if heading == Heading::Forward { *edge } else { edge.reversed() };
        if let Some(node) = streets.junctions[junction]
            .node
            .filter(|_| driver.gate(junction).access == Access::Closed)
        {
            let kind = streets.map.barriers[&node].get("barrier").unwrap_or_default();
            return format!("barrier={kind} at node {} blocks it", node.0);
        } else if let Some(tag) = &driver.passage(edge.segment).closed_by {
            return format!("way {way} on the way is closed ({tag})");
        } else if !driver.may_drive(driven) && edge.segment != segment {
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
) -> Option<Vec<Edge>> {
    let streets = driver.streets;
    let mut onward: FxHashMap<JunctionId, Edge> = FxHashMap::default();
    let mut waiting: BinaryHeap<Reverse<(u64, Edge)>> =
        Edge::both(segment).map(|edge| Reverse((0, edge))).into();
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
            let detour = if driver.passage(arm.segment).is_open() { 0 } else { CLOSED_WAY_DETOUR };
            waiting.push(Reverse((
                metres + streets.length(arm.segment) as u64 + detour,
                arm.reversed(),
            )));
        }
    }
    None
}
