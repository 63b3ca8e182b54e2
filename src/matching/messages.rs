//! What matching says about a whole table. What it says about one row is a `Reason`.

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchNotice {
    OddKerbUnknown { rows: usize },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchFault {
    /// With what the parser says.
    BadWordList(String),
}
