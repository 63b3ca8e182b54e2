//! Reads a folder of an earlier release (formats 1 and 2), which has no state file, from its
//! summary and its GeoJSON layers. A new field of the state file needs only a default here.

use std::path::Path;

use roundsman_base::Time;
use roundsman_demands::Day;
use roundsman_messages::{Error, Result};
use roundsman_streets::LonLat;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{
    LegRecord, PlacedRow, ROUTES_FILE, SUMMARY_FILE, StoredFault, StoredLeg, StoredPlan, StoredRow,
    StoredSummary, encoding, parse, read_file,
};

const ROW_LAYERS: [&str; 2] = ["matched-lines.geojson", "matched-points.geojson"];

#[derive(Deserialize)]
struct Collection<P> {
    features: Vec<Feature<P>>,
}

#[derive(Deserialize)]
struct Feature<P> {
    properties: P,
    geometry: Parts,
}

/// The lines of a geometry, or its points as lines of one position. No part is empty.
#[derive(Deserialize)]
#[serde(try_from = "Geometry")]
struct Parts(Vec<Vec<LonLat>>);

#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    LineString(Vec<[f64; 2]>),
    MultiLineString(Vec<Vec<[f64; 2]>>),
    MultiPoint(Vec<[f64; 2]>),
}

impl TryFrom<Geometry> for Parts {
    type Error = &'static str;

    fn try_from(geometry: Geometry) -> Result<Self, Self::Error> {
        let parts = match geometry {
            Geometry::LineString(line) => vec![line],
            Geometry::MultiLineString(lines) => lines,
            Geometry::MultiPoint(points) => points.into_iter().map(|point| vec![point]).collect(),
        };
        let positions =
            |part: Vec<_>| part.into_iter().map(|[lon, lat]: [f64; 2]| LonLat { lon, lat });
        encoding::checked(parts.into_iter().map(|part| positions(part).collect()).collect())
            .map(Self)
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
    #[serde(with = "encoding::clock")]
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

pub fn read(folder: &Path, with_legs: bool) -> Result<StoredPlan> {
    let path = folder.join(SUMMARY_FILE);
    let summary: StoredSummary = read_json(&path)?;
    if let Some(words) = summary.numbering_fault() {
        return Err(Error::at(&path, StoredFault::PlanFileDamaged(words)));
    }
    let mut rows = Vec::new();
    for path in ROW_LAYERS.map(|name| folder.join(name)).iter().filter(|path| path.exists()) {
        rows.extend(read_json::<Collection<_>>(path)?.features.into_iter().map(row));
    }
    let (found, stated) = (rows.len(), summary.matched_row_count());
    if found != stated {
        return Err(Error::at(folder, StoredFault::RowsDisagree { found, stated }));
    }
    let mut plan = StoredPlan { path: folder.into(), summary, rows };
    if with_legs && plan.summary.days.is_none() && !plan.vehicles().is_empty() {
        let path = folder.join(ROUTES_FILE);
        let mut features = read_json::<Collection<LegProperties>>(&path)?.features;
        features.sort_by_key(|feature| (feature.properties.vehicle, feature.properties.seq));
        plan.add_legs(features.into_iter().map(leg))
            .map_err(|vehicle| Error::at(&path, StoredFault::LegsDisagree { vehicle }))?;
    }
    Ok(plan)
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    parse(path, &read_file(path)?, StoredFault::PlanFileDamaged)
}

fn row(Feature { properties, geometry }: Feature<RowProperties>) -> StoredRow {
    let RowProperties { row, row_id, status, vehicle, street, demand, days } = properties;
    StoredRow {
        placed: PlacedRow::new(row, row_id, geometry.0, demand),
        street,
        vehicles: vehicle.split(' ').filter_map(|number| number.parse().ok()).collect(),
        days: days.split(' ').filter_map(Day::named).collect(),
        is_wholly_served: status == "served",
    }
}

fn leg(Feature { properties, geometry }: Feature<LegProperties>) -> LegRecord {
    let leg = StoredLeg {
        trip: properties.trip,
        is_service: properties.action == Action::Service,
        line: geometry.0.concat(),
        rows: properties.rows,
        side: encoding::side_named(&properties.side),
        starts: properties.start_time,
        demand: properties.demand,
    };
    LegRecord { vehicle: properties.vehicle, length_m: properties.length_m, leg }
}
