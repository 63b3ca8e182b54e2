//! Reads the edits file: any table or layer with an `action`, `vehicle`, `before` or `day` column.

use std::collections::BTreeSet;

use roundsman_messages::{Error, Location, Result, bare};
use strum::VariantArray;

use super::selection::RowQuery;
use super::{EditAction, EditFault, EditNotice};
use crate::demand::{
    Drawings, Format, PostedDays, Record, Role, Table, TableFault, TableFile, VOCABULARY, read_days,
};

/// The accepted headers of the action column. In each of these lists the headers are in lower case
/// without spaces, and the first that is present wins.
const ACTION_HEADINGS: [&str; 2] = ["action", "edit"];
const ID_HEADINGS: [&str; 5] = ["rowid", "id", "ids", "rows", "row"];
const LATER_HEADINGS: [&str; 3] = ["before", "beforeid", "beforerow"];
/// The synonyms of the action `give`.
const GIVING: [&str; 4] = ["move", "assign", "pin", "giveto"];

/// One line of the edits file.
pub struct Edit {
    pub location: Location,
    pub action: EditAction,
    pub rows: RowQuery,
    pub vehicle: Option<String>,
    pub days: Option<PostedDays>,
    /// For `before`, the rows that must come after `rows`.
    pub later: Option<RowQuery>,
}

pub fn read(file: TableFile) -> Result<Vec<Edit>> {
    let TableFile { path, settings, listener, .. } = file;
    let is_heading =
        |cell: &str| ACTION_HEADINGS.contains(&bare(cell).as_str()) || VOCABULARY.is_heading(cell);
    let format = Format { layers: settings.format.layers.clone(), ..Format::default() };
    let suits = |table: &Table| EditReader::new(table).says_what_to_do();
    let table = file.read(&format, &is_heading, &suits)?;
    let reader = EditReader::new(&table);
    if !reader.says_what_to_do() && !table.records.is_empty() {
        return Err(Error::at(path, EditFault::NotAnEditsFile { headings: table.header.clone() }));
    }
    let headings = reader.unused_headings();
    if !headings.is_empty() {
        listener.note(&EditNotice::EditColumnsUnused { path: path.into(), headings });
    }
    let mut edits: Vec<Edit> =
        table.records.iter().map(|record| reader.edit(record)).collect::<Result<_>>()?;
    let figures = edits.iter_mut().map(|edit| &mut edit.rows.figure).collect();
    match reader.drawings.convert(figures, file)? {
        Some(at) => Err(Error::at(edits[at].location.clone(), EditFault::BadEditPosition(None))),
        None => Ok(edits),
    }
}

/// A table of edits, with the index of each known column that it has.
struct EditReader<'a> {
    table: &'a Table,
    drawings: Drawings<'a>,
    action: Option<usize>,
    id: Option<usize>,
    street: Option<usize>,
    vehicle: Option<usize>,
    later: Option<usize>,
    day: Option<usize>,
}

impl<'a> EditReader<'a> {
    fn new(table: &'a Table) -> Self {
        let headed = |known: &[&str]| {
            known.iter().find_map(|&name| table.header.iter().position(|own| bare(own) == name))
        };
        // Vague headers do not count: the `name` of a polygon is not a street.
        let for_role = |role| {
            let plays = |heading: &String| {
                VOCABULARY.rank(role, heading).is_some() && !VOCABULARY.is_loose(heading)
            };
            table.header.iter().position(plays)
        };
        Self {
            table,
            drawings: Drawings::of(table),
            action: headed(&ACTION_HEADINGS),
            id: headed(&ID_HEADINGS),
            street: for_role(Role::Street),
            vehicle: for_role(Role::Vehicle),
            later: headed(&LATER_HEADINGS),
            day: for_role(Role::Day),
        }
    }

    fn says_what_to_do(&self) -> bool {
        self.action.or(self.vehicle).or(self.later).or(self.day).is_some()
    }

    /// Parses one day cell. The rest of the column is passed along, because days are interpreted
    /// for a column as a whole, as in the demand table.
    fn days(&self, cell: String) -> Result<PostedDays, TableFault> {
        let others = self.day.into_iter().flat_map(|column| self.table.values(column));
        let others: BTreeSet<String> = others.map(|other| other.key()).collect();
        let cells: Vec<&str> = [&cell].into_iter().chain(&others).map(String::as_str).collect();
        read_days(&cells)[0].map_err(|flaw| TableFault::NotADay { cell, flaw })
    }

    fn unused_headings(&self) -> Vec<String> {
        let own = [self.action, self.id, self.street, self.vehicle, self.later, self.day];
        let mut used = self.drawings.columns();
        used.extend(own.iter().flatten());
        let is_unused =
            |column: &usize| !used.contains(column) && self.table.values(*column).next().is_some();
        let unused = (0..self.table.header.len()).filter(is_unused);
        unused.map(|column| self.table.header[column].clone()).collect()
    }

    fn edit(&self, record: &Record) -> Result<Edit> {
        let location = self.table.location(record);
        let refuse = |fault| Error::at(location.clone(), fault);
        let cell = |column: Option<usize>| {
            Some(&record.cells[column?]).filter(|cell| !cell.is_blank()).map(|cell| cell.key())
        };
        let (vehicle, later) = (cell(self.vehicle), cell(self.later));
        let days = cell(self.day).map(|cell| self.days(cell)).transpose();
        let days = days.map_err(|fault| Error::at(location.clone(), fault))?;
        let action = match cell(self.action) {
            Some(cell) => {
                action_in(&cell).ok_or_else(|| refuse(EditFault::UnknownEdit { cell }))?
            }
            None if later.is_some() => EditAction::Before,
            None => EditAction::Give,
        };
        let figure = self.drawings.figure(record).map_err(EditFault::BadEditPosition);
        let rows = RowQuery {
            ids: cell(self.id),
            street: cell(self.street),
            figure: figure.map_err(refuse)?,
        };
        let names_rows = rows.ids.is_some() || rows.street.is_some() || rows.figure.is_some();
        let fault = match action {
            EditAction::Give if vehicle.is_none() && days.is_none() => {
                Some(EditFault::EditNeedsAVehicle(action))
            }
            EditAction::Lock if vehicle.is_none() => Some(EditFault::EditNeedsAVehicle(action)),
            EditAction::Lock => rows.street.is_some().then_some(EditFault::LockNamesRows),
            _ if !names_rows => Some(EditFault::EditNamesNoRows),
            _ if (action == EditAction::Before) != later.is_some() => {
                Some(EditFault::EditNeedsALaterRow)
            }
            _ => None,
        };
        if let Some(fault) = fault {
            return Err(refuse(fault));
        }
        let later = later.map(|cell| RowQuery { ids: Some(cell), street: None, figure: None });
        Ok(Edit { location, action, rows, vehicle, days, later })
    }
}

fn action_in(cell: &str) -> Option<EditAction> {
    let word = bare(cell);
    let known = EditAction::VARIANTS.iter().copied().find(|&action| <&str>::from(action) == word);
    known.or(GIVING.contains(&word.as_str()).then_some(EditAction::Give))
}
