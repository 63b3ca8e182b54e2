//! What can be wrong with an edit, and what is said about one.

use std::path::PathBuf;

use roundsman_messages::location::Location;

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
    /// With its id.
    EditDropsVisits {
        row: String,
    },
    /// Without a flaw, the coordinates are no place on the globe.
    BadEditPosition(Option<GeometryFlaw>),
    EditsContradict,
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
    /// `lacking` are the ids and the streets that name no row.
    EditFindsNoRow {
        location: Location,
        lacking: Vec<String>,
        is_idle: bool,
    },
    EditsByRowNumber {
        path: PathBuf,
    },
    /// The ids of rows that had another vehicle, in the table or in an earlier line.
    VehiclesOverruled(Vec<String>),
    OrderWithinOnePass {
        location: Location,
    },
}
