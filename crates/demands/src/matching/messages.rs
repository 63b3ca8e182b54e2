//! What matching says about a whole table. What it says about one row is a `Reason`.

use roundsman_streets::geometry::Bearing;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchNotice {
    OddKerbUnknown {
        rows: usize,
    },
    /// With the first of the guesses.
    NamesGuessed {
        rows: usize,
        written: String,
        on_map: String,
    },
    HousesInterpolated {
        rows: usize,
    },
    /// The street that the most rows take whole, and how many rows do so with any street.
    WholeStreetRepeated {
        street: String,
        rows: usize,
        in_all: usize,
    },
    PointsShifted {
        metres: f64,
        direction: Bearing,
    },
    PointsOffTheirStreets {
        rows: usize,
        naming: usize,
    },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchFault {
    /// With what the parser says.
    BadWordList(String),
}
