//! Edits: the user's own decisions on the vehicles, days and order of rows. They have a file of
//! their own, so that they survive a new demand table.

mod days;
mod messages;
mod selection;
mod table;

use std::path::PathBuf;

pub use messages::{EditFault, EditNotice};

use crate::demand::{RowId, Rows, TableFile, TableSettings};
use crate::matching::Landings;
use roundsman_messages::{Error, Listener, Location, Result};
use roundsman_streets::Streets;
use selection::Selector;
use table::Edit;

/// Up to this many edits get a note each. More are only counted.
const MOST_REPORTED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::Display, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum EditAction {
    Give,
    First,
    Last,
    Before,
    Lock,
}

/// An edit that puts `rows` first, last, or before the `later` rows, as `action` says.
pub struct OrderEdit {
    pub location: Location,
    pub action: EditAction,
    pub rows: Vec<RowId>,
    pub later: Vec<RowId>,
}

/// The edits that planning must still honour after `apply` has set the rows' vehicles and days.
#[derive(Default)]
pub struct Edits {
    /// The place in the file of each `lock` edit, and the vehicle that it names.
    pub locks: Vec<(Location, String)>,
    pub order: Vec<OrderEdit>,
}

impl Edits {
    /// Reads the edits files, sets the vehicles and days that they give to rows, and returns the
    /// other edits. A later line wins over an earlier one, and a later file over an earlier file.
    pub fn apply(
        paths: &[PathBuf],
        settings: &TableSettings,
        (streets, landings): (&Streets, &Landings),
        rows: &mut Rows,
        listener: &dyn Listener,
    ) -> Result<Self> {
        if paths.is_empty() {
            return Ok(Self::default());
        }
        let (selector, mut lines) = (Selector::new(streets, rows, landings), Vec::new());
        for path in paths {
            let own =
                table::read(TableFile { path, settings, map: &|| streets.extent(), listener })?;
            if own.iter().any(|line| selector.goes_by_row_numbers(&line.rows)) {
                listener.warn(&EditNotice::EditsByRowNumber { path: path.into() });
            }
            if !settings.plans_a_week && own.iter().any(|line| line.days.is_some()) {
                listener.warn(&EditNotice::EditedDaysUnused { path: path.into() });
            }
            lines.extend(own);
        }
        let (mut edits, mut assignments, count) = (Self::default(), Vec::new(), lines.len());
        let mut schedules = Vec::new();
        for Edit { location, action, rows: query, vehicle, days, later } in lines {
            if action == EditAction::Lock {
                edits.locks.extend(vehicle.map(|vehicle| (location, vehicle)));
                continue;
            }
            let select = |query| {
                let (found, lacking) = selector.select(query);
                if found.is_empty() || !lacking.is_empty() {
                    let (location, is_idle) = (location.clone(), found.is_empty());
                    listener.warn(&EditNotice::EditFindsNoRow { location, lacking, is_idle });
                }
                found
            };
            let (found, later) = (select(&query), later.as_ref().map(select).unwrap_or_default());
            if count <= MOST_REPORTED && !found.is_empty() {
                let (location, rows, vehicle) = (location.clone(), found.len(), vehicle.clone());
                listener.note(&EditNotice::EditRead { location, action, rows, vehicle, days });
            }
            assignments
                .extend(vehicle.iter().flat_map(|to| found.iter().map(|&row| (row, to.clone()))));
            if let Some(days) = days {
                for &row in &found {
                    let too_few = || EditFault::EditDropsVisits { row: rows[row].id.clone() };
                    let moved = days::moved(rows[row].schedule, days);
                    schedules
                        .push((row, moved.ok_or_else(|| Error::at(location.clone(), too_few()))?));
                }
            }
            if action != EditAction::Give {
                edits.order.push(OrderEdit { location, action, rows: found, later });
            }
        }
        if count > MOST_REPORTED {
            listener.note(&EditNotice::EditsRead(count));
        }
        assign_vehicles(assignments, rows, listener);
        for (row, schedule) in schedules {
            rows[row].schedule = schedule;
        }
        Ok(edits)
    }
}

fn assign_vehicles(assignments: Vec<(RowId, String)>, rows: &mut Rows, listener: &dyn Listener) {
    let mut overruled = Vec::new();
    for (row, vehicle) in assignments {
        if rows[row].vehicle.replace(vehicle.clone()).is_some_and(|earlier| earlier != vehicle) {
            overruled.push(rows[row].id.clone());
        }
    }
    if !overruled.is_empty() {
        listener.note(&EditNotice::VehiclesOverruled(overruled));
    }
}
