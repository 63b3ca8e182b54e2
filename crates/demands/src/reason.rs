//! Why a row is not served as it asks, and what was guessed about it.
//!
//! A variant's name in kebab case is its `reason_code`. docs/reasons.md lists them.

use roundsman_base::units::{Hours, Time};
use roundsman_streets::geometry::LonLat;
use roundsman_streets::network::{Hand, Obstacle, Refusal};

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
    /// In the folder of one day, with the row's own days.
    OtherDay {
        days: String,
    },
    /// With the days on which it is posted, if there are any.
    DayNotPlanned {
        posted: String,
    },

    // A cell that names the place cannot be read.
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

    // A part of it is not found.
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

    // It is found, with a guess or a doubt.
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
    /// The row was found by its names, or else by its geometry.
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

    // No vehicle can serve it.
    Closed(Refusal),
    NoWayIn(Obstacle),
    NoWayOut(Obstacle),

    // It does not fit into the plan. `pinned` is the vehicle that must serve it.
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

    /// Another reason, and what it speaks of. It has that reason's code.
    About(Subject, Box<Reason>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Street(String),
    Way(i64),
    PinnedVehicle(usize),
}

/// What a row's geometry may land on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchScope {
    AnyStreet,
    /// The way that the row names.
    OwnWay,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Namesakes {
    /// Several names of the map are like the one that is written.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdFlaw {
    Blank,
    Rounded,
    NotAnId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GeometryFlaw {
    IsAnArea,
    LacksACoordinate,
    NestedTooDeeply,
    /// With what the parser says.
    Syntax(String),
}

impl Reason {
    pub fn about(self, subject: Subject) -> Self {
        Self::About(subject, Box::new(self))
    }

    /// Without its subject.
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

    /// Whether the two differ in no more than an id or a figure, so that a row needs only one.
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

    /// Programs rely on the codes, so renaming a variant must not pass unseen.
    #[test]
    fn the_manual_lists_every_code_and_no_other() {
        let manual = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/reasons.md"));
        let listed = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        let codes = Reason::VARIANTS.iter().copied().filter(|&code| code != "about");
        assert_eq!(listed.collect::<BTreeSet<_>>(), codes.collect());
    }
}
