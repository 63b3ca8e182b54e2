//! The kinds of way, and which modes each takes when no tag says more.

use super::Mode;
use crate::osm::Tags;

/// From the busiest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Motorway,
    Trunk,
    Primary,
    Secondary,
    Tertiary,
    Unclassified,
    Residential,
    LivingStreet,
    Service,
    Track,
    Pedestrian,
    Cycleway,
    Path,
    Footway,
    Steps,
    /// Busways, building sites, plans, and values that we do not know.
    Other,
}

/// The text is the tag to blame.
pub enum Welcome {
    Always,
    /// Only if a key for this mode allows it. A general `access=yes` is not enough.
    IfInvited(String),
    Never(String),
}

impl Class {
    pub fn of(tags: &Tags) -> Self {
        let highway = tags.get("highway").unwrap_or_default();
        match highway.strip_suffix("_link").unwrap_or(highway) {
            "motorway" => Self::Motorway,
            "trunk" => Self::Trunk,
            "primary" => Self::Primary,
            "secondary" => Self::Secondary,
            "tertiary" => Self::Tertiary,
            "unclassified" | "road" => Self::Unclassified,
            "residential" => Self::Residential,
            "living_street" => Self::LivingStreet,
            "service" => Self::Service,
            "track" => Self::Track,
            "pedestrian" => Self::Pedestrian,
            "cycleway" => Self::Cycleway,
            "path" | "bridleway" => Self::Path,
            "footway" | "corridor" | "platform" => Self::Footway,
            "steps" | "elevator" => Self::Steps,
            _ => Self::Other,
        }
    }

    /// A public street with houses along it, as a rule.
    pub fn is_street(self) -> bool {
        (Self::Trunk..=Self::LivingStreet).contains(&self)
    }

    /// Quiet enough for a crew to cross on foot, and so serve both kerbs in one pass.
    pub fn is_quiet(self) -> bool {
        self >= Self::Unclassified
    }

    pub(super) fn welcome(self, tags: &Tags, mode: Mode) -> Welcome {
        let blame = |key: &str| format!("{key}={}", tags.get(key).unwrap_or_default());
        if tags.is("impassable", "yes") {
            return Welcome::Never(blame("impassable"));
        }
        if tags.is("area", "yes") && mode.is_motor() {
            return Welcome::Never(blame("area"));
        }
        if tags.is("service", "emergency_access") {
            return Welcome::IfInvited(blame("service"));
        }
        match self {
            Self::Other => Welcome::Never(blame("highway")),
            Self::Steps if mode != Mode::Foot => Welcome::Never(blame("highway")),
            Self::Motorway if !mode.is_motor() => Welcome::Never(blame("highway")),
            _ if is_motor_road(tags) && !mode.is_motor() => Welcome::Never(blame("motorroad")),
            _ if self >= Self::Pedestrian && mode.is_motor() => {
                Welcome::IfInvited(blame("highway"))
            }
            _ => Welcome::Always,
        }
    }
}

pub fn is_motor_road(tags: &Tags) -> bool {
    Class::of(tags) == Class::Motorway || tags.is("motorroad", "yes")
}
