//! Compares a plan with the earlier one: which rows have changed, and which route books must be
//! printed again.

use std::collections::BTreeSet;

use roundsman_base::{Time, rounded};
use roundsman_demands::RowId;
use roundsman_engine::problem::Habit;
use roundsman_streets::{LonLat, Plane, Shape, distance};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Earlier;
use crate::stored::{StoredLeg, StoredPlan, StoredRow, StoredVehicle};

/// The smallest change of time that matters to a route book, which shows times to the minute.
const MINUTE: Time = Time(600);
/// Two drives count as the same if they stay within this many metres of each other. The tolerance
/// allows for a map that has been redrawn.
const SAME_DRIVE_M: f64 = 10.0;

/// What has become of a row since the earlier plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum ChangeKind {
    /// The row is served, and the earlier plan did not serve it.
    Added,
    /// The earlier plan served the row, and this one does not.
    Dropped,
    /// The row has another vehicle.
    Moved,
    /// The row has the same vehicle, but is served more than 30 minutes sooner or later.
    Retimed,
}

/// One line of `changes.csv`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RowChange {
    /// What has become of the row.
    pub change: ChangeKind,
    /// The row's id in today's table, or its earlier id if it has left the table.
    pub id: String,
    /// The name of the row's street on the map.
    pub street: String,
    /// The number of the vehicle that reached the row first in the earlier plan.
    pub from_vehicle: Option<usize>,
    /// The number of the vehicle that reaches the row first in the new plan.
    pub to_vehicle: Option<usize>,
    /// The time of the first visit in the earlier plan, as `HH:MM:SS`.
    pub from_time: Option<String>,
    /// The time of the first visit in the new plan, as `HH:MM:SS`.
    pub to_time: Option<String>,
    /// The row's demand, in the table's unit.
    pub demand: f64,
    /// The row's number in today's table, from 1. `None` if it has left the table or is not found
    /// on the map.
    pub row: Option<usize>,
    #[serde(skip)]
    #[doc(hidden)]
    pub parts: Vec<Vec<LonLat>>,
}

/// The `changes` object of the summary.
#[derive(Debug, Serialize)]
pub struct Changes {
    pub added: usize,
    pub dropped: usize,
    pub moved: usize,
    pub retimed: usize,
    pub unchanged: usize,
    /// The total time of the new plan minus that of the earlier one.
    pub time_s: f64,
    /// The total distance of the new plan minus that of the earlier one.
    pub distance_m: f64,
    /// The vehicles whose books must be printed again, or for the first time.
    pub reprint: Vec<usize>,
    pub new_vehicles: Vec<usize>,
    pub withdrawn_vehicles: Vec<usize>,
    pub unchanged_vehicles: Vec<usize>,
    /// The saving, in seconds, for which a row was allowed to change vehicle.
    pub change_cost_s: f64,
    pub rows: Vec<RowChange>,
}

/// The vehicle that reaches a row first and the time of day, or `None` if the row is not served.
type FirstVisit = Option<(usize, Time)>;

impl Changes {
    /// Compares `earlier` with `now`, a snapshot of the plan that was made from it.
    pub fn new(earlier: &Earlier, now: &StoredPlan, change_cost: Time) -> Self {
        let then = &earlier.plan;
        let (mut old_visits, mut rows, mut unchanged) = (first_visits(then), Vec::new(), 0);
        let mut touched: BTreeSet<usize> = BTreeSet::new();
        for (row, visit) in now.rows.iter().zip(first_visits(now)) {
            let partner = earlier.partners[RowId::new(row.placed.number - 1)];
            let old_visit = partner.and_then(|partner| old_visits[partner].take());
            let old_vehicles = partner.map(|partner| then.rows[partner].vehicles.clone());
            let old_vehicles = old_vehicles.unwrap_or_default();
            touched.extend(old_vehicles.symmetric_difference(&row.vehicles));
            match kind_of_change([old_visit, visit], old_vehicles != row.vehicles) {
                Some(kind) => rows.push(line(kind, row, [old_visit, visit])),
                None => unchanged += usize::from(visit.is_some()),
            }
        }
        for (row, visit) in then.rows.iter().zip(old_visits).filter(|(_, visit)| visit.is_some()) {
            touched.extend(&row.vehicles);
            rows.push(RowChange { row: None, ..line(ChangeKind::Dropped, row, [visit, None]) });
        }
        rows.sort_by_key(|row| row.change);

        let numbers = |plan: &StoredPlan, holds: &dyn Fn(&StoredVehicle) -> bool| -> Vec<usize> {
            plan.vehicles().iter().filter(|each| holds(each)).map(|each| each.vehicle).collect()
        };
        let is_as_it_was = |vehicle: &StoredVehicle| {
            !touched.contains(&vehicle.vehicle)
                && then.vehicle(vehicle.vehicle).is_some_and(|old| is_same_day(old, vehicle))
        };
        let count = |kind| rows.iter().filter(|row| row.change == kind).count();
        let added_up = |figure: fn(&StoredVehicle) -> f64| {
            let [new, old] =
                [now, then].map(|plan| plan.vehicles().iter().map(figure).sum::<f64>());
            rounded(new - old, 1) + 0.0
        };
        Self {
            added: count(ChangeKind::Added),
            dropped: count(ChangeKind::Dropped),
            moved: count(ChangeKind::Moved),
            retimed: count(ChangeKind::Retimed),
            unchanged,
            time_s: added_up(|vehicle| vehicle.time_s),
            distance_m: added_up(|vehicle| vehicle.service_m + vehicle.travel_m),
            reprint: numbers(now, &|vehicle| !is_as_it_was(vehicle)),
            new_vehicles: numbers(now, &|vehicle| then.vehicle(vehicle.vehicle).is_none()),
            withdrawn_vehicles: numbers(then, &|vehicle| now.vehicle(vehicle.vehicle).is_none()),
            unchanged_vehicles: numbers(now, &is_as_it_was),
            change_cost_s: change_cost.seconds(),
            rows,
        }
    }

    /// Adapts the changes to an earlier plan whose order and times were only assumed, and that had
    /// no route books. No row counts as retimed, and every book must be printed.
    pub fn without_times(mut self) -> Self {
        self.rows.retain(|row| row.change != ChangeKind::Retimed);
        self.rows.iter_mut().for_each(|row| row.from_time = None);
        self.unchanged += std::mem::take(&mut self.retimed);
        self.reprint.append(&mut self.unchanged_vehicles);
        self.reprint.sort_unstable();
        self
    }
}

fn kind_of_change(visits: [FirstVisit; 2], has_other_vehicles: bool) -> Option<ChangeKind> {
    match visits {
        [None, None] => None,
        [None, Some(_)] => Some(ChangeKind::Added),
        [Some(_), None] => Some(ChangeKind::Dropped),
        [Some((old, _)), Some((new, _))] if old != new || has_other_vehicles => {
            Some(ChangeKind::Moved)
        }
        [Some((_, then)), Some((_, now))] => {
            (apart(then, now) > Habit::NOTICED_SHIFT).then_some(ChangeKind::Retimed)
        }
    }
}

fn line(change: ChangeKind, row: &StoredRow, [from, to]: [FirstVisit; 2]) -> RowChange {
    RowChange {
        change,
        id: row.placed.id.clone(),
        street: row.street.clone(),
        from_vehicle: from.map(|(vehicle, _)| vehicle),
        to_vehicle: to.map(|(vehicle, _)| vehicle),
        from_time: from.map(|(_, time)| time.clock()),
        to_time: to.map(|(_, time)| time.clock()),
        demand: row.placed.demand,
        row: Some(row.placed.number),
        parts: row.placed.parts.clone(),
    }
}

/// Returns the difference between two times of day, the shorter way round the clock.
fn apart(one: Time, other: Time) -> Time {
    let onward = (one - other).0.rem_euclid(Time::DAY.0);
    Time(onward.min(Time::DAY.0 - onward))
}

/// Returns the first visit to each of the plan's rows. Where several rows share an id, each takes
/// the nearest leg with that id.
fn first_visits(plan: &StoredPlan) -> Vec<FirstVisit> {
    let mut legs_of: FxHashMap<&str, Vec<(usize, &StoredLeg)>> = FxHashMap::default();
    for vehicle in plan.vehicles() {
        for leg in &vehicle.legs {
            for id in &leg.rows {
                legs_of.entry(id).or_default().push((vehicle.vehicle, leg));
            }
        }
    }
    let mut sharers: FxHashMap<&str, usize> = FxHashMap::default();
    plan.rows.iter().for_each(|row| *sharers.entry(&row.placed.id).or_default() += 1);
    let first_visit = |row: &StoredRow| {
        let id = row.placed.id.as_str();
        let own = legs_of.get(id)?.iter().filter(|(vehicle, _)| row.vehicles.contains(vehicle));
        let metres = |leg: &StoredLeg| match sharers[id] {
            1 => 0,
            _ => leg.line[0].metres_to(row.placed.start()) as u64,
        };
        own.min_by_key(|(_, leg)| metres(leg)).map(|&(vehicle, leg)| (vehicle, leg.starts))
    };
    plan.rows.iter().map(first_visit).collect()
}

/// Returns whether the route book for `old` would still do for `new`. A newer map may split the
/// streets differently, so whole runs of service or of travel are compared, not single legs.
fn is_same_day(old: &StoredVehicle, new: &StoredVehicle) -> bool {
    let [old_runs, new_runs] = [old, new].map(|vehicle| {
        let is_one_run = |leg: &StoredLeg, next: &StoredLeg| {
            (leg.is_service, leg.trip) == (next.is_service, next.trip)
        };
        vehicle.legs.chunk_by(is_one_run).collect::<Vec<_>>()
    });
    let is_same_run = |(old, new): (&&[StoredLeg], &&[StoredLeg])| {
        old[0].is_service == new[0].is_service
            && apart(old[0].starts, new[0].starts) < MINUTE
            && is_same_line(old, new)
    };
    (old.time_s - new.time_s).abs() < MINUTE.seconds()
        && old_runs.len() == new_runs.len()
        && old_runs.iter().zip(&new_runs).all(is_same_run)
}

/// Returns whether two runs of legs have the same length and course, to within `SAME_DRIVE_M`.
fn is_same_line(old: &[StoredLeg], new: &[StoredLeg]) -> bool {
    let [old, new] = [old, new].map(|legs| {
        let positions: Vec<LonLat> = legs.iter().flat_map(|leg| leg.line.clone()).collect();
        Shape::new(&Plane::centred_on(old[0].line[0]), &positions)
    });
    let steps = (old.length() / SAME_DRIVE_M).ceil().max(1.0);
    let is_alongside = |step: usize| {
        let [one, other] =
            [&old, &new].map(|shape| shape.point_at(shape.length() * step as f64 / steps));
        distance(one, other) <= SAME_DRIVE_M
    };
    (old.length() - new.length()).abs() <= SAME_DRIVE_M && (0..=steps as usize).all(is_alongside)
}
