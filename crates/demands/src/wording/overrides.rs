//! The text of the errors and notices about the overrides file.

use roundsman_messages::{Explanation, Fault, Message, Spellings, counted, listed, quoted, say};
use strum::VariantArray;

use crate::overrides::{Action, OverrideFault, OverrideNotice};

const CHECK_THE_ID: &str = "Check the id on openstreetmap.org, or remove the row";
const DRAW_IT: &str = "Give a point or a line on the street";

impl Fault for OverrideFault {
    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::UnknownAction { cell } => say(
                format!("{} is not an action", quoted(cell)),
                format!("Write one of {}", listed(Action::VARIANTS, usize::MAX)),
            ),
            Self::BadId { cell, flaw } => say(
                format!("{} {flaw}", quoted(cell)),
                "Copy the id from openstreetmap.org, or give a position",
            ),
            Self::BadPosition(Some(flaw)) => say(flaw, DRAW_IT),
            Self::BadPosition(None) => say("its coordinates are no place on the globe", DRAW_IT),
            Self::BadLimit { cell } => say(
                format!("the limit {} does not say what is limited, and to what", quoted(cell)),
                "Write weight=7.5, height=3.2, width=2.2 or length=8 in a column `value`",
            ),
            Self::TurnNeedsTwoWays => say(
                "a turn goes from one way into another",
                "Give both ids, as in `10;30`, or draw a line through the one junction",
            ),
            Self::NeedsAnId(action) => {
                say(format!("`{action}` cannot be given for a tag"), "Give an id or a position")
            }
            Self::NeedsAPoint(action) => {
                say(format!("`{action}` cannot be drawn as a line"), "Give a point or an id")
            }

            Self::NoSuchBarrier(id) => {
                say(format!("the map has no barrier on a road at node {id}"), CHECK_THE_ID)
            }
            Self::NoSuchRestriction(id) => {
                say(format!("the map has no turn restriction {id}"), CHECK_THE_ID)
            }
            Self::NoSuchWay(id) => {
                say(format!("the map has no road with way id {id}"), CHECK_THE_ID)
            }
            Self::NoSuchNode(id) => {
                say(format!("no road of the map has a node {id}"), CHECK_THE_ID)
            }
            Self::NoSuchTag(tag) => say(
                format!("no road of the map is tagged {}", quoted(&tag.to_string())),
                "Check the spelling, or remove the row",
            ),
            Self::NotOneWay(id) => say(
                format!("way {id} is not one-way"),
                "Use `one-way` or `one-way-back`, or remove the row",
            ),
            Self::WaysDoNotMeet { from, to } => {
                say(format!("ways {from} and {to} do not meet there"), CHECK_THE_ID)
            }
            Self::WaysMeetTwice { from, to } => say(
                format!("ways {from} and {to} meet in more than one place"),
                format!("Name the node between them, as in `{from};NODE;{to}`"),
            ),

            Self::NothingNear { action, reach_m } => say(
                format!("nothing that `{action}` could mean lies within {reach_m} m"),
                "Move it onto the map's street, or remove the row",
            ),
            Self::BetweenTwoWays([one, other]) => say(
                format!("it lies as near to way {one} as to way {other}"),
                "Move it along the street that it means",
            ),
            Self::SeveralRestrictions(ids) => say(
                format!("the turn restrictions {} all lie here", listed(ids, 10)),
                "Give the id of the one to lift",
            ),
        }
    }
}

impl Message for OverrideNotice {
    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::OverridesApplied(count) => format!("Applied {}.", counted(*count, "override")),
            Self::OverridePlaced { location, action, ways } => {
                let way = |(id, name): &(i64, String)| match name.as_str() {
                    "" => format!("way {id}"),
                    name => format!("{name} (way {id})"),
                };
                format!("{location}: `{action}` is put on {}.", listed(ways.iter().map(way), 5))
            }
            Self::OverrideHasNoEffect { location, action, mode } => format!(
                "{location}: `{action}` does not bind {}, so it changes nothing.",
                mode.plural()
            ),
        }
    }
}
