//! The classes of way, and which modes each class admits by default.

use super::access::Admission;
use crate::network::Mode;
use crate::osm::Tags;

/// The class of a way, from its `highway` tag. The order is from the busiest to the quietest.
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
    /// Busways, roads that are planned or being built, and unknown values.
    Other,
}

/// The values of `highway` for things that are not usable roads, separated by spaces.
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

    /// Whether ways of this class are public streets, which usually have houses along them.
    pub fn is_street(self) -> bool {
        (Self::Trunk..=Self::LivingStreet).contains(&self)
    }

    /// Whether a crew can cross such a street on foot, and so serve both kerbs in one pass.
    pub fn is_quiet(self) -> bool {
        self >= Self::Unclassified
    }

    /// Returns whether a way of this class admits `mode` before access keys are considered.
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

/// Whether a way is the outline of a square that is mapped as a multipolygon. Such a way is given
/// the tags of the relation when the map is read.
pub fn is_outline(tags: &Tags) -> bool {
    tags.is("type", "multipolygon")
}

fn is_no_road(tags: &Tags) -> bool {
    NO_ROADS.split(' ').any(|kind| tags.is("highway", kind))
}

/// Whether the value of the `highway` tag is one that these rules know.
pub fn is_known(tags: &Tags) -> bool {
    Class::of(tags) != Class::Other
        || is_no_road(tags)
        || FOR_BUSES.iter().any(|kind| tags.is("highway", kind))
}

pub fn is_motor_road(tags: &Tags) -> bool {
    Class::of(tags) == Class::Motorway || tags.is("motorroad", "yes")
}
