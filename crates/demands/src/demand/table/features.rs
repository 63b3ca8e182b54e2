//! Builds a table from features that each name their own fields, as in GeoJSON and KML.

use std::path::Path;

use roundsman_messages::{Result, Unit};
use rustc_hash::FxHashMap;

use super::{Cell, Record, Table, check_size};

pub struct Features<'a> {
    path: &'a Path,
    header: Vec<String>,
    columns: FxHashMap<String, usize>,
    records: Vec<Record>,
}

impl<'a> Features<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, header: Vec::new(), columns: FxHashMap::default(), records: Vec::new() }
    }

    /// Adds a feature as a record, with a new column for each new name. If two fields have the same
    /// name, the first that is not empty is kept.
    pub fn add(&mut self, fields: Vec<(String, Cell)>) -> Result<()> {
        let mut cells = vec![Cell::Empty; self.header.len()];
        for (name, cell) in fields {
            let column = *self.columns.entry(name).or_insert_with_key(|name| {
                self.header.push(name.clone());
                cells.push(Cell::Empty);
                cells.len() - 1
            });
            if cells[column].is_empty() {
                cells[column] = cell;
            }
        }
        self.records.push(Record { position: self.records.len() as u64 + 1, cells });
        check_size(self.path, self.records.len(), self.header.len())
    }

    pub fn into_table(self) -> Result<Table> {
        Table::new(self.path, Unit::Feature, self.header, self.records)
    }
}
