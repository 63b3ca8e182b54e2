//! compare.html and compare.csv: plans side by side.

use roundsman_base::rounded;
use roundsman_messages::Result;
use roundsman_rounds::stored::{StoredPlan, StoredVehicle};
use roundsman_rounds::work::CostParts;
use serde::Serialize;
use serde_json::{Value, json};

use super::Outlay;
use super::tables::write_headed;
use super::{CREDIT, Folder, templates};

/// The figures of one plan, as in `compare.csv`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ComparedPlan {
    /// The path of the plan's folder, without the part that all compared plans share.
    pub name: String,
    /// The most vehicles that work on one day.
    pub vehicles: usize,
    /// The number of vehicles that work, summed over the days.
    pub vehicle_days: usize,
    /// The hours of all vehicles, including breaks and waiting.
    pub hours: f64,
    /// The hours of the longest day of any vehicle.
    pub longest_day_hours: f64,
    /// The kilometres of all vehicles, in service and in travel.
    pub km: f64,
    /// The number of loads that are collected or delivered.
    pub trips: usize,
    /// The demand that is served, in the table's unit.
    pub demand_served: f64,
    /// The demand of matched rows that is not served.
    pub demand_unserved: f64,
    /// The number of rows that are partly served, unserved or unmatched.
    pub rows_short: usize,
    /// The plan's cost. `None` if no rate is known.
    pub cost: Option<f64>,
    /// The plan's CO2 emissions. `None` if no rate is known.
    pub co2_kg: Option<f64>,
    /// Whether the plan serves the same rows and the same load as the first plan.
    pub is_same_work: bool,
    /// The hours of all vehicles past their shifts.
    pub overtime_hours: f64,
    /// The parts of `cost`. `None` if they are not known.
    pub cost_parts: Option<CostParts>,
}

impl ComparedPlan {
    #[doc(hidden)]
    pub fn of(plan: &StoredPlan, name: String, outlay: Outlay) -> Self {
        let Outlay { cost, cost_parts, co2_kg } = outlay;
        let fleets = plan.summary.daily_fleets();
        let vehicles = || fleets.iter().copied().flatten();
        let sum = |figure: fn(&StoredVehicle) -> f64| vehicles().map(figure).sum::<f64>() + 0.0;
        let demand_served = sum(|vehicle| vehicle.demand);
        let found: f64 =
            plan.rows.iter().map(|row| row.placed.demand * row.days.len().max(1) as f64).sum();
        Self {
            name,
            vehicles: fleets.iter().map(|fleet| fleet.len()).max().unwrap_or(0),
            vehicle_days: vehicles().count(),
            hours: sum(|vehicle| vehicle.time_s) / 3600.0,
            longest_day_hours: vehicles().map(|vehicle| vehicle.time_s).fold(0.0, f64::max)
                / 3600.0,
            km: sum(|vehicle| vehicle.service_m + vehicle.travel_m) / 1000.0,
            trips: vehicles().map(|vehicle| vehicle.trips).sum(),
            demand_served,
            demand_unserved: (found - demand_served).max(0.0),
            rows_short: plan.summary.row_count(&["partial", "unserved", "unmatched"]),
            cost,
            co2_kg,
            is_same_work: true,
            overtime_hours: sum(|vehicle| vehicle.overtime_s) / 3600.0,
            cost_parts,
        }
    }
}

/// One figure of the comparison, such as hours, with its value in each plan.
pub struct Measure {
    pub column: &'static str,
    pub label: &'static str,
    pub decimals: usize,
    pub values: Vec<Option<f64>>,
}

pub struct SideBySide {
    pub plans: Vec<ComparedPlan>,
    /// Each setting that differs between the plans, with its value in each plan. A value is empty
    /// where the plan lacks the setting.
    pub settings: Vec<(String, Vec<String>)>,
    pub warnings: Vec<String>,
}

impl SideBySide {
    fn measure(
        &self,
        column: &'static str,
        label: &'static str,
        decimals: usize,
        value: fn(&ComparedPlan) -> Option<f64>,
    ) -> Measure {
        Measure { column, label, decimals, values: self.plans.iter().map(value).collect() }
    }

    /// The overtime and the parts of the cost, which come last in the table.
    fn details(&self) -> Vec<Measure> {
        let measure = |column, label, value| self.measure(column, label, 2, value);
        vec![
            measure("overtime_hours", "Overtime, hours", |plan| Some(plan.overtime_hours)),
            measure("cost_hours", "Cost of hours", |plan| Some(plan.cost_parts?.hours)),
            measure("cost_overtime", "Cost of overtime", |plan| Some(plan.cost_parts?.overtime)),
            measure("cost_km", "Cost of km", |plan| Some(plan.cost_parts?.km)),
            measure("cost_days", "Cost of days", |plan| Some(plan.cost_parts?.days)),
            measure("cost_gate_fees", "Gate fees", |plan| Some(plan.cost_parts?.gate_fees)),
        ]
    }

    pub fn measures(&self) -> Vec<Measure> {
        let measure = |column, label, decimals, value| self.measure(column, label, decimals, value);
        vec![
            measure("vehicles", "Vehicles", 0, |plan| Some(plan.vehicles as f64)),
            measure("vehicle_days", "Vehicle days", 0, |plan| Some(plan.vehicle_days as f64)),
            measure("hours", "Hours", 2, |plan| Some(plan.hours)),
            measure("longest_day_hours", "Longest day, hours", 2, |plan| {
                Some(plan.longest_day_hours)
            }),
            measure("km", "km", 1, |plan| Some(plan.km)),
            measure("trips", "Trips", 0, |plan| Some(plan.trips as f64)),
            measure("demand_served", "Demand served", 1, |plan| Some(plan.demand_served)),
            measure("demand_unserved", "Demand unserved", 1, |plan| Some(plan.demand_unserved)),
            measure("rows_short", "Rows that fall short", 0, |plan| Some(plan.rows_short as f64)),
            measure("cost", "Cost", 2, |plan| plan.cost),
            measure("co2_kg", "CO2, kg", 1, |plan| plan.co2_kg),
        ]
    }

    /// Returns the measures without those that no plan has, and without `vehicle_days` if it equals
    /// `vehicles`. The details that are above zero in any plan follow.
    pub fn measures_to_show(&self) -> Vec<Measure> {
        let mut measures = self.measures();
        measures.dedup_by(|measure, before| {
            measure.column == "vehicle_days" && measure.values == before.values
        });
        measures.retain(|measure| measure.values.iter().any(Option::is_some));
        let is_used = |detail: &Measure| detail.values.iter().flatten().any(|&value| value > 0.0);
        measures.extend(self.details().into_iter().filter(is_used));
        measures
    }

    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        let (measures, details) = (self.measures(), self.details());
        let mut headings = vec!["plan".to_string()];
        headings.extend(measures.iter().map(|measure| measure.column.into()));
        headings.push("same_work".into());
        headings.extend(self.settings.iter().map(|(key, _)| format!("setting_{key}")));
        headings.extend(details.iter().map(|detail| detail.column.into()));
        let line = |(position, plan): (usize, &ComparedPlan)| {
            let mut line = vec![plan.name.clone()];
            line.extend(measures.iter().map(|measure| measure.text(position)));
            line.push(if plan.is_same_work { "yes" } else { "no" }.into());
            line.extend(self.settings.iter().map(|(_, values)| values[position].clone()));
            line.extend(details.iter().map(|detail| detail.text(position)));
            line
        };
        let lines = self.plans.iter().enumerate().map(line);
        folder.write("compare.csv", |out| write_headed(out, &headings, lines))?;

        let shown = self.measures_to_show();
        let values = json!({
            "plans": self.plans,
            "measures": shown.iter().map(Measure::on_the_page).collect::<Vec<_>>(),
            "settings": self.settings,
            "warnings": self.warnings,
            "style": include_str!("templates/report.css"),
            "credit": CREDIT,
        });
        folder.write_text("compare.html", &templates::render("compare.html", &values)?)
    }
}

impl Measure {
    /// Formats the value of the plan at `position`. The text is empty if the plan has none.
    pub fn text(&self, position: usize) -> String {
        let decimals = self.decimals;
        self.values[position].map(|value| format!("{value:.decimals$}")).unwrap_or_default()
    }

    /// Formats the difference from the first plan. `None` if either value is missing, or if the two
    /// are equal once rounded.
    fn change(&self, position: usize) -> Option<String> {
        let (first, decimals) = (self.values[0]?, self.decimals);
        let change = self.values[position]? - first;
        let percent = match first > 0.0 && decimals > 0 {
            true => format!(" ({:+.1}%)", 100.0 * change / first),
            false => String::new(),
        };
        (self.text(position) != self.text(0)).then(|| format!("{change:+.decimals$}{percent}"))
    }

    fn on_the_page(&self) -> Value {
        let most = self.values.iter().flatten().copied().fold(1e-9, f64::max);
        let cell = |(position, value): (usize, &Option<f64>)| {
            json!({
                "text": self.text(position),
                "change": self.change(position),
                "percent_of_most": rounded(100.0 * value.unwrap_or(0.0) / most, 1),
            })
        };
        let cells: Vec<Value> = self.values.iter().enumerate().map(cell).collect();
        json!({ "label": self.label, "cells": cells })
    }
}
