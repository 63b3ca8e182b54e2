//! From tags to what a vehicle may do. docs/map-rules.md states these rules for planners.

mod access;
mod barrier;
mod class;
mod conditional;
mod direction;
mod limits;
mod quantities;
mod speed;
#[cfg(test)]
mod tests;

pub use access::Access;
pub use barrier::Gate;
pub use class::Class;
pub use direction::runs_as_drawn;

use super::{Mode, Size};
use crate::osm::Tags;
use access::Verdict;
use class::Welcome;

/// How one vehicle may use one way.
#[derive(Clone, Debug)]
pub struct Passage {
    /// With the way's drawn direction, and against it.
    pub access: [Access; 2],
    /// The tag that closes it, if both directions are closed.
    pub closed_by: Option<String>,
    /// Metres a second.
    pub speed: f64,
    /// A driveway, an alley or a parking aisle: no short cut.
    pub is_minor: bool,
    /// A motorway or the like: no work is done on it.
    pub is_travel_only: bool,
    /// Whether a tag that depends on the day or the hour speaks of this vehicle.
    pub has_timed_tag: bool,
}

impl Passage {
    pub fn new(tags: &Tags, mode: Mode, size: Size) -> Self {
        let class = Class::of(tags);
        let welcome = class.welcome(tags, mode);
        let stated = access::stated(tags, mode, size);
        let is_invited = stated.is_for_this_mode && stated.verdict.access != Access::Closed;
        let general = match welcome {
            Welcome::Never(tag) => Verdict::closed(tag),
            Welcome::IfInvited(tag) if !is_invited => Verdict::closed(tag),
            _ => stated.verdict.or_stricter(limits::verdict(tags, mode, size)),
        };
        let directions = direction::verdicts(tags, mode, size);
        let [forward, backward] = directions.map(|each| general.clone().or_stricter(each));
        let is_closed = forward.access == Access::Closed && backward.access == Access::Closed;
        let minor_services = ["driveway", "alley", "parking_aisle", "drive-through"];
        Self {
            access: [forward.access, backward.access],
            has_timed_tag: stated.has_timed_tag || tags.get("oneway:conditional").is_some(),
            closed_by: is_closed.then_some(forward.tag),
            speed: speed::travel_speed(tags, class, mode),
            is_minor: mode.is_motor()
                && tags.get("service").is_some_and(|service| minor_services.contains(&service)),
            is_travel_only: mode.is_motor() && class::is_motor_road(tags),
        }
    }

    pub fn is_open(&self) -> bool {
        self.closed_by.is_none()
    }

    pub fn is_servable(&self) -> bool {
        self.is_open() && !self.is_travel_only
    }
}
