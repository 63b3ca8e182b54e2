//! The text of the messages about the days that a table names.

use roundsman_messages::{Explanation, listed, quoted, say};

use crate::days::{Cycle, MOST_WEEKS, Weekdays};
use crate::demand::{DayFlaw, PostedDays};

/// The most cells that the note on a column of days lists.
const MOST_CELLS: usize = 24;

pub fn not_a_day(cell: &str, flaw: DayFlaw) -> Explanation {
    match flaw {
        DayFlaw::Unknown => say(
            format!("{} cannot be read as days", quoted(cell)),
            "Write days such as Mon, Mon/Thu or Mon-Fri, or leave the cell blank for the solver to choose",
        ),
        DayFlaw::Ambiguous => {
            say(format!("{} could mean more than one day", quoted(cell)), "Write the day in full")
        }
    }
}

/// Formats the weekly days and then those of numbered weeks, as in "Mon,Thu 1-sat 3-sat".
pub fn posted_text(days: PostedDays) -> String {
    let numbered = Cycle { weekdays: Weekdays::ALL, weeks: MOST_WEEKS }.names(days.in_some_weeks);
    format!("{} {numbered}", days.every_week).trim().into()
}

pub fn days_read(heading: &str, cells: &[(String, PostedDays)]) -> String {
    let mut cells = cells.to_vec();
    cells.sort_by_key(|(_, days)| days.days(MOST_WEEKS).iter().next());
    let cells = cells.iter().map(|(cell, days)| {
        format!("{} is {}", quoted(cell), posted_text(*days).replace(',', "+"))
    });
    match listed(cells, MOST_CELLS).as_str() {
        "" => format!("The column {} names no days.", quoted(heading)),
        read => format!("Days in {}: {read}.", quoted(heading)),
    }
}
