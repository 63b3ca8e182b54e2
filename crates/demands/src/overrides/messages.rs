//! The errors and notices about overrides.

use roundsman_messages::Location;
use roundsman_streets::{Mode, Tag};

use super::action::Action;
use crate::reason::{GeometryFlaw, IdFlaw};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OverrideFault {
    // The row cannot be read, or its cells do not suit its action.
    UnknownAction { cell: String },
    BadId { cell: String, flaw: IdFlaw },
    BadPosition(Option<GeometryFlaw>),
    BadLimit { cell: String },
    TurnNeedsTwoWays,
    NeedsAnId(Action),
    NeedsAPoint(Action),

    // The row's ids or tag do not fit the map.
    NoSuchBarrier(i64),
    NoSuchRestriction(i64),
    NoSuchWay(i64),
    NoSuchNode(i64),
    NoSuchTag(Tag),
    NotOneWay(i64),
    WaysDoNotMeet { from: i64, to: i64 },
    WaysMeetTwice { from: i64, to: i64 },

    // The row's geometry does not identify one place on the map.
    NothingNear { action: Action, reach_m: f64 },
    BetweenTwoWays([i64; 2]),
    SeveralRestrictions(Vec<i64>),
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OverrideNotice {
    OverridesApplied(usize),
    /// An override was located by its geometry. `ways` has the id and name of each way it landed
    /// on.
    OverridePlaced {
        location: Location,
        action: Action,
        ways: Vec<(i64, String)>,
    },
    OverrideHasNoEffect {
        location: Location,
        action: Action,
        mode: Mode,
    },
}
