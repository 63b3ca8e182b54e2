//! The text of the error for a plan that fails its own verification.

use roundsman_messages::{Coded, ErrorKind, Explanation, Fault, REPORT_IT, Spellings, say};

use crate::plan::{FailedCheck, Violation};

impl Coded for FailedCheck {
    fn default_code(&self) -> &'static str {
        "failed-check"
    }
}

impl Fault for FailedCheck {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Internal
    }

    fn explain(&self, _: &Spellings) -> Explanation {
        let who = self.vehicle.map_or("it".into(), |number| format!("vehicle {number}"));
        say(format!("the plan was not written, because {who} {}", deed(self.violation)), REPORT_IT)
    }
}

/// Describes a violation as the predicate of a sentence about a vehicle or the plan.
fn deed(violation: Violation) -> &'static str {
    match violation {
        Violation::StartsAway => "does not start at its depot",
        Violation::EndsAway => "does not end where its day ends",
        Violation::ClosedRoad => "drives where it may not",
        Violation::UnloadsAway => "unloads away from the tip",
        Violation::JumpInBlock => "jumps in mid-block",
        Violation::JumpAtJunction => "jumps between streets",
        Violation::IllegalTurn => "turns where it may not",
        Violation::BannedTurn => "breaks a turn restriction",
        Violation::Overload => "is overloaded",
        Violation::SecondTrip => "goes out again after unloading",
        Violation::HomeLoaded => "comes home loaded",
        Violation::WrongDeparture => "leaves at the wrong time",
        Violation::ClockJump => "has a clock that jumps",
        Violation::MissedBreak => "misses its break",
        Violation::Overtime => "works beyond its shift",
        Violation::UnaskedService => "serves something that nobody asked for",
        Violation::WrongStreet => "serves the wrong street",
        Violation::WrongVehicle => "serves a row that is pinned to another",
        Violation::WrongKerb => "serves the wrong kerb",
        Violation::FarKerb => "serves a kerb from across the street",
        Violation::MissedWindow => "misses a time window",
        Violation::ServedAndUnserved => "serves a pass that it reports as unserved",
        Violation::LostOrRepeatedPass => "loses a pass, or makes one twice",
        Violation::TooManyVehicles => "uses more vehicles than there are",
        Violation::OutOfOrder => "serves rows in another order than the edits ask for",
        Violation::WrongDay => "serves a row on a day that it may not have",
        Violation::MissedVisit => "loses one of a row's visits",
        Violation::BlockOnSeveralDays => "gives one block several days",
        Violation::CrewChangesType => "gives one number to two types of vehicle",
    }
}
