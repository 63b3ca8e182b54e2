//! What can be wrong with a table or a layer, and what is said about reading one.

use std::path::PathBuf;

use roundsman_messages::location::Location;

use super::crs::CrsSource;
use super::day_words::{DayFlaw, PostedDays};
use super::role::Role;
use super::table::ForeignFormat;
use super::time_columns::DecimalTimes;
use crate::days::Weekdays;
use crate::reason::{GeometryFlaw, Reason};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum TableFault {
    // The file.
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
    /// With what SQLite says.
    DamagedGeopackage(String),
    /// With what the parser says, unless the file just ends too soon.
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
    /// With what the parser says.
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

    // Its columns and rows.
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

    // One cell.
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

    // Its geometry.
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

/// What names a column.
#[derive(Clone, Copy, Debug)]
pub enum WantedBy {
    Role(Role),
    Filter,
    Overrides,
}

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
    /// Its heading names a role that its cells do not suit.
    ColumnUnsuited {
        role: Role,
        heading: String,
    },
    HeadingGuessed {
        role: Role,
        heading: String,
    },
    /// `title` is the start of the first of the rows above it.
    HeaderFound {
        header: Location,
        rows: usize,
        passed_over: usize,
        title: String,
    },
    /// They have no cell under any heading.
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
    /// Each distinct cell of a column of days, with what it was taken for.
    DaysRead {
        heading: String,
        cells: Vec<(String, PostedDays)>,
    },
    /// The headings of the columns of yes and no.
    DayColumnsRead(Vec<String>),
    /// With a filter that would keep one of them.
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
