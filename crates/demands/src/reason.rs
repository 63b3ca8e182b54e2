//! The reasons why a row is not served as it asks, and the notes on what was guessed about it.
//!
//! A variant's name in kebab case is its `reason_code`. docs/reasons.md explains every code.

use roundsman_base::{Hours, Time};
use roundsman_streets::{Hand, LonLat, Obstacle, Refusal};

#[derive(Clone, Debug, PartialEq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Reason {
    // The row asks for no service.
    ZeroDemand,
    BlankDemand,
    RepeatedHeader,
    TotalsRow,
    FilteredOut {
        filter: String,
    },
    OutsideArea,
    /// In the results for one day of a week: the row is served on other `days`.
    OtherDay {
        days: String,
    },
    /// None of the row's days is planned. `posted` lists its days, and is empty if it has none.
    DayNotPlanned {
        posted: String,
    },

    // A cell that gives the row's place cannot be read.
    BadWayId {
        cell: String,
        flaw: IdFlaw,
    },
    BadCoordinate {
        cell: String,
    },
    BlankCoordinate,
    BlankCoordinates,
    NoHouseNumber,
    BadAddress {
        cell: String,
    },
    OffTheGlobe {
        x: f64,
        y: f64,
    },
    BadGeometry(GeometryFlaw),
    BadLimits {
        cell: String,
    },

    // The place is not found on the map.
    NoPlace,
    NoLength,
    OffTheMap {
        seems_swapped: bool,
    },
    UnknownWay {
        way: i64,
    },
    WayOffTheMap {
        way: i64,
    },
    UnknownStreet {
        written: String,
        alike: Vec<String>,
    },
    StreetOffTheMap {
        name: String,
    },
    NameTaken {
        written: String,
        on_map: String,
    },
    AmbiguousName(Namesakes),
    UnknownCrossStreet {
        written: String,
    },
    CrossStreetApart {
        written: String,
    },
    UnknownHouse {
        street: String,
        number: String,
    },
    AmbiguousHouse(Vec<LonLat>),
    AmbiguousCorner(Vec<LonLat>),
    NoStreetInArea,
    NoStretch,
    AmbiguousStretch(Vec<PossiblePlace>),
    LineOffStreet {
        scope: MatchScope,
        reach_m: f64,
    },
    LineMostlyOffStreet {
        scope: MatchScope,
        covered_m: f64,
        length_m: f64,
    },
    TooFar {
        scope: MatchScope,
        distance_m: Option<f64>,
        snap_distance_m: f64,
    },

    // Part of the row's place is not found.
    WayClipped,
    WayDoublesBack,
    LinePartlyOffStreet {
        scope: MatchScope,
        missed_m: f64,
    },
    PointsMissed {
        count: usize,
        first: Box<Reason>,
    },

    // The place is found, but with a guess or a doubt.
    GuessedName {
        written: String,
        on_map: String,
    },
    GuessedEnd,
    GuessedKerb,
    NoCoordinates,
    StreetAmongAddresses,
    Interpolated {
        between: [String; 2],
    },
    NearHouseNumber {
        on_map: String,
    },
    AreaAsPoint,
    UnknownSide {
        cell: String,
    },
    /// The way id failed for `reason`, so the row was matched by its names or by its geometry.
    StaleWayId {
        reason: Box<Reason>,
        by_name: bool,
    },
    OtherStreet {
        written: String,
    },
    NearerStreetClosed {
        way: i64,
    },
    CrossStreetGap {
        name: String,
        gap_m: f64,
    },
    ShortestStretch,
    StreetInterrupted {
        gap_m: f64,
    },
    NoHouseNumbers,
    PartlyOutsideArea {
        share: f64,
    },
    TimedClosure {
        when: String,
        at: Time,
    },
    FarKerb {
        working_side: Hand,
    },

    SomeDaysNotPlanned {
        days: String,
    },
    VisitsIgnored,
    FewerVisits {
        asked: usize,
        planned: usize,
    },

    // No vehicle can serve the row.
    Closed(Refusal),
    NoWayIn(Obstacle),
    NoWayOut(Obstacle),

    // The row does not fit into the plan. `pinned` is the vehicle that must serve it, if any.
    NoTimeInWindow {
        pinned: Option<usize>,
        hours: Hours,
    },
    NoTimeInShift {
        pinned: Option<usize>,
    },
    NoRoom {
        pinned: Option<usize>,
    },
    LongerThanShift {
        needs: Time,
    },
    WindowUnreachable {
        hours: Option<Hours>,
    },

    /// Wraps another reason with the street, way or vehicle that it concerns. The code is that of
    /// the inner reason.
    About(Subject, Box<Reason>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Street(String),
    Way(i64),
    PinnedVehicle(usize),
}

/// The segments that a row's geometry was allowed to land on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchScope {
    AnyStreet,
    /// Only the ways whose ids the row gives.
    OwnWay,
}

/// The alternatives that make a street name ambiguous.
#[derive(Clone, Debug, PartialEq)]
pub enum Namesakes {
    /// Several names on the map resemble the written one equally well.
    Names { written: String, names: Vec<String> },
    /// Streets that do not join have the same name.
    Streets(Vec<PossiblePlace>),
}

/// One of several places that a row could mean.
#[derive(Clone, Debug, PartialEq)]
pub struct PossiblePlace {
    pub name: String,
    pub length_m: f64,
    pub middle: LonLat,
    pub way: i64,
}

/// Why a cell is not a usable OSM id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdFlaw {
    Blank,
    /// A spreadsheet has rounded the id.
    Rounded,
    NotAnId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GeometryFlaw {
    IsAnArea,
    LacksACoordinate,
    NestedTooDeeply,
    /// The geometry cannot be parsed. Holds the parser's message.
    Syntax(String),
}

impl Reason {
    pub fn about(self, subject: Subject) -> Self {
        Self::About(subject, Box::new(self))
    }

    /// Returns the reason without any `About` wrappers.
    pub fn core(&self) -> &Self {
        match self {
            Self::About(_, reason) => reason.core(),
            reason => reason,
        }
    }

    pub fn is_a_guess(&self) -> bool {
        matches!(self.core(), Self::GuessedName { .. } | Self::GuessedEnd | Self::GuessedKerb)
    }

    /// Whether the row fits several places.
    pub fn is_ambiguous(&self) -> bool {
        matches!(
            self.core(),
            Self::AmbiguousName(_) | Self::AmbiguousStretch(_) | Self::AmbiguousCorner(_)
        )
    }

    /// Whether two reasons differ in at most an id or a figure, so that a row needs only one of
    /// them.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        match (self.core(), other.core()) {
            (Self::NoWayIn(own), Self::NoWayIn(theirs))
            | (Self::NoWayOut(own), Self::NoWayOut(theirs)) => own.is_like(theirs),
            (
                Self::Closed(Refusal::Closed { tag, .. }),
                Self::Closed(Refusal::Closed { tag: theirs, .. }),
            ) => tag == theirs,
            (Self::TimedClosure { when, .. }, Self::TimedClosure { when: theirs, .. }) => {
                when == theirs
            }
            (Self::LongerThanShift { .. }, Self::LongerThanShift { .. }) => true,
            (own, theirs) => own == theirs,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use strum::VariantNames;

    use super::*;

    /// Other programs rely on the codes, so renaming a variant must fail a test.
    #[test]
    fn the_manual_lists_every_code_and_no_other() {
        let manual = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/reasons.md"));
        let listed = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        let codes = Reason::VARIANTS.iter().copied().filter(|&code| code != "about");
        assert_eq!(listed.collect::<BTreeSet<_>>(), codes.collect());
    }
}
