//! Demand tables, areas, overrides files and word lists.

use super::{quoted_list, say};
use crate::demand::{TableFault, TableNotice, WantedBy};
use crate::error::{Explanation, Fault};
use crate::matching::{MatchFault, MatchNotice};
use crate::message::{Message, Spellings};

use crate::scenario::Setting;
use crate::text::{counted, listed, quoted};

const FORMATS: &str = "Give a CSV, xlsx, GeoJSON or Shapefile (.shp) file";
const EXPORT_AGAIN: &str = "Export the table again";
const LARGER_UNIT: &str = "Use a larger unit";
const MOST_HEADINGS: usize = 40;
const MOST_VALUES: usize = 30;
const MOST_SHEETS: usize = 12;

impl Fault for TableFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            Self::EmptyTable => say("the file is empty", EXPORT_AGAIN),
            Self::NotATable => say("this is not a table, or it is damaged", FORMATS),
            Self::TableTooLarge { rows, columns, cells } => say(
                format!("it has more than {rows} rows, {columns} columns or {cells} cells"),
                "Export only the rows and columns to plan with",
            ),
            Self::CellTooLong => say("a cell is longer than 1 MB", "Shorten it"),
            Self::OpenQuotation => say(
                "a quotation mark opens here and takes in the rows below",
                "Close the quotation, or remove the mark",
            ),
            Self::TooManyCells { cells, width, delimiter } => say(
                format!("this row has {cells} cells, but the header has {width}"),
                format!("Put quotation marks round any cell that holds a {delimiter:?}"),
            ),
            Self::DamagedGeojson(cause) => say(
                format!("the GeoJSON is damaged or cut short ({cause})"),
                "Export the layer again",
            ),
            Self::NotGeojson => say("this is JSON, but not GeoJSON", FORMATS),
            Self::MissingShapefilePart { extension } => say(
                format!("its .{extension} file is missing"),
                "Keep all of a Shapefile's files in one folder",
            ),
            Self::DamagedShapefile => say(
                "the Shapefile is damaged or cut short",
                "Export the layer again, or save it as GeoJSON",
            ),
            Self::DamagedWorkbook => say(
                "this is not a workbook that can be read",
                "Unpack it if it is an archive, or save it again as xlsx or CSV",
            ),
            Self::WorkbookTooLarge => say("it unpacks to more than 1 GB", "Save the sheet as CSV"),
            Self::NoSuchSheet { sheets } => say(
                "it has no such sheet",
                format!(
                    "Set {} to one of {}",
                    names.name(Setting::Sheet),
                    quoted_list(sheets, MOST_SHEETS)
                ),
            ),

            Self::NoRows => say("it has no rows below its header", EXPORT_AGAIN),
            Self::NoPlaceColumn { headings } => say(
                format!(
                    "no column says where the work is. The columns are {}",
                    quoted_list(headings, MOST_HEADINGS)
                ),
                format!(
                    "Name one with {}, geometry=NAME, osm_way=NAME, or lon=NAME and lat=NAME",
                    names.with(Setting::Column, "street=NAME")
                ),
            ),
            Self::NoSuchColumn { name, wanted_by, headings } => say(
                format!(
                    "it has no column {}, which {} names",
                    quoted(name),
                    wanter(*wanted_by, names)
                ),
                format!("Choose from {}", quoted_list(headings, MOST_HEADINGS)),
            ),
            Self::RepeatedColumn { heading } => say(
                format!("two columns are called {}", quoted(heading)),
                "Rename or remove one of them",
            ),
            Self::FilterKeepsNothing { filter, present } => say(
                format!("{} keeps no row", names.with(Setting::Where, filter)),
                format!("The values present are {}", quoted_list(present, MOST_VALUES)),
            ),
            Self::TotalTooLarge { most } => {
                say(format!("the demands add up to more than {most}"), LARGER_UNIT)
            }

            Self::AmbiguousNumber { cell, by_point, by_comma } => say(
                format!("{} may mean {by_point} or {by_comma}", quoted(cell)),
                format!(
                    "State the decimal mark with {} or {}",
                    names.with(Setting::Decimal, "point"),
                    names.with(Setting::Decimal, "comma")
                ),
            ),
            Self::NotANumber { cell } => say(
                format!("{} is not a number", quoted(cell)),
                "Write a number alone, or leave the cell blank to skip the row",
            ),
            Self::NegativeAmount { cell } => {
                say(format!("{} is negative", quoted(cell)), "Write 0 or more")
            }
            Self::AmountTooLarge { cell, most } => {
                say(format!("{} is more than {most}", quoted(cell)), LARGER_UNIT)
            }
            Self::NotATime { cell } => say(
                format!("{} is not a time of day", quoted(cell)),
                "Write it as 8, 08:00 or 8:00 AM",
            ),

            Self::UnknownCrs { crs } => say(
                format!("the coordinate system {} is not one that roundsman knows", quoted(crs)),
                format!(
                    "Give its code, as in {}, or export the layer in EPSG:4326",
                    names.with(Setting::Crs, "EPSG:3067")
                ),
            ),
            Self::NotDegrees { x, y } => say(
                format!("{x}, {y} is not a longitude and a latitude"),
                format!(
                    "State the coordinate system, as in {}",
                    names.with(Setting::Crs, "EPSG:3067")
                ),
            ),
            Self::BadArea(flaw) => say(flaw, "Export the area again"),
            Self::NoPolygon => {
                say("it holds no polygon", "Draw the area as a polygon, and save it as GeoJSON")
            }
            Self::CornerOffTheGlobe => {
                say("a corner is not on the globe", "Check its coordinate system")
            }
        }
    }
}

fn wanter(wanted_by: WantedBy, names: &Spellings) -> String {
    match wanted_by {
        WantedBy::Role(role) => format!("{} {}", names.name(Setting::Column), role.name()),
        WantedBy::Filter => names.name(Setting::Where),
        WantedBy::Overrides => "the overrides format".into(),
    }
}

impl Message for TableNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::GuessedEncoding { encoding } => format!(
                "Reading the text as {encoding}. If names look wrong, set {}.",
                names.name(Setting::Encoding)
            ),
            Self::InvalidLetter { location, encoding } => format!(
                "{location}: a letter is not valid {encoding}. Mend it, or set {}.",
                names.name(Setting::Encoding)
            ),
            Self::SeveralSheets { read, sheets } => format!(
                "only the sheet {} is read. Choose among {} with {}.",
                quoted(read),
                quoted_list(sheets, MOST_SHEETS),
                names.name(Setting::Sheet)
            ),
            Self::Columns(columns) => {
                let roles = columns
                    .iter()
                    .map(|(role, heading)| format!("{} = {}", role.name(), quoted(heading)));
                format!(
                    "Columns: {}. Change one with {}.",
                    listed(roles, usize::MAX),
                    names.with(Setting::Column, "ROLE=NAME")
                )
            }
            Self::NoDemandColumn => format!(
                "No column gives the demand, so a line counts its metres and a point counts 1. \
                 Name one with {}.",
                names.with(Setting::Column, "demand=NAME")
            ),
            Self::FilterValueAbsent { filter, value, present } => format!(
                "{}: no row has {}. The values present are {}.",
                names.with(Setting::Where, filter),
                quoted(value),
                quoted_list(present, MOST_VALUES)
            ),
            Self::RepeatedIds(ids) => format!(
                "some ids stand on several rows: {}. Each row counts on its own.",
                quoted_list(ids, 3)
            ),
            Self::DoubtfulRows { count, first } => format!(
                "the reading of {} is in doubt. For one, {}.",
                counted(*count, "row"),
                first.words(names)
            ),
            Self::SwappedAxes { path } => format!(
                "{} has latitude and longitude swapped. They are read the other way round, which \
                 puts them on the map.",
                path.display()
            ),
        }
    }
}

impl Fault for MatchFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::BadWordList(cause) => {
                say(cause, r#"Write lists such as: synonyms = [["martin luther king", "mlk"]]"#)
            }
        }
    }
}

impl Message for MatchNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::OddKerbUnknown { rows } => format!(
                "for {}, the map's house numbers do not show which kerb is odd. Odd and even are \
                 served as opposite kerbs, which may be the wrong way round.",
                counted(*rows, "row")
            ),
        }
    }
}
