//! The errors and notices about edits.

use std::path::PathBuf;

use roundsman_messages::Location;

use super::EditAction;
use crate::demand::PostedDays;
use crate::reason::GeometryFlaw;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum EditFault {
    NotAnEditsFile {
        headings: Vec<String>,
    },
    UnknownEdit {
        cell: String,
    },
    EditNamesNoRows,
    EditNeedsAVehicle(EditAction),
    EditNeedsALaterRow,
    LockNamesRows,
    /// An edit names too few days for the row with this id.
    EditDropsVisits {
        row: String,
    },
    /// The geometry is unusable. `None` means that its coordinates are not on the globe.
    BadEditPosition(Option<GeometryFlaw>),
    EditsContradict,
    /// A `before` edit orders rows that are given to these two different vehicles.
    OrderAcrossVehicles([usize; 2]),
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum EditNotice {
    EditRead {
        location: Location,
        action: EditAction,
        rows: usize,
        vehicle: Option<String>,
        days: Option<PostedDays>,
    },
    EditedDaysUnused {
        path: PathBuf,
    },
    EditsRead(usize),
    EditColumnsUnused {
        path: PathBuf,
        headings: Vec<String>,
    },
    /// `lacking` lists the ids and streets of an edit that match no row. `is_idle` says whether the
    /// edit selects no row at all.
    EditFindsNoRow {
        location: Location,
        lacking: Vec<String>,
        is_idle: bool,
    },
    EditsByRowNumber {
        path: PathBuf,
    },
    /// Holds the ids of rows for which an edit replaced the vehicle from the table or an earlier
    /// edit.
    VehiclesOverruled(Vec<String>),
    OrderWithinOnePass {
        location: Location,
    },
}
