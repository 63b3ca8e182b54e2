//! The errors, warnings and notes that reading a table or a layer can give.

use std::path::PathBuf;

use roundsman_messages::Location;

use super::crs::CrsSource;
use super::day_words::{DayFlaw, PostedDays};
use super::role::Role;
use super::table::ForeignFormat;
use super::time_columns::DecimalTimes;
use crate::days::Weekdays;
use crate::reason::{GeometryFlaw, Reason};

/// Why a table cannot be used. Each variant's name is its error code.
#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum TableFault {
    // Faults of the file.
    EmptyTable,
    NotATable,
    TableTooLarge {
        rows: usize,
        columns: usize,
        cells: usize,
    },
    CellTooLong,
    LineTooLong {
        most_bytes: usize,
    },
    ForeignFormat(ForeignFormat),
    DamagedArchive,
    ArchiveTooLarge {
        most_bytes: u64,
    },
    /// Holds SQLite's error message.
    DamagedGeopackage(String),
    /// Holds the XML parser's error message, or `None` if the file just ends too soon.
    DamagedMarkup(Option<String>),
    NoLayer,
    NoSuchLayer {
        layers: Vec<String>,
    },
    SeveralLayers {
        layers: Vec<String>,
    },
    OpenQuotation,
    TooManyCells {
        cells: usize,
        width: usize,
        delimiter: char,
    },
    /// Holds the JSON parser's error message.
    DamagedGeojson(String),
    NotGeojson,
    MissingShapefilePart {
        extension: &'static str,
    },
    DamagedShapefile,
    DamagedWorkbook,
    WorkbookTooLarge,
    NoSuchSheet {
        sheets: Vec<String>,
    },

    // Faults of the columns and rows.
    NoRows,
    NoHeader,
    LoneCoordinate {
        role: Role,
        lacking: Role,
        headings: Vec<String>,
    },
    MixedUnits {
        units: Vec<String>,
    },
    DoubtfulTimes {
        values: Vec<f64>,
    },
    NoPlaceColumn {
        headings: Vec<String>,
    },
    NoSuchColumn {
        name: String,
        wanted_by: WantedBy,
        headings: Vec<String>,
    },
    RepeatedColumn {
        heading: String,
    },
    FilterKeepsNothing {
        filter: String,
        present: Vec<String>,
    },
    TotalTooLarge {
        most: f64,
    },

    // Faults of one cell.
    AmbiguousNumber {
        cell: String,
        by_point: f64,
        by_comma: f64,
    },
    NotANumber {
        cell: String,
    },
    NegativeAmount {
        cell: String,
    },
    AmountTooLarge {
        cell: String,
        most: f64,
    },
    NotADay {
        cell: String,
        flaw: DayFlaw,
    },
    NotAWeek {
        cell: String,
    },
    NotAFrequency {
        cell: String,
    },
    NotYesOrNo {
        cell: String,
    },
    NotATime {
        cell: String,
    },

    // Faults of the geometry.
    UnknownCrs {
        crs: String,
    },
    NotDegrees {
        x: f64,
        y: f64,
    },
    BadArea(GeometryFlaw),
    NoPolygon,
    CornerOffTheGlobe,
}

/// What asked for a column that the table lacks.
#[derive(Clone, Copy, Debug)]
pub enum WantedBy {
    Role(Role),
    Filter,
    Overrides,
}

/// A note or a warning about how a table was read. Each variant's name is its code.
#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum TableNotice {
    GuessedEncoding {
        encoding: &'static str,
    },
    InvalidLetter {
        location: Location,
        encoding: &'static str,
    },
    SeveralSheets {
        read: String,
        sheets: Vec<String>,
    },
    /// Each role, with the heading of its column.
    Columns(Vec<(Role, String)>),
    ColumnsUnused(Vec<String>),
    /// A column is unused because its heading suggests `role` but its cells do not suit it.
    ColumnUnsuited {
        role: Role,
        heading: String,
    },
    HeadingGuessed {
        role: Role,
        heading: String,
    },
    /// The header takes several rows, or is not the first row. `title` is the first cell of the
    /// table.
    HeaderFound {
        header: Location,
        rows: usize,
        passed_over: usize,
        title: String,
    },
    /// Some rows were skipped because they have no cell under any heading.
    StrayRows {
        count: usize,
        first: Location,
        text: String,
    },
    LayersRead {
        read: Vec<String>,
        layers: Vec<String>,
    },
    NoLayers {
        path: PathBuf,
    },
    UnitRead {
        heading: String,
        unit: String,
    },
    UnitsConverted {
        heading: String,
        units: Vec<String>,
        unit: String,
    },
    LoadsMerged {
        heading: String,
    },
    DecimalTimesRead(DecimalTimes),
    CrsUsed {
        path: PathBuf,
        system: String,
        source: Option<CrsSource>,
    },
    DatumShiftUnknown {
        system: String,
    },
    NoDemandColumn,
    FilterValueAbsent {
        filter: String,
        value: String,
        present: Vec<String>,
    },
    RepeatedIds(Vec<String>),
    /// Each distinct cell of a column of days, with the days that it was read as.
    DaysRead {
        heading: String,
        cells: Vec<(String, PostedDays)>,
    },
    /// The headings of the yes/no columns for weekdays and weeks.
    DayColumnsRead(Vec<String>),
    /// One day is planned, but the table holds several. `filter` is an example that keeps one of
    /// them.
    SeveralDays {
        weekdays: Weekdays,
        filter: String,
    },
    DoubtfulRows {
        count: usize,
        first: Reason,
    },
    SwappedAxes {
        path: PathBuf,
    },
}
