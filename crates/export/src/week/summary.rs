//! The contents of summary.json at the top of a week. The terminal output and the report show the
//! same figures.

use std::collections::BTreeMap;

use roundsman_base::rounded;
use roundsman_demands::{Cycle, Day};
use roundsman_rounds::plan::{Outcomes, Status, Totals, VerifiedPlan};
use roundsman_rounds::revision::DayChanges;
use roundsman_rounds::week::spread;
use roundsman_streets::Objective;
use serde::Serialize;

use crate::palette::Colour;
use crate::summary::{VehicleSummary, row_counts};
use crate::{Figures, Outlay, Provenance, Summary};

#[derive(Serialize)]
pub struct WeekSummary {
    #[serde(flatten)]
    pub totals: Figures,
    #[serde(flatten)]
    pub outlay: Outlay,
    pub rows: BTreeMap<Status, usize>,
    pub weeks: usize,
    /// The most vehicles that work on one day.
    pub fleet: usize,
    /// No week that serves the same can do with fewer vehicles on its busiest day.
    pub fewest_vehicles: usize,
    /// The share of the shifts that is left when the vehicles return. Present if any has a shift.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub idle_percent: Option<f64>,
    /// By how much the day with the most hours exceeds the one with the fewest. Days without work
    /// do not count.
    pub imbalance_percent: f64,
    /// By how much the day with the most demand exceeds the working day with the least.
    pub demand_imbalance_percent: f64,
    pub days: Vec<DaySummary>,
    pub vehicles: Vec<CrewSummary>,
    pub style: &'static str,
    pub objective: Objective,
    /// The rows whose days change. Present with a `current_day` column, and in a revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<DayChanges>,
    /// The provenance of the first day, with the effort and the omissions of all days' searches.
    #[serde(flatten)]
    pub provenance: Provenance,
}

#[derive(Serialize)]
pub struct DaySummary {
    /// The day's short name, such as `mon`, which is also the name of its folder.
    pub day: String,
    pub name: String,
    /// The week of the cycle, from 1.
    pub week: usize,
    pub weekday: &'static str,
    pub colour: Colour,
    #[serde(flatten)]
    pub totals: Figures,
    #[serde(flatten)]
    pub outlay: Outlay,
    pub rows: BTreeMap<Status, usize>,
    pub vehicles: Vec<VehicleSummary>,
    pub fewest_vehicles: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub idle_percent: Option<f64>,
}

/// One vehicle's whole week.
#[derive(Serialize)]
pub struct CrewSummary {
    pub vehicle: usize,
    pub name: String,
    pub vehicle_type: String,
    pub vehicle_type_number: usize,
    pub colour: Colour,
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten)]
    pub outlay: Outlay,
    pub days: Vec<String>,
}

impl WeekSummary {
    /// Summarises one or more `days`. The caller adds the changes and sets the warnings. It must
    /// also replace `fewest_vehicles` if rows could have other days.
    pub fn new(cycle: Cycle, days: &[(Day, &Summary, &VerifiedPlan)], outcomes: &Outcomes) -> Self {
        let day_summary = |&(day, summary, _): &(Day, &Summary, _)| DaySummary {
            day: cycle.name(day),
            name: cycle.title(day),
            week: day.week() + 1,
            weekday: day.weekday_name(),
            colour: Colour::at(day.weekday()),
            totals: summary.totals,
            outlay: summary.outlay,
            rows: summary.rows.clone(),
            vehicles: summary.vehicles.clone(),
            fewest_vehicles: summary.fewest_vehicles,
            idle_percent: summary.idle_percent,
        };
        let summaries = || days.iter().map(|&(_, summary, _)| summary);
        let imbalance = |measure: fn(&Figures) -> f64| {
            let working = summaries().filter(|summary| !summary.vehicles.is_empty());
            rounded(100.0 * spread(working.map(|summary| measure(&summary.totals))), 2)
        };
        let first = days[0].1;
        let mut provenance = first.provenance.clone();
        summaries()
            .skip(1)
            .for_each(|summary| provenance.search.absorb(&summary.provenance.search));
        let totals: Totals = days.iter().map(|(.., plan)| plan.totals()).sum();
        Self {
            totals: Figures::of(totals),
            outlay: Outlay::total(summaries().map(|summary| summary.outlay)),
            rows: row_counts(outcomes),
            weeks: cycle.weeks,
            fleet: summaries().map(|summary| summary.vehicles.len()).max().unwrap_or(0),
            fewest_vehicles: summaries().map(|summary| summary.fewest_vehicles).max().unwrap_or(0),
            idle_percent: totals.idle_percent(),
            imbalance_percent: imbalance(|totals| totals.time_s),
            demand_imbalance_percent: imbalance(|totals| totals.demand),
            days: days.iter().map(day_summary).collect(),
            vehicles: crews(cycle, days),
            style: first.style,
            objective: first.objective,
            changes: None,
            provenance,
        }
    }
}

fn crews(cycle: Cycle, days: &[(Day, &Summary, &VerifiedPlan)]) -> Vec<CrewSummary> {
    let mut crews: BTreeMap<usize, (&VehicleSummary, Totals, Vec<String>)> = BTreeMap::new();
    for &(day, summary, plan) in days {
        for (own, route) in summary.vehicles.iter().zip(&plan.routes) {
            let (_, totals, days) =
                crews.entry(own.vehicle).or_insert((own, Totals::default(), Vec::new()));
            *totals = *totals + route.totals();
            days.push(cycle.name(day));
        }
    }
    let outlay_of = |number: usize| {
        let all = days.iter().flat_map(|(_, summary, _)| &summary.vehicles);
        Outlay::total(all.filter(|own| own.vehicle == number).map(|own| own.outlay))
    };
    let crew = |(own, totals, days): (&VehicleSummary, Totals, Vec<String>)| CrewSummary {
        vehicle: own.vehicle,
        name: own.name.clone(),
        vehicle_type: own.vehicle_type.clone(),
        vehicle_type_number: own.vehicle_type_number,
        colour: own.colour,
        figures: Figures::of(totals),
        outlay: outlay_of(own.vehicle),
        days,
    };
    crews.into_values().map(crew).collect()
}
