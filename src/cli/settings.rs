//! From the layered options to checked settings, with every default filled in.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{ArgMatches, FromArgMatches};
use serde_json::Value;

use super::options::{
    DefaultSide, FleetOptions, MethodName, Options, SearchOptions, VehicleOptions, WorkingSide,
};
use super::scenario::Scenario;
use super::values::Duration;
use crate::demand::{Format, TableSettings};
use crate::error::{Error, Result};
use crate::network::{Hand, Mode, Objective, Profile, Size, UTurns};
use crate::problem::Break;
use crate::solver::{Effort, Method, Schedule, Search};
use crate::units::Time;
use crate::work::{BothKerbs, Service};

const SNAP_DISTANCE_M: f64 = 60.0;
const U_TURN_PENALTY: Time = Time(300);

/// The preset, overridden by the scenario file, overridden by the flags.
pub struct Settings {
    pub options: Options,
    pub scenario: Option<PathBuf>,
}

impl Settings {
    pub fn new(flags: &ArgMatches) -> Result<Self> {
        let path = flags.get_one::<PathBuf>("scenario").cloned();
        let scenario = path.as_deref().map(Scenario::read).transpose()?;
        let layered = |mut options: Options| {
            scenario.as_ref().map(|scenario| scenario.apply(&mut options)).transpose()?;
            // A flag for one source of work replaces the file's other one.
            if flags.contains_id("demands") || flags.get_one("all_streets") == Some(&true) {
                (options.work.demands, options.work.all_streets) = (None, None);
            }
            let mut columns = std::mem::take(&mut options.table.column);
            options
                .update_from_arg_matches(flags)
                .map_err(|cause| Error::Internal(cause.to_string()))?;
            columns.append(&mut options.table.column);
            options.table.column = columns;
            Ok::<_, Error>(options)
        };
        let preset = layered(Options::default())?.work.service.unwrap_or_default();
        let mut options = Options::default();
        Scenario::preset(preset).apply(&mut options)?;
        options.work.service = Some(preset);
        Ok(Self { options: layered(options)?, scenario: path })
    }

    pub fn map_path(&self) -> Result<&Path> {
        self.options.work.osm.as_deref().ok_or_else(|| missing("osm", "the map", "city.osm.pbf"))
    }

    /// `None` for --all-streets.
    pub fn demands_path(&self) -> Result<Option<&Path>> {
        match (self.options.work.demands.as_deref(), self.options.work.all_streets == Some(true)) {
            (Some(_), true) => Err(Error::input(
                "--all-streets",
                "it takes the place of --demands",
                "Give only one of the two",
            )),
            (None, false) => Err(Error::input(
                "--demands",
                "the work is not given",
                "Add --demands FILE, or --all-streets",
            )),
            (path, _) => Ok(path),
        }
    }

    pub fn inputs(&self) -> Vec<&Path> {
        let work = &self.options.work;
        let paths = [
            &work.osm,
            &work.demands,
            &work.area,
            &work.overrides,
            &self.options.table.words,
            &self.scenario,
        ];
        paths.into_iter().filter_map(|path| path.as_deref()).collect()
    }

    pub fn mode(&self) -> Mode {
        self.options.road.mode.unwrap_or(Mode::Truck)
    }

    pub fn snap_distance(&self) -> f64 {
        self.options.table.snap_distance.unwrap_or(SNAP_DISTANCE_M)
    }

    pub fn table(&self, country: Option<String>) -> TableSettings {
        let table = &self.options.table;
        let encoding = table
            .encoding
            .as_ref()
            .and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes()));
        TableSettings {
            format: Format { encoding, country, sheet: table.sheet.clone() },
            columns: table.column.iter().cloned().collect(),
            filters: table.filters.clone(),
            crs: table.crs.clone(),
            decimal: table.decimal,
        }
    }

    /// Each type, with what it does not state taken from the general settings.
    pub fn fleet(&self) -> Result<Vec<FleetOptions>> {
        let Options { vehicle: general, day, fleet, .. } = &self.options;
        if fleet.is_empty() {
            return Ok(vec![FleetOptions {
                name: None,
                count: day.vehicles,
                vehicle: general.clone(),
            }]);
        } else if day.vehicles.is_some() {
            return Err(Error::input(
                "--vehicles",
                "the scenario has [[fleet]] types",
                "Give each type its own `count` instead",
            ));
        }
        let in_use = fleet.iter().filter(|each| each.count != Some(0));
        let types: Vec<_> = in_use
            .map(|each| FleetOptions { vehicle: each.vehicle.or(general), ..each.clone() })
            .collect();
        if types.is_empty() {
            return Err(Error::input(
                "[[fleet]]",
                "every type has a count of 0",
                "Give at least one type a vehicle",
            ));
        }
        Ok(types)
    }

    pub fn profile(&self, vehicle: &VehicleOptions, keeps_to: Hand) -> Profile {
        let (road, usual) = (&self.options.road, self.mode().usual_size());
        Profile {
            mode: self.mode(),
            size: Size {
                weight: vehicle.weight.unwrap_or(usual.weight),
                height: vehicle.height.unwrap_or(usual.height),
                width: vehicle.width.unwrap_or(usual.width),
                length: vehicle.length.unwrap_or(usual.length),
            },
            keeps_to,
            u_turns: road.u_turns.unwrap_or(UTurns::Junctions),
            u_turn_penalty: road.u_turn_penalty.map_or(U_TURN_PENALTY, |penalty| penalty.0),
            objective: self.options.aims.minimize.unwrap_or(Objective::Time),
        }
    }

    /// Every preset states the values that have no default here.
    pub fn service(&self, keeps_to: Hand) -> Service {
        let service = &self.options.service;
        Service {
            working_speed: service.working_speed.unwrap_or(f64::INFINITY) / 3.6,
            stop_time: time(service.stop_time),
            seconds_per_unit: service.unit_time.unwrap_or_default(),
            depot_unloading: time(service.unload_time),
            returns_empty: service.delivers != Some(true),
            both_kerbs: service.both_kerbs.unwrap_or(BothKerbs::ByClass),
            unstated_is_both: service.default_side == Some(DefaultSide::Both),
            working_side: match service.working_side {
                Some(WorkingSide::Left) => Some(Hand::Left),
                Some(WorkingSide::Right) => Some(Hand::Right),
                Some(WorkingSide::Either) => None,
                None => (self.mode() != Mode::Foot).then_some(keeps_to),
            },
        }
    }

    pub fn rest(&self) -> Option<Break> {
        let rest = Break {
            after: time(self.options.service.break_after),
            lasts: time(self.options.service.rest),
        };
        (rest.lasts > Time::ZERO).then_some(rest)
    }

    /// For summary.json: every setting that has a value.
    pub fn recorded(&self) -> Value {
        let mut settings = serde_json::to_value(&self.options).unwrap_or_default();
        settings["column"] = serde_json::to_value(self.table(None).columns).unwrap_or_default();
        settings["threads"] = rayon::current_num_threads().into();
        without_blanks(settings)
    }
}

pub fn missing(key: &str, what: &str, example: &str) -> Error {
    Error::input(
        format!("--{key}"),
        format!("{what} is not given"),
        format!("Add --{key} {example}, or `{key}` to a scenario file"),
    )
}

fn time(duration: Option<Duration>) -> Time {
    duration.map_or(Time::ZERO, |duration| duration.0)
}

fn without_blanks(value: Value) -> Value {
    let is_blank = |value: &Value| {
        value.is_null()
            || value.as_array().is_some_and(Vec::is_empty)
            || value.as_object().is_some_and(|all| all.is_empty())
    };
    match value {
        Value::Object(all) => all
            .into_iter()
            .filter(|(_, value)| !is_blank(value))
            .map(|(key, value)| (key, without_blanks(value)))
            .collect(),
        Value::Array(all) => all.into_iter().map(without_blanks).collect(),
        other => other,
    }
}

impl VehicleOptions {
    fn or(&self, general: &Self) -> Self {
        Self {
            depot: self.depot.or(general.depot),
            capacity: self.capacity.or(general.capacity),
            volume_capacity: self.volume_capacity.or(general.volume_capacity),
            shift: self.shift.or(general.shift),
            weight: self.weight.or(general.weight),
            height: self.height.or(general.height),
            width: self.width.or(general.width),
            length: self.length.or(general.length),
        }
    }
}

impl SearchOptions {
    pub fn is_classic(&self) -> bool {
        self.method == Some(MethodName::Classic)
    }

    /// The time limit counts from when the command `began`.
    pub fn resolve(&self, began: Instant) -> Search {
        let published = Schedule::PUBLISHED;
        let schedule = Schedule {
            size_factor: self.size_factor.unwrap_or(published.size_factor),
            cutoff: self.cutoff.unwrap_or(published.cutoff),
            init_prob: self.init_prob.unwrap_or(published.init_prob),
            temp_factor: self.temp_factor.unwrap_or(published.temp_factor),
            fin_divisor: self.fin_divisor.unwrap_or(published.fin_divisor),
        };
        let deadline =
            self.time_limit.map(|seconds| began + std::time::Duration::from_secs_f64(seconds));
        Search {
            method: if self.is_classic() { Method::Classic(schedule) } else { Method::Tuned },
            effort: Effort { deadline, iterations: self.iterations },
            seed: self.seed.unwrap_or(1),
            runs: self.runs.unwrap_or(1),
        }
    }
}
