//! Turns a table's records into rows, cell by cell.

use geo::Coord;

use super::clock::time_of_day;
use super::columns::Columns;
use super::messages::TableFault;
use super::numbers::{Decimal, Reading, osm_ids, restored_key};
use super::table::{Record, Table};
use super::vocabulary::VOCABULARY;
use super::{Figure, Place, Role, Row};
use crate::error::{Error, Result};
use crate::osm::WayId;
use crate::reason::Reason;
use crate::units::{Hours, Time};

/// Loads are held in millionths, and a table's sum must still fit.
const MOST_DEMAND: f64 = 1e9;
const LEAST_DEMAND: f64 = 1e-6;
/// What databases export for an empty cell.
const BLANKS: [&str; 4] = ["NULL", "null", "<Null>", "\\N"];

pub struct RowReader<'a> {
    table: &'a Table,
    columns: &'a Columns,
    decimal: Option<Decimal>,
}

impl<'a> RowReader<'a> {
    pub fn new(table: &'a Table, columns: &'a Columns, stated: Option<Decimal>) -> Self {
        let shown_by = |roles: &[Role]| {
            let columns = roles.iter().filter_map(|&role| columns.get(role));
            Decimal::shown_by(columns.flat_map(|column| table.values(column)))
        };
        let shown = || {
            shown_by(&[Role::Demand, Role::Volume]).or_else(|| shown_by(&[Role::Lon, Role::Lat]))
        };
        Self { table, columns, decimal: stated.or_else(shown).or(table.decimal) }
    }

    /// `number` counts the data rows from 1.
    pub fn read(&self, record: &Record, number: usize, skipped: Option<Reason>) -> Result<Row> {
        let key = |role| self.cell(record, role).map(|cell| restored_key(cell).to_string());
        let id = key(Role::Id).unwrap_or_else(|| number.to_string());
        let mut row = Row { id, skipped: self.furniture(record).or(skipped), ..Row::default() };
        if row.skipped.is_some() {
            return Ok(row);
        }
        row.volume = self.amount(record, Role::Volume)?.unwrap_or(0.0);
        if self.columns.has(Role::Demand) {
            let demand = self.amount(record, Role::Demand)?;
            row.demand = Some(demand.unwrap_or(0.0));
            if row.demand == Some(0.0) && row.volume == 0.0 {
                row.skipped =
                    Some(if demand.is_some() { Reason::ZeroDemand } else { Reason::BlankDemand });
                return Ok(row);
            }
        }
        row.place = self
            .place(record)
            .unwrap_or_else(|fault| Place { fault: Some(fault), ..Place::default() });
        if let Place {
            figure: None, street: Some(_), from: None, to: None, limits: None, ways, ..
        } = &row.place
            && ways.is_empty()
            && self.columns.has_points()
        {
            row.notes.push(Reason::NoCoordinates);
        }
        row.hours = self.hours(record)?;
        (row.vehicle, row.current_route) = (key(Role::Vehicle), key(Role::CurrentRoute));
        if let Some(cell) = self.cell(record, Role::Side) {
            row.side = VOCABULARY.side(cell);
            if row.side.is_none() {
                row.notes.push(Reason::UnknownSide { cell: cell.into() });
            }
        }
        Ok(row)
    }

    pub fn cell<'r>(&self, record: &'r Record, role: Role) -> Option<&'r str> {
        let cell = record.cells[self.columns.get(role)?].as_str();
        (!cell.is_empty() && !BLANKS.contains(&cell)).then_some(cell)
    }

    /// Why this record is part of the table's layout, and not data.
    fn furniture(&self, record: &Record) -> Option<Reason> {
        // A spreadsheet's sums run across every column of figures, coordinates and way ids too.
        let mut names =
            [Role::Street, Role::Geometry].into_iter().filter_map(|role| self.cell(record, role));
        let label = record.cells.iter().find(|cell| !cell.is_empty());
        let is_total = label.is_some_and(|cell| VOCABULARY.is_total(cell))
            && names.all(|cell| VOCABULARY.is_total(cell));
        if record.cells == self.table.header {
            Some(Reason::RepeatedHeader)
        } else if is_total {
            Some(Reason::TotalsRow)
        } else {
            None
        }
    }

    fn amount(&self, record: &Record, role: Role) -> Result<Option<f64>> {
        let (Some(cell), Some(column)) = (self.cell(record, role), self.columns.get(role)) else {
            return Ok(None);
        };
        let (reading, cell) = (Reading::of(cell), cell.to_string());
        let fault = match (reading, reading.value(self.decimal)) {
            (Reading::Either { by_point, by_comma }, None) => {
                TableFault::AmbiguousNumber { cell, by_point, by_comma }
            }
            (_, None) => TableFault::NotANumber { cell },
            (_, Some(value)) if value < 0.0 => TableFault::NegativeAmount { cell },
            (_, Some(value)) if value > MOST_DEMAND => {
                TableFault::AmountTooLarge { cell, most: MOST_DEMAND }
            }
            (_, Some(value)) if value > 0.0 => return Ok(Some(value.max(LEAST_DEMAND))),
            (_, Some(_)) => return Ok(Some(0.0)),
        };
        Err(Error::at(self.table.cell_location(record, column), fault))
    }

    /// The error is the reason why the row cannot be matched.
    fn place(&self, record: &Record) -> Result<Place, Reason> {
        let text = |role| self.cell(record, role).map(String::from);
        let ways =
            |cell: &str| osm_ids(cell).map_err(|flaw| Reason::BadWayId { cell: cell.into(), flaw });
        let ways = self.cell(record, Role::OsmWay).map(ways).transpose()?.unwrap_or_default();
        let drawn = self.cell(record, Role::Geometry).map(Figure::parse).transpose();
        let drawn = drawn.map_err(Reason::BadGeometry)?.flatten();
        Ok(Place {
            figure: if drawn.is_some() { drawn } else { self.point(record)? },
            ways: ways.into_iter().map(WayId).collect(),
            street: text(Role::Street),
            from: text(Role::From),
            to: text(Role::To),
            limits: text(Role::Limits),
            fault: None,
        })
    }

    fn point(&self, record: &Record) -> Result<Option<Figure>, Reason> {
        let coordinate = |cell: &str| {
            let value = Reading::of(cell).coordinate(self.decimal);
            value.ok_or_else(|| Reason::BadCoordinate { cell: cell.into() })
        };
        let (x, y) = match [Role::Lon, Role::Lat].map(|role| self.cell(record, role)) {
            [Some(x), Some(y)] => (x, y),
            [None, None] => return Ok(None),
            _ if !self.columns.has_points() => return Ok(None),
            _ => return Err(Reason::BlankCoordinate),
        };
        Ok(Some(Figure::Points(vec![Coord { x: coordinate(x)?, y: coordinate(y)? }])))
    }

    fn hours(&self, record: &Record) -> Result<Option<Hours>> {
        let time = |role| -> Result<Option<Time>> {
            let (Some(cell), Some(column)) = (self.cell(record, role), self.columns.get(role))
            else {
                return Ok(None);
            };
            let location = || self.table.cell_location(record, column);
            let not_a_time = || Error::at(location(), TableFault::NotATime { cell: cell.into() });
            time_of_day(cell).map(Some).ok_or_else(not_a_time)
        };
        let (earliest, latest) = (time(Role::Earliest)?, time(Role::Latest)?);
        let of_day = |time: Option<Time>| time.map(|time| Time(time.0 % Time::DAY.0));
        // From midnight to midnight, or from any hour to the same, is the whole day.
        Ok((of_day(earliest) != of_day(latest))
            .then_some(Hours { earliest: of_day(earliest), latest }))
    }
}
