//! The kinds of way, and which modes each takes when no tag says more.

use super::access::Admission;
use crate::network::Mode;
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

/// Values of `highway` for what is no road yet, or no longer, or at all.
const NO_ROADS: &str = "construction proposed planned abandoned disused razed no raceway services \
                        rest_area bus_stop traffic_island emergency_bay escape via_ferrata";
const FOR_BUSES: [&str; 2] = ["busway", "bus_guideway"];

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
            "path" | "bridleway" | "trail" => Self::Path,
            "footway" | "corridor" | "platform" | "crossing" => Self::Footway,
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

    pub(super) fn admission(self, tags: &Tags, mode: Mode) -> Admission {
        if tags.is("impassable", "yes") {
            return Admission::Never(tags.tag("impassable"));
        }
        if tags.is("area", "yes") && mode.is_motor() {
            return Admission::Never(tags.tag("area"));
        }
        if is_outline(tags) && mode == Mode::Bicycle {
            return Admission::IfInvited(tags.tag("area"));
        }
        if tags.is("service", "emergency_access") {
            return Admission::IfInvited(tags.tag("service"));
        }
        match self {
            Self::Other if is_no_road(tags) => Admission::Never(tags.tag("highway")),
            Self::Steps if mode.is_motor() => Admission::Never(tags.tag("highway")),
            Self::Other => Admission::IfInvited(tags.tag("highway")),
            Self::Steps if mode == Mode::Bicycle => Admission::IfInvited(tags.tag("highway")),
            Self::Motorway if !mode.is_motor() => Admission::IfInvited(tags.tag("highway")),
            _ if is_motor_road(tags) && !mode.is_motor() => {
                Admission::IfInvited(tags.tag("motorroad"))
            }
            _ if self >= Self::Pedestrian && mode.is_motor() => {
                Admission::IfInvited(tags.tag("highway"))
            }
            _ => Admission::Always,
        }
    }
}

/// Whether it is the edge of a square that is drawn as a relation, whose tags it was given.
pub fn is_outline(tags: &Tags) -> bool {
    tags.is("type", "multipolygon")
}

fn is_no_road(tags: &Tags) -> bool {
    NO_ROADS.split(' ').any(|kind| tags.is("highway", kind))
}

pub fn is_known(tags: &Tags) -> bool {
    Class::of(tags) != Class::Other
        || is_no_road(tags)
        || FOR_BUSES.iter().any(|kind| tags.is("highway", kind))
}

pub fn is_motor_road(tags: &Tags) -> bool {
    Class::of(tags) == Class::Motorway || tags.is("motorroad", "yes")
}
