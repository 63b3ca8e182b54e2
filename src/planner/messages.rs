//! What can be wrong with a job as a whole, and what is said in the course of planning it.

use std::path::PathBuf;
use std::time::Duration;

use crate::geometry::LonLat;
use crate::network::{Hand, Mode};
use crate::plan::Status;
use crate::units::Time;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum PlanningFault {
    /// With what the system says.
    NoThreads(String),
    AnotherMap {
        read: PathBuf,
    },
    NoOpenRoads(Mode),
    NoStreets,
    NoDemand,
    NothingInArea,
    NoRoadForSite {
        site: SiteRole,
        position: LonLat,
    },
    SiteOffTheMap {
        site: SiteRole,
        position: LonLat,
        distance_m: f64,
        middle: LonLat,
    },
}

#[derive(Clone, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum PlanningNotice {
    // The map.
    OverridesApplied(usize),
    MapRead {
        open_m: f64,
        mode: Mode,
        restrictions: usize,
        keeps_to: Hand,
    },
    RestrictionsSkipped(usize),
    TimedRules(usize),

    // Depots and tips. A street of `None` has no name.
    SiteSwapped {
        site: SiteRole,
        position: LonLat,
    },
    SitePlaced {
        site: SiteRole,
        street: Option<String>,
        moved_m: f64,
    },
    SiteMoved {
        site: SiteRole,
        street: Option<String>,
        moved_m: f64,
    },

    // The rows.
    VolumesUnlimited,
    VolumeCapacityUnused,
    TooManyCurrentRoutes {
        most: usize,
    },

    // The search.
    SearchBegun {
        tasks: usize,
        reading: Duration,
        paths: Duration,
    },
    Interrupted,
    NoTimeToSearch,
    HeaderFleetTooSmall,

    // The plan.
    FleetFull {
        left_over: Time,
        used: usize,
        lacking: usize,
    },
    NoRoutes,
    LongDay(Time),
    TimedWaysUsed(Vec<i64>),
    /// How many rows ask for service, and how many of them have each status that falls short.
    RowsFallShort {
        asking: usize,
        counts: Vec<(Status, usize)>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum SiteRole {
    /// With the position in the fleet of the first type that uses it.
    Depot(usize),
    Tip(String),
}
