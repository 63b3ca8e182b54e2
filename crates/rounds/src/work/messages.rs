//! Errors and warnings that arise when rows and a fleet are turned into a problem.

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WorkFault {
    TipUnreachable { name: Option<String> },
    EndUnreachable,
    PinnedToAType { cell: String },
    PinnedBeyondFleet { cell: String, number: usize, fleet: usize },
    TooManyLoads { row: String, loads: f64 },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WorkNotice {
    PinnedToSeveral { cell: String },
    PinNamesNoType { cell: String },
}
