//! Turns a scenario's settings into the values that each stage takes, with every default filled in.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use roundsman_base::{Hours, Time};
use roundsman_demands::{Format, TableSettings};
use roundsman_engine::problem::Break;
use roundsman_engine::solver::{Algorithm, Effort, Schedule, Search};
use roundsman_messages::{Error, Result, encoding_named};
use roundsman_rounds::work::{BothKerbs, Service, Style};
use roundsman_streets::{Hand, Mode, Profile, Size, UTurns};
use serde_json::{Map, Value};

use super::choices::{DefaultSide, Method, Preset, WorkingSide};
use super::definition::{Definition, SettingGroup};
use super::messages::SettingFault;
use super::settings::{Scenario, VehicleType};

/// The default for `snap_distance`, in metres.
const SNAP_DISTANCE_M: f64 = 60.0;
/// The default for `u_turn_penalty`: 30 seconds.
const U_TURN_PENALTY: Time = Time(300);
/// The default for `turn_across_penalty` in the crew style: 10 seconds.
const CREWS_TURN_ACROSS_PENALTY: Time = Time(100);
/// The default for `crossing_time`: 15 seconds.
const CROSSING_TIME: Time = Time(150);

/// A vehicle type, with the settings that it does not state taken from the general settings.
pub struct FleetEntry {
    /// The type's index in the scenario's fleet, or 0 if the scenario lists no types.
    pub position: usize,
    pub vehicle: VehicleType,
}

impl Scenario {
    /// Takes from `other` each setting that this one lacks.
    pub(crate) fn fill_from(&mut self, other: &Self) {
        fill(self, other, Self::definitions());
        if self.fleet.is_empty() {
            self.fleet.clone_from(&other.fleet);
        }
    }

    /// Returns a copy in which the preset of the service fills in the settings that are not stated.
    /// The methods that resolve settings expect to be called on such a copy.
    pub(crate) fn with_preset(&self) -> Result<Self> {
        let service = self.service.unwrap_or(Preset::Refuse);
        let text = match service {
            Preset::Refuse => include_str!("../../config/refuse.toml"),
            Preset::Sweeping => include_str!("../../config/sweeping.toml"),
            Preset::Mail => include_str!("../../config/mail.toml"),
        };
        let mut scenario = Self { service: Some(service), ..self.clone() };
        scenario.fill_from(&Self::from_toml(Path::new("the preset"), text)?);
        Ok(scenario)
    }

    /// Returns the files that the scenario names as inputs, and the scenario's own file.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        let paths = [
            &self.osm,
            &self.demands,
            &self.area,
            &self.overrides,
            &self.words,
            &self.book_words,
            &self.file,
        ];
        paths.into_iter().flatten().chain(&self.edits).map(PathBuf::as_path).collect()
    }

    pub(crate) fn travel_mode(&self) -> Mode {
        self.mode.unwrap_or(Mode::Truck)
    }

    pub(crate) fn snap_distance_m(&self) -> f64 {
        self.snap_distance.unwrap_or(SNAP_DISTANCE_M)
    }

    /// Returns the settings for reading a table or layer. `is_main_file` is true for the file that
    /// says where the work is.
    pub(crate) fn table(&self, country: Option<String>, is_main_file: bool) -> TableSettings {
        let encoding = self.encoding.as_deref().and_then(encoding_named);
        TableSettings {
            format: Format {
                encoding,
                country,
                sheet: self.sheet.clone(),
                layers: self.layers.clone(),
                is_main_file,
            },
            columns: self.columns.iter().cloned().collect(),
            filters: self.filters.clone(),
            crs: self.crs.clone(),
            decimal: self.decimal,
            plans_a_week: self.days.is_some(),
        }
    }

    /// Returns the vehicle types whose count is not 0. Fails if there is none.
    pub(crate) fn fleet_in_use(&self) -> Result<Vec<FleetEntry>> {
        let mut general = VehicleType { count: self.vehicles, ..VehicleType::default() };
        general.share_from(self);
        if self.fleet.is_empty() {
            return Ok(vec![FleetEntry { position: 0, vehicle: general }]);
        } else if self.vehicles.is_some() || !self.vehicles_on.is_empty() {
            return Err(Error::new(SettingFault::VehiclesBesideFleet));
        }
        let mut entries = Vec::new();
        for (position, mut vehicle) in self.fleet.iter().cloned().enumerate() {
            if vehicle.count != Some(0) {
                // A type does not inherit the general `vehicles_on`, which counts the whole fleet.
                let own = vehicle.vehicles_on.clone();
                fill(&mut vehicle, &general, VehicleType::definitions());
                vehicle.vehicles_on = own;
                entries.push(FleetEntry { position, vehicle });
            }
        }
        if entries.is_empty() { Err(Error::new(SettingFault::EmptyFleet)) } else { Ok(entries) }
    }

    pub(crate) fn profile(&self, vehicle: &VehicleType, keeps_to: Hand) -> Profile {
        let usual = self.travel_mode().usual_size();
        let is_crew = self.round_style() == Style::Crew;
        let turn_across = if is_crew { CREWS_TURN_ACROSS_PENALTY } else { Time::ZERO };
        let u_turn_penalty = self.u_turn_penalty.map_or(U_TURN_PENALTY, Time::of);
        Profile {
            mode: self.travel_mode(),
            size: Size {
                weight: vehicle.weight.unwrap_or(usual.weight),
                height: vehicle.height.unwrap_or(usual.height),
                width: vehicle.width.unwrap_or(usual.width),
                length: vehicle.length.unwrap_or(usual.length),
            },
            keeps_to,
            u_turns: self.u_turns.unwrap_or(UTurns::Junctions),
            u_turn_penalty,
            sharp_turn_penalty: if is_crew { u_turn_penalty } else { Time::ZERO },
            turn_across_penalty: self.turn_across_penalty.map_or(turn_across, Time::of),
            objective: self.objective(),
            mix: self.cost_mix(),
        }
    }

    /// Returns how the streets are served. The speeds and times that have no real default here are
    /// stated by every preset.
    pub(crate) fn service_terms(&self, keeps_to: Hand) -> Service {
        Service {
            working_speed: self.working_speed.unwrap_or(f64::INFINITY) / 3.6,
            stop_time: time(self.stop_time),
            seconds_per_unit: self.unit_time.unwrap_or_default(),
            depot_unloading: time(self.unload_time),
            returns_empty: self.delivers != Some(true),
            both_kerbs: self.both_kerbs.unwrap_or(BothKerbs::ByClass),
            unstated_is_both: self.default_side == Some(DefaultSide::Both),
            working_side: match self.working_side {
                Some(WorkingSide::Left) => Some(Hand::Left),
                Some(WorkingSide::Right) => Some(Hand::Right),
                Some(WorkingSide::Either) => None,
                None => (self.travel_mode() != Mode::Foot).then_some(keeps_to),
            },
            is_working_side_stated: self.working_side.is_some(),
            crossing_time: self
                .crosses_streets()
                .then(|| self.crossing_time.map_or(CROSSING_TIME, Time::of)),
        }
    }

    /// Returns whether the work is done by a walker who may serve either side of a street.
    pub(crate) fn crosses_streets(&self) -> bool {
        self.travel_mode() == Mode::Foot
            && matches!(self.working_side, None | Some(WorkingSide::Either))
    }

    pub(crate) fn round_style(&self) -> Style {
        self.style.unwrap_or(if self.is_classic() { Style::Shortest } else { Style::Crew })
    }

    pub(crate) fn break_hours(&self) -> Option<Hours> {
        let (from, to) = self.break_between?;
        Some(Hours { earliest: Some(Time::of(from)), latest: Some(Time::of(to)) })
    }

    /// Returns the vehicle type's break. There is none if its length is 0, or if there is neither a
    /// shift nor `break_between`.
    pub(crate) fn rest(&self, vehicle: &VehicleType) -> Option<Break> {
        let rest =
            Break { after: time(self.break_after), lasts: time(self.break_time), hours: None };
        let is_wanted = vehicle.shift.is_some() || self.break_between.is_some();
        (is_wanted && rest.lasts > Time::ZERO).then_some(rest)
    }

    /// Returns whether the plan to write is a revision of today's routes, rather than a fresh plan.
    pub(crate) fn starts_from_current(&self) -> bool {
        let is_implied = self.change_cost.is_some() && self.previous.is_none();
        self.from_current.unwrap_or(is_implied)
    }

    pub(crate) fn is_classic(&self) -> bool {
        self.method == Some(Method::Classic)
    }

    /// Returns the settings of the search, with a time limit that counts from `began`.
    pub(crate) fn search(&self, began: Instant) -> Search {
        let published = Schedule::PUBLISHED;
        let schedule = Schedule {
            size_factor: self.size_factor.unwrap_or(published.size_factor),
            cutoff: self.cutoff.unwrap_or(published.cutoff),
            init_prob: self.init_prob.unwrap_or(published.init_prob),
            temp_factor: self.temp_factor.unwrap_or(published.temp_factor),
            fin_divisor: self.fin_divisor.unwrap_or(published.fin_divisor),
        };
        let deadline = self.time_limit.map(|seconds| began + Duration::from_secs_f64(seconds));
        Search {
            algorithm: if self.is_classic() {
                Algorithm::Classic(schedule)
            } else {
                Algorithm::Tuned
            },
            effort: Effort { deadline, iterations: self.iterations },
            seed: self.seed.unwrap_or(1),
            runs: self.runs.unwrap_or(1),
        }
    }

    /// Returns the settings to record in summary.json: all that have a value and affect the plan.
    pub(crate) fn recorded(&self) -> Value {
        let with_threads = Self { threads: Some(rayon::current_num_threads()), ..self.clone() };
        let mut settings = record(&with_threads, Self::definitions());
        if !self.fleet.is_empty() {
            let types = self.fleet.iter().map(|each| record(each, VehicleType::definitions()));
            settings.insert("fleet".into(), types.collect());
        }
        settings.into()
    }
}

impl VehicleType {
    /// Returns the number of vehicles on `weekday`, or `None` for as many as are needed. If several
    /// entries of `vehicles_on` name the day, the last one counts.
    pub(crate) fn count_on(&self, weekday: usize) -> Option<usize> {
        let stated = self.vehicles_on.iter().rfind(|(days, _)| days.has(weekday));
        stated.map(|&(_, count)| count).or(self.count)
    }
}

fn fill<T>(settings: &mut T, other: &T, definitions: &[Definition<T>]) {
    for definition in definitions {
        definition.field.fill(settings, other);
    }
}

fn record<T>(settings: &T, definitions: &[Definition<T>]) -> Map<String, Value> {
    let bearing = definitions.iter().filter(|definition| definition.group != SettingGroup::Output);
    bearing.filter_map(|each| Some((each.key.into(), each.field.record(settings)?))).collect()
}

fn time(duration: Option<Duration>) -> Time {
    duration.map_or(Time::ZERO, Time::of)
}
