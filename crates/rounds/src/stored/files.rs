//! Reads a plan's files, and checks them against one another.

use std::collections::BTreeSet;
use std::path::Path;

use roundsman_base::units::Time;
use roundsman_demands::days::Day;
use roundsman_demands::demand::time_of_day;
use roundsman_messages::error::{Error, Result};
use roundsman_messages::location::Location;
use roundsman_streets::geometry::LonLat;
use roundsman_streets::network::Hand;
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

use super::{PlacedRow, StoredFault, StoredLeg, StoredRow, StoredSummary, StoredVehicle};

const SUMMARY: &str = "summary.json";
const ROUTES: &str = "routes.geojson";
const ROW_LAYERS: [&str; 2] = ["matched-lines.geojson", "matched-points.geojson"];
/// Each leg's length is rounded to this.
const ROUNDING_M: f64 = 0.01;
/// A leg starts no further than this from where the one before it ends.
const WIDEST_GAP_M: f64 = 1.0;

#[derive(Deserialize)]
struct Collection<P> {
    features: Vec<Feature<P>>,
}

#[derive(Deserialize)]
struct Feature<P> {
    properties: P,
    geometry: Drawn,
}

/// Each part has a position, and each position lies on the globe.
#[derive(Deserialize)]
#[serde(try_from = "Geometry")]
struct Drawn(Vec<Vec<LonLat>>);

#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    LineString(Vec<[f64; 2]>),
    MultiLineString(Vec<Vec<[f64; 2]>>),
    MultiPoint(Vec<[f64; 2]>),
}

impl TryFrom<Geometry> for Drawn {
    type Error = &'static str;

    fn try_from(geometry: Geometry) -> Result<Self, Self::Error> {
        let parts = match geometry {
            Geometry::LineString(line) => vec![line],
            Geometry::MultiLineString(lines) => lines,
            Geometry::MultiPoint(points) => points.into_iter().map(|point| vec![point]).collect(),
        };
        let positions = |part: Vec<[f64; 2]>| -> Vec<LonLat> {
            part.into_iter().map(|[lon, lat]| LonLat { lon, lat }).collect()
        };
        let parts: Vec<Vec<LonLat>> = parts.into_iter().map(positions).collect();
        if parts.is_empty() || parts.iter().any(Vec::is_empty) {
            Err("a geometry is empty")
        } else if parts.iter().flatten().any(|position| !position.is_valid()) {
            Err("a position is not in longitude and latitude")
        } else {
            Ok(Self(parts))
        }
    }
}

#[derive(Deserialize)]
struct LegProperties {
    vehicle: usize,
    trip: usize,
    seq: usize,
    action: Action,
    length_m: f64,
    demand: f64,
    rows: Vec<String>,
    side: String,
    #[serde(deserialize_with = "clock")]
    start_time: Time,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Action {
    Service,
    Travel,
}

#[derive(Deserialize)]
struct RowProperties {
    row: usize,
    row_id: String,
    status: String,
    vehicle: String,
    street: String,
    demand: f64,
    #[serde(default)]
    days: String,
}

pub fn clock<'de, D: Deserializer<'de>>(from: D) -> Result<Time, D::Error> {
    let text = String::deserialize(from)?;
    time_of_day(&text).ok_or_else(|| D::Error::custom(format!("`{text}` is no time of day")))
}

/// With its name, which is that of its folder.
pub fn day<'de, D: Deserializer<'de>>(from: D) -> Result<(Day, String), D::Error> {
    let name = String::deserialize(from)?;
    let day = Day::named(&name).ok_or_else(|| D::Error::custom(format!("`{name}` is no day")))?;
    Ok((day, name))
}

fn parsed<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = std::fs::read(path).map_err(|cause| match path.exists() {
        true => Error::unreadable(path, cause),
        false => Error::at(path, StoredFault::PlanFileMissing),
    })?;
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    serde_json::from_slice(text).map_err(|cause| {
        let words = cause.to_string();
        let words = words.split(" at line ").next().unwrap_or_default();
        Error::at(Location::line(path, cause.line()), StoredFault::PlanFileDamaged(words.into()))
    })
}

pub fn holds_a_plan(folder: &Path) -> bool {
    [SUMMARY, ROUTES].iter().any(|name| folder.join(name).exists())
}

pub fn summary(folder: &Path) -> Result<StoredSummary> {
    let path = folder.join(SUMMARY);
    if !folder.exists() {
        return Err(Error::at(folder, StoredFault::NoSuchPlan));
    } else if !holds_a_plan(folder) {
        return Err(Error::at(folder, StoredFault::NotAPlan));
    }
    let summary: StoredSummary = parsed(&path)?;
    let mut numbers = BTreeSet::from([0]);
    if let Some(odd) = summary.vehicles.iter().find(|each| !numbers.insert(each.vehicle)) {
        let words = format!("vehicle {} cannot have that number", odd.vehicle);
        return Err(Error::at(&path, StoredFault::PlanFileDamaged(words)));
    }
    Ok(summary)
}

pub fn rows(folder: &Path, summary: &StoredSummary) -> Result<Vec<StoredRow>> {
    let mut rows = Vec::new();
    for path in ROW_LAYERS.map(|name| folder.join(name)).iter().filter(|path| path.exists()) {
        for Feature { properties, geometry } in parsed::<Collection<RowProperties>>(path)?.features
        {
            let RowProperties { row, row_id, status, vehicle, street, demand, days } = properties;
            rows.push(StoredRow {
                placed: PlacedRow::new(row, row_id, geometry.0, demand),
                street,
                vehicles: vehicle.split(' ').filter_map(|number| number.parse().ok()).collect(),
                days: days.split(' ').filter_map(Day::named).collect(),
                is_wholly_served: status == "served",
            });
        }
    }
    let (found, stated) = (rows.len(), summary.row_count(&["served", "partial", "unserved"]));
    if found != stated {
        return Err(Error::at(folder, StoredFault::RowsDisagree { found, stated }));
    }
    Ok(rows)
}

pub fn add_legs(folder: &Path, vehicles: &mut [StoredVehicle]) -> Result<()> {
    if vehicles.is_empty() {
        return Ok(());
    }
    let path = folder.join(ROUTES);
    let disagreement = |vehicle| Error::at(&path, StoredFault::LegsDisagree { vehicle });
    let mut features = parsed::<Collection<LegProperties>>(&path)?.features;
    features.sort_by_key(|feature| (feature.properties.vehicle, feature.properties.seq));
    let mut metres = vec![0.0; vehicles.len()];
    for Feature { properties, geometry: Drawn(parts) } in features {
        let LegProperties { vehicle: number, trip, demand, rows, .. } = properties;
        let owner = vehicles.iter().position(|vehicle| vehicle.vehicle == number);
        let (owner, line) = (owner.ok_or_else(|| disagreement(number))?, parts.concat());
        let earlier = vehicles[owner].legs.last().and_then(|leg| leg.line.last());
        if line.len() < 2 || earlier.is_some_and(|end| end.metres_to(line[0]) > WIDEST_GAP_M) {
            return Err(disagreement(number));
        }
        metres[owner] += properties.length_m;
        vehicles[owner].legs.push(StoredLeg {
            trip,
            is_service: properties.action == Action::Service,
            line,
            rows,
            side: [Hand::Left, Hand::Right].into_iter().find(|hand| hand.name() == properties.side),
            starts: properties.start_time,
            demand,
        });
    }
    for (vehicle, metres) in vehicles.iter().zip(metres) {
        let error = (metres - vehicle.service_m - vehicle.travel_m).abs();
        if vehicle.legs.is_empty() || error > ROUNDING_M * (vehicle.legs.len() + 2) as f64 {
            return Err(disagreement(vehicle.vehicle));
        }
    }
    Ok(())
}
