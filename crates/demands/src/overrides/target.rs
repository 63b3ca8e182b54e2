//! The part of the map that an override changes.

use roundsman_streets::geometry::LonLat;
use roundsman_streets::osm::{AddedTurnBan, NodeId, RelationId, WayId};

/// It is named by the map's own ids, so it stays valid while other overrides change the map.
#[derive(Clone, Copy, Debug)]
pub enum MapTarget {
    Way(WayId),
    /// A way between two junctions, and whether the override is drawn in the way's direction.
    Segment {
        way: WayId,
        ends: [NodeId; 2],
        is_forward: bool,
    },
    Node(NodeId),
    /// A place on a way that may have no node yet.
    OnWay {
        way: WayId,
        position: LonLat,
    },
    Restriction(RelationId),
    Turn(AddedTurnBan),
}
