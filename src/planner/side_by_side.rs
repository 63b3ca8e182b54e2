//! Compares plans that have been written to folders.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use roundsman_export::{ComparedPlan, Folder, Outlay, SideBySide};
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::stored::{PlacedRow, StoredPlan, StoredVehicle, paired};
use serde_json::Value;

use super::call::Call;
use super::control::{Control, Stage};
use super::is_same_file;
use super::messages::{PlanningFault, PlanningNotice, Unused};
use super::writing::{fill_folder, open_folder};
use crate::scenario::{Definition, Scenario, Setting, ValueKind, VehicleType};

/// Two plans serve the same load if they differ by less than this share.
const SAME_LOAD: f64 = 0.001;

/// Plans side by side: their vehicles, hours, distance, cost and CO2, and the settings that differ.
///
/// ```
/// use roundsman::{Comparison, Control, Planner, Scenario};
///
/// let mut scenario = Scenario::load("samples/refuse.toml")?;
/// scenario.iterations = Some(1000);
/// let (control, folder) = (Control::new(), tempfile::tempdir()?);
/// let planner = Planner::read(&scenario, &control)?;
/// let folders = ["usual", "small"].map(|name| folder.path().join(name));
/// planner.plan(&scenario, &control)?.write(&folders[0], &control)?;
/// scenario.capacity = Some(2000.0);
/// planner.plan(&scenario, &control)?.write(&folders[1], &control)?;
///
/// scenario.cost_per_hour = Some(90.0);
/// let comparison = Comparison::new(&folders, &scenario, &control)?;
/// assert!(comparison.plans()[1].cost > comparison.plans()[0].cost);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Comparison {
    pub(crate) table: SideBySide,
    folders: Vec<PathBuf>,
    scenario: Scenario,
}

impl Comparison {
    /// Reads and compares the plans in `folders`. Only the rates of `scenario` are used. Where it
    /// has none, each plan keeps the cost and CO2 that it was written with.
    ///
    /// # Errors
    ///
    /// If there are fewer than two folders, or one holds no whole plan.
    pub fn new(
        folders: &[impl AsRef<Path>],
        scenario: &Scenario,
        control: &Control,
    ) -> Result<Self> {
        let folders: Vec<PathBuf> = folders.iter().map(|folder| folder.as_ref().into()).collect();
        let table = Call::run(scenario, control, |call| side_by_side(&folders, scenario, call))?;
        Ok(Self { table, folders, scenario: scenario.clone() })
    }

    /// The figures of each plan, in the order of the folders.
    pub fn plans(&self) -> &[ComparedPlan] {
        &self.table.plans
    }

    /// Writes `compare.html` and `compare.csv`.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, or holds a plan.
    pub fn write(&self, folder: impl AsRef<Path>, control: &Control) -> Result<()> {
        let path = folder.as_ref();
        let is_compared = self.folders.iter().any(|plan| is_same_file(plan, path));
        if is_compared || StoredPlan::is_in(path) {
            return Err(Error::at(path, PlanningFault::ComparisonOverAPlan));
        }
        let folder = open_folder(path, &self.scenario)?;
        fill_folder(folder, &self.scenario, control, |folder| self.table.write_all(folder))
    }
}

fn side_by_side(folders: &[PathBuf], scenario: &Scenario, call: &Call) -> Result<SideBySide> {
    if folders.len() < 2 {
        return Err(Error::new(PlanningFault::TooFewPlans));
    }
    let has_hourly_rate = scenario.fleet.iter().any(|own| own.cost_per_hour.is_some());
    if scenario.paid_hours.is_some() && scenario.cost_per_hour.is_none() && !has_hourly_rate {
        call.warn(&PlanningNotice::SettingUnused(Unused::PaidHoursWithoutRate));
    }
    call.begin(Stage::Reading);
    let read = |path: &PathBuf| Folder::restore(path).and_then(|()| StoredPlan::read_totals(path));
    let stored: Vec<StoredPlan> = folders.iter().map(read).collect::<Result<_>>()?;
    call.begin(Stage::Comparing);
    let mut plans: Vec<ComparedPlan> = Vec::new();
    for plan in &stored {
        let outlay = total_outlay(plan, scenario, call);
        let mut own = ComparedPlan::of(plan, short_name(&plan.path, folders), outlay);
        if let Some(first) = plans.first() {
            own.is_same_work = check_work([(&stored[0], first), (plan, &own)], call);
        }
        plans.push(own);
    }
    if plans.iter().any(|plan| plan.cost.is_none()) {
        call.note(&PlanningNotice::NoRates);
    }
    let warnings = call.warnings().into_iter().map(|warning| warning.text).collect();
    Ok(SideBySide { plans, settings: settings_that_differ(&stored), warnings })
}

/// Returns the path of `plan` without the leading folders that `all` plans share.
fn short_name(plan: &Path, all: &[PathBuf]) -> String {
    let is_shared = |folder: &&Path| all.iter().all(|own| own.starts_with(folder) && own != folder);
    let shared = plan.ancestors().find(is_shared).unwrap_or(Path::new(""));
    plan.strip_prefix(shared).unwrap_or(plan).display().to_string()
}

fn total_outlay(plan: &StoredPlan, scenario: &Scenario, listener: &dyn Listener) -> Outlay {
    let fleets = plan.summary.daily_fleets();
    let vehicles = || fleets.iter().copied().flatten();
    let outlays: Vec<Outlay> = vehicles().map(|vehicle| outlay(vehicle, scenario)).collect();
    let types = vehicles().map(|vehicle| vehicle.vehicle_type.as_str());
    warn_of_gaps(types.zip(outlays.iter().copied()), listener);
    Outlay::total(outlays.into_iter())
}

/// Returns a vehicle's cost and CO2 at the scenario's rates for its type. A figure for which the
/// scenario has no rate is taken from the stored plan, and so are the gate fees.
fn outlay(vehicle: &StoredVehicle, scenario: &Scenario) -> Outlay {
    let mut general = VehicleType::default();
    general.share_from(scenario);
    let types = scenario.fleet_in_use().unwrap_or_default().into_iter().map(|each| each.vehicle);
    let mut namesakes = types.filter(|each| each.name.as_ref() == Some(&vehicle.vehicle_type));
    let rates = namesakes.next().unwrap_or(general).rates();
    let StoredVehicle { time_s, overtime_s, cost, cost_parts, .. } = *vehicle;
    let (metres, gate_fees) =
        (vehicle.service_m + vehicle.travel_m, cost_parts.map(|parts| parts.gate_fees));
    let given = Outlay::of_a_day(&rates, [time_s, overtime_s], metres, gate_fees);
    let co2_kg = given.co2_kg.or(vehicle.co2_kg);
    if rates.has_prices() {
        Outlay { co2_kg, ..given }
    } else {
        Outlay { cost, cost_parts, co2_kg }
    }
}

/// Warns if only some types of vehicle have rates, since the total would then mislead.
pub fn warn_of_gaps<'a>(
    vehicles: impl Iterator<Item = (&'a str, Outlay)> + Clone,
    listener: &dyn Listener,
) {
    let total = Outlay::total(vehicles.clone().map(|(_, outlay)| outlay));
    let has_a_gap = |(_, own): &(&str, Outlay)| {
        own.has_rates() != total.has_rates() || own.co2_kg.is_some() != total.co2_kg.is_some()
    };
    let types: BTreeSet<String> = vehicles.filter(has_a_gap).map(|(name, _)| name.into()).collect();
    if !types.is_empty() {
        listener.warn(&PlanningNotice::TypesWithoutRates(types.into_iter().collect()));
    }
}

/// Returns whether two plans serve the same rows and load, and warns if they do not.
fn check_work(both: [(&StoredPlan, &ComparedPlan); 2], listener: &dyn Listener) -> bool {
    let [first_rows, own_rows]: [Vec<&PlacedRow>; 2] = both.map(|(plan, _)| {
        plan.rows.iter().filter(|row| !row.vehicles.is_empty()).map(|row| &row.placed).collect()
    });
    let common = paired(&first_rows, &own_rows).into_iter().flatten().count();
    let [first, own] = both.map(|(_, figures)| figures);
    let more_load = (own.demand_served - first.demand_served) / first.demand_served.max(1e-6);
    let [lacking, extra] = [first_rows.len() - common, own_rows.len() - common];
    let is_same = lacking + extra == 0 && more_load.abs() <= SAME_LOAD;
    if !is_same {
        let plans = [own.name.clone(), first.name.clone()];
        listener.warn(&PlanningNotice::WorkDiffers { plans, lacking, extra, more_load });
    }
    is_same
}

fn settings_that_differ(plans: &[StoredPlan]) -> Vec<(String, Vec<String>)> {
    let mut keys: Vec<&str> = Vec::new();
    for key in plans.iter().flat_map(|plan| plan.summary.settings.keys()) {
        if !keys.contains(&key.as_str()) && key != Setting::Style.key() {
            keys.push(key);
        }
    }
    let values = |key: &str| -> Vec<String> {
        plans
            .iter()
            .map(|plan| plan.summary.settings.get(key).map(text).unwrap_or_default())
            .collect()
    };
    let mut settings: Vec<_> = keys.into_iter().map(|key| (key.to_string(), values(key))).collect();
    let styles = plans.iter().map(|plan| plan.summary.style().into());
    settings.push((Setting::Style.key().into(), styles.collect()));
    settings.retain(|(key, values)| values.iter().any(|own| !is_same(key, [own, &values[0]])));
    settings
}

/// Whether two values of the setting `key` are the same. Two paths are if they lead to one file, or
/// to files with the same contents.
fn is_same(key: &str, [one, other]: [&String; 2]) -> bool {
    let names_a_file = |each: &Definition<Scenario>| {
        each.key == key && matches!(each.field.shape(), ValueKind::Path)
    };
    let is_a_copy = || {
        let read = |path| std::fs::read(path).ok();
        read(one).is_some_and(|bytes| Some(bytes) == read(other))
    };
    let is_one_file = || is_same_file(Path::new(one), Path::new(other)) || is_a_copy();
    one == other || (Scenario::definitions().iter().any(names_a_file) && is_one_file())
}

/// Formats a setting's value roughly as it is written on the command line.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(items) => {
            let is_position = items.iter().all(Value::is_number);
            items.iter().map(text).collect::<Vec<_>>().join(if is_position { "," } else { "; " })
        }
        Value::Object(members) => {
            let stated = members.iter().filter(|(_, value)| !value.is_null());
            stated
                .map(|(key, value)| format!("{key} {}", text(value)))
                .collect::<Vec<_>>()
                .join(", ")
        }
        other => other.to_string(),
    }
}
