//! CSV and its kin: comma, semicolon, tab or bar.

use std::path::Path;

use roundsman_messages::error::{Error, Result};
use roundsman_messages::listener::Listener;
use roundsman_messages::location::{Location, Unit};

use super::header::{Header, SEARCH_ROWS};
use super::{Cell, Decimal, IsHeading, MOST_COLUMNS, Record, Table, TableFault, check_size};

/// Where two fit equally well, the later one wins.
const DELIMITERS: [u8; 4] = *b"|\t;,";
/// The reader holds a whole row, at several times its size, before its cells can be counted.
const MOST_LINE_BYTES: usize = 16 << 20;

pub fn read(
    path: &Path,
    text: &str,
    is_heading: IsHeading,
    listener: &dyn Listener,
) -> Result<Table> {
    if let Some(index) = text.lines().position(|line| line.len() > MOST_LINE_BYTES) {
        return Err(Error::at(
            Location::line(path, index + 1),
            TableFault::LineTooLong { most_bytes: MOST_LINE_BYTES },
        ));
    }
    let fit = |&delimiter: &u8| {
        let sample: Vec<Record> = records(text, delimiter).take(SEARCH_ROWS).collect();
        let width = sample.first().map(|first| first.cells.len());
        Header::find(&sample, is_heading)
            .map_or((0, width), |header| (header.known, Some(header.headings.len())))
    };
    let delimiter = DELIMITERS.into_iter().max_by_key(fit).unwrap_or(b',');
    let (mut all, mut widest) = (Vec::new(), 0);
    for record in records(text, delimiter) {
        widest = record.cells.len().max(widest);
        check_size(path, all.len(), widest)?;
        all.push(record);
    }
    if let Some(header) = Header::find(&all, is_heading) {
        for record in &all[header.rows.end..] {
            check_record(path, record, header.headings.len(), delimiter)?;
        }
    }
    let table = Table::from_records(path, Unit::Line, all, is_heading, listener)?;
    // Where the comma is the decimal mark, programs divide cells by something else.
    let decimal = (delimiter == b',' && table.header.len() > 1).then_some(Decimal::Point);
    Ok(Table { decimal, ..table })
}

/// A row with too many cells keeps one more than the most, which shows that.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Reading valid text from memory, with any number of cells in a row, cannot fail.
    reader.into_records().flatten().filter_map(move |record| {
        let position = record.position()?;
        let skipped =
            text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
        let cells = record
            .iter()
            .take(MOST_COLUMNS + 1)
            .map(|cell| Cell::of_text(unpadded(cell)))
            .collect();
        Some(Record { position: position.line() + skipped.count() as u64, cells })
            .filter(|record| record.filled() > 0)
    })
}

/// A space after the delimiter hides a cell's quotes from the CSV reader.
fn unpadded(cell: &str) -> &str {
    let inner = cell.strip_prefix(" \"").and_then(|rest| rest.trim_end().strip_suffix('"'));
    inner.unwrap_or(cell)
}

/// Either fault would silently shift values or swallow rows.
fn check_record(path: &Path, record: &Record, width: usize, delimiter: u8) -> Result<()> {
    let location = || Location::at(path, Unit::Line, record.position);
    let is_like_a_row =
        |line: &str| line.bytes().filter(|&byte| byte == delimiter).count() + 1 >= width;

    let holds_rows =
        |text: &str| !text.ends_with([')', '}']) && text.lines().skip(1).any(is_like_a_row);
    if record.cells.iter().any(|cell| holds_rows(&cell.text())) {
        return Err(Error::at(location(), TableFault::OpenQuotation));
    }
    if record.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
        let (cells, delimiter) = (record.cells.len(), delimiter.into());
        return Err(Error::at(location(), TableFault::TooManyCells { cells, width, delimiter }));
    }
    Ok(())
}
