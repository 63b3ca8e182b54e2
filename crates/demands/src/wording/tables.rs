//! The text of the errors, warnings and notes about reading tables and matching their rows to
//! streets.

use roundsman_messages::{
    Explanation, Fault, Message, Setting, Spellings, counted, listed, quoted, quoted_list, say,
};

use super::days;
use crate::demand::{Converter, CrsSource, DecimalTimes, TableFault, TableNotice, WantedBy};
use crate::matching::{MatchFault, MatchNotice};

const FORMATS: &str = "Give a CSV, a workbook, a GeoPackage, GeoJSON, KML or a Shapefile";
const EXPORT_AGAIN: &str = "Export the table again";
const LARGER_UNIT: &str = "Use a larger unit";
/// The most headings that one message lists.
const MOST_HEADINGS: usize = 40;
const MOST_VALUES: usize = 30;
const MOST_SHEETS: usize = 12;

impl Fault for TableFault {
    fn explain(&self, names: &Spellings) -> Explanation {
        let choose = |setting: Setting, choices: &[String], most: usize| {
            format!("Set {} to one of {}", names.name(setting), quoted_list(choices, most))
        };
        match self {
            Self::EmptyTable => say("the file is empty", EXPORT_AGAIN),
            Self::NotATable => say("this is not a table, or it is damaged", FORMATS),
            Self::TableTooLarge { rows, columns, cells } => say(
                format!("it has more than {rows} rows, {columns} columns or {cells} cells"),
                "Export only the rows and columns to plan with",
            ),
            Self::CellTooLong => say("a cell is longer than 1 MB", "Shorten it"),
            Self::LineTooLong { most_bytes } => say(
                format!("this line is longer than {} MB", most_bytes >> 20),
                "Export the table again, with one row on each line",
            ),
            Self::ForeignFormat(format) => say(
                format!("this is {}, which is not read as a table", format.name),
                match format.converter {
                    Converter::Gis => {
                        "Open it in QGIS and export it as a GeoPackage, or run `ogr2ogr OUT.gpkg IN`"
                    }
                    Converter::Unpacker => "Unpack it, or pack it as a zip",
                    Converter::Exporter => {
                        "Export the table as CSV or xlsx from the program that made it"
                    }
                    Converter::Nobody => FORMATS,
                },
            ),
            Self::DamagedArchive => say(
                "the archive is damaged, cut short or locked with a password",
                "Unpack it, or download it again",
            ),
            Self::ArchiveTooLarge { most_bytes } => say(
                format!("it unpacks to more than {} MB", most_bytes >> 20),
                "Unpack it, and export only the area to plan",
            ),
            Self::DamagedGeopackage(cause) => say(
                format!("the GeoPackage is damaged or cut short ({cause})"),
                "Export the layer again",
            ),
            Self::DamagedMarkup(Some(cause)) => {
                say(format!("its XML is damaged ({cause})"), EXPORT_AGAIN)
            }
            Self::DamagedMarkup(None) => say("the file is cut short", EXPORT_AGAIN),
            Self::NoLayer => {
                say("it holds no table and no layer of points, lines or polygons", FORMATS)
            }
            Self::NoSuchLayer { layers } => {
                say("it has no such layer", choose(Setting::Layer, layers, MOST_VALUES))
            }
            Self::SeveralLayers { layers } => say(
                "it has several layers that could be meant",
                choose(Setting::Layer, layers, MOST_VALUES),
            ),
            Self::NoHeader => say(
                "the table starts with data, and has no header",
                "Add a first row that names the columns",
            ),
            Self::LoneCoordinate { role, lacking, headings } => say(
                format!(
                    "this is one coordinate, and no column holds the other. The columns are {}",
                    quoted_list(headings, MOST_HEADINGS)
                ),
                format!(
                    "Name it with {}, or leave coordinates out with {}",
                    names.with(Setting::Column, format!("{}=NAME", lacking.name())),
                    names.with(Setting::Column, format!("{}=", role.name()))
                ),
            ),
            Self::MixedUnits { units } => say(
                format!(
                    "its cells are in units that cannot be surely converted: {}",
                    quoted_list(units, MOST_VALUES)
                ),
                "Write them all in one unit",
            ),
            Self::DoubtfulTimes { values } => say(
                format!(
                    "the times {} could be hours and minutes, decimal hours or shares of a day, and no one \
                     reading fits them all",
                    listed(values, 6)
                ),
                "Write them as 08:30",
            ),
            Self::OpenQuotation => say(
                "a quotation mark opens here and takes in the rows below",
                "Close the quotation, or remove the mark",
            ),
            Self::TooManyCells { cells, width, delimiter } => say(
                format!("this row has {cells} cells, but the header has {width}"),
                format!("Put quotation marks round any cell that holds a {delimiter:?}"),
            ),
            Self::DamagedGeojson(cause) => {
                say(format!("the JSON is damaged or cut short ({cause})"), "Export the layer again")
            }
            Self::NotGeojson => {
                say("this is JSON, but neither GeoJSON nor a list of records", FORMATS)
            }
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
            Self::NoSuchSheet { sheets } => {
                say("it has no such sheet", choose(Setting::Sheet, sheets, MOST_SHEETS))
            }

            Self::NoRows => say("it has no rows below its header", EXPORT_AGAIN),
            Self::NoPlaceColumn { headings } => say(
                format!(
                    "no column says where the work is. The columns are {}",
                    quoted_list(headings, MOST_HEADINGS)
                ),
                format!(
                    "Name one with {}, address=NAME, geometry=NAME, osm_way=NAME, or lon=NAME and lat=NAME",
                    names.with(Setting::Column, "street=NAME")
                ),
            ),
            Self::NoSuchColumn { name, wanted_by, headings } => say(
                format!(
                    "it has no column {}, which {} names",
                    quoted(name),
                    requester(*wanted_by, names)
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
            Self::NotADay { cell, flaw } => days::not_a_day(cell, *flaw),
            Self::NotAWeek { cell } => say(
                format!("{} is not a week of a cycle", quoted(cell)),
                format!(
                    "Write 1, `1,3`, A or B, or leave the column out with {}",
                    names.with(Setting::Column, "week=")
                ),
            ),
            Self::NotAFrequency { cell } => say(
                format!("{} does not say how often", quoted(cell)),
                "Write the visits in a week, from 1 to 7, or daily, fortnightly or `every 4 weeks`",
            ),
            Self::NotYesOrNo { cell } => say(
                format!("{} is neither yes nor no", quoted(cell)),
                "Write yes or no, or leave the cell blank",
            ),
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

fn requester(wanted_by: WantedBy, names: &Spellings) -> String {
    match wanted_by {
        WantedBy::Role(role) => format!("{} {}", names.name(Setting::Column), role.name()),
        WantedBy::Filter => names.name(Setting::Where),
        WantedBy::Overrides => "the overrides format".into(),
    }
}

impl Message for TableNotice {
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
            Self::ColumnsUnused(headings) => {
                format!("Columns that play no role: {}.", quoted_list(headings, MOST_SHEETS))
            }
            Self::ColumnUnsuited { role, heading } => format!(
                "the column {} is not used, since its cells do not look like `{}`. To use it, set {}.",
                quoted(heading),
                role.name(),
                names.with(Setting::Column, format!("{}={heading}", role.name()))
            ),
            Self::HeadingGuessed { role, heading } => format!(
                "the column {} is taken as `{}`. If it is not, set {}.",
                quoted(heading),
                role.name(),
                names.with(Setting::Column, format!("{}=", role.name()))
            ),
            Self::HeaderFound { header, rows, passed_over: 0, .. } => {
                format!("{header}: the header takes {}.", counted(*rows, "row"))
            }
            Self::HeaderFound { header, rows, passed_over, title } => format!(
                "{header}: the header starts here, and takes {}. Passed over {} above it, from {}.",
                counted(*rows, "row"),
                counted(*passed_over, "line"),
                quoted(title)
            ),
            Self::StrayRows { count, first, text } => format!(
                "passed over {} with no cell under any heading, from {first}: {}.",
                counted(*count, "row"),
                quoted(text)
            ),
            Self::LayersRead { read, layers } => format!(
                "Reading {} of the layers {}. Choose with {}.",
                if read == layers { "all".into() } else { quoted_list(read, MOST_SHEETS) },
                quoted_list(layers, MOST_SHEETS),
                names.name(Setting::Layer)
            ),
            Self::NoLayers { path } => format!(
                "{} has no layers, so {} does not apply to it.",
                path.display(),
                names.name(Setting::Layer)
            ),
            Self::UnitRead { heading, unit } => format!(
                "The column {} is in {unit}, and the capacity must be too.",
                quoted(heading)
            ),
            Self::UnitsConverted { heading, units, unit } => format!(
                "the column {} has cells in {}. All are converted to {unit}, and the capacity must be in {unit}.",
                quoted(heading),
                listed(units, MOST_VALUES)
            ),
            Self::LoadsMerged { heading } => format!(
                "the column {} has merged cells. Each row that one covers gets all of its load.",
                quoted(heading)
            ),
            Self::DecimalTimesRead(style) => format!(
                "Times with decimals are read as {}.",
                match style {
                    DecimalTimes::HoursAndMinutes => "hours and minutes: 8.30 is 08:30",
                    DecimalTimes::Hours => "hours: 8.5 is 08:30",
                    DecimalTimes::SharesOfADay => "shares of a day: 0.25 is 06:00",
                }
            ),
            Self::CrsUsed { path, system, source } => {
                let source = match source {
                    None => "it names no system of its own".into(),
                    Some(CrsSource::Setting) => format!("{} says", names.name(Setting::Crs)),
                    Some(CrsSource::File(file)) if file == path => "the file says".into(),
                    Some(CrsSource::File(path) | CrsSource::Beside { path, .. }) => {
                        format!("{} says", path.display())
                    }
                };
                format!("The coordinates of {} are read in {system}, as {source}.", path.display())
            }
            Self::DatumShiftUnknown { system } => format!(
                "the datum shift from {system} to WGS 84 is not known here, so positions may be \
                 hundreds of metres off. Export the layer in EPSG:4326, or set {}.",
                names.name(Setting::Crs)
            ),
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
            Self::DaysRead { heading, cells } => days::days_read(heading, cells),
            Self::DayColumnsRead(headings) => {
                format!("Days are read as yes or no from {}.", quoted_list(headings, usize::MAX))
            }
            Self::SeveralDays { weekdays, filter } => format!(
                "the table holds the work of several days, and all of it is taken for one. Plan \
                 them all with {}, or choose one with {}.",
                names.with(Setting::Days, weekdays),
                names.with(Setting::Where, filter)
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
    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::BadWordList(cause) => {
                say(cause, r#"Write lists such as: synonyms = [["martin luther king", "mlk"]]"#)
            }
        }
    }
}

impl Message for MatchNotice {
    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::NamesGuessed { rows, written, on_map } => format!(
                "for {}, a name is guessed. For one, {} is taken as {}. Check those whose reason says `guess`.",
                counted(*rows, "row"),
                quoted(written),
                quoted(on_map)
            ),
            Self::HousesInterpolated { rows } => format!(
                "for {}, the map lacks the house, so it is put between its neighbours.",
                counted(*rows, "row")
            ),
            Self::WholeStreetRepeated { street, rows, in_all } => format!(
                "{} each take the whole of {street}, and {in_all} rows share a whole street so. If they \
                 are spots, name the columns of their coordinates or house numbers with {}.",
                counted(*rows, "row"),
                names.name(Setting::Column)
            ),
            Self::PointsShifted { metres, direction } => format!(
                "the points would fit the streets far better {metres:.0} m to the {}. Check the \
                 coordinate system, and set {} if it is wrong.",
                direction.compass_point(),
                names.name(Setting::Crs)
            ),
            Self::PointsOffTheirStreets { rows, naming } => format!(
                "{rows} of the {naming} points that name a street lie away from it. Check the \
                 coordinate system, and that the columns belong together."
            ),
            Self::OddKerbUnknown { rows } => format!(
                "for {}, the map's house numbers do not show which kerb is odd. Odd and even are \
                 served as opposite kerbs, which may be the wrong way round.",
                counted(*rows, "row")
            ),
        }
    }
}
