//! A plan as it is stored in its folder, for revising and comparing. It is read from the folder's
//! state file or, if an earlier release wrote the folder, from its layers.

mod encoding;
mod layers;
mod messages;
mod pairing;
mod state;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use messages::StoredFault;
pub use pairing::{PlacedRow, paired};
pub use state::write_state;

use crate::work::CostParts;
use encoding::is_default;
use roundsman_base::Time;
use roundsman_demands::{Day, DaySet};
use roundsman_messages::{Error, Location, Result};
use roundsman_streets::{Hand, LonLat};

pub const STATE_FILE: &str = "plan-state.json";
pub const SUMMARY_FILE: &str = "summary.json";
/// The file that lists what the last run wrote, with a checksum and a name on each line.
pub const MANIFEST: &str = ".roundsman";
const ROUTES_FILE: &str = "routes.geojson";
/// The precision, in metres, to which each leg's length is stored.
const ROUNDING_M: f64 = 0.01;
/// The largest gap, in metres, between the end of one leg and the start of the next.
const WIDEST_GAP_M: f64 = 1.0;

/// The part of a plan's summary that revising and comparing need. Its keys are those of
/// `summary.json`.
#[derive(Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct StoredSummary {
    pub vehicles: Vec<StoredVehicle>,
    /// The number of rows that have each status.
    pub rows: Map<String, Value>,
    pub settings: Map<String, Value>,
    /// The days of a week. `None` in the plan of one day.
    pub days: Option<Vec<StoredDay>>,
    pub weeks: Option<usize>,
    /// The style of the rounds. Format 1 does not record it, and always planned in `shortest`.
    style: Option<String>,
    /// The credit for the map, which every file that holds map data must carry.
    attribution: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
pub struct StoredDay {
    /// The day, and the name of its folder.
    #[serde(rename = "day", with = "encoding::named_day")]
    pub named: (Day, String),
    pub vehicles: Vec<StoredVehicle>,
}

impl StoredSummary {
    /// Returns the vehicles of each day. The plan of one day gives one list.
    pub fn daily_fleets(&self) -> Vec<&[StoredVehicle]> {
        match &self.days {
            Some(days) => days.iter().map(|day| &day.vehicles[..]).collect(),
            None => vec![&self.vehicles],
        }
    }

    pub fn of(vehicles: Vec<StoredVehicle>) -> Self {
        Self { vehicles, ..Self::default() }
    }

    pub fn style(&self) -> &str {
        self.style.as_deref().unwrap_or("shortest")
    }

    pub fn row_count(&self, statuses: &[&str]) -> usize {
        let counts = statuses.iter().filter_map(|&status| self.rows.get(status)?.as_u64());
        counts.fold(0, u64::saturating_add) as usize
    }

    fn matched_row_count(&self) -> usize {
        self.row_count(&["served", "partial", "unserved"])
    }

    /// Describes the first vehicle whose number is 0 or is used twice, if there is one.
    fn numbering_fault(&self) -> Option<String> {
        let mut numbers = BTreeSet::from([0]);
        let odd = self.vehicles.iter().find(|each| !numbers.insert(each.vehicle))?;
        Some(format!("vehicle {} cannot have that number", odd.vehicle))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct StoredVehicle {
    pub vehicle: usize,
    pub name: String,
    pub vehicle_type: String,
    /// The position of the vehicle's type in the fleet, from 1. Format 1 does not record it.
    pub vehicle_type_number: Option<usize>,
    /// The vehicle's colour, as `#rrggbb`. Format 1 does not record it.
    pub colour: Option<String>,
    pub service_m: f64,
    pub travel_m: f64,
    pub time_s: f64,
    pub demand: f64,
    pub trips: usize,
    #[serde(default)]
    pub overtime_s: f64,
    pub cost: Option<f64>,
    /// The parts of `cost`. Formats 1 and 2 do not record them.
    pub cost_parts: Option<CostParts>,
    pub co2_kg: Option<f64>,
    #[serde(default, with = "encoding::clock")]
    pub start_time: Time,
    /// Empty at the top of a week, and in a plan that `StoredPlan::read_totals` has read.
    #[serde(skip)]
    pub legs: Vec<StoredLeg>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct StoredLeg {
    pub trip: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_service: bool,
    /// Two or more positions, in the direction of driving.
    #[serde(with = "encoding::line")]
    pub line: Vec<LonLat>,
    /// The ids of the rows that the leg serves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rows: Vec<String>,
    /// The side that is served, as the driver sees it. `None` for both sides, and for travel.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "encoding::side")]
    pub side: Option<Hand>,
    /// The time of day at which the leg starts. It is stored in whole seconds.
    #[serde(with = "encoding::clock")]
    pub starts: Time,
    #[serde(default, skip_serializing_if = "is_default")]
    pub demand: f64,
}

/// A leg as it is stored: with its vehicle's number, and its length as a check on the route.
#[derive(Deserialize, Serialize)]
pub struct LegRecord {
    pub vehicle: usize,
    pub length_m: f64,
    pub leg: StoredLeg,
}

/// A row that was found on the map.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct StoredRow {
    pub placed: PlacedRow,
    pub street: String,
    /// The numbers of the vehicles that serve the row. Empty if none does.
    pub vehicles: BTreeSet<usize>,
    pub is_wholly_served: bool,
    /// The days on which the row is served. Empty unless the plan is a week.
    #[serde(default, skip_serializing_if = "is_default", with = "encoding::days")]
    pub days: DaySet,
}

#[derive(Debug)]
pub struct StoredPlan {
    pub path: PathBuf,
    pub summary: StoredSummary,
    pub rows: Vec<StoredRow>,
}

impl StoredPlan {
    /// Whether `folder` holds a plan, or part of one.
    pub fn is_in(folder: &Path) -> bool {
        [STATE_FILE, SUMMARY_FILE, ROUTES_FILE].iter().any(|name| folder.join(name).exists())
    }

    /// Reads the plan in a folder without its legs.
    pub fn read_totals(path: &Path) -> Result<Self> {
        Self::read_from(path, false)
    }

    /// Reads the plan in a folder. A week has no legs: those are in the folders of its days.
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_from(path, true)
    }

    fn read_from(folder: &Path, with_legs: bool) -> Result<Self> {
        if folder.join(STATE_FILE).exists() {
            state::read(folder, with_legs)
        } else if Self::is_in(folder) {
            layers::read(folder, with_legs)
        } else if folder.exists() {
            Err(Error::at(folder, StoredFault::NotAPlan))
        } else {
            Err(Error::at(folder, StoredFault::NoSuchPlan))
        }
    }

    /// Gives each vehicle its legs, which come in the order of driving. Fails with the number of a
    /// vehicle that is unknown, or whose legs have a gap or do not add up to its recorded distance.
    fn add_legs(&mut self, legs: impl IntoIterator<Item = LegRecord>) -> Result<(), usize> {
        let vehicles = &mut self.summary.vehicles;
        let mut metres = vec![0.0; vehicles.len()];
        for LegRecord { vehicle, length_m, leg } in legs {
            let owner = vehicles.iter().position(|own| own.vehicle == vehicle).ok_or(vehicle)?;
            let end = vehicles[owner].legs.last().and_then(|earlier| earlier.line.last());
            if leg.line.len() < 2 || end.is_some_and(|at| at.metres_to(leg.line[0]) > WIDEST_GAP_M)
            {
                return Err(vehicle);
            }
            metres[owner] += length_m;
            vehicles[owner].legs.push(leg);
        }
        for (vehicle, metres) in vehicles.iter().zip(metres).filter(|_| self.summary.days.is_none())
        {
            let error = (metres - vehicle.service_m - vehicle.travel_m).abs();
            if vehicle.legs.is_empty() || error > ROUNDING_M * (vehicle.legs.len() + 2) as f64 {
                return Err(vehicle.vehicle);
            }
        }
        Ok(())
    }

    pub fn vehicles(&self) -> &[StoredVehicle] {
        &self.summary.vehicles
    }

    pub fn vehicle(&self, number: usize) -> Option<&StoredVehicle> {
        self.vehicles().iter().find(|vehicle| vehicle.vehicle == number)
    }

    pub fn placed_rows(&self) -> Vec<&PlacedRow> {
        self.rows.iter().map(|row| &row.placed).collect()
    }
}

impl StoredVehicle {
    /// Returns where the vehicle's day starts. Panics if the vehicle was read without its legs.
    pub fn depot(&self) -> LonLat {
        self.legs[0].line[0]
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|cause| match path.exists() {
        true => Error::unreadable(path, cause),
        false => Error::at(path, StoredFault::PlanFileMissing),
    })
}

/// Parses the JSON `bytes` of the file at `path`. `fault` wraps the parser's message if that fails.
fn parse<T: DeserializeOwned>(
    path: &Path,
    bytes: &[u8],
    fault: fn(String) -> StoredFault,
) -> Result<T> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    serde_json::from_slice(text).map_err(|cause| {
        let words = cause.to_string();
        let words = words.split(" at line ").next().unwrap_or_default();
        Error::at(Location::line(path, cause.line()), fault(words.into()))
    })
}
