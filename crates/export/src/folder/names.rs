//! Which file names belong to results.

use std::path::Path;

use roundsman_demands::Day;
use roundsman_messages::{Error, Result};
use roundsman_rounds::stored::STATE_FILE;

use crate::OutputFault;

/// The endings of the log files that SQLite keeps beside a GeoPackage while it is open.
const DATABASE_LOGS: [&str; 3] = ["-wal", "-journal", "-shm"];

/// Returns the name of the GeoPackage that a log file belongs to, and any other name unchanged.
pub fn without_log_ending(name: &str) -> &str {
    let database = DATABASE_LOGS.iter().find_map(|ending| name.strip_suffix(ending));
    database.filter(|database| database.ends_with(".gpkg")).unwrap_or(name)
}

/// Returns `name` without its leading folder, if that is the folder of a day.
fn own_name(name: &str) -> &str {
    name.split_once('/').filter(|(day, _)| Day::named(day).is_some()).map_or(name, |(_, own)| own)
}

/// Whether `name` is a file directly in the output folder or in a day's folder, and nowhere else.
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
    let extensions: &[&str] = match stem {
        "routes" | "places" | "unserved" | "zones" => &["geojson", "qml"],
        "matched-lines" | "matched-points" => &["geojson", "qml"],
        "unmatched-lines" | "unmatched-points" => &["geojson", "qml"],
        "changes" => &["geojson", "qml", "csv", "csvt"],
        "demands" => &["csv", "csvt"],
        "obstacles" | "stops" => &["csv"],
        "compare" => &["csv", "html"],
        "summary" => &["json"],
        "report" => &["html"],
        "plan" | "match" => &["qgs", "gpkg"],
        _ if is_a_vehicle(stem) => &["geojson", "qml", "gpx", "html"],
        _ if stem.strip_prefix("pieces-").is_some_and(is_a_vehicle) => &["gpx", "zip"],
        _ => &[],
    };
    extensions.contains(&extension) || name == STATE_FILE
}

/// Fails if one of `inputs` lies in the output folder `path` under the name of a result.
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
