//! The planner's tables and layers, read as they are, into typed rows. Nothing here sees the map,
//! beyond asking whether a position lies on it.

mod area;
mod cells;
mod clock;
mod columns;
mod crs;
mod figure;
mod filter;
mod messages;
mod numbers;

mod role;
mod row;
mod table;
mod vocabulary;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use geo::Coord;
use index_vec::IndexVec;

pub use area::read_area;
pub use clock::time_of_day;

pub use columns::find_column;
pub use crs::{Conversion, IsOnMap};
pub use figure::Figure;
pub use filter::Filter;
pub use messages::{TableFault, TableNotice, WantedBy};
pub use numbers::{Decimal, Reading, osm_ids, restored_key};

pub use role::Role;
pub use row::{Place, Row, RowId, Side};
pub use table::{Format, Record, Table};
pub use vocabulary::VOCABULARY;

use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::reason::Reason;
use crate::text::bare;
use cells::RowReader;
use columns::Columns;

pub type Rows = IndexVec<RowId, Row>;

/// Keeps the sum of all loads, in millionths, within an integer.
const MOST_TOTAL_DEMAND: f64 = 1e12;

#[derive(Clone, Default)]
pub struct TableSettings {
    pub format: Format,
    pub columns: BTreeMap<Role, String>,
    pub filters: Vec<Filter>,
    pub crs: Option<String>,
    pub decimal: Option<Decimal>,
}

pub fn read_demands(
    path: &Path,
    settings: &TableSettings,
    is_on_map: IsOnMap,
    listener: &dyn Listener,
) -> Result<Rows> {
    let named =
        settings.columns.values().chain(settings.filters.iter().map(|filter| &filter.column));
    let named: Vec<String> = named.map(|name| bare(name)).filter(|name| !name.is_empty()).collect();
    let is_heading = |cell: &str| VOCABULARY.is_heading(cell) || named.contains(&bare(cell));
    let table = Table::read(path, &settings.format, &is_heading, listener)?;
    if table.records.is_empty() {
        return Err(Error::at(path, TableFault::NoRows));
    }
    let columns = Columns::assign(&table, &settings.columns, listener)?;
    let reader = RowReader::new(&table, &columns, settings.decimal);
    let exclusions = filter::exclusions(&table, &settings.filters, listener)?;
    let mut rows = Rows::new();
    for (record, exclusion) in table.records.iter().zip(exclusions) {
        listener.cancel().check()?;
        let skipped = exclusion.map(|filter| Reason::FilteredOut { filter: filter.to_string() });
        rows.push(reader.read(record, rows.len() + 1, skipped)?);
    }
    if !columns.has(Role::Demand) {
        listener.note(&TableNotice::NoDemandColumn);
    }
    skip_unlabelled_total(&mut rows);
    check_total(path, &rows)?;
    warn_of_doubts(&rows, listener);
    relocate(
        &mut rows,
        path,
        settings.crs.as_deref().or(table.crs.as_deref()),
        is_on_map,
        listener,
    )?;
    Ok(rows)
}

/// A last row that names no place, and whose demand is the sum of the others.
fn skip_unlabelled_total(rows: &mut Rows) {
    let Some((last, others)) = rows.raw.split_last_mut() else { return };
    let sum: f64 = others.iter().filter_map(|row| row.demand).sum();
    let Place { figure, ways, street, .. } = &last.place;
    let has_no_place = figure.is_none() && ways.is_empty() && street.is_none();
    if has_no_place
        && others.len() > 1
        && last.demand.is_some_and(|demand| (demand - sum).abs() <= sum * 1e-4)
    {
        last.skipped.get_or_insert(Reason::TotalsRow);
    }
}

fn check_total(path: &Path, rows: &Rows) -> Result<()> {
    if rows.iter().map(|row| row.demand.unwrap_or(0.0) + row.volume).sum::<f64>()
        > MOST_TOTAL_DEMAND
    {
        return Err(Error::at(path, TableFault::TotalTooLarge { most: MOST_TOTAL_DEMAND }));
    }
    Ok(())
}

fn warn_of_doubts(rows: &Rows, listener: &dyn Listener) {
    let mut seen = HashSet::new();
    let wanted = || rows.iter().filter(|row| row.skipped.is_none());
    let repeated: Vec<String> =
        wanted().filter(|row| !seen.insert(&row.id)).map(|row| row.id.clone()).collect();
    if !repeated.is_empty() {
        listener.warn(&TableNotice::RepeatedIds(repeated));
    }
    let doubted: Vec<&Reason> = wanted().flat_map(|row| &row.notes).collect();
    if let Some(&first) = doubted.first() {
        listener.warn(&TableNotice::DoubtfulRows { count: doubted.len(), first: first.clone() });
    }
}

/// Brings every geometry into longitude and latitude.
fn relocate(
    rows: &mut Rows,
    path: &Path,
    crs: Option<&str>,
    is_on_map: IsOnMap,
    listener: &dyn Listener,
) -> Result<()> {
    let positions: Vec<Coord> =
        rows.iter().filter_map(|row| Some(row.place.figure.as_ref()?.first())).collect();
    if positions.is_empty() {
        return Ok(());
    }
    let conversion = Conversion::new(path, crs, &positions, is_on_map, listener)?;
    for place in rows.iter_mut().map(|row| &mut row.place) {
        for coordinate in place.figure.iter_mut().flat_map(Figure::coordinates_mut) {
            match conversion.apply(*coordinate) {
                Some(position) => *coordinate = Coord { x: position.lon, y: position.lat },
                None => {
                    place.fault = Some(Reason::OffTheGlobe { x: coordinate.x, y: coordinate.y })
                }
            }
        }
        place.figure.take_if(|_| place.fault.is_some());
    }
    Ok(())
}
