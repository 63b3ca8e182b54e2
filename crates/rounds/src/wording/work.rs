//! The text of the errors and warnings that arise when rows and a fleet are turned into a problem.

use roundsman_messages::{
    Explanation, Fault, Message, Setting, Spellings, counted, quoted, say_of,
};

use crate::work::{WorkFault, WorkNotice};

const PIN_COLUMN: &str = "the `vehicle` of the table or the edits";

impl Fault for WorkFault {
    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            Self::TipUnreachable { name } => say_of(
                names.subject(Setting::Tip),
                format!(
                    "no legal route on this map leads from the depot to {} and back",
                    name.as_deref().unwrap_or("the work")
                ),
                "Use an extract that holds the roads between them",
            ),
            Self::EndUnreachable => say_of(
                names.subject(Setting::End),
                "no legal route on this map leads there from the depot",
                "Use an extract that holds the roads between them",
            ),
            Self::PinnedToAType { cell } => say_of(
                PIN_COLUMN,
                format!("{} is a type with several vehicles", quoted(cell)),
                "Pin each row to one vehicle, by its number",
            ),
            Self::PinnedBeyondFleet { cell, number, fleet } => say_of(
                PIN_COLUMN,
                format!(
                    "rows are pinned to {} as vehicle {number}, but the fleet has {}",
                    quoted(cell),
                    counted(*fleet, "vehicle")
                ),
                format!(
                    "Allow more vehicles, or name another. {} ignores the table's column",
                    names.with(Setting::Column, "vehicle=")
                ),
            ),
            Self::TooManyLoads { row, loads } => say_of(
                names.subject(Setting::Capacity),
                format!("row {} needs {loads:.0} vehicle loads on one segment", quoted(row)),
                "Give the capacity in the same unit as the demand",
            ),
        }
    }
}

impl Message for WorkNotice {
    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::PinnedToSeveral { cell } => format!(
                "rows that name several vehicles, such as {}, are not pinned.",
                quoted(cell)
            ),
            Self::PinNamesNoType { cell } => format!(
                "{} names no type of the fleet, so it gets the first free number. Pin by number to \
                 choose.",
                quoted(cell)
            ),
        }
    }
}
