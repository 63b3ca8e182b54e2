//! What can be wrong with a table or a layer, and what is said about reading one.

use std::path::PathBuf;

use super::role::Role;
use crate::location::Location;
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
    NoDemandColumn,
    FilterValueAbsent {
        filter: String,
        value: String,
        present: Vec<String>,
    },
    RepeatedIds(Vec<String>),
    DoubtfulRows {
        count: usize,
        first: Reason,
    },
    SwappedAxes {
        path: PathBuf,
    },
}
