//! Any table or layer, as a header and rows of text.

mod delimited;
mod layer;
mod shape;
mod workbook;

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::messages::{TableFault, TableNotice};
use super::numbers::Decimal;
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::location::{Location, Unit};
use crate::text_file::{
    likely_encoding, read_bytes, read_text, unicode_encoding, with_plain_line_ends,
};

const MOST_ROWS: usize = 2_000_000;
const MOST_COLUMNS: usize = 2_000;
const MOST_CELLS: usize = 60_000_000;
const MOST_CELL_BYTES: usize = 1 << 20;
/// The header is looked for among this many rows, since a title may stand above it.
const HEADER_SEARCH_ROWS: usize = 30;

/// What the planner said, or the map suggests, about how a file is written.
#[derive(Clone, Default)]
pub struct Format {
    pub encoding: Option<&'static Encoding>,
    /// The ISO code of the map's country.
    pub country: Option<String>,
    pub sheet: Option<String>,
}

pub struct Record {
    /// The line of a text file, the row of a sheet, or the number of a feature.
    pub position: u64,
    pub cells: Vec<String>,
}

pub struct Table {
    pub path: PathBuf,
    /// What a record's position counts.
    unit: Unit,
    pub header: Vec<String>,
    /// Each has one cell for each column. Empty rows are left out.
    pub records: Vec<Record>,
    /// The decimal mark that the format itself implies.
    pub decimal: Option<Decimal>,
    /// The coordinate system that the file itself states.
    pub crs: Option<String>,
}

/// Tells whether a cell looks like a column's name.
pub type IsHeading<'a> = &'a dyn Fn(&str) -> bool;

impl Table {
    pub fn read(
        path: &Path,
        format: &Format,
        is_heading: IsHeading,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let bytes = read_bytes(path)?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut table = if ["shp", "dbf", "shx"].contains(&extension.as_str()) {
            shape::read(path, format)?
        } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            workbook::read(path, &bytes, format, is_heading, listener)?
        } else {
            let text = decode(path, &bytes, format, listener)?;
            match text.trim_start().starts_with('{') {
                true => layer::read(path, &text)?,
                false => delimited::read(path, &text, is_heading)?,
            }
        };
        if table.crs.is_none() {
            table.crs = sibling(path, "prj").map(|prj| read_text(&prj)).transpose()?;
        }
        Ok(table)
    }

    /// `records` starts with the header, or with a title above it.
    fn from_records(
        path: &Path,
        unit: Unit,
        mut records: Vec<Record>,
        is_heading: IsHeading,
    ) -> Result<Self> {
        if records.is_empty() {
            return Err(Error::at(path, TableFault::EmptyTable));
        }
        let mut rows = records.split_off(header_position(&records, is_heading).0);
        let header = rows.remove(0).cells;
        Self::new(path, unit, header, rows)
    }

    fn new(path: &Path, unit: Unit, header: Vec<String>, records: Vec<Record>) -> Result<Self> {
        check_size(path, records.len(), header.len())?;
        let mut table =
            Self { path: path.into(), unit, header, records: Vec::new(), decimal: None, crs: None };
        for mut record in records {
            if record.cells.iter().any(|cell| cell.len() > MOST_CELL_BYTES) {
                return Err(Error::at(table.location(&record), TableFault::CellTooLong));
            }
            record.cells.resize(table.header.len(), String::new());
            table.records.push(record);
        }
        Ok(table)
    }

    pub fn location(&self, record: &Record) -> Location {
        Location::at(&self.path, self.unit, record.position)
    }

    pub fn cell_location(&self, record: &Record, column: usize) -> Location {
        self.location(record).in_column(&self.header[column])
    }

    /// The cells of a column that are not blank.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.records
            .iter()
            .map(move |record| record.cells[column].as_str())
            .filter(|cell| !cell.is_empty())
    }
}

impl Record {
    /// `None` if every cell is blank.
    fn new(position: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let is_padding =
            |letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter);
        let trimmed =
            cells.into_iter().map(|cell| cell.as_ref().trim_matches(is_padding).to_string());
        let record = Self { position, cells: trimmed.collect() };
        (record.filled() > 0).then_some(record)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The first of the records with the most known headings, and how many it has.
fn header_position(records: &[Record], is_heading: IsHeading) -> (usize, usize) {
    let records = &records[..records.len().min(HEADER_SEARCH_ROWS)];
    let widest = records.iter().map(Record::filled).max().unwrap_or(0);
    let score = |record: &Record| {
        let headings = record.cells.iter().filter(|cell| is_heading(cell)).count();
        (headings, record.filled() * 2 > widest)
    };
    let best = records.iter().map(score).enumerate().rev().max_by_key(|&(_, score)| score);
    best.map_or((0, 0), |(position, (headings, _))| (position, headings))
}

fn check_size(path: &Path, rows: usize, columns: usize) -> Result<()> {
    if rows > MOST_ROWS || columns > MOST_COLUMNS || rows * columns > MOST_CELLS {
        let (rows, columns, cells) = (MOST_ROWS, MOST_COLUMNS, MOST_CELLS);
        return Err(Error::at(path, TableFault::TableTooLarge { rows, columns, cells }));
    }
    Ok(())
}

fn decode(path: &Path, bytes: &[u8], format: &Format, listener: &dyn Listener) -> Result<String> {
    let encoding = format.encoding.or_else(|| unicode_encoding(bytes)).unwrap_or_else(|| {
        let guess = likely_encoding(bytes, format.country.as_deref());
        listener.note(&TableNotice::GuessedEncoding { encoding: guess.name() });
        guess
    });
    let text = with_plain_line_ends(&encoding.decode(bytes).0);
    if let Some(index) = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)) {
        let (location, encoding) = (Location::line(path, index + 1), encoding.name());
        listener.warn(&TableNotice::InvalidLetter { location, encoding });
    }
    if text.contains('\0') {
        return Err(Error::at(path, TableFault::NotATable));
    }
    Ok(text)
}

/// The file of the same name with another extension, in either case.
fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_string(), extension.to_uppercase()];
    spellings
        .into_iter()
        .map(|extension| path.with_extension(extension))
        .find(|path| path.is_file())
}
