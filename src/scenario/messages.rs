//! What can be wrong with the settings. A `key` is a setting's own, unless it is `written`.

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SettingFault {
    /// A map or a table was given where the scenario belongs.
    NotAScenario {
        likely_key: &'static str,
    },
    /// With what the parser says.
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
    /// For a setting that takes one file.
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

/// What a value should have been.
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

/// What the classic method cannot do.
#[derive(Clone, Copy, Debug)]
pub enum Unsupported {
    Setting(&'static str),
    SeveralDepots,
    VehicleTypes,
    TimeWindows,
    PinnedRows,
    BenchmarkSites,
}
