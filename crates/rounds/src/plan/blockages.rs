//! Groups the unreachable rows by the map feature that cuts them off, and names the override that
//! would lift each one.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_demands::{Action, Reason, RowId};
use roundsman_streets::{Obstacle, Refusal, Tag, is_limit_key};

/// A feature of the map that keeps vehicles from some rows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A tag on the rows' own ways, or on ways that lead to them.
    Tag(Tag),
    Barrier {
        tag: Tag,
        node: i64,
    },
    OneWay {
        way: i64,
    },
    Restriction {
        relation: i64,
    },
}

/// One cause, with all the rows that it cuts off.
#[derive(Clone, Debug, PartialEq)]
pub struct Blockage {
    pub cause: Cause,
    pub rows: BTreeSet<RowId>,
    /// The ids of the OSM objects that `action` must be applied to, each with the rows that it cuts
    /// off.
    pub objects: BTreeMap<i64, BTreeSet<RowId>>,
}

impl Blockage {
    pub fn action(&self) -> Action {
        match &self.cause {
            Cause::Tag(tag) if is_limit_key(&tag.key) => Action::LiftLimits,
            Cause::Tag(tag) if tag.key.starts_with("oneway") => Action::TwoWay,
            Cause::Tag(_) => Action::Open,
            Cause::Barrier { .. } => Action::LiftBarrier,
            Cause::OneWay { .. } => Action::TwoWay,
            Cause::Restriction { .. } => Action::LiftRestriction,
        }
    }
}

/// Groups rows by the cause in their reason. The cause that cuts off the most rows comes first.
pub fn blockages<'a>(reasons: impl Iterator<Item = (RowId, &'a Reason)>) -> Vec<Blockage> {
    let mut by_cause: BTreeMap<Cause, Blockage> = BTreeMap::new();
    for (row, reason) in reasons {
        let Some((cause, object)) = cause_of(reason) else { continue };
        let empty =
            || Blockage { cause: cause.clone(), rows: BTreeSet::new(), objects: BTreeMap::new() };
        let blockage = by_cause.entry(cause.clone()).or_insert_with(empty);
        blockage.rows.insert(row);
        blockage.objects.entry(object).or_default().insert(row);
    }
    let mut all: Vec<Blockage> = by_cause.into_values().collect();
    all.sort_by_key(|blockage| std::cmp::Reverse(blockage.rows.len()));
    all
}

/// Returns the map feature that `reason` blames, if any, and the id of its OSM object.
fn cause_of(reason: &Reason) -> Option<(Cause, i64)> {
    let obstacle = match reason.core() {
        Reason::Closed(Refusal::Closed { tag, way, .. }) => {
            return Some((Cause::Tag(tag.clone()), *way));
        }
        Reason::NoWayIn(obstacle) | Reason::NoWayOut(obstacle) => obstacle.clone(),
        _ => return None,
    };
    match obstacle {
        Obstacle::ClosedWay { way, tag } => Some((Cause::Tag(tag), way)),
        Obstacle::Barrier { tag, node } => Some((Cause::Barrier { tag, node }, node)),
        Obstacle::OneWayAgainst { way } => Some((Cause::OneWay { way }, way)),
        Obstacle::TurnRestriction { relation } => Some((Cause::Restriction { relation }, relation)),
        _ => None,
    }
}
