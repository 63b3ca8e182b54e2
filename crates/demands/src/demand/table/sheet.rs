//! One sheet of a workbook. Only filled cells are held, so a stray cell far away costs no memory.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use roundsman_messages::Result;

use super::{Cell, Record, Table, check_size};

/// A sheet's filled cells and merged ranges. Rows and columns count from 0.
#[derive(Default)]
pub struct Sheet {
    pub name: String,
    /// The filled cells, each with its row and column.
    pub cells: Vec<((u32, u32), Cell)>,
    pub merges: Vec<Merge>,
}

/// A cell that is merged with those below it.
#[derive(Clone, Copy)]
pub struct Merge {
    pub column: u32,
    pub first_row: u32,
    pub last_row: u32,
}

impl Sheet {
    /// Returns one record for each filled row, and the merges. Empty columns are left out, and the
    /// merges' columns are renumbered to match.
    pub fn into_records(mut self, path: &Path) -> Result<(Vec<Record>, Vec<Merge>)> {
        let used: BTreeSet<u32> = self.cells.iter().map(|&((_, column), _)| column).collect();
        let columns: BTreeMap<u32, u32> = used.into_iter().zip(0..).collect();
        self.cells.sort_by_key(|&(place, _)| place);
        let rows = self.cells.chunk_by(|(one, _), (other, _)| one.0 == other.0).count();
        check_size(path, rows, columns.len())?;
        let mut records: Vec<Record> = Vec::with_capacity(rows);
        for ((row, column), cell) in self.cells {
            let position = u64::from(row) + 1;
            if records.last().is_none_or(|last| last.position != position) {
                records.push(Record { position, cells: vec![Cell::Empty; columns.len()] });
            }
            let last = records.len() - 1;
            records[last].cells[columns[&column] as usize] = cell;
        }
        let renumbered =
            |merge: &Merge| Some(Merge { column: *columns.get(&merge.column)?, ..*merge });
        Ok((records, self.merges.iter().filter_map(renumbered).collect()))
    }
}

/// Copies each merged cell's value into the rows below that it covers.
pub fn fill_merges(table: &mut Table, merges: &[Merge]) {
    for merge in merges.iter().filter(|merge| (merge.column as usize) < table.header.len()) {
        let (column, top) = (merge.column as usize, u64::from(merge.first_row) + 1);
        let Ok(first) = table.records.binary_search_by_key(&top, |record| record.position) else {
            continue;
        };
        let value = table.records[first].cells[column].clone();
        let is_covered = |record: &&mut Record| {
            record.position <= u64::from(merge.last_row) + 1 && record.cells[column].is_empty()
        };
        for record in table.records[first + 1..].iter_mut().take_while(is_covered) {
            record.cells[column] = value.clone();
            table.merged_columns.insert(column);
        }
    }
}
