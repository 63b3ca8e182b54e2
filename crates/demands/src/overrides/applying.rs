//! Applies one override to the map.

use std::ops::Range;

use roundsman_streets::{LonLat, Map, NodeId, Plane, Shape, WayId};

use super::action::Action;
use super::messages::OverrideFault;
use super::retagging::retag;
use super::table::OverrideRow;
use super::target::MapTarget;

/// A position within this distance of a node of its way snaps to that node.
const AT_A_NODE_M: f64 = 0.5;

pub fn apply(row: &OverrideRow, target: &MapTarget, map: &mut Map) -> Result<(), OverrideFault> {
    match *target {
        MapTarget::Way(way) => return apply_to_parts(row, map.parts_of(way), true, map),
        MapTarget::Segment { way, ends, is_forward } => {
            return apply_to_parts(row, map.isolate(way, ends), is_forward, map);
        }
        MapTarget::Node(node) => apply_to_node(row, node, map),
        MapTarget::OnWay { way, position } => {
            let node = node_at(way, position, map).ok_or(OverrideFault::NoSuchWay(way.0))?;
            apply_to_node(row, node, map);
        }
        MapTarget::Restriction(id) => map.restrictions.retain(|restriction| restriction.id != id),
        MapTarget::Turn(ban) => map.added_turn_bans.push(ban),
    }
    Ok(())
}

/// Applies the override to `map.ways[parts]`. `is_forward` says whether the override is drawn in
/// the way's direction.
fn apply_to_parts(
    row: &OverrideRow,
    parts: Range<usize>,
    is_forward: bool,
    map: &mut Map,
) -> Result<(), OverrideFault> {
    let action = match row.action {
        Action::OneWay if !is_forward => Action::OneWayBack,
        Action::OneWayBack if !is_forward => Action::OneWay,
        action => action,
    };
    for part in &mut map.ways[parts] {
        if action == Action::NoUTurn {
            map.no_turning_round.extend(&part.nodes);
        } else {
            retag(action, &row.limits, &mut part.tags)
                .ok_or(OverrideFault::NotOneWay(part.id.0))?;
        }
    }
    Ok(())
}

fn apply_to_node(row: &OverrideRow, node: NodeId, map: &mut Map) {
    match row.action {
        Action::LiftBarrier => drop(map.barriers.remove(&node)),
        Action::NoUTurn => drop(map.no_turning_round.insert(node)),
        Action::TurningPlace => {
            map.no_turning_round.remove(&node);
            map.turning_places.insert(node);
        }
        action => drop(retag(action, &row.limits, map.barriers.entry(node).or_default())),
    }
}

/// Returns the node of `way` at `position`, inserting one if there is none.
fn node_at(way: WayId, position: LonLat, map: &mut Map) -> Option<NodeId> {
    let (nodes, plane): (Vec<NodeId>, _) =
        (map.nodes_of(way).collect(), Plane::centred_on(position));
    let placed = |node: &NodeId| map.positions.get(node).copied();
    let is_there =
        |node: &&NodeId| placed(node).is_some_and(|at| at.metres_to(position) <= AT_A_NODE_M);
    if let Some(&node) = nodes.iter().find(is_there) {
        return Some(node);
    }
    let offset = |pair: &[NodeId]| {
        let piece = Shape::new(&plane, &[placed(&pair[0])?, placed(&pair[1])?]);
        Some(([pair[0], pair[1]], piece.project(plane.project(position)).distance))
    };
    let pieces = nodes.windows(2).filter(|pair| pair[0] != pair[1]).filter_map(offset);
    let (between, _) = pieces.min_by(|one, other| one.1.total_cmp(&other.1))?;
    Some(map.insert_node(way, between, position))
}
