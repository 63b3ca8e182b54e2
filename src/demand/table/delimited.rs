//! CSV and its kin: comma, semicolon, tab or bar.

use std::path::Path;

use super::{Decimal, HEADER_SEARCH_ROWS, IsHeading, Record, Table, check_size, header_position};
use crate::demand::messages::TableFault;
use crate::error::{Error, Result};
use crate::location::{Location, Unit};

/// Where two fit equally well, the later one wins.
const DELIMITERS: [u8; 4] = *b"|\t;,";

pub fn read(path: &Path, text: &str, is_heading: IsHeading) -> Result<Table> {
    let fit = |&delimiter: &u8| {
        let sample: Vec<Record> = records(text, delimiter).take(HEADER_SEARCH_ROWS).collect();
        let (position, headings) = header_position(&sample, is_heading);
        (headings, sample.get(position).map(|header| header.cells.len()))
    };
    let delimiter = DELIMITERS.into_iter().max_by_key(fit).unwrap_or(b',');
    let mut all = Vec::new();
    for record in records(text, delimiter) {
        check_size(path, all.len(), record.cells.len())?;
        all.push(record);
    }
    if let Some(header) = all.get(header_position(&all, is_heading).0) {
        for record in all.iter().filter(|record| record.position > header.position) {
            check_record(path, record, header, delimiter)?;
        }
    }
    let mut table = Table::from_records(path, Unit::Line, all, is_heading)?;
    // Where the comma is the decimal mark, programs divide cells by something else.
    table.decimal = (delimiter == b',' && table.header.len() > 1).then_some(Decimal::Point);
    Ok(table)
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Reading valid text from memory, with any number of cells in a row, cannot fail.
    reader.into_records().flatten().filter_map(move |record| {
        let position = record.position()?;
        let skipped =
            text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
        Record::new(position.line() + skipped.count() as u64, record.iter().map(unpadded))
    })
}

/// A space after the delimiter hides a cell's quotes from the CSV reader.
fn unpadded(cell: &str) -> &str {
    let inner = cell.strip_prefix(" \"").and_then(|rest| rest.trim_end().strip_suffix('"'));
    inner.unwrap_or(cell)
}

/// Either fault would silently shift values or swallow rows.
fn check_record(path: &Path, record: &Record, header: &Record, delimiter: u8) -> Result<()> {
    let (width, location) = (header.cells.len(), Location::at(path, Unit::Line, record.position));
    let is_like_a_row =
        |line: &str| line.bytes().filter(|&byte| byte == delimiter).count() + 1 >= width;
    let holds_rows =
        |cell: &String| !cell.ends_with([')', '}']) && cell.lines().skip(1).any(is_like_a_row);
    if record.cells.iter().any(holds_rows) {
        return Err(Error::at(location, TableFault::OpenQuotation));
    }
    if record.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
        let (cells, delimiter) = (record.cells.len(), delimiter.into());
        return Err(Error::at(location, TableFault::TooManyCells { cells, width, delimiter }));
    }
    Ok(())
}
