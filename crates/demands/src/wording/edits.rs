//! The text of the errors and notices about the edits file.

use roundsman_messages::{
    Explanation, Fault, Message, Setting, Spellings, counted, listed, quoted, quoted_list, say,
};
use strum::VariantArray;

use super::days::posted_text;
use crate::edits::{EditAction, EditFault, EditNotice};

const MOST_NAMES: usize = 10;
const DRAW_IT: &str = "Draw a point, a line or a polygon over the rows";

impl Fault for EditFault {
    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::NotAnEditsFile { headings } => say(
                format!(
                    "it has no column `action`, `vehicle` or `day`, only {}",
                    quoted_list(headings, MOST_NAMES)
                ),
                "Add a `vehicle` column with the vehicle that each line's rows go to",
            ),
            Self::UnknownEdit { cell } => say(
                format!("{} is not an edit", quoted(cell)),
                format!("Write one of {}", listed(EditAction::VARIANTS, usize::MAX)),
            ),
            Self::EditNamesNoRows => {
                say("the edit names no rows", "Give an `id`, a `street` or a geometry")
            }
            Self::EditNeedsAVehicle(action) => say(
                format!("`{action}` needs a vehicle"),
                "Write its number or its name in a column `vehicle`",
            ),
            Self::EditNeedsALaterRow => say(
                "the action `before` and the column `before` go together",
                "Write `before` as the action, and the later row's id or street in that column",
            ),
            Self::EditDropsVisits { row } => say(
                format!("row {} is served on more days than this edit names", quoted(row)),
                "Name all of its new days, as in Tue,Fri, or leave that row out",
            ),
            Self::LockNamesRows => say(
                "`lock` is for a whole vehicle, and this line names a street",
                "Use `give` to keep a street on its vehicle",
            ),
            Self::BadEditPosition(Some(flaw)) => say(flaw, DRAW_IT),
            Self::BadEditPosition(None) => {
                say("its coordinates are no place on the globe", DRAW_IT)
            }
            Self::EditsContradict => say(
                "no order can keep both this edit and the others",
                "Remove one of the edits that name these rows",
            ),
            Self::OrderAcrossVehicles([one, other]) => say(
                format!(
                    "`before` puts the rows on one vehicle, but they are given to {one} and {other}"
                ),
                "Give them to the same one",
            ),
        }
    }
}

impl Message for EditNotice {
    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::EditedDaysUnused { path } => format!(
                "the days in {} are not used without {}.",
                path.display(),
                names.name(Setting::Days)
            ),
            Self::EditRead { location, action, rows, vehicle, days } => {
                let order = match action {
                    EditAction::First => " first",
                    EditAction::Last => " last",
                    EditAction::Before => " before the others that it names",
                    EditAction::Give | EditAction::Lock => "",
                };
                let by = vehicle.as_ref().map(|name| format!(" by vehicle {name}"));
                let rows = counted(*rows, "row");
                let on = days.map(|days| format!(" on {}", posted_text(days))).unwrap_or_default();
                format!("{location}: {rows} to be served{order}{}{on}.", by.unwrap_or_default())
            }
            Self::EditsRead(count) => format!("Read {}.", counted(*count, "edit")),
            Self::EditColumnsUnused { path, headings } => {
                format!("{}: not used: {}.", path.display(), quoted_list(headings, 2 * MOST_NAMES))
            }
            Self::EditFindsNoRow { location, lacking, is_idle } => {
                let problem = match lacking[..] {
                    [] => "no row of the work lies here".into(),
                    _ => format!(
                        "no row of the work has the id or the street {}",
                        quoted_list(lacking, MOST_NAMES)
                    ),
                };
                let outcome = if *is_idle { ", so this edit does nothing" } else { "" };
                format!("{location}: {problem}{outcome}.")
            }
            Self::EditsByRowNumber { path } => format!(
                "{} names rows by their numbers, since the demand table has no ids. Those change \
                 when the table is sorted, so name streets or draw the rows instead.",
                path.display()
            ),
            Self::VehiclesOverruled(ids) => format!(
                "An edit overrules the table, or an earlier edit, on the vehicle of {}: {}.",
                counted(ids.len(), "row"),
                listed(ids, MOST_NAMES)
            ),
            Self::OrderWithinOnePass { location } => format!(
                "{location}: some of these rows are served in one pass along one street, and are \
                 not ordered among themselves."
            ),
        }
    }
}
