//! Assigns roles to a table's columns, from the settings or else by guessing.

use std::collections::BTreeMap;

use roundsman_messages::{Error, Result, bare};
use strum::VariantArray;

use super::TableFile;
use super::guessing::Guesser;
use super::messages::{TableFault, TableNotice, WantedBy};
use super::role::Role;
use super::schedule::FlagColumns;
use super::table::{Cell, Record, Table};
use super::vocabulary::VOCABULARY;

/// A function that parses a cell which is not blank.
type Parse<'a, T> = &'a dyn Fn(&Cell) -> Result<T, TableFault>;

/// The position of the column that plays each role, and of the yes/no columns for days.
pub struct Columns<'a> {
    pub table: &'a Table,
    roles: BTreeMap<Role, usize>,
    pub flags: FlagColumns,
}

impl<'a> Columns<'a> {
    /// Takes the columns that the settings name, and guesses the other roles. An empty name in the
    /// settings turns the guess for that role off.
    pub fn assign(table: &'a Table, file: TableFile) -> Result<Self> {
        let TableFile { settings, listener, .. } = file;
        let stated = &settings.columns;
        let mut columns = Self { table, roles: BTreeMap::new(), flags: FlagColumns::default() };
        for (&role, name) in stated.iter().filter(|(_, name)| !name.is_empty()) {
            columns.roles.insert(role, find_column(table, name, WantedBy::Role(role))?);
        }
        for &role in Role::VARIANTS.iter().filter(|role| !stated.contains_key(role)) {
            let Some(column) = (Guesser { table, taken: &columns.roles }).column_for(role) else {
                continue;
            };
            if settings.uses(role) {
                check_unique(table, column)?;
            }
            columns.roles.insert(role, column);
            if VOCABULARY.is_near_miss(role, &table.header[column]) {
                let heading = table.header[column].clone();
                listener.warn(&TableNotice::HeadingGuessed { role, heading });
            }
        }
        if !stated.contains_key(&Role::Volume) && !stated.contains_key(&Role::Demand) {
            // A volume that is the table's only measure of load is the demand, so that the
            // `capacity` setting limits it.
            columns.recast(Role::Volume, Role::Demand);
        }
        // A `from` street without a `to` column names a corner, not the start of a stretch.
        if !columns.has(Role::To)
            && !stated.contains_key(&Role::To)
            && !stated.contains_key(&Role::CrossStreet)
        {
            columns.recast(Role::From, Role::CrossStreet);
        }
        columns.check_pair(stated)?;
        if !stated.get(&Role::Day).is_some_and(String::is_empty) {
            columns.flags = FlagColumns::of(table, &columns.roles);
        }
        let roles = columns.headings().filter(|&(role, _)| settings.uses(role)).collect();
        if !columns.roles.is_empty() {
            listener.note(&TableNotice::Columns(roles));
        }
        columns.check_names_a_place()?;

        Ok(columns)
    }

    pub fn headings(&self) -> impl Iterator<Item = (Role, String)> {
        self.roles.iter().map(|(&role, &column)| (role, self.table.header[column].clone()))
    }

    pub fn get(&self, role: Role) -> Option<usize> {
        self.roles.get(&role).copied()
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains_key(&role)
    }

    /// Parses a record's cell for `role`, and returns `None` if it is absent or blank. An error
    /// points at the cell.
    pub fn parse<T>(&self, record: &Record, role: Role, parse: Parse<T>) -> Result<Option<T>> {
        let column = self.get(role).filter(|&column| !record.cells[column].is_blank());
        let parsed = |column: usize| {
            parse(&record.cells[column])
                .map_err(|fault| Error::at(self.table.cell_location(record, column), fault))
        };
        column.map(parsed).transpose()
    }

    fn has_points(&self) -> bool {
        self.has(Role::Lon) && self.has(Role::Lat)
    }

    /// Moves the column of `role` to the role `other`, unless `other` already has a column.
    fn recast(&mut self, role: Role, other: Role) {
        if !self.has(other)
            && let Some(column) = self.roles.remove(&role)
        {
            self.roles.insert(other, column);
        }
    }

    /// Deals with a longitude column without a latitude, or the reverse. If its cells are whole
    /// positions, it becomes the geometry column. Otherwise the table is refused where it relies on
    /// the column, since ignoring it would turn each point into a whole street.
    fn check_pair(&mut self, stated: &BTreeMap<Role, String>) -> Result<()> {
        let table = self.table;
        for (role, lacking) in [(Role::Lon, Role::Lat), (Role::Lat, Role::Lon)] {
            let Some(column) = self.get(role).filter(|_| !self.has(lacking)) else { continue };
            if Role::Geometry.suits(table, column) {
                self.recast(role, Role::Geometry);
            }
            let is_needed = !self.has(Role::Geometry)
                && !stated.contains_key(&lacking)
                && table.values(column).next().is_some();
            if is_needed {
                return Err(Error::at(
                    table.column_location(column),
                    TableFault::LoneCoordinate { role, lacking, headings: table.header.clone() },
                ));
            }
            self.roles.remove(&role);
        }
        Ok(())
    }

    fn check_names_a_place(&self) -> Result<()> {
        let places = [Role::Geometry, Role::OsmWay, Role::Address, Role::Street];
        if self.has_points() || places.iter().any(|&role| self.has(role)) {
            return Ok(());
        }
        let headings = self.table.header.clone();
        Err(Error::at(&self.table.path, TableFault::NoPlaceColumn { headings }))
    }

    /// Lists the columns that hold values but play no role. Warns of any whose heading suggests a
    /// vacant role that would narrow the place or the time of the work.
    pub fn report_unused(&self, file: TableFile) {
        let TableFile { settings, listener, .. } = file;
        let (table, stated) = (self.table, &settings.columns);
        let is_filtered = |heading: &str| {
            settings.filters.iter().any(|filter| bare(&filter.column) == bare(heading))
        };
        let is_unused = |&column: &usize| {
            let plays = |(&role, &taken): (&Role, &usize)| taken == column && settings.uses(role);
            let is_a_flag =
                settings.plans_a_week && self.flags.columns().any(|flag| flag == column);
            !self.roles.iter().any(plays) && !is_a_flag && table.values(column).next().is_some()
        };
        let unused =
            (0..table.header.len()).filter(is_unused).map(|column| table.header[column].clone());
        let unused: Vec<String> = unused.filter(|heading| !is_filtered(heading)).collect();
        let is_placed_by_name =
            self.has(Role::Street) && !self.has_points() && !self.has(Role::Geometry);
        let narrowing: &[Role] =
            if is_placed_by_name { &[Role::From, Role::To, Role::HouseNumber] } else { &[] };
        let roles = narrowing.iter().chain(&[Role::Earliest, Role::Latest]).copied();
        let vacant: Vec<Role> =
            roles.filter(|role| !self.has(*role) && !stated.contains_key(role)).collect();
        for heading in &unused {
            if let Some(&role) =
                vacant.iter().find(|&&role| VOCABULARY.rank(role, heading).is_some())
            {
                listener.warn(&TableNotice::ColumnUnsuited { role, heading: heading.clone() });
            }
        }
        if !unused.is_empty() {
            listener.note(&TableNotice::ColumnsUnused(unused));
        }
    }
}

/// Whether a heading matches `name`, ignoring case, accents and punctuation.
pub fn has_column(table: &Table, name: &str) -> bool {
    table.header.iter().any(|heading| bare(heading) == bare(name))
}

/// Returns the position of the column called `name`. An exact match comes before one that ignores
/// case, accents and punctuation.
pub fn find_column(table: &Table, name: &str, wanted_by: WantedBy) -> Result<usize> {
    let exact = table.header.iter().position(|heading| heading == name);
    let column =
        exact.or_else(|| table.header.iter().position(|heading| bare(heading) == bare(name)));
    let column = column.ok_or_else(|| {
        let (name, headings) = (name.into(), table.header.clone());
        Error::at(&table.path, TableFault::NoSuchColumn { name, wanted_by, headings })
    })?;
    check_unique(table, column)?;
    Ok(column)
}

/// Refuses the table if another column has the same heading and different cells.
fn check_unique(table: &Table, column: usize) -> Result<()> {
    let heading = &table.header[column];
    let differs = |other: usize| {
        table.records.iter().any(|record| record.cells[other] != record.cells[column])
    };
    if (0..table.header.len()).any(|other| table.header[other] == *heading && differs(other)) {
        let fault = TableFault::RepeatedColumn { heading: heading.clone() };
        return Err(Error::at(&table.path, fault));
    }
    Ok(())
}
