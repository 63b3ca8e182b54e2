//! The contents of summary.json. The terminal output and the report show the same figures.

use std::collections::BTreeMap;

use roundsman_base::{Time, rounded};
use roundsman_engine::solver::report::SearchReport;
use roundsman_rounds::plan::{Itinerary, Outcomes, Status, Totals, VerifiedPlan};
use roundsman_rounds::revision::Changes;
use roundsman_rounds::stored::StoredVehicle;
use roundsman_rounds::work::{Least, Workload};
use roundsman_streets::{LonLat, Objective};
use serde::Serialize;

use super::palette::{Colour, colours_after};
use super::{CREDIT, Outlay, metres};

#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub totals: Figures,
    #[serde(flatten)]
    pub outlay: Outlay,
    pub rows: BTreeMap<Status, usize>,
    pub vehicles: Vec<VehicleSummary>,
    /// No plan that serves the same can do with fewer vehicles.
    pub fewest_vehicles: usize,
    /// The share of the shifts that is left when the vehicles return. Present if any has a shift.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub idle_percent: Option<f64>,
    pub style: &'static str,
    pub objective: Objective,
    /// The plan's time in seconds, distance in metres or cost, whichever is the objective.
    pub objective_value: f64,
    pub lower_bound: f64,
    pub imbalance_percent: f64,
    pub area_radius_m: f64,
    /// A plan without balance and compactness. Present if this plan aims at either.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without_aims: Option<Comparison>,
    /// A plan in the style `shortest`. Present in the crew style, if there was time to make it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortest: Option<Comparison>,
    /// Today's routes. Present if the table has a `current_route` column.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub current: Option<Comparison>,
    /// The steps from today's routes to a new plan. Empty without a `current_route` column.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub from_current: Vec<Alternative>,
    /// What differs from the earlier plan. Present in a revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<Changes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<Runs>,
    #[serde(flatten)]
    pub provenance: Provenance,
}

/// How a plan was made. These fields end the summary of a day and that of a week.
#[derive(Clone, Serialize)]
pub struct Provenance {
    #[serde(serialize_with = "super::search_summary::serialize")]
    pub search: SearchReport,
    pub warnings: Vec<String>,
    settings: serde_json::Value,
    seed: u64,
    version: &'static str,
    attribution: &'static str,
}

impl Provenance {
    pub fn new(search: SearchReport, settings: serde_json::Value, seed: u64) -> Self {
        let version = env!("CARGO_PKG_VERSION");
        Self { search, warnings: Vec::new(), settings, seed, version, attribution: CREDIT }
    }
}

/// The totals of a route or of a whole plan, as in `summary.json`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// Metres that are served.
    pub service_m: f64,
    /// Metres that are only driven.
    pub travel_m: f64,
    /// Seconds from leaving the depot until the return, with every pause.
    pub time_s: f64,
    /// Seconds of waiting for time windows.
    pub wait_s: f64,
    /// The number of U-turns.
    pub u_turns: usize,
    /// The number of loads that are collected or delivered.
    pub trips: usize,
    /// The demand that is served, in the table's unit.
    pub demand: f64,
    /// The volume that is served, in the table's unit.
    pub volume: f64,
    /// Seconds past the shift.
    pub overtime_s: f64,
}

#[derive(Clone, Serialize)]
pub struct VehicleSummary {
    pub vehicle: usize,
    pub name: String,
    pub vehicle_type: String,
    #[serde(flatten)]
    pub figures: Figures,
    pub start_time: String,
    pub end_time: String,
    pub depot: LonLat,
    pub end: LonLat,
    /// When the break starts. Empty if there is none.
    pub break_time: String,
    /// The position of the vehicle's type among the types that have vehicles, from 1.
    pub vehicle_type_number: usize,
    pub colour: Colour,
    #[serde(flatten)]
    pub outlay: Outlay,
}

/// One step from today's routes towards a new plan.
#[derive(Serialize)]
pub struct Alternative {
    pub name: AlternativeName,
    pub vehicles: usize,
    /// The totals without waiting, since today's routes keep no time windows.
    #[serde(flatten)]
    pub totals: Figures,
    /// The number of rows that move to another route than today's.
    pub rows_moved: usize,
    /// The saving in the objective, against the first alternative.
    pub saving_percent: f64,
    /// Whether this alternative is the plan that is written.
    pub is_this_plan: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum AlternativeName {
    AsDriven,
    Reordered,
    FewMoves,
    Afresh,
}

/// The figures of another plan for the same rows, to compare the written plan with.
#[derive(Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    pub totals: Figures,
    pub vehicles: Vec<VehicleSummary>,
    pub imbalance_percent: f64,
    pub area_radius_m: f64,
    /// How much more of the objective the written plan takes than this one. Negative is a saving.
    pub plan_change_percent: f64,
    /// How much more demand the written plan serves. This is 0 unless the fleet is too small.
    pub served_change_percent: f64,
}

/// The best and the mean cost of several runs of the search, including its penalties.
#[derive(Serialize)]
pub struct Runs {
    pub count: usize,
    pub best: f64,
    pub mean: f64,
}

#[doc(hidden)]
impl Figures {
    pub fn of(totals: Totals) -> Self {
        Self {
            service_m: metres(totals.service_m),
            travel_m: metres(totals.travel_m),
            time_s: totals.time.seconds(),
            wait_s: totals.waiting.seconds(),
            u_turns: totals.u_turns,
            trips: totals.trips,
            demand: totals.demand.weight_units(),
            volume: totals.demand.volume_units(),
            overtime_s: totals.overtime.seconds(),
        }
    }

    /// Returns the figures as they would be if no vehicle had to wait for a time window.
    pub fn without_waiting(self) -> Self {
        let overtime_s = (self.overtime_s - self.wait_s).max(0.0);
        Self { time_s: self.time_s - self.wait_s, wait_s: 0.0, overtime_s, ..self }
    }
}

/// Returns the plan's seconds, metres or money, whichever is the objective. The figures are first
/// passed through `adjusted`.
pub fn objective_value(
    workload: &Workload,
    plan: &VerifiedPlan,
    adjusted: fn(Figures) -> Figures,
) -> f64 {
    let figures = |totals: Totals| adjusted(Figures::of(totals));
    let outlay = |route: &Itinerary| Outlay::of_route(workload, route, figures(route.totals()));
    let all = figures(plan.totals());
    match workload.network.objective() {
        Objective::Distance => metres(all.service_m + all.travel_m),
        Objective::Cost => {
            let outlays: Vec<Outlay> = plan.routes.iter().map(outlay).collect();
            Outlay::total(outlays.into_iter()).cost.unwrap_or(0.0)
        }
        _ => all.time_s,
    }
}

/// Returns by how much one value of the objective exceeds an `other`, in percent.
pub fn percent_over(own: f64, other: f64) -> f64 {
    rounded(100.0 * (own / other.max(0.1) - 1.0), 2)
}

impl Summary {
    /// Summarises a plan. The caller adds the comparisons, the runs and the warnings.
    pub fn new(workload: &Workload, plan: &VerifiedPlan, least: Least, origin: Provenance) -> Self {
        let (totals, objective) = (Figures::of(plan.totals()), workload.network.objective());
        let vehicles = vehicles(workload, plan);
        Self {
            totals,
            outlay: Outlay::total(vehicles.iter().map(|vehicle| vehicle.outlay)),
            rows: row_counts(&plan.outcomes),
            vehicles,
            fewest_vehicles: least.vehicles,
            idle_percent: plan.totals().idle_percent(),
            style: workload.terms.style.into(),
            objective,
            objective_value: objective_value(workload, plan, |figures| figures),
            lower_bound: least.objective,
            imbalance_percent: rounded(plan.imbalance_percent(), 2),
            area_radius_m: plan.area_radius_m(&workload.network.streets).round(),
            without_aims: None,
            shortest: None,
            current: None,
            from_current: Vec::new(),
            changes: None,
            runs: None,
            provenance: origin,
        }
    }

    pub fn compared_with(&self, workload: &Workload, other: &VerifiedPlan) -> Comparison {
        let totals = Figures::of(other.totals());
        Comparison {
            totals,
            vehicles: vehicles(workload, other),
            imbalance_percent: rounded(other.imbalance_percent(), 2),
            area_radius_m: other.area_radius_m(&workload.network.streets).round(),
            served_change_percent: rounded(
                100.0 * (self.totals.demand - totals.demand) / totals.demand.max(1e-6),
                1,
            ),
            plan_change_percent: percent_over(
                self.objective_value,
                objective_value(workload, other, |figures| figures),
            ),
        }
    }

    /// Colours each vehicle by its number, so that a crew has the same colour all week.
    pub fn colour_by_number(&mut self) {
        self.vehicles.iter_mut().for_each(|own| own.colour = Colour::at(own.vehicle - 1));
    }

    pub fn keep_colours(&mut self, earlier: &[StoredVehicle]) {
        let numbers: Vec<usize> = self.vehicles.iter().map(|each| each.vehicle).collect();
        for (vehicle, colour) in self.vehicles.iter_mut().zip(colours_after(earlier, &numbers)) {
            vehicle.colour = colour;
        }
    }

    /// The most that any plan could save, in percent of this one.
    pub fn room_percent(&self) -> f64 {
        100.0 * (1.0 - self.lower_bound / self.objective_value.max(0.01))
    }
}

pub(super) fn row_counts(outcomes: &Outcomes) -> BTreeMap<Status, usize> {
    let statuses =
        [Status::Served, Status::Partial, Status::Unserved, Status::Unmatched, Status::Skipped];
    let count = |status| (status, outcomes.iter().filter(|own| own.status == status).count());
    statuses.map(count).into()
}

fn vehicles(workload: &Workload, plan: &VerifiedPlan) -> Vec<VehicleSummary> {
    let streets = &workload.network.streets;
    let summary = |(position, route): (usize, &Itinerary)| {
        let totals = route.totals();
        VehicleSummary {
            vehicle: route.vehicle,
            name: route.name.clone().unwrap_or_default(),
            vehicle_type: workload.terms.types[route.of_type].name.clone(),
            figures: Figures::of(totals),
            start_time: route.departure.clock(),
            end_time: (route.departure + totals.time).clock(),
            depot: streets.position(route.depot),
            end: streets
                .position(route.legs.last().map_or(route.depot, |leg| streets.head(leg.edge()))),
            break_time: route.break_starts.map(Time::clock).unwrap_or_default(),
            vehicle_type_number: route.of_type + 1,
            colour: Colour::at(position),
            outlay: Outlay::of_route(workload, route, Figures::of(totals)),
        }
    };
    plan.routes.iter().enumerate().map(summary).collect()
}
