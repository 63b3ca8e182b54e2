//! What no plan of a workload can beat: the least of its objective, and the fewest vehicles.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_base::{Cancel, Load, Time};
use roundsman_demands::RowId;
use roundsman_engine::bound::{Bound, fewest_vehicles, most_work};
use roundsman_engine::flows::Measure;
use roundsman_engine::problem::TaskId;
use roundsman_streets::{CostMix, Objective, SegmentId};

use super::formulation::DepotTrips;
use super::{FleetType, Workload};

/// The longest day that is considered for a vehicle without a shift.
const ENDLESS_DAY: Time = Time(1_000 * Time::DAY.0);

/// The lower bounds on a workload's time and distance, as far as they are needed. They are prepared
/// before it is known which tasks a plan will serve.
pub struct Bounds<'a> {
    workload: &'a Workload,
    time: Option<Bound<'a>>,
    distance: Option<Bound<'a>>,
}

/// The lower bounds for the tasks that a plan serves.
#[derive(Clone, Copy, Debug)]
pub struct Least {
    /// In seconds, metres or money.
    pub objective: f64,
    pub vehicles: usize,
}

impl<'a> Bounds<'a> {
    /// If `stop` is requested meanwhile, the bounds are weaker, but still valid.
    pub fn new(workload: &'a Workload, stop: &Cancel) -> Self {
        let (problem, CostMix { per_time, per_decimetre, .. }) =
            (&workload.problem, workload.network.mix());
        let time = match workload.network.objective() {
            Objective::Distance => {
                problem.has_shifts().then(|| Bound::quick(problem, Measure::Time))
            }
            _ => Some(Bound::new(problem, Measure::Time, stop)),
        };
        let distance = (per_decimetre > 0.0)
            .then(|| Bound::new(problem, Measure::Distance { per_time, per_decimetre }, stop));
        Self { workload, time, distance }
    }

    pub fn for_tasks(&self, tasks: &[TaskId]) -> Least {
        let workload = self.workload;
        let [time, distance] = [&self.time, &self.distance]
            .map(|bound| bound.as_ref().map(|own| own.for_tasks(tasks)).unwrap_or_default());
        let vehicles = match workload.depot_trips {
            DepotTrips::DealtAmong(_) => tasks.len().min(1),
            _ => fewest_vehicles(&workload.problem, tasks, &time),
        };
        let time = Time(time.with_routes(vehicles).0);
        let metres = distance.with_routes(vehicles).as_f64() / 10.0;
        let objective = match workload.network.objective() {
            Objective::Distance => metres,
            Objective::Cost => least_money(workload, tasks, vehicles, time, metres),
            _ => time.seconds(),
        };
        Least { objective, vehicles }
    }
}

/// The least that a plan for `tasks` can cost, if it takes at least so many `vehicles`, so much
/// `time` and so many `metres`.
///
/// If every day costs at least a charge plus a rate for its time, the plan costs at least that
/// charge for each vehicle, plus that rate for all the time. Each likely rate is tried, with the
/// highest charge that it leaves.
fn least_money(
    workload: &Workload,
    tasks: &[TaskId],
    vehicles: usize,
    time: Time,
    metres: f64,
) -> f64 {
    let types = || workload.crews.iter().map(|crew| &workload.terms.types[crew.of_type]);
    let lowest = |all: &mut dyn Iterator<Item = f64>| all.reduce(f64::min).unwrap_or(0.0);
    let days: Vec<(f64, f64)> = types().flat_map(turning_points).collect();
    let with_rate = |rate: f64| {
        let charge = lowest(&mut days.iter().map(|&(hours, cost)| cost - rate * hours));
        // A negative charge would lower the bound with every further vehicle. The margin covers
        // floating-point error.
        (charge > -1e-6).then(|| charge * vehicles as f64 + rate * time.hours())
    };
    let means = days.iter().filter(|&&(hours, _)| hours > 0.0).map(|&(hours, cost)| cost / hours);
    let rates = types().map(|each| each.rates.hourly()).chain(means).chain([0.0]);
    let for_days = rates.filter_map(with_rate).fold(0.0, f64::max);
    let load: Load = tasks.iter().map(|&task| workload.problem.tasks[task].load).sum();
    let for_km = metres / 1000.0 * lowest(&mut types().map(|each| each.rates.by_the_km()));
    let gate_fee = lowest(&mut workload.unloadings.iter().map(|each| each.gate_fee));
    // Each vehicle's cost is rounded to hundredths.
    let money = for_days + for_km + gate_fee * load.weight_units() - 0.005 * vehicles as f64;
    (money.max(0.0) * 100.0).floor() / 100.0
}

/// The hours and the cost, without distance, of the days between which the cost of `vehicle` rises
/// at a steady rate.
fn turning_points(vehicle: &FleetType) -> [(f64, f64); 4] {
    let shift = vehicle.shift.unwrap_or(ENDLESS_DAY);
    [Time::ZERO, vehicle.rates.paid_time, shift, shift + vehicle.overtime]
        .map(|day| (day.hours(), vehicle.rates.for_a_day(day, day.beyond(shift), 0.0).sum()))
}

/// The fewest vehicles on the busiest day of a week whose rows could have other days. Each of
/// `days` comes with the tasks that it serves.
///
/// Only the service and the load are counted, shared evenly among the days. Rows that share a
/// segment on different days might share a pass on one day, so such a segment counts only once.
pub fn fewest_on_any_days(days: &[(&Workload, BTreeSet<TaskId>)]) -> usize {
    // For each segment and day, the rows that are served and the time that this takes.
    let mut segments: BTreeMap<SegmentId, BTreeMap<usize, (BTreeSet<RowId>, Time)>> =
        BTreeMap::new();
    let mut load = Load::ZERO;
    for (day, (workload, tasks)) in days.iter().enumerate() {
        for &task in tasks {
            let pass = &workload.duties[task].pass;
            let (rows, time) =
                segments.entry(pass.key.segment).or_default().entry(day).or_default();
            rows.extend(pass.claims.iter().map(|claim| claim.row));
            *time += workload.problem.tasks[task].plus.duration;
            load += pass.load();
        }
    }
    let least_time = |visits: &BTreeMap<usize, (BTreeSet<RowId>, Time)>| {
        let rows: BTreeSet<_> = visits.values().map(|(rows, _)| rows).collect();
        let times = visits.values().map(|&(_, time)| time);
        if rows.len() == 1 { times.sum() } else { times.max().unwrap_or_default() }
    };
    let service: Time = segments.values().map(least_time).sum();
    let kinds = || days.iter().flat_map(|(workload, _)| &workload.problem.kinds);
    let longest = kinds().map(most_work).max().unwrap_or(Time::FOREVER);
    let is_dealt = |(own, _): &(&Workload, _)| matches!(own.depot_trips, DepotTrips::DealtAmong(_));
    let reloads = kinds().any(|kind| kind.reloads) || days.iter().any(is_dealt);
    let largest = kinds().map(|kind| kind.capacity).reduce(Load::max).filter(|_| !reloads);
    let loads = largest.map_or(0.0, |capacity| load.fills(capacity));
    let vehicle_days = loads.max(service.as_f64() / longest.as_f64());
    let fewest = (vehicle_days / days.len() as f64 * (1.0 - 1e-9)).ceil() as usize;
    fewest.max(segments.len().min(1))
}
