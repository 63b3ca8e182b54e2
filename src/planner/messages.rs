//! The errors, notes and warnings about a job as a whole. `crate::wording` puts them into words.

use std::path::PathBuf;
use std::time::Duration;

use roundsman_base::Time;
use roundsman_demands::{Reason, SiteMiss};
use roundsman_rounds::plan::{Blockage, Status, TimedPassage};
use roundsman_streets::{Hand, LonLat, Mode, Tag};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum PlanningFault {
    /// The thread pool could not be started. The text is the system's error message.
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
    /// The tags that were not understood, each with the number of map objects that have it.
    TagsNotUnderstood(Vec<(Tag, usize)>),

    // Depots and tips. `street` is `None` for a street that has no name.
    SiteFound {
        address: String,
        position: LonLat,
    },
    /// A site's address was matched by a guess. `on_map` is the full name of the place that was
    /// chosen, and `notes` say what was assumed about the address.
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
    /// Two compared plans serve different work. Against the second of `plans`, the first lacks
    /// `lacking` rows, has `extra` more, and carries more load by the fraction `more_load`.
    WorkDiffers {
        plans: [String; 2],
        lacking: usize,
        extra: usize,
        more_load: f64,
    },

    // The plan.
    /// The fleet has no room for `left_over` of service time. `lacking` holds the type name of each
    /// extra vehicle that it would take.
    FleetFull {
        left_over: Time,
        used: usize,
        lacking: Vec<String>,
    },
    NoRoutes,
    /// The numbers of the vehicles that work long enough for a break, but not during its hours.
    DaysWithoutBreak(Vec<usize>),
    LongDay {
        longest: Time,
        has_types: bool,
        is_classic: bool,
    },
    /// The passages over a way while its timed ban may apply: the first for each vehicle and way.
    TimedBansBroken(Vec<TimedPassage>),
    TimedWaysUsed(Vec<i64>),
    FarKerbsServed {
        rows: usize,
    },
    RowsCutOff(Blockage),
    /// Some rows are not fully served. `asking` is the number of rows that ask for service, and
    /// `counts` has the number of rows for each status that falls short.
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
    PaidHoursWithoutRate,
    OvertimeRateWithoutOvertime,
    FillWithoutCapacity,
    GateFeeOnDelivery,
}

/// The size of the work, measured in loads of the largest vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loads {
    /// How many times the work fills the largest vehicle.
    pub loads: f64,
    /// The number of street segments that the work lies on.
    pub segments: usize,
    /// Whether volume, rather than weight, is what fills the vehicles.
    pub is_volume: bool,
}

/// What a site is used for, so that a message can name the right setting.
#[derive(Clone, Debug, PartialEq)]
pub enum SiteRole {
    /// A depot, with the index in the fleet of the first vehicle type that uses it.
    Depot(usize),
    /// The place where a day ends, with the index in the fleet of the vehicle type.
    End(usize),
    /// A tip, with its name.
    Tip(String),
}
