//! The notices and errors of matching that concern a whole table. Those about one row are
//! `Reason`s.

use roundsman_streets::Bearing;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchNotice {
    OddKerbUnknown {
        rows: usize,
    },
    /// Street names were guessed in `rows` rows. The two names are those of the first guess.
    NamesGuessed {
        rows: usize,
        written: String,
        on_map: String,
    },
    HousesInterpolated {
        rows: usize,
    },
    /// Several rows each take the same whole street. `street` is the one with the most such `rows`,
    /// and `in_all` counts such rows over all streets.
    WholeStreetRepeated {
        street: String,
        rows: usize,
        in_all: usize,
    },
    /// The table's points would fit the streets much better if all were moved by this much.
    PointsShifted {
        metres: f64,
        direction: Bearing,
    },
    /// Of the `naming` point rows that name a street, `rows` landed on a different one.
    PointsOffTheirStreets {
        rows: usize,
        naming: usize,
    },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum MatchFault {
    /// A file of word lists cannot be parsed. Holds the parser's message.
    BadWordList(String),
}
