//! Finds the parts of the map that an override refers to: by id or tag, or else by its geometry.

use std::sync::{Arc, OnceLock};

use roundsman_messages::Listener;
use roundsman_streets::{
    AddedTurnBan, Map, Mode, NodeId, RelationId, Streets, Tag, WayId, WayTravel,
};

use super::action::Action;
use super::drawn::Sketch;
use super::messages::{OverrideFault, OverrideNotice};
use super::table::OverrideRow;
use super::target::MapTarget;

pub struct Locator<'a> {
    map: &'a Arc<Map>,
    mode: Mode,
    listener: &'a dyn Listener,
    /// The street network, which is built only if some override needs it.
    streets: OnceLock<Streets>,
}

impl<'a> Locator<'a> {
    pub fn new(map: &'a Arc<Map>, mode: Mode, listener: &'a dyn Listener) -> Self {
        Self { map, mode, listener, streets: OnceLock::new() }
    }

    pub fn streets(&self) -> &Streets {
        self.streets.get_or_init(|| Streets::new(Arc::clone(self.map), self.mode))
    }

    /// Returns the parts of the map that `row` changes. Ids change as the map is edited, so the
    /// row's geometry is used if its ids are not found.
    pub fn targets(&self, row: &OverrideRow) -> Result<Vec<MapTarget>, OverrideFault> {
        let figure = match (self.by_id(row), &row.figure) {
            (Ok(targets), _) if !targets.is_empty() => return Ok(targets),
            (by_id, None) => return by_id,
            (_, Some(figure)) => figure,
        };
        let sketch = Sketch::new(self.streets(), self.mode, row.action, figure);
        let (targets, ways) = sketch.targets()?;
        self.listener.note(&OverrideNotice::OverridePlaced {
            location: row.location.clone(),
            action: row.action,
            ways,
        });
        Ok(targets)
    }

    fn by_id(&self, row: &OverrideRow) -> Result<Vec<MapTarget>, OverrideFault> {
        match (&row.tag, row.action) {
            (Some(tag), action) => self.ways_with(tag, action),
            (None, Action::NoTurn) => Ok(vec![MapTarget::Turn(self.turn(&row.ids)?)]),
            (None, action) => row.ids.iter().map(|&id| self.object(id, action)).collect(),
        }
    }

    fn ways_with(&self, tag: &Tag, action: Action) -> Result<Vec<MapTarget>, OverrideFault> {
        if !action.is_for_ways() {
            return Err(OverrideFault::NeedsAnId(action));
        }
        let ways = self.map.ways.iter().filter(|way| way.tags.is(&tag.key, &tag.value));
        let targets: Vec<MapTarget> = ways.map(|way| MapTarget::Way(way.id)).collect();
        if targets.is_empty() { Err(OverrideFault::NoSuchTag(tag.clone())) } else { Ok(targets) }
    }

    /// Finds the object with an id. A node and a way may share an id, so the action decides which
    /// is tried first.
    fn object(&self, id: i64, action: Action) -> Result<MapTarget, OverrideFault> {
        let map = self.map;
        let way = (!map.parts_of(WayId(id)).is_empty()).then_some(MapTarget::Way(WayId(id)));
        let node = map.positions.contains_key(&NodeId(id)).then_some(MapTarget::Node(NodeId(id)));
        match action {
            Action::LiftBarrier if map.barriers.contains_key(&NodeId(id)) => {
                Ok(MapTarget::Node(NodeId(id)))
            }
            Action::LiftBarrier => Err(OverrideFault::NoSuchBarrier(id)),
            Action::LiftRestriction => {
                let found = map.restrictions.iter().find(|each| each.id == RelationId(id));
                found
                    .map(|each| MapTarget::Restriction(each.id))
                    .ok_or(OverrideFault::NoSuchRestriction(id))
            }
            Action::Barrier => {
                node.or_else(|| self.middle_of(WayId(id))).ok_or(OverrideFault::NoSuchNode(id))
            }
            Action::NoUTurn => node.or(way).ok_or(OverrideFault::NoSuchNode(id)),
            Action::TurningPlace => node.ok_or(OverrideFault::NoSuchNode(id)),
            Action::Limit | Action::LiftLimits => way.or(node).ok_or(OverrideFault::NoSuchWay(id)),
            _ => way.ok_or(OverrideFault::NoSuchWay(id)),
        }
    }

    /// Returns the midpoint of the way's middle segment.
    fn middle_of(&self, way: WayId) -> Option<MapTarget> {
        let (streets, segments) =
            (self.streets(), self.streets().segments_of(way).collect::<Vec<_>>());
        let middle = streets.midpoint(streets.whole(*segments.get(segments.len() / 2)?));
        Some(MapTarget::OnWay { way, position: streets.plane.unproject(middle) })
    }

    /// Builds a turn ban from the ids of the from way, an optional via node, and the to way.
    fn turn(&self, ids: &[i64]) -> Result<AddedTurnBan, OverrideFault> {
        let (from, via, to) = match *ids {
            [from, to] if from != to => (from, None, to),
            [from, via, to] if from != to => (from, Some(NodeId(via)), to),
            _ => return Err(OverrideFault::TurnNeedsTwoWays),
        };
        if let Some(&id) = [from, to].iter().find(|&&id| self.map.parts_of(WayId(id)).is_empty()) {
            return Err(OverrideFault::NoSuchWay(id));
        }
        let is_shared = |&node: &NodeId| {
            via.is_none_or(|via| via == node)
                && self.map.nodes_of(WayId(to)).any(|other| other == node)
        };
        let mut shared: Vec<NodeId> = self.map.nodes_of(WayId(from)).filter(is_shared).collect();
        shared.sort_unstable();
        shared.dedup();
        let either_way = |id| WayTravel { way: WayId(id), is_forward: None };
        match shared[..] {
            [via] => Ok(AddedTurnBan { from: either_way(from), via, to: either_way(to) }),
            [] => Err(OverrideFault::WaysDoNotMeet { from, to }),
            _ => Err(OverrideFault::WaysMeetTwice { from, to }),
        }
    }
}
