//! Turns the records of a demand table into typed rows.

use std::collections::BTreeMap;

use geo::Coord;
use roundsman_base::{Hours, Time};
use roundsman_messages::{Error, Result};
use roundsman_streets::WayId;

use super::amounts::{AmountColumn, number_and_unit};
use super::columns::Columns;
use super::coordinates::{address_and_position, coordinate};
use super::messages::{TableFault, TableNotice};
use super::numbers::{Decimal, osm_ids};
use super::table::{Cell, Record, Table};
use super::time_columns::{DecimalTimes, place_in_order, time_in};
use super::vocabulary::VOCABULARY;
use super::{Figure, Place, Role, Row, TableFile};
use crate::reason::Reason;

const LOADS: [Role; 2] = [Role::Demand, Role::Volume];

/// Reads records as rows. What depends on a whole column, such as the decimal mark, is settled once
/// when the reader is made.
pub struct RowReader<'a> {
    table: &'a Table,
    columns: &'a Columns<'a>,
    decimal: Option<Decimal>,
    amounts: BTreeMap<Role, AmountColumn>,
    times: Option<DecimalTimes>,
    /// Whether the geometry column holds addresses followed by a position in brackets. If so, a
    /// cell in it that is no geometry is read as an address.
    has_addressed_points: bool,
}

impl<'a> RowReader<'a> {
    pub fn new(columns: &'a Columns, file: TableFile) -> Result<Self> {
        let (table, listener) = (columns.table, file.listener);
        let cells = |roles: &'static [Role]| {
            roles
                .iter()
                .filter_map(|&role| columns.get(role))
                .flat_map(|column| table.values(column))
        };
        let mut shown = Decimal::shown_by(cells(&LOADS).map(|cell| number_and_unit(cell).0));
        if shown.is_empty() {
            shown = Decimal::shown_by(cells(&[Role::Lon, Role::Lat]).map(Cell::reading));
        }
        let decimal = file.settings.decimal.or(match shown[..] {
            [] => table.decimal,
            [only] => Some(only),
            _ => None,
        });
        let mut amounts = BTreeMap::new();
        for (role, column) in LOADS.into_iter().filter_map(|role| Some((role, columns.get(role)?)))
        {
            amounts.insert(role, AmountColumn::new(table, column, decimal, listener)?);
            if table.merged_columns.contains(&column) {
                listener.warn(&TableNotice::LoadsMerged { heading: table.header[column].clone() });
            }
        }
        let time_column =
            columns.get(Role::Earliest).or(columns.get(Role::Latest)).unwrap_or_default();
        let times = DecimalTimes::shown_by(cells(&[Role::Earliest, Role::Latest]));
        let times = times.map_err(|fault| Error::at(table.column_location(time_column), fault))?;
        times.inspect(|&style| listener.note(&TableNotice::DecimalTimesRead(style)));
        let has_addressed_points =
            cells(&[Role::Geometry]).any(|cell| addressed_point(&cell.text()).is_some());
        Ok(Self { table, columns, decimal, amounts, times, has_addressed_points })
    }

    /// Reads one record. `number` counts the data rows from 1, and is the id of a row that has
    /// none. `skipped` is the reason, if a filter has left the row out.
    pub fn read(&self, record: &Record, number: usize, skipped: Option<Reason>) -> Result<Row> {
        let key = |role| self.cell(record, role).map(Cell::key);
        let id = key(Role::Id).unwrap_or_else(|| number.to_string());
        let mut row = Row { id, skipped: self.layout_row(record).or(skipped), ..Row::default() };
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
        row.hours = self.hours(record)?;
        (row.vehicle, row.current_route) = (key(Role::Vehicle), key(Role::CurrentRoute));
        row.crew_note = key(Role::Note);
        row.current_order = self.cell(record, Role::CurrentOrder).and_then(place_in_order);
        if let Some(cell) = key(Role::Side) {
            row.side = VOCABULARY.side(&cell);
            row.notes.extend(row.side.is_none().then_some(Reason::UnknownSide { cell }));
        }
        Ok(row)
    }

    fn cell<'r>(&self, record: &'r Record, role: Role) -> Option<&'r Cell> {
        Some(&record.cells[self.columns.get(role)?]).filter(|cell| !cell.is_blank())
    }

    /// Recognises a repeated header or a row of totals, and returns the reason to skip it.
    fn layout_row(&self, record: &Record) -> Option<Reason> {
        // A row of totals may hold sums under the coordinates and way ids too, so only the columns
        // of text can show that it names no place.
        let mut names = [Role::Street, Role::Address, Role::Geometry]
            .into_iter()
            .filter_map(|role| self.cell(record, role));
        let label = record.cells.iter().find(|cell| !cell.is_empty());
        let is_total = |cell: &Cell| VOCABULARY.is_total(&cell.text());
        if record.cells.iter().map(Cell::text).eq(self.table.header.iter().map(String::as_str)) {
            Some(Reason::RepeatedHeader)
        } else {
            (label.is_some_and(is_total) && names.all(is_total)).then_some(Reason::TotalsRow)
        }
    }

    fn amount(&self, record: &Record, role: Role) -> Result<Option<f64>> {
        self.columns.parse(record, role, &|cell| self.amounts[&role].read(cell))
    }

    /// Reads the cells that say where the work is. The error is why the row cannot be matched.
    fn place(&self, record: &Record) -> Result<Place, Reason> {
        let text = |role| self.cell(record, role).map(Cell::key);
        let ways = |cell: String| osm_ids(&cell).map_err(|flaw| Reason::BadWayId { cell, flaw });
        let ways = text(Role::OsmWay).map(ways).transpose()?.unwrap_or_default();
        let (mut drawn, mut address) = (None, text(Role::Address));
        match text(Role::Geometry) {
            Some(cell) if self.has_addressed_points && !Figure::is_likely(&cell) => {
                address = Some(cell)
            }
            Some(cell) => drawn = Figure::parse(&cell).map_err(Reason::BadGeometry)?,
            None => {}
        }
        if let Some((words, position)) = address.as_deref().and_then(addressed_point) {
            drawn.get_or_insert(Figure::Points(vec![position]));
            address = Some(words.into());
        }
        Ok(Place {
            figure: if drawn.is_some() { drawn } else { self.point(record)? },
            ways: ways.into_iter().map(WayId).collect(),
            street: text(Role::Street),
            address,
            house_number: text(Role::HouseNumber),
            cross_street: text(Role::CrossStreet),
            from: text(Role::From),
            to: text(Role::To),
            limits: text(Role::Limits),
            ..Place::default()
        })
    }

    fn point(&self, record: &Record) -> Result<Option<Figure>, Reason> {
        let coordinate = |cell: &Cell| {
            coordinate(cell, self.decimal).ok_or_else(|| Reason::BadCoordinate { cell: cell.key() })
        };
        match [Role::Lon, Role::Lat].map(|role| self.cell(record, role)) {
            [Some(x), Some(y)] => {
                Ok(Some(Figure::Points(vec![Coord { x: coordinate(x)?, y: coordinate(y)? }])))
            }
            [None, None] => Ok(None),
            _ => Err(Reason::BlankCoordinate),
        }
    }

    fn hours(&self, record: &Record) -> Result<Option<Hours>> {
        let time = |role| {
            self.columns.parse(record, role, &|cell| {
                time_in(cell, self.times).ok_or_else(|| TableFault::NotATime { cell: cell.key() })
            })
        };
        let (earliest, latest) = (time(Role::Earliest)?, time(Role::Latest)?);
        let of_day = |time: Option<Time>| time.map(|time| Time(time.0 % Time::DAY.0));
        // A window that opens and closes at the same time of day is the whole day, so no limit.
        Ok((of_day(earliest) != of_day(latest))
            .then_some(Hours { earliest: of_day(earliest), latest }))
    }
}

/// Splits a cell such as `12 Oak St (60.1, 24.9)` into its address and its position.
fn addressed_point(text: &str) -> Option<(&str, Coord)> {
    address_and_position(text).filter(|(address, _)| !address.is_empty() && !Figure::is_wkt(text))
}
