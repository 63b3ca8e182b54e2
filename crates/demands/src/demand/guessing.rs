//! Guesses which column plays a role, from the headings and the cells.

use std::collections::{BTreeMap, HashSet};

use roundsman_messages::bare;

use super::amounts::number_and_unit;
use super::coordinates::{address_and_position, coordinate};
use super::day_words::{DayFlaw, read_days};
use super::figure::Figure;
use super::numbers::{Decimal, Reading};
use super::role::Role;
use super::table::{Cell, Table};
use super::time_columns::{place_in_order, time_in};
use super::vocabulary::VOCABULARY;

/// How many of a column's cells are checked to see whether it suits a role.
const SAMPLE: usize = 200;
/// The roles for which a misspelt heading is accepted. For the others, a heading one letter away is
/// too often another word.
const MISSPELT: [Role; 12] = [
    Role::Geometry,
    Role::Lon,
    Role::Lat,
    Role::OsmWay,
    Role::Address,
    Role::Street,
    Role::CrossStreet,
    Role::HouseNumber,
    Role::Demand,
    Role::Volume,
    Role::Earliest,
    Role::Latest,
];

impl Role {
    /// Whether at least half of a sample of the column's cells suit this role.
    pub(super) fn suits(self, table: &Table, column: usize) -> bool {
        let sample = table.values(column).take(SAMPLE);
        2 * sample.clone().filter(|cell| self.suits_cell(cell)).count() >= sample.count()
    }

    fn suits_cell(self, cell: &Cell) -> bool {
        let (text, is_time) = (cell.text(), || time_in(cell, None).is_some());
        match self {
            Self::Geometry => Figure::is_likely(&text) || address_and_position(&text).is_some(),
            Self::Lon | Self::Lat => coordinate(cell, Some(Decimal::Point)).is_some(),
            Self::Address => {
                !cell.is_numeral()
                    && text.contains(|letter: char| letter.is_numeric() || "&@".contains(letter))
            }
            Self::Street => !cell.is_numeral(),
            Self::From | Self::To | Self::CrossStreet => !cell.is_numeral() && !is_time(),
            Self::HouseNumber => text.starts_with(char::is_numeric) && text.len() <= 12,
            Self::Day | Self::CurrentDay => read_days(&[&text])[0] != Err(DayFlaw::Unknown),
            Self::CurrentOrder => place_in_order(cell).is_some(),
            Self::Demand | Self::Volume => number_and_unit(cell).0 != Reading::NotANumber,
            // Columns called `from` and `to` may hold house numbers, so a number such as `101`
            // counts as a time only if it falls on a quarter of an hour.
            Self::Earliest | Self::Latest => {
                is_time()
                    && !text
                        .parse::<u32>()
                        .is_ok_and(|number| number > 24 && number % 100 % 15 != 0)
            }
            _ => true,
        }
    }
}

pub struct Guesser<'a> {
    pub table: &'a Table,
    /// The columns that already have a role.
    pub taken: &'a BTreeMap<Role, usize>,
}

impl Guesser<'_> {
    /// Returns the likeliest free column for `role`: by a known heading, or else by a misspelt one,
    /// or else by its cells.
    pub fn column_for(&self, role: Role) -> Option<usize> {
        let (table, header) = (self.table, &self.table.header);
        let is_possible = match role {
            Role::From | Role::To | Role::Limits => {
                self.has(Role::Street) || self.has(Role::OsmWay)
            }
            Role::CrossStreet | Role::HouseNumber => {
                self.has(Role::Street) || self.has(Role::Address)
            }
            Role::CurrentOrder => self.has(Role::CurrentRoute),
            _ => true,
        };
        let free = || {
            (0..header.len())
                .filter(|column| is_possible && !self.taken.values().any(|taken| taken == column))
        };
        let ranked =
            free().filter_map(|column| Some((VOCABULARY.rank(role, &header[column])?, column)));
        let by_heading = ranked
            .filter(|&(_, column)| self.is_borne_out(role, column))
            .min()
            .map(|(_, column)| column);
        let is_misspelt = |&column: &usize| {
            MISSPELT.contains(&role)
                && VOCABULARY.is_near_miss(role, &header[column])
                && role.suits(table, column)
        };
        let by_cells = |&column: &usize| match role {
            Role::Id => {
                bare(&header[column]).ends_with("id")
                    && self.distinct(column) == table.records.len()
            }
            Role::Geometry => {
                table.values(column).next().is_some_and(|cell| Figure::is_wkt(&cell.text()))
            }
            _ => false,
        };
        by_heading.or_else(|| free().find(is_misspelt)).or_else(|| free().find(by_cells))
    }

    /// Whether a column with a known heading may take `role`. For most roles an unambiguous heading
    /// is enough, so that a bad cell is reported rather than its whole column ignored.
    fn is_borne_out(&self, role: Role, column: usize) -> bool {
        let table = self.table;
        let names_a_street = || {
            table.header.iter().any(|heading| {
                VOCABULARY.rank(Role::Street, heading).is_some() && !VOCABULARY.is_loose(heading)
            })
        };
        match role {
            Role::Id => self.distinct(column) > 1 || table.records.len() <= 2,
            Role::CurrentOrder => role.suits(table, column),
            _ if !VOCABULARY.is_loose(&table.header[column]) => true,
            // Beside an address column, a heading such as `name` means the customer, not the
            // street.
            Role::Street => !self.has(Role::Address),
            Role::Address => !names_a_street() && role.suits(table, column),
            Role::HouseNumber => {
                self.may_have_houses() && role.suits(table, column) && !self.counts_the_rows(column)
            }
            _ => role.suits(table, column),
        }
    }

    fn may_have_houses(&self) -> bool {
        ![Role::OsmWay, Role::From, Role::To, Role::Limits].into_iter().any(|role| self.has(role))
    }

    /// Whether the column is a serial number rather than house numbers: it goes up by one on every
    /// row, although the rows name several streets.
    fn counts_the_rows(&self, column: usize) -> bool {
        let numbers: Vec<Option<f64>> =
            self.table.values(column).map(|cell| cell.reading().value(None)).collect();
        let is_serial = numbers
            .windows(2)
            .all(|pair| pair[0].is_some() && pair[0].map(|number| number + 1.0) == pair[1]);
        let streets = self.taken.get(&Role::Street).or(self.taken.get(&Role::Address));
        is_serial && streets.is_some_and(|&streets| self.distinct(streets) > 1)
    }

    fn distinct(&self, column: usize) -> usize {
        self.table.values(column).map(Cell::text).collect::<HashSet<_>>().len()
    }

    fn has(&self, role: Role) -> bool {
        self.taken.contains_key(&role)
    }
}
