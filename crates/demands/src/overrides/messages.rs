//! What can be wrong with an override, and what is said about one.

use roundsman_messages::location::Location;
use roundsman_streets::network::Mode;
use roundsman_streets::osm::Tag;

use super::action::Action;
use crate::reason::{GeometryFlaw, IdFlaw};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OverrideFault {
    // The row.
    UnknownAction { cell: String },
    BadId { cell: String, flaw: IdFlaw },
    BadPosition(Option<GeometryFlaw>),
    BadLimit { cell: String },
    TurnNeedsTwoWays,
    NeedsAnId(Action),
    NeedsAPoint(Action),

    // What it names.
    NoSuchBarrier(i64),
    NoSuchRestriction(i64),
    NoSuchWay(i64),
    NoSuchNode(i64),
    NoSuchTag(Tag),
    NotOneWay(i64),
    WaysDoNotMeet { from: i64, to: i64 },
    WaysMeetTwice { from: i64, to: i64 },

    // Where it lies.
    NothingNear { action: Action, reach_m: f64 },
    BetweenTwoWays([i64; 2]),
    SeveralRestrictions(Vec<i64>),
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OverrideNotice {
    OverridesApplied(usize),
    /// Where one that is given by position was put: each way's id and name.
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
