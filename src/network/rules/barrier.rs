//! Barriers on a node.

use super::access::{self, Access};
use super::{Mode, Size, limits};
use crate::osm::Tags;
use crate::units::Time;

const OPENING_S: f64 = 20.0;

const OPENED: &[&str] = &["gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam"];
const PASSED: &[&str] = &[
    "cattle_grid",
    "toll_booth",
    "border_control",
    "entrance",
    "arch",
    "no",
    "kerb",
    "height_restrictor",
    "sally_port",
];
const SOLID: &[&str] = &["fence", "wall", "hedge", "retaining_wall"];
const FOR_WALKERS_ONLY: &[&str] = &["stile", "turnstile", "full-height_turnstile", "kissing_gate"];

/// How one vehicle may pass one barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate {
    pub access: Access,
    pub delay: Time,
}

impl Gate {
    pub const NONE: Self = Self { access: Access::Open, delay: Time::ZERO };

    pub fn new(tags: &Tags, mode: Mode, size: Size) -> Self {
        let kind = tags.get("barrier").unwrap_or_default();
        let must_open = OPENED.contains(&kind) || tags.is("bollard", "rising");
        let stops = match mode {
            Mode::Truck | Mode::Van => {
                !(must_open || PASSED.contains(&kind)) || tags.is("kerb", "raised")
            }
            Mode::Bicycle => SOLID.contains(&kind) || FOR_WALKERS_ONLY.contains(&kind),
            Mode::Foot => SOLID.contains(&kind),
        };
        let stated = access::stated(tags, mode, size);
        let is_closed = !stated.is_present && (stops || tags.is("locked", "yes"));
        let access = if is_closed { Access::Closed } else { stated.verdict.access };
        let is_slow = mode.is_motor() && (must_open || stops);
        Self {
            access: access.max(limits::verdict(tags, mode, size).access),
            delay: Time::from_seconds(if is_slow { OPENING_S } else { 0.0 }),
        }
    }
}
