//! A plan's folder, read back. Every release's folders can be read.

mod files;
mod messages;
mod pairing;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Map, Value};

pub use messages::StoredFault;
pub use pairing::{PlacedRow, paired};

use roundsman_base::units::Time;
use roundsman_demands::days::{Day, DaySet};
use roundsman_messages::error::Result;
use roundsman_streets::geometry::LonLat;
use roundsman_streets::network::Hand;

/// What is needed of `summary.json`.
#[derive(Debug, Default, Deserialize)]
pub struct StoredSummary {
    pub vehicles: Vec<StoredVehicle>,
    pub rows: Map<String, Value>,
    pub settings: Map<String, Value>,
    /// Present at the top of a week's folder.
    pub days: Option<Vec<StoredDay>>,
    pub weeks: Option<usize>,
    /// Format 1 has none, and planned in the style `shortest`.
    style: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct StoredDay {
    #[serde(rename = "day", deserialize_with = "files::day")]
    pub named: (Day, String),
    pub vehicles: Vec<StoredVehicle>,
}

impl StoredSummary {
    /// The vehicles of each day, of which a plan that is no week has one.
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
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct StoredVehicle {
    pub vehicle: usize,
    pub name: String,
    pub vehicle_type: String,
    /// Format 1 has neither of these two.
    pub vehicle_type_number: Option<usize>,
    pub colour: Option<String>,
    pub service_m: f64,
    pub travel_m: f64,
    pub time_s: f64,
    pub demand: f64,
    pub trips: usize,
    pub cost: Option<f64>,
    pub co2_kg: Option<f64>,
    #[serde(default, deserialize_with = "files::clock")]
    pub start_time: Time,
    #[serde(skip)]
    pub legs: Vec<StoredLeg>,
}

#[derive(Clone, Debug)]
pub struct StoredLeg {
    pub trip: usize,
    pub is_service: bool,
    /// In the direction of driving. It has two positions or more.
    pub line: Vec<LonLat>,
    /// Their ids.
    pub rows: Vec<String>,
    /// As the driver sees it.
    pub side: Option<Hand>,
    /// The time of day.
    pub starts: Time,
    pub demand: f64,
}

/// A row that was found on the map.
#[derive(Clone, Debug)]
pub struct StoredRow {
    pub placed: PlacedRow,
    pub street: String,
    /// Empty if it was not served.
    pub vehicles: BTreeSet<usize>,
    pub is_wholly_served: bool,
    /// Empty unless the plan is a week.
    pub days: DaySet,
}

pub struct StoredPlan {
    pub path: PathBuf,
    pub summary: StoredSummary,
    pub rows: Vec<StoredRow>,
}

impl StoredPlan {
    pub fn is_in(folder: &Path) -> bool {
        files::holds_a_plan(folder)
    }

    /// Its vehicles have no legs.
    pub fn read_totals(path: &Path) -> Result<Self> {
        let summary = files::summary(path)?;
        let rows = files::rows(path, &summary)?;
        Ok(Self { path: path.into(), summary, rows })
    }

    /// The legs of a week are in the folders of its days.
    pub fn read(path: &Path) -> Result<Self> {
        let mut plan = Self::read_totals(path)?;
        if plan.summary.days.is_none() {
            files::add_legs(path, &mut plan.summary.vehicles)?;
        }
        Ok(plan)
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
    /// For one that has been read with its legs.
    pub fn depot(&self) -> LonLat {
        self.legs[0].line[0]
    }
}
