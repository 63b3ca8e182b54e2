//! The names that belong to results.

use std::path::Path;

use roundsman_demands::days::Day;
use roundsman_messages::error::{Error, Result};

use crate::{LAYER_STEMS, OutputFault};

/// What SQLite adds to the name of a GeoPackage for the files beside it, while QGIS has it open.
const DATABASE_LOGS: [&str; 3] = ["-wal", "-journal", "-shm"];

/// The GeoPackage that a log belongs to. Any other name stays as it is.
pub fn without_log_ending(name: &str) -> &str {
    let database = DATABASE_LOGS.iter().find_map(|ending| name.strip_suffix(ending));
    database.filter(|database| database.ends_with(".gpkg")).unwrap_or(name)
}

/// Without the folder of its day, if it lies in one.
fn own_name(name: &str) -> &str {
    name.split_once('/').filter(|(day, _)| Day::named(day).is_some()).map_or(name, |(_, own)| own)
}

pub fn is_plain_name(name: &str) -> bool {
    Path::new(own_name(name)).file_name().is_some_and(|own| own == own_name(name))
}

/// Whether some run may write a file of this name.
pub fn is_result_name(name: &str) -> bool {
    let name = without_log_ending(own_name(name)).to_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or_default();
    let is_a_vehicle = |stem: &str| {
        let number = stem.strip_prefix("vehicle-");
        number.is_some_and(|number| number.len() > 1 && number.parse::<u32>().is_ok())
    };
    let (is_vehicle, is_pieces) =
        (is_a_vehicle(stem), stem.strip_prefix("pieces-").is_some_and(is_a_vehicle));
    let is_layer = is_vehicle || LAYER_STEMS.contains(&stem);
    (is_layer && ["geojson", "qml"].contains(&extension))
        || (is_vehicle && ["gpx", "html"].contains(&extension))
        || (is_pieces && ["gpx", "zip"].contains(&extension))
        || [
            "demands.csv",
            "demands.csvt",
            "obstacles.csv",
            "stops.csv",
            "changes.csv",
            "changes.csvt",
            "compare.csv",
            "compare.html",
            "summary.json",
            "report.html",
            "plan.qgs",
            "match.qgs",
            "plan.gpkg",
            "match.gpkg",
        ]
        .contains(&name.as_str())
}

pub fn check_spares_inputs(path: &Path, inputs: &[&Path]) -> Result<()> {
    let Ok(folder) = path.canonicalize() else { return Ok(()) };
    let is_in_the_way = |input: &&&Path| {
        let real = input.canonicalize().unwrap_or_default();
        let within =
            real.strip_prefix(&folder).map(|within| within.to_string_lossy().replace('\\', "/"));
        within.is_ok_and(|name| is_plain_name(&name) && is_result_name(&name))
    };
    match inputs.iter().find(is_in_the_way) {
        Some(input) => Err(Error::at(input, OutputFault::InputInTheWay)),
        None => Ok(()),
    }
}
