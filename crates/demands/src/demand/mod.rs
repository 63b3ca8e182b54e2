//! Reads a demand table or layer, in any supported format, into typed rows. Of the map, this module
//! knows only the extent.

mod amounts;
mod area;
mod cells;
mod clock;
mod columns;
mod coordinates;
mod crs;
mod day_language;
mod day_words;
mod drawings;
mod figure;
mod filter;
mod guessing;
mod messages;
mod numbers;
mod role;
mod row;
mod schedule;
mod table;
mod time_columns;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;
use std::sync::Arc;

use geo::Coord;
use index_vec::IndexVec;

pub use area::{Area, read_area};
pub use clock::time_of_day;
pub use columns::{find_column, has_column};
pub use coordinates::coordinate;
pub use crs::CrsSource;
pub use day_words::{DayFlaw, PostedDays, read_days};
pub use drawings::Drawings;
pub use figure::Figure;
pub use filter::Filter;
pub use messages::{TableFault, TableNotice, WantedBy};
pub use numbers::{Decimal, osm_ids};
pub use role::Role;
pub use row::{Place, Row, RowId, Side};
use schedule::ScheduleReader;
pub use schedule::{Frequency, RowSchedule};
pub use table::{Cell, Converter, Format, Record, Table};
pub use time_columns::DecimalTimes;
pub use vocabulary::VOCABULARY;

use crate::reason::Reason;
use cells::RowReader;
use columns::Columns;
use roundsman_messages::{Error, Listener, Result, bare};
use roundsman_streets::Extent;
use table::{IsHeading, Suits, TableRequest};

pub type Rows = IndexVec<RowId, Row>;

/// The largest total of all loads. In millionths, it still fits a 64-bit integer.
const MOST_TOTAL_DEMAND: f64 = 1e12;

pub struct Demands {
    pub rows: Rows,
    /// The heading of the column that plays each role.
    pub roles: Vec<(Role, String)>,
}

/// The settings that say how to read a table.
#[derive(Clone, Default)]
pub struct TableSettings {
    pub format: Format,
    /// The heading that the user gives for each role. An empty one turns the guess off.
    pub columns: BTreeMap<Role, String>,
    pub filters: Vec<Filter>,
    pub crs: Option<String>,
    pub decimal: Option<Decimal>,
    /// Whether several days are planned together, so that the columns of days are used.
    pub plans_a_week: bool,
}

impl TableSettings {
    /// Whether a column with this role has any effect on the job.
    fn uses(&self, role: Role) -> bool {
        self.plans_a_week || !role.is_for_weeks()
    }
}

/// A file that holds a table, with everything that is needed to read it.
#[derive(Clone, Copy)]
pub struct TableFile<'a> {
    pub path: &'a Path,
    pub settings: &'a TableSettings,
    /// Returns the map's extent. It is called only if the table holds coordinates.
    pub map: &'a dyn Fn() -> Extent,
    pub listener: &'a dyn Listener,
}

impl TableFile<'_> {
    pub fn read(self, format: &Format, is_heading: IsHeading, suits: Suits) -> Result<Table> {
        Table::read(self.path, TableRequest { format, is_heading, suits, listener: self.listener })
    }
}

/// Reads the demand table. A filter in `applied_elsewhere` has been applied to another file, so
/// this table need not have its column.
pub fn read_demands(file: TableFile, applied_elsewhere: &[Filter]) -> Result<Demands> {
    let TableFile { path, settings, listener, .. } = file;
    let named =
        settings.columns.values().chain(settings.filters.iter().map(|filter| &filter.column));
    let named: Vec<String> = named.map(|name| bare(name)).filter(|name| !name.is_empty()).collect();
    let is_heading = |cell: &str| VOCABULARY.is_heading(cell) || named.contains(&bare(cell));
    let suits = |table: &Table| {
        !area::has_polygons(table)
            && !has_column(table, "action")
            && table.header.iter().any(|heading| is_heading(heading))
    };
    let mut table = file.read(&settings.format, &is_heading, &suits)?;
    if table.records.is_empty() {
        return Err(Error::at(path, TableFault::NoRows));
    }
    let columns = Columns::assign(&table, file)?;
    columns.report_unused(file);
    let reader = RowReader::new(&columns, file)?;
    let filters = settings
        .filters
        .iter()
        .filter(|filter| has_column(&table, &filter.column) || !applied_elsewhere.contains(filter));
    let mut rows = Rows::new();
    for (record, exclusion) in
        table.records.iter().zip(filter::exclusions(&table, filters, listener)?)
    {
        listener.cancel().check()?;
        let skipped = exclusion.map(|filter| Reason::FilteredOut { filter: filter.to_string() });
        rows.push(reader.read(record, rows.len() + 1, skipped)?);
    }
    ScheduleReader::new(&columns).fill_in(&mut rows, file)?;
    if !columns.has(Role::Demand) {
        listener.note(&TableNotice::NoDemandColumn);
    }
    let roles = columns.headings().collect();
    keep_cells(&mut rows, &mut table);
    skip_unlabelled_total(&mut rows);
    check_total(path, &rows)?;
    doubt_whole_streets(&mut rows);
    warn_of_doubts(&rows, listener);
    let figures = rows.iter_mut().map(|row| &mut row.place.figure).collect();
    for (index, Coord { x, y }) in crs::convert(file, table.crs.as_ref(), figures)? {
        rows.raw[index].place.fault = Some(Reason::OffTheGlobe { x, y });
    }
    Ok(Demands { rows, roles })
}

/// Returns the headings of the rows' table. Rows that were skipped on reading do not hold them.
pub fn headings_of(rows: &Rows) -> &[String] {
    rows.iter().map(|row| &*row.headings).find(|own| !own.is_empty()).unwrap_or_default()
}

/// Moves each record's cells into its row, unless that is skipped, so that the results can show
/// them.
fn keep_cells(rows: &mut Rows, table: &mut Table) {
    let headings: Arc<[String]> = table.header.as_slice().into();
    for (row, record) in rows.iter_mut().zip(std::mem::take(&mut table.records)) {
        if row.skipped.is_none() {
            (row.headings, row.cells) = (Arc::clone(&headings), record.cells);
        }
    }
}

/// Skips the last row as a total if it names no place and its demand is the sum of the others.
fn skip_unlabelled_total(rows: &mut Rows) {
    let Some((last, others)) = rows.raw.split_last_mut() else { return };
    let sum: f64 = others.iter().filter_map(|row| row.demand).sum();
    let Place { figure, ways, street, address, .. } = &last.place;
    let has_no_place = figure.is_none() && ways.is_empty() && street.is_none() && address.is_none();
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

/// Flags rows that give only a street in a table that also has points, houses or corners: such a
/// row may just lack a cell. If spots are the majority, the row gets `lacks_spot`, and is not taken
/// for a whole street. Otherwise it only gets a note.
fn doubt_whole_streets(rows: &mut Rows) {
    let wanted = || rows.iter().filter(|row| row.skipped.is_none()).map(|row| &row.place);
    let is_point = |place: &&Place| matches!(place.figure, Some(Figure::Points(_)));
    let points = wanted().filter(is_point).count();
    let named = wanted().filter(|place| place.names_a_spot() && !is_point(place)).count();
    let are_the_rule = points + named > wanted().filter(|place| place.is_street_alone()).count();
    for row in rows.iter_mut().filter(|row| row.place.is_street_alone()) {
        match (are_the_rule, points > named) {
            (true, lacks_point) => {
                row.place.lacks_spot =
                    Some(if lacks_point { Reason::BlankCoordinates } else { Reason::NoHouseNumber })
            }
            (false, true) => row.notes.push(Reason::NoCoordinates),
            (false, false) => row.notes.extend((named > 0).then_some(Reason::StreetAmongAddresses)),
        }
    }
}

fn warn_of_doubts(rows: &Rows, listener: &dyn Listener) {
    let mut seen = HashSet::new();
    let wanted = || rows.iter().filter(|row| row.skipped.is_none());
    let repeated: BTreeSet<String> =
        wanted().filter(|row| !seen.insert(&row.id)).map(|row| row.id.clone()).collect();
    if !repeated.is_empty() {
        listener.warn(&TableNotice::RepeatedIds(repeated.into_iter().collect()));
    }
    let doubted: Vec<&Reason> = wanted().flat_map(|row| &row.notes).collect();
    if let Some(&first) = doubted.first() {
        listener.warn(&TableNotice::DoubtfulRows { count: doubted.len(), first: first.clone() });
    }
}
