//! Turns map tags into what a vehicle may do. docs/map-rules.md states these rules for planners.
//!
//! The modules `key` and `condition` parse the mode, the direction and the condition of any key.
//! Modules such as `access`, `limits` and `speed` each interpret the values of one family of keys.

mod access;
mod barrier;
mod class;
mod condition;
mod direction;
mod key;
mod limits;
mod quantities;
mod restriction;
mod speed;
#[cfg(test)]
mod tests;
mod timed_ban;
mod verdict;

pub use barrier::{ADDED_BARRIER, Gate};
pub use class::Class;
pub use direction::{implying_tag, is_roundabout, runs_as_drawn};
pub use key::TagReader;
pub use limits::is_limit_key;
pub use quantities::{metres, tonnes};
pub use restriction::bindings;
pub use timed_ban::TimedBan;
pub use verdict::Access;

use super::Vehicle;
use crate::osm::{Tag, Tags};
use access::Admission;

const MINOR_SERVICES: [&str; 4] = ["driveway", "alley", "parking_aisle", "drive-through"];

/// How one vehicle may use one way. Each pair holds the value for the way's drawn direction, and
/// then the value for the opposite direction.
#[derive(Clone, Debug)]
pub struct Passage {
    pub access: [Access; 2],
    /// The travel speed, in metres per second.
    pub speed: [f64; 2],
    pub timed_bans: [Box<[TimedBan]>; 2],
    /// The tag that closes the way, if both directions are closed.
    pub closed_by: Option<Box<Tag>>,
    /// Whether the way is a driveway, an alley or the like, which a motor vehicle should not use as
    /// a short cut.
    pub is_minor: bool,
    /// Whether the way is the outline of a square that is mapped as a relation. An outline often
    /// runs along walls and fences, so it is used only where no mapped path will do.
    pub is_outline: bool,
    /// Whether the way is a motorway or the like, which a motor vehicle may drive but not serve.
    pub is_travel_only: bool,
    /// The way's tags that concern this vehicle and were not understood.
    pub unknown: Box<[Tag]>,
}

impl Passage {
    pub fn new(tags: &Tags, vehicle: Vehicle) -> Self {
        let (class, is_motor) = (Class::of(tags), vehicle.mode.is_motor());
        let (mut reader, admission) =
            (TagReader::new(tags, vehicle), class.admission(tags, vehicle.mode));
        let [forward, backward] = [true, false].map(|is_forward| {
            let verdict = access::verdict(&mut reader, &admission, Some(is_forward));
            if matches!(admission, Admission::Never(_)) {
                return verdict;
            }
            verdict
                .and(limits::verdict(&mut reader, Some(is_forward)))
                .and(direction::verdict(&mut reader, is_forward))
        });
        let speed =
            [true, false].map(|is_forward| speed::travel_speed(&mut reader, class, is_forward));
        let mut unknown = reader.unknown;
        unknown.extend((!class::is_known(tags)).then(|| tags.tag("highway")));
        unknown.sort();
        unknown.dedup();
        Self {
            access: [forward.access(), backward.access()],
            speed,
            closed_by: forward.closed_by.zip(backward.closed_by).map(|tags| blamed(tags).into()),
            timed_bans: [forward.timed_bans.into(), backward.timed_bans.into()],
            is_minor: is_motor
                && tags.get("service").is_some_and(|kind| MINOR_SERVICES.contains(&kind)),
            is_outline: class::is_outline(tags),
            is_travel_only: is_motor && class::is_motor_road(tags),
            unknown: unknown.into(),
        }
    }

    /// Whether the way is open in at least one direction.
    pub fn is_open(&self) -> bool {
        self.closed_by.is_none()
    }

    pub fn is_servable(&self) -> bool {
        self.is_open() && !self.is_travel_only
    }
}

/// Chooses which tag to report for a way that is closed in both directions. It prefers a tag other
/// than `oneway`.
fn blamed((forward, backward): (Tag, Tag)) -> Tag {
    if forward.key == "oneway" { backward } else { forward }
}
