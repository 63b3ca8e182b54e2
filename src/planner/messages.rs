//! What can be wrong with a job as a whole, and what is said in the course of planning it.

use std::path::PathBuf;
use std::time::Duration;

use roundsman_base::units::Time;
use roundsman_demands::matching::SiteMiss;
use roundsman_demands::reason::Reason;
use roundsman_rounds::plan::{Blockage, Status, TimedPassage};
use roundsman_streets::geometry::LonLat;
use roundsman_streets::network::{Hand, Mode};
use roundsman_streets::osm::Tag;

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
    DaysInOnePlan,
    TooFewPlans,
    ComparisonOverAPlan,
    NoDemand,
    NothingInArea,
    TooManySizes {
        most: usize,
    },
    AbsurdFleet(Loads),
    SiteNotFound {
        site: SiteRole,
        address: String,
        miss: SiteMiss,
    },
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
    MapRead {
        open_m: f64,
        mode: Mode,
        restrictions: usize,
        keeps_to: Hand,
    },
    RestrictionsSkipped(usize),
    TimedRules {
        ways: usize,
        restrictions: usize,
    },
    /// Each with the number of objects that have it.
    TagsNotUnderstood(Vec<(Tag, usize)>),

    // Depots and tips. A street of `None` has no name.
    SiteFound {
        address: String,
        position: LonLat,
    },
    /// With the place's whole name, or with what was assumed about the address.
    SiteGuessed {
        address: String,
        position: LonLat,
        on_map: Option<String>,
        notes: Vec<Reason>,
    },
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

    // The settings.
    SettingUnused(Unused),

    // The rows.
    FiltersUnused,
    VolumesUnlimited,
    VolumeCapacityUnused,
    CapacityInDoubt(Loads),
    CurrentRoutesDiffer,
    CurrentOrderUnused,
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

    // Money, and plans side by side.
    NoRates,
    TypesWithoutRates(Vec<String>),
    /// The first of `plans` lacks some rows of the second, has extra ones, and has a share more load.
    WorkDiffers {
        plans: [String; 2],
        lacking: usize,
        extra: usize,
        more_load: f64,
    },

    // The plan.
    /// With the name of the type of each further vehicle that would be enough.
    FleetFull {
        left_over: Time,
        used: usize,
        lacking: Vec<String>,
    },
    NoRoutes,
    /// The vehicles whose long days miss the hours for the break.
    DaysWithoutBreak(Vec<usize>),
    LongDay {
        longest: Time,
        has_types: bool,
        is_classic: bool,
    },
    /// The first time that each vehicle is on each way while its ban may hold.
    TimedBansBroken(Vec<TimedPassage>),
    TimedWaysUsed(Vec<i64>),
    FarKerbsServed {
        rows: usize,
    },
    RowsCutOff(Blockage),
    /// How many rows ask for service, and how many of them have each status that falls short.
    RowsFallShort {
        asking: usize,
        counts: Vec<(Status, usize)>,
    },
}

/// A setting that has no effect on this job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unused {
    BreakAfterTheShift(Time),
    BreakAfterBesideHours,
    BreakWithoutShift,
    HoursWithoutBreak,
    EndAnywhereWithoutTip,
    TurnsOnFoot,
    CrossingWithoutWalker,
    ChangeCostWithoutStart,
    RunsInARevision,
    WeeksWithoutDays,
    DayFleetWithoutItsDays,
}

/// How the work compares with the largest vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loads {
    pub loads: f64,
    /// How many segments they lie on.
    pub segments: usize,
    /// Whether it is the volume that fills the vehicles.
    pub is_volume: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SiteRole {
    /// With the position in the fleet of the first type that uses it.
    Depot(usize),
    End(usize),
    Tip(String),
}
