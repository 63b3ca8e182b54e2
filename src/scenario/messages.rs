//! The errors in settings. A field called `key` holds a setting's canonical key, and one called
//! `written` holds the key as the user spelt it.

use roundsman_base::Time;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SettingFault {
    /// A map or a table was given where the scenario belongs.
    NotAScenario {
        likely_key: &'static str,
    },
    /// Holds the TOML parser's error message.
    BadToml(String),
    FleetNotAList,
    UnknownSetting {
        written: String,
        nearest: &'static str,
    },
    NotForOneType {
        written: String,
    },
    SetTwice {
        written: String,
    },
    BadValue {
        written: String,
        value: String,
        expected: Expected,
    },
    /// A second file was given for a setting that takes only one.
    SecondFile {
        key: &'static str,
    },
    NoMap,
    NoWork,
    TwoKindsOfWork,
    NoDepot,
    VehiclesBesideFleet,
    EmptyFleet,
    CostWithoutRates,
    /// Money is minimised, and this type has no rate although another has.
    TypeWithoutRates(TypeInFleet),
    OvertimeWithoutShift(TypeInFleet),
    PaidHoursBeyondTheDay {
        of_type: TypeInFleet,
        paid: Time,
        longest_day: Time,
    },
    ClassicLacks(Vec<Unsupported>),
}

/// The vehicle type that an error is about.
#[derive(Debug)]
pub struct TypeInFleet {
    /// The type's index in the scenario's fleet, or `None` if the scenario lists no types.
    pub position: Option<usize>,
    pub name: Option<String>,
}

/// What an invalid value should have been.
#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    NoTable,
    Path,
    PathInSingleQuotes,
    ScenarioPath,
    Truth,
    Days,
    DaysAndCount,
    Number { least: f64, most: f64 },
    WholeNumber { least: u64, most: u64 },
    OneOf(Vec<&'static str>),
    Share,
    GateFee,
    Duration,
    DurationAboveZero,
    TimeOfDay,
    ClockSpan,
    Position,
    PositionOrAnywhere,
    TipKeys(&'static [&'static str]),
    RoleAndColumn,
    Filter,
    Encoding,
}

/// A feature that the classic method lacks.
#[derive(Clone, Copy, Debug)]
pub enum Unsupported {
    Setting(&'static str),
    LeastMoney,
    SeveralDepots,
    VehicleTypes,
    TimeWindows,
    PinnedRows,
    BenchmarkSites,
}
