//! The errors in settings. A field called `key` holds a setting's canonical key, and one called
//! `written` holds the key as the user spelt it.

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
    ClassicLacks(Vec<Unsupported>),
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
    SeveralDepots,
    VehicleTypes,
    TimeWindows,
    PinnedRows,
    BenchmarkSites,
}
