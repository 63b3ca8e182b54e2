//! An output folder, read back as another program would read it.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::{Run, Town};

pub struct Results {
    pub run: Run,
    /// The legs of all vehicles, in order.
    pub legs: Vec<Leg>,
    pub rows: Vec<Row>,
    pub summary: Value,
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct Leg {
    pub vehicle: usize,
    pub trip: usize,
    pub step: usize,
    pub shows_step: bool,
    pub action: String,
    pub osm_way: usize,
    pub length_m: f64,
    pub time_s: f64,
    pub demand: f64,
    pub load: f64,
    pub volume_load: f64,
    pub rows: Vec<String>,
    pub side: String,
    pub start_time: String,
    pub end_time: String,
    pub wait_s: f64,
    pub break_s: f64,
    pub unload_s: f64,
    #[serde(default)]
    pub line: Vec<[f64; 2]>,
}

#[derive(Debug, Deserialize)]
pub struct Row {
    pub id: String,
    pub status: String,
    pub reason: String,
    pub reason_code: String,
    pub vehicle: String,
    pub osm_ways: String,
    pub length_m: Option<f64>,
    pub demand: Option<f64>,
    pub demand_served: Option<f64>,
}

impl Results {
    pub fn read(folder: &Path, run: Run) -> Self {
        let json = |name| {
            let bytes = std::fs::read(folder.join(name));
            bytes.map_or(Value::Null, |bytes| serde_json::from_slice(&bytes).unwrap())
        };
        let (routes, summary) = (json("routes.geojson"), json("summary.json"));
        // Without this assertion, a check of every leg would pass on a plan whose legs are missing.
        let has_vehicles = summary["vehicles"].as_array().is_some_and(|all| !all.is_empty());
        assert_eq!(
            routes["features"].is_array(),
            has_vehicles,
            "the legs and the summary disagree"
        );
        let leg = |feature: &Value| Leg {
            line: Deserialize::deserialize(&feature["geometry"]["coordinates"]).unwrap(),
            ..Leg::deserialize(&feature["properties"]).unwrap()
        };
        Self {
            run,
            legs: routes["features"].as_array().into_iter().flatten().map(leg).collect(),
            rows: csv::Reader::from_path(folder.join("demands.csv"))
                .unwrap()
                .deserialize()
                .map(Result::unwrap)
                .collect(),
            summary,
        }
    }

    /// Returns the letters of the town's nodes, in the order in which they are driven through.
    pub fn path(&self, town: &Town) -> String {
        let mut positions: Vec<[f64; 2]> =
            self.legs.iter().flat_map(|leg| leg.line.clone()).collect();
        positions.dedup();
        positions.into_iter().filter_map(|position| town.letter_at(position)).collect()
    }

    pub fn services(&self) -> Vec<&Leg> {
        self.legs.iter().filter(|leg| leg.action == "service").collect()
    }

    /// Returns the legs of each vehicle.
    pub fn days(&self) -> Vec<&[Leg]> {
        self.legs.chunk_by(|leg, next| leg.vehicle == next.vehicle).collect()
    }

    pub fn statuses(&self) -> Vec<&str> {
        self.rows.iter().map(|row| row.status.as_str()).collect()
    }

    pub fn codes(&self) -> Vec<&str> {
        self.rows.iter().map(|row| row.reason_code.as_str()).collect()
    }

    pub fn ways(&self) -> Vec<&str> {
        self.rows.iter().map(|row| row.osm_ways.as_str()).collect()
    }

    pub fn demands(&self) -> Vec<f64> {
        self.rows.iter().filter_map(|row| row.demand).collect()
    }

    pub fn figure(&self, key: &str) -> f64 {
        self.summary[key].as_f64().unwrap()
    }
}

impl Leg {
    /// Returns the letters of the nodes at the leg's two ends, with `?` for an end at no node.
    pub fn ends(&self, town: &Town) -> String {
        [self.line[0], self.line[self.line.len() - 1]]
            .map(|end| town.letter_at(end).unwrap_or('?'))
            .iter()
            .collect()
    }
}
