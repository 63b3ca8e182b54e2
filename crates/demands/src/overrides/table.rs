//! Reads the overrides file: any table or layer with an `action`, and an id or a position.

use roundsman_messages::{Error, Location, Result, bare};
use roundsman_streets::{Tag, metres, tonnes};
use strum::VariantArray;

use super::action::Action;
use super::messages::OverrideFault;
use crate::demand::{
    Drawings, Figure, Format, Record, Table, TableFile, WantedBy, find_column, has_column, osm_ids,
};
use crate::reason::{GeometryFlaw, IdFlaw};

const DIMENSIONS: [&str; 4] = ["weight", "height", "width", "length"];

pub struct OverrideRow {
    pub location: Location,
    pub action: Action,
    /// The OSM ids that the row gives. For a turn they are the from way, an optional via node, and
    /// the to way.
    pub ids: Vec<i64>,
    /// A tag given in place of ids, which selects every way that has it.
    pub tag: Option<Tag>,
    /// The row's geometry, in longitude and latitude.
    pub figure: Option<Figure>,
    /// The limits of a `limit` action, as tags such as `maxweight=7.5`.
    pub limits: Vec<Tag>,
}

/// Reads the rows of the file.
pub fn read(file: TableFile) -> Result<Vec<OverrideRow>> {
    let is_heading = |cell: &str| ["action", "osmid"].contains(&bare(cell).as_str());
    let format = Format { layers: file.settings.format.layers.clone(), ..Format::default() };
    let table = file.read(&format, &is_heading, &|table| has_column(table, "action"))?;
    // A layer whose last feature was deleted may have no columns either, which is no error.
    if table.header.is_empty() {
        return Ok(Vec::new());
    }
    let reader = OverrideReader::new(&table)?;
    let mut rows =
        table.records.iter().map(|record| reader.row(record)).collect::<Result<Vec<_>>>()?;

    let figures = rows.iter_mut().map(|row| &mut row.figure).collect();
    match reader.drawings.convert(figures, file)? {
        Some(at) => Err(Error::at(rows[at].location.clone(), OverrideFault::BadPosition(None))),
        None => Ok(rows),
    }
}

struct OverrideReader<'a> {
    table: &'a Table,
    action: usize,
    id: Option<usize>,
    drawings: Drawings<'a>,
}

impl<'a> OverrideReader<'a> {
    fn new(table: &'a Table) -> Result<Self> {
        let drawings = Drawings::of(table);
        let action = find_column(table, "action", WantedBy::Overrides)?;
        let id = match find_column(table, "osm_id", WantedBy::Overrides) {
            Err(_) if !drawings.columns().is_empty() => None,
            found => Some(found?),
        };
        Ok(Self { table, action, id, drawings })
    }

    fn row(&self, record: &Record) -> Result<OverrideRow> {
        let location = self.table.location(record);
        let in_column =
            |column: usize, fault| Error::at(self.table.cell_location(record, column), fault);
        let action = action_in(&record.cells[self.action].text())
            .map_err(|fault| in_column(self.action, fault))?;
        let id_cell = &self.id.map(|column| record.cells[column].key()).unwrap_or_default();
        let tag = id_cell.split_once('=').map(|(key, value)| Tag::new(key.trim(), value.trim()));
        let in_id_column = |fault| in_column(self.id.unwrap_or(self.action), fault);
        let ids = match action {
            _ if tag.is_some() => Vec::new(),
            Action::NoTurn => self.turn_ids(record, id_cell).map_err(in_id_column)?,
            _ => ids_in(id_cell).map_err(in_id_column)?,
        };
        let in_row = |fault| Error::at(location.clone(), fault);
        let figure = match self.figure(record) {
            // A row with an id needs no geometry, and the unreadable cell may be the user's own
            // note.
            Err(_) if !ids.is_empty() => None,
            figure => figure.map_err(in_row)?,
        };
        if ids.is_empty() && tag.is_none() && figure.is_none() {
            let blank = OverrideFault::BadId { cell: String::new(), flaw: IdFlaw::Blank };
            return Err(in_id_column(blank));
        }
        let limits =
            if action == Action::Limit { self.limits(record).map_err(in_row)? } else { Vec::new() };
        Ok(OverrideRow { location, action, ids, tag, figure, limits })
    }

    /// Returns the record's first cell that is not blank, among the columns with these headers.
    fn cell(&self, record: &Record, headings: &[&str]) -> Option<String> {
        let mut cells = self.table.header.iter().zip(&record.cells);
        let found = cells
            .find(|(heading, cell)| !cell.is_blank() && headings.contains(&bare(heading).as_str()));
        found.map(|(_, cell)| cell.key())
    }

    fn turn_ids(&self, record: &Record, id_cell: &str) -> Result<Vec<i64>, OverrideFault> {
        let via = self.cell(record, &["via", "viaid", "vianode"]);
        let to = self.cell(record, &["to", "toid", "toway", "toosmid"]);
        // In a turn, a space separates ids rather than groups of digits.
        let parts = id_cell.split([' ', ';', '|', '>']).chain(via.as_deref()).chain(to.as_deref());
        Ok(parts.map(ids_in).collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn figure(&self, record: &Record) -> Result<Option<Figure>, OverrideFault> {
        match self.drawings.figure(record) {
            Ok(Some(Figure::Areas(_))) => {
                Err(OverrideFault::BadPosition(Some(GeometryFlaw::IsAnArea)))
            }
            read => read.map_err(OverrideFault::BadPosition),
        }
    }

    /// Reads limits from a column for each dimension, and from a `value` cell such as `weight=7.5;
    /// height=3.2`.
    fn limits(&self, record: &Record) -> Result<Vec<Tag>, OverrideFault> {
        let mut limits = Vec::new();
        for dimension in DIMENSIONS {
            let cell = self.cell(record, &[dimension, &format!("max{dimension}")]);
            limits.extend(cell.map(|cell| limit(dimension, &cell)).transpose()?);
        }
        let value = self.cell(record, &["value", "limit"]).unwrap_or_default();
        for part in value.split(';').filter(|part| !part.trim().is_empty()) {
            let is_weight = tonnes(part).is_some() && metres(part).is_none();
            let (dimension, figure) =
                part.split_once('=').unwrap_or((if is_weight { "weight" } else { "" }, part));
            limits.push(limit(bare(dimension).trim_start_matches("max"), figure.trim())?);
        }
        if limits.is_empty() {
            Err(OverrideFault::BadLimit { cell: String::new() })
        } else {
            Ok(limits)
        }
    }
}

fn limit(dimension: &str, figure: &str) -> Result<Tag, OverrideFault> {
    let measure = if dimension == "weight" { tonnes } else { metres };
    if !DIMENSIONS.contains(&dimension) || measure(figure).is_none() {
        return Err(OverrideFault::BadLimit { cell: figure.into() });
    }
    Ok(Tag::new(&format!("max{dimension}"), figure))
}

fn action_in(cell: &str) -> Result<Action, OverrideFault> {
    let mut known = Action::VARIANTS.iter().copied();
    known
        .find(|&action| bare(action.into()) == bare(cell))
        .ok_or(OverrideFault::UnknownAction { cell: cell.into() })
}

fn ids_in(cell: &str) -> Result<Vec<i64>, OverrideFault> {
    osm_ids(cell).map_err(|flaw| OverrideFault::BadId { cell: cell.into(), flaw })
}
