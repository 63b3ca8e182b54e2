//! Which column plays which role: as the planner says, or else as the header and the cells suggest.

use std::collections::{BTreeMap, HashSet};

use strum::VariantArray;

use super::clock::time_of_day;
use super::figure::Figure;
use super::messages::{TableFault, TableNotice, WantedBy};
use super::numbers::Reading;
use super::role::Role;
use super::table::Table;
use super::vocabulary::VOCABULARY;
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::text::bare;

/// A guess looks at this many of a column's cells.
const SAMPLE: usize = 200;

impl Role {
    /// Whether cells like these can play the role. Headings such as `from` and `line` mislead.
    fn suits(self, cells: &[&str]) -> bool {
        let mostly = |test: &dyn Fn(&str) -> bool| {
            2 * cells.iter().filter(|cell| test(cell)).count() >= cells.len()
        };
        let is_figure =
            |cell: &str| Reading::of(cell) != Reading::NotANumber || time_of_day(cell).is_some();
        match self {
            Self::Geometry => mostly(&Figure::is_likely),
            Self::From | Self::To => mostly(&|cell| !is_figure(cell)),
            Self::Earliest | Self::Latest => mostly(&|cell| time_of_day(cell).is_some()),
            _ => true,
        }
    }
}

pub struct Columns(BTreeMap<Role, usize>);

impl Columns {
    /// An empty name in `stated` turns that role's guess off.
    pub fn assign(
        table: &Table,
        stated: &BTreeMap<Role, String>,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let mut columns = Self(BTreeMap::new());
        for (&role, name) in stated.iter().filter(|(_, name)| !name.is_empty()) {
            columns.0.insert(role, find_column(table, name, WantedBy::Role(role))?);
        }
        for &role in Role::VARIANTS.iter().filter(|role| !stated.contains_key(role)) {
            if let Some(column) = columns.guess(table, role) {
                check_unique(table, column)?;
                columns.0.insert(role, column);
            }
        }
        if !columns.has(Role::Demand)
            && !stated.contains_key(&Role::Demand)
            && !stated.contains_key(&Role::Volume)
        {
            // With one measure of load, the capacity speaks of that one.
            columns.0.remove(&Role::Volume).map(|column| columns.0.insert(Role::Demand, column));
        }
        let roles = columns.0.iter().map(|(&role, &column)| (role, table.header[column].clone()));
        if !columns.0.is_empty() {
            listener.note(&TableNotice::Columns(roles.collect()));
        }
        columns.check_names_a_place(table)?;
        Ok(columns)
    }

    pub fn get(&self, role: Role) -> Option<usize> {
        self.0.get(&role).copied()
    }

    pub fn has_points(&self) -> bool {
        self.has(Role::Lon) && self.has(Role::Lat)
    }

    pub fn has(&self, role: Role) -> bool {
        self.0.contains_key(&role)
    }

    pub fn is_free(&self, column: usize) -> bool {
        !self.0.values().any(|&taken| taken == column)
    }

    fn guess(&self, table: &Table, role: Role) -> Option<usize> {
        let needs_a_street = matches!(role, Role::From | Role::To | Role::Limits);
        if needs_a_street && !self.has(Role::Street) && !self.has(Role::OsmWay) {
            return None;
        }
        let sample = |column| table.values(column).take(SAMPLE).collect::<Vec<_>>();
        let free = || (0..table.header.len()).filter(|&column| self.is_free(column));
        let ranked = free()
            .filter_map(|column| Some((VOCABULARY.rank(role, &table.header[column])?, column)));
        let by_heading = ranked.filter(|&(_, column)| role.suits(&sample(column)));
        let distinct = |column| table.values(column).collect::<HashSet<_>>().len();
        match role {
            Role::Id => {
                let varies = |&(_, column): &(usize, usize)| {
                    distinct(column) > 1 || table.records.len() <= 2
                };
                let is_key = |&column: &usize| {
                    bare(&table.header[column]).ends_with("id")
                        && distinct(column) == table.records.len()
                };
                by_heading
                    .filter(varies)
                    .min()
                    .map(|(_, column)| column)
                    .or_else(|| free().find(is_key))
            }
            Role::Geometry => {
                let holds_wkt = |&column: &usize| {
                    sample(column).first().is_some_and(|cell| Figure::is_wkt(cell))
                };
                by_heading.min().map(|(_, column)| column).or_else(|| free().find(holds_wkt))
            }
            _ => by_heading.min().map(|(_, column)| column),
        }
    }

    fn check_names_a_place(&self, table: &Table) -> Result<()> {
        if self.has_points()
            || [Role::Geometry, Role::OsmWay, Role::Street].iter().any(|&role| self.has(role))
        {
            return Ok(());
        }
        Err(Error::at(&table.path, TableFault::NoPlaceColumn { headings: table.header.clone() }))
    }
}

/// The column that the planner means by `name`.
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

fn check_unique(table: &Table, column: usize) -> Result<()> {
    let heading = &table.header[column];
    let differs = |other: usize| {
        table.records.iter().any(|record| record.cells[other] != record.cells[column])
    };
    if (0..table.header.len()).any(|other| table.header[other] == *heading && differs(other)) {
        return Err(Error::at(
            &table.path,
            TableFault::RepeatedColumn { heading: heading.clone() },
        ));
    }
    Ok(())
}
