//! Every setting, as a flag. A scenario key is the same name, and is parsed by the same code.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};
use serde::Serialize;

use super::values::{self, Clock, Duration, TipValue, count_within, number_within};
use crate::demand::{Decimal, Filter, Role};
use crate::geometry::LonLat;
use crate::network::{Hand, Mode, Objective, UTurns};
use crate::work::BothKerbs;

pub const WORK: &str = "The map and the work";
pub const TABLE: &str = "Reading the demand table";
pub const ROAD: &str = "Rules of the road";
pub const FLEET: &str = "The fleet";
pub const SERVICE: &str = "The service (the preset gives the defaults)";
pub const AIMS: &str = "Aims";
pub const SEARCH: &str = "The search";
pub const CLASSIC: &str = "The classic method";
pub const OUTPUT: &str = "Output";

#[derive(Clone, Default, Parser, Serialize)]
pub struct Options {
    #[command(flatten)]
    #[serde(flatten)]
    pub work: WorkOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub table: TableOptions,
    #[command(flatten, next_help_heading = FLEET)]
    #[serde(flatten)]
    pub vehicle: VehicleOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub day: DayOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub road: RoadOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub service: ServiceOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub aims: AimOptions,
    #[command(flatten)]
    #[serde(flatten)]
    pub search: SearchOptions,
    #[command(flatten)]
    #[serde(skip)]
    pub output: OutputOptions,
    /// Only a scenario file can give these.
    #[arg(skip)]
    pub fleet: Vec<FleetOptions>,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = WORK)]
pub struct WorkOptions {
    /// OpenStreetMap extract: .osm.pbf, .osm, .osm.gz or .osm.bz2
    #[arg(long, value_name = "MAP")]
    pub osm: Option<PathBuf>,
    /// Demand table: CSV, xlsx, GeoJSON or Shapefile
    #[arg(long, value_name = "FILE")]
    pub demands: Option<PathBuf>,
    /// In place of --demands: serve every ordinary street, with its metres as its demand
    #[arg(long)]
    pub all_streets: Option<bool>,
    /// Keep the work inside the polygons of this file; travel may leave them
    #[arg(long, value_name = "FILE")]
    pub area: Option<PathBuf>,
    /// Table of ways to open, close or reverse, and of barriers and restrictions to lift
    #[arg(long, value_name = "FILE")]
    pub overrides: Option<PathBuf>,
    /// Preset for the kind of round [default: refuse]
    #[arg(long, ignore_case = true)]
    pub service: Option<Preset>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    #[default]
    Refuse,
    Sweeping,
    Mail,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = TABLE)]
pub struct TableOptions {
    /// Name a column's role; ROLE= turns a guess off. Repeats
    #[arg(long, value_name = "ROLE=NAME", value_parser = values::column)]
    pub column: Vec<(Role, String)>,
    /// Keep only some rows; also NAME!=VALUE and NAME=A,B. Repeats
    #[arg(long = "where", id = "where", value_name = "NAME=VALUE")]
    #[serde(rename = "where")]
    pub filters: Vec<Filter>,
    /// Coordinate system of the table [default: the file's own, or WGS 84]
    #[arg(long, value_name = "EPSG:N")]
    pub crs: Option<String>,
    /// Text encoding [default: detected]
    #[arg(long, value_name = "NAME", value_parser = values::encoding)]
    pub encoding: Option<String>,
    /// Decimal mark, for numbers such as 1,250 [default: detected]
    #[arg(long, ignore_case = true)]
    pub decimal: Option<Decimal>,
    /// Sheet of a workbook [default: the one that looks most like a demand table]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// More abbreviations for street names, in the form of config/words.toml
    #[arg(long, value_name = "FILE")]
    pub words: Option<PathBuf>,
    /// How far a point may lie from its street [default: 60]
    #[arg(long, value_name = "METRES", value_parser = number_within(0.0, 2000.0))]
    pub snap_distance: Option<f64>,
}

/// What a vehicle type may set for itself.
#[derive(Clone, Default, Args, Serialize)]
pub struct VehicleOptions {
    /// Where each day starts and ends
    #[arg(long, value_name = "LON,LAT", value_parser = values::position, allow_hyphen_values = true)]
    pub depot: Option<LonLat>,
    /// Load for each trip, in the unit of the demand [default: unlimited]
    #[arg(long, value_name = "Q", value_parser = number_within(0.001, 1e12))]
    pub capacity: Option<f64>,
    /// Volume for each trip, in the unit of the volume column [default: unlimited]
    #[arg(long, value_name = "V", value_parser = number_within(0.001, 1e12))]
    pub volume_capacity: Option<f64>,
    /// Longest day, such as 7h30m [default: unlimited]
    #[arg(long, value_name = "TIME", value_parser = values::shift)]
    pub shift: Option<Duration>,
    /// Laden weight, for weight limits [default: truck 18, van 3.5]
    #[arg(long, value_name = "TONNES", value_parser = number_within(0.0, 200.0))]
    pub weight: Option<f64>,
    /// Height [default: truck 3.5, van 2.5]
    #[arg(long, value_name = "METRES", value_parser = number_within(0.0, 10.0))]
    pub height: Option<f64>,
    /// Width [default: truck 2.5, van 2]
    #[arg(long, value_name = "METRES", value_parser = number_within(0.0, 10.0))]
    pub width: Option<f64>,
    /// Length [default: truck 9, van 5.5]
    #[arg(long, value_name = "METRES", value_parser = number_within(0.0, 60.0))]
    pub length: Option<f64>,
}

/// One `[[fleet]]` table of a scenario file.
#[derive(Clone, Default, Parser, Serialize)]
pub struct FleetOptions {
    #[arg(long)]
    pub name: Option<String>,
    #[arg(long, value_parser = count_within(0, 10_000))]
    pub count: Option<usize>,
    #[command(flatten)]
    #[serde(flatten)]
    pub vehicle: VehicleOptions,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = FLEET)]
pub struct DayOptions {
    /// The most vehicles to use [default: as few as will do]
    #[arg(long, value_name = "N", value_parser = count_within(1, 10_000))]
    pub vehicles: Option<usize>,
    /// A tip or a relay box, perhaps with its own unloading time and name. Repeats
    #[arg(long, value_name = "LON,LAT[,TIME[,NAME]]", allow_hyphen_values = true)]
    pub tip: Vec<TipValue>,
    /// When the vehicles leave [default: 07:00, or when the time windows make it best]
    #[arg(long, value_name = "HH:MM")]
    pub start: Option<Clock>,
    /// Each vehicle takes one load, and does not go out again
    #[arg(long)]
    pub one_trip: Option<bool>,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = ROAD)]
pub struct RoadOptions {
    /// Which traffic rules apply [default: the preset's]
    #[arg(long, ignore_case = true)]
    pub mode: Option<Mode>,
    /// The side that traffic keeps to [default: from the map's location]
    #[arg(long, ignore_case = true)]
    pub traffic_side: Option<Hand>,
    /// Where a truck or a van may turn round [default: junctions]
    #[arg(long, ignore_case = true, value_name = "WHERE")]
    pub u_turns: Option<UTurns>,
    /// The detour that is worth taking to avoid a U-turn at a junction [default: 30s]
    #[arg(long, value_name = "TIME")]
    pub u_turn_penalty: Option<Duration>,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = SERVICE)]
pub struct ServiceOptions {
    /// Speed while serving
    #[arg(long, value_name = "KM/H", value_parser = number_within(0.05, 150.0))]
    pub working_speed: Option<f64>,
    /// Time at each row that is a point
    #[arg(long, value_name = "TIME")]
    pub stop_time: Option<Duration>,
    /// Time for each unit of demand
    #[arg(long, value_name = "SECONDS", value_parser = number_within(0.0, 1e5))]
    pub unit_time: Option<f64>,
    /// Time to unload, where a tip has none of its own
    #[arg(long, value_name = "TIME")]
    pub unload_time: Option<Duration>,
    /// The load is delivered, so there is nothing to unload at the end of the day
    #[arg(long)]
    pub delivers: Option<bool>,
    /// How a street is served on both kerbs
    #[arg(long, ignore_case = true, value_name = "HOW")]
    pub both_kerbs: Option<BothKerbs>,
    /// The side of a line that states none
    #[arg(long, ignore_case = true, value_name = "SIDE")]
    pub default_side: Option<DefaultSide>,
    /// The side on which the vehicle works [default: the traffic side; on foot, either]
    #[arg(long, ignore_case = true, value_name = "SIDE")]
    pub working_side: Option<WorkingSide>,
    /// Length of the break in a shift; 0 for none
    #[arg(long = "break", id = "break", value_name = "TIME")]
    #[serde(rename = "break")]
    pub rest: Option<Duration>,
    /// The most work before the break
    #[arg(long, value_name = "TIME", value_parser = values::shift)]
    pub break_after: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum DefaultSide {
    None,
    Both,
}

#[derive(Clone, Copy, Debug, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum WorkingSide {
    Left,
    Right,
    Either,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = AIMS)]
pub struct AimOptions {
    /// What to make as small as possible [default: time]
    #[arg(long, ignore_case = true, alias = "minimise")]
    pub minimize: Option<Objective>,
    /// Use the whole fleet, and even out its working days
    #[arg(long)]
    pub balance: Option<bool>,
    /// Keep each vehicle to its own area
    #[arg(long)]
    pub compact: Option<bool>,
}

#[derive(Clone, Default, Args, Serialize)]
#[command(next_help_heading = SEARCH)]
pub struct SearchOptions {
    /// `classic` is the published annealer [default: tuned]
    #[arg(long, ignore_case = true)]
    pub method: Option<MethodName>,
    /// Wall time for the whole command [default: an effort that follows the size of the job]
    #[arg(long, value_name = "SECONDS", value_parser = number_within(0.0, 1e7))]
    pub time_limit: Option<f64>,
    /// A fixed effort, which gives the same routes every time
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// Seed of the random numbers [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count_within(1, 256))]
    pub threads: Option<usize>,
    /// Repeat the search, keep the best, and report the mean [default: 1]
    #[arg(long, value_name = "K", value_parser = count_within(1, 10_000))]
    pub runs: Option<usize>,
    /// Trials at each temperature, in neighbourhoods [default: 4]
    #[arg(long, value_name = "X", value_parser = number_within(0.001, 1e3), help_heading = CLASSIC)]
    pub size_factor: Option<f64>,
    /// Acceptances that end a temperature, in neighbourhoods [default: 0.1]
    #[arg(long, value_name = "X", value_parser = number_within(0.0001, 1e3), help_heading = CLASSIC)]
    pub cutoff: Option<f64>,
    /// Share of trials that the first temperature accepts [default: 0.4]
    #[arg(long, value_name = "X", value_parser = number_within(0.001, 0.999))]
    #[arg(help_heading = CLASSIC)]
    pub init_prob: Option<f64>,
    /// Each temperature over the one before [default: 0.99]
    #[arg(long, value_name = "X", value_parser = number_within(0.01, 0.99999))]
    #[arg(help_heading = CLASSIC)]
    pub temp_factor: Option<f64>,
    /// The first temperature over the last [default: 10]
    #[arg(long, value_name = "X", value_parser = number_within(1.001, 1e9), help_heading = CLASSIC)]
    pub fin_divisor: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum MethodName {
    Tuned,
    Classic,
}

#[derive(Clone, Default, Args)]
#[command(next_help_heading = OUTPUT)]
pub struct OutputOptions {
    /// Where to write [default: plan, match, streets.csv or solution.json]
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
    /// Exit with status 3 if a row that asks for service is not fully served
    #[arg(long)]
    pub strict: Option<bool>,
    /// Print only warnings and errors
    #[arg(long, short)]
    pub quiet: Option<bool>,
}

/// Makes each `Option<bool>` a switch that `--flag=false` can turn off again, and lets a negative
/// number reach its parser, which has the better message.
pub fn with_switches(command: clap::Command) -> clap::Command {
    command.mut_args(|arg| {
        if arg.get_value_parser().type_id() == std::any::TypeId::of::<bool>() {
            let switch = arg.num_args(0..=1).require_equals(true).default_missing_value("true");
            switch.value_name("BOOL").hide_possible_values(true)
        } else {
            arg.allow_negative_numbers(true)
        }
    })
}
