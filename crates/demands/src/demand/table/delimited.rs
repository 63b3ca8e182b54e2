//! Reads CSV and other text that is delimited by commas, semicolons, tabs or bars.

use std::path::Path;

use roundsman_messages::{Error, Location, Result, Unit};

use super::header::{Header, SEARCH_ROWS};
use super::{Cell, Decimal, MOST_COLUMNS, Record, Table, TableFault, TableRequest, check_size};

/// The delimiters to try. If two fit equally well, the later one is chosen.
const DELIMITERS: [u8; 4] = *b"|\t;,";
/// The longest line that is accepted. The CSV reader holds a whole row, at several times its size,
/// before its cells can be counted.
const MOST_LINE_BYTES: usize = 16 << 20;

pub fn read(path: &Path, text: &str, request: TableRequest) -> Result<Table> {
    if let Some(index) = text.lines().position(|line| line.len() > MOST_LINE_BYTES) {
        return Err(Error::at(
            Location::line(path, index + 1),
            TableFault::LineTooLong { most_bytes: MOST_LINE_BYTES },
        ));
    }
    let fit = |&delimiter: &u8| {
        let sample: Vec<Record> = records(text, delimiter).take(SEARCH_ROWS).collect();
        let width = sample.first().map(|first| first.cells.len());
        Header::find(&sample, request.is_heading)
            .map_or((0, width), |header| (header.known, Some(header.headings.len())))
    };
    let delimiter = DELIMITERS.into_iter().max_by_key(fit).unwrap_or(b',');
    let (mut all, mut widest) = (Vec::new(), 0);
    for record in records(text, delimiter) {
        widest = record.cells.len().max(widest);
        check_size(path, all.len(), widest)?;
        all.push(record);
    }
    if let Some(header) = Header::find(&all, request.is_heading) {
        for record in &all[header.rows.end..] {
            check_record(path, record, header.headings.len(), delimiter)?;
        }
    }
    let table = request.table_of(path, Unit::Line, all)?;
    // A comma as the delimiter implies a decimal point: with decimal commas, programs use another.
    let decimal = (delimiter == b',' && table.header.len() > 1).then_some(Decimal::Point);
    Ok(Table { decimal, ..table })
}

/// Returns the rows that are not empty. A very wide row is cut to `MOST_COLUMNS + 1` cells, which
/// is enough for `check_size` to refuse it.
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

/// Strips the quotes that the CSV reader leaves on a cell if a space follows the delimiter.
fn unpadded(cell: &str) -> &str {
    let inner = cell.strip_prefix(" \"").and_then(|rest| rest.trim_end().strip_suffix('"'));
    inner.unwrap_or(cell)
}

/// Refuses an unclosed quotation, which would swallow the rows below, and a row with more cells
/// than the header, whose values would lie in the wrong columns.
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
