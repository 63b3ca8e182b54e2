//! The part of the map that an override changes.

use roundsman_streets::{AddedTurnBan, LonLat, NodeId, RelationId, WayId};

/// A part of the map, identified by OSM ids so that it stays valid while other overrides are
/// applied.
#[derive(Clone, Copy, Debug)]
pub enum MapTarget {
    Way(WayId),
    /// The part of a way between two junctions. `is_forward` says whether the override is drawn in
    /// the way's direction.
    Segment {
        way: WayId,
        ends: [NodeId; 2],
        is_forward: bool,
    },
    Node(NodeId),
    /// A position on a way, where there may be no node yet.
    OnWay {
        way: WayId,
        position: LonLat,
    },
    Restriction(RelationId),
    Turn(AddedTurnBan),
}
