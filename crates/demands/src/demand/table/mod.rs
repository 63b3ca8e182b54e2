//! Reads a table or GIS layer of any supported format into a header and records of typed cells.

mod archive;
mod cell;
mod dbase;
mod delimited;
mod features;
mod foreign;
mod geopackage;
mod header;
mod json;
mod kml;
mod layers;
mod markup;
mod ods;
mod shape;
mod sheet;
mod source;
mod workbook;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

pub use cell::Cell;
pub use foreign::{Converter, ForeignFormat};

use super::crs::{CrsClaim, CrsSource};
use super::messages::{TableFault, TableNotice};
use super::numbers::Decimal;
use header::Header;
use roundsman_messages::{Error, Listener, Location, Result, Unit, read_bytes};
use source::Source;

const MOST_ROWS: usize = 2_000_000;
const MOST_COLUMNS: usize = 2_000;
const MOST_CELLS: usize = 60_000_000;
const MOST_CELL_BYTES: usize = 1 << 20;

/// Hints on how to read a file, from the settings and the map.
#[derive(Clone, Default)]
pub struct Format {
    pub encoding: Option<&'static Encoding>,
    /// The ISO code of the map's country, which helps to guess the encoding.
    pub country: Option<String>,
    pub sheet: Option<String>,
    /// The names in the `layer` setting. They are shared by all files, and each uses those that it
    /// has.
    pub layers: Vec<String>,
    /// Whether this is the file that says where the work is. If `layers` is not empty, that file
    /// must have one of them.
    pub is_main_file: bool,
}

/// A function that tells whether a cell looks like a column's heading.
pub type IsHeading<'a> = &'a dyn Fn(&str) -> bool;
/// A function that tells whether a layer could be the wanted table, for a file with several layers.
pub type Suits<'a> = &'a dyn Fn(&Table) -> bool;

/// How to read a file, how to recognise the wanted table in it, and whom to report to.
#[derive(Clone, Copy)]
pub struct TableRequest<'a> {
    pub format: &'a Format,
    pub is_heading: IsHeading<'a>,
    pub suits: Suits<'a>,
    pub listener: &'a dyn Listener,
}

/// One row of a table, before its columns have roles.
pub struct Record {
    /// The line of a text file, the row of a sheet, or the number of a feature.
    pub position: u64,
    pub cells: Vec<Cell>,
}

pub struct Table {
    pub path: PathBuf,
    /// What a record's `position` counts: lines, rows or features.
    unit: Unit,
    pub header: Vec<String>,
    /// The rows below the header, each with one cell for each column. Empty rows are left out.
    pub records: Vec<Record>,
    /// The decimal mark that the format itself implies, for numbers that are written as text.
    pub decimal: Option<Decimal>,
    pub crs: Option<CrsClaim>,
    /// The columns in which a merged cell fills several rows.
    pub merged_columns: BTreeSet<usize>,
}

impl Table {
    pub fn read(path: &Path, request: TableRequest) -> Result<Self> {
        if let Some(format) =
            foreign::by_extension(&source::extension(path)).filter(|_| path.exists())
        {
            return Err(Error::at(path, TableFault::ForeignFormat(format)));
        }
        let source = Source { path, bytes: &read_bytes(path)?, archive: None };
        let has_layers = source.bytes.starts_with(b"SQLite")
            || ["zip", "kml", "kmz"].contains(&source.extension().as_str());
        if request.format.is_main_file && !request.format.layers.is_empty() && !has_layers {
            request.listener.note(&TableNotice::NoLayers { path: path.into() });
        }
        Self::of_source(source, request)
    }

    fn of_source(source: Source, request: TableRequest) -> Result<Self> {
        let (bytes, format) = (source.bytes, request.format);
        let is_zip = bytes.starts_with(b"PK\x03\x04");
        let is_named_as_workbook =
            ["xlsx", "xlsm", "xlsb", "ods"].contains(&source.extension().as_str());
        if let Some(foreign) = foreign::by_content(bytes) {
            Err(source.refuse(TableFault::ForeignFormat(foreign)))
        } else if bytes.starts_with(b"SQLite format 3\0") {
            geopackage::read(source, request)
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0")
            || (is_zip && (is_named_as_workbook || archive::is_workbook(bytes)))
        {
            workbook::read(source, request)?.with_prj_beside(source, false)
        } else if is_zip && source.archive.is_none() {
            archive::read(source, request)
        } else if ["shp", "dbf", "shx"].contains(&source.extension().as_str()) {
            shape::read(source, format)
        } else {
            Self::of_text(source, request)
        }
    }

    fn of_text(source: Source, request: TableRequest) -> Result<Self> {
        let text = source.text(request)?;
        let start = text.trim_start();
        if json::is_json(start) {
            json::read(source, &text)?.with_prj_beside(source, true)
        } else if start.starts_with("<?xml")
            || (start.starts_with('<') && start.trim_end().ends_with('>'))
        {
            kml::read(source, &text, request)
        } else {
            delimited::read(source.path, &text, request)?.with_prj_beside(source, false)
        }
    }

    /// Takes the coordinate system from a `.prj` beside the file, unless the table states its own.
    /// `is_in_wgs84` says whether the file's format prescribes longitude and latitude.
    fn with_prj_beside(mut self, source: Source, is_in_wgs84: bool) -> Result<Self> {
        if let (None, Some(definition), Some(path)) =
            (&self.crs, source.companion_text("prj")?, source.companion_path("prj"))
        {
            let is_anothers = is_in_wgs84 || source.companion_path("shp").is_some();
            self.crs =
                Some(CrsClaim { definition, source: CrsSource::Beside { path, is_anothers } });
        }
        Ok(self)
    }

    fn new(path: &Path, unit: Unit, header: Vec<String>, mut records: Vec<Record>) -> Result<Self> {
        check_size(path, records.len(), header.len())?;
        records.iter_mut().for_each(|record| record.cells.resize(header.len(), Cell::Empty));
        Ok(Self {
            path: path.into(),
            unit,
            header,
            records,
            decimal: Some(Decimal::Point),
            crs: None,
            merged_columns: BTreeSet::new(),
        })
    }

    pub fn location(&self, record: &Record) -> Location {
        Location::at(&self.path, self.unit, record.position)
    }

    pub fn cell_location(&self, record: &Record, column: usize) -> Location {
        self.location(record).in_column(&self.header[column])
    }

    pub fn column_location(&self, column: usize) -> Location {
        Location::from(&self.path).in_column(&self.header[column])
    }

    /// Returns the cells of a column that are not blank.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.records.iter().map(move |record| &record.cells[column]).filter(|cell| !cell.is_blank())
    }
}

impl TableRequest<'_> {
    /// Builds a table from `records` that still include the header and any title above it.
    fn table_of(self, path: &Path, unit: Unit, mut records: Vec<Record>) -> Result<Table> {
        let location = |record: &Record| Location::at(path, unit, record.position);
        if let Some(record) = records
            .iter()
            .find(|record| record.cells.iter().any(|cell| cell.text().len() > MOST_CELL_BYTES))
        {
            return Err(Error::at(location(record), TableFault::CellTooLong));
        }
        let first = records.first().ok_or_else(|| Error::at(path, TableFault::EmptyTable))?;
        let Header { rows, headings, .. } = Header::find(&records, self.is_heading)
            .ok_or_else(|| Error::at(location(first), TableFault::NoHeader))?;
        if rows.start > 0 || rows.len() > 1 {
            let header = location(&records[rows.start]);
            self.listener.note(&TableNotice::HeaderFound {
                header,
                rows: rows.len(),
                passed_over: rows.start,
                title: first.first_text(),
            });
        }
        records.drain(..rows.end);
        let is_stray = |record: &mut Record| {
            let mut cells = record.cells.iter().zip(&headings);
            cells.all(|(cell, heading)| cell.is_empty() || heading.is_empty())
        };
        let strays: Vec<Record> = records.extract_if(.., is_stray).collect();
        if let Some(first) = strays.first() {
            self.listener.warn(&TableNotice::StrayRows {
                count: strays.len(),
                first: location(first),
                text: first.first_text(),
            });
        }
        Table::new(path, unit, headings, records)
    }
}

impl Record {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn first_text(&self) -> String {
        self.cells.iter().find(|cell| !cell.is_empty()).map(Cell::key).unwrap_or_default()
    }

    /// Whether every filled cell of `other` equals this record's, as when a header is repeated.
    fn is_like(&self, other: &Self) -> bool {
        self.cells.iter().zip(&other.cells).all(|(own, theirs)| own == theirs || theirs.is_empty())
    }
}

fn too_large() -> TableFault {
    TableFault::TableTooLarge { rows: MOST_ROWS, columns: MOST_COLUMNS, cells: MOST_CELLS }
}

fn check_size(path: &Path, rows: usize, columns: usize) -> Result<()> {
    if rows > MOST_ROWS || columns > MOST_COLUMNS || rows * columns > MOST_CELLS {
        return Err(Error::at(path, too_large()));
    }
    Ok(())
}
