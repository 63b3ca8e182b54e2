//! What a vehicle's day costs and emits, at the rates that the user gives.

use roundsman_base::{Time, rounded};
use roundsman_rounds::plan::{Itinerary, Leg};
use roundsman_rounds::work::{CostParts, Rates, Workload};
use serde::Serialize;

use crate::Figures;

/// A cost and an amount of CO2. Each is `None` if no rate for it is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Outlay {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// The parts of `cost`. They are also `None` if an earlier release worked the cost out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_parts: Option<CostParts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub co2_kg: Option<f64>,
}

impl Outlay {
    /// The outlay of a day of `seconds`, of which `overtime_s` lie past the shift.
    pub fn of_a_day(
        rates: &Rates,
        [seconds, overtime_s]: [f64; 2],
        metres: f64,
        gate_fees: Option<f64>,
    ) -> Self {
        let [time, overtime] = [seconds, overtime_s].map(Time::from_seconds);
        let mut parts = rates.for_a_day(time, overtime, metres);
        parts.gate_fees = gate_fees.unwrap_or(0.0);
        let cost_parts = (rates.has_prices() || gate_fees.is_some()).then(|| in_hundredths(parts));
        Self {
            cost: cost_parts.map(|parts| rounded(parts.sum(), 2)),
            cost_parts,
            co2_kg: total([rates.co2_per_km.map(|rate| rate * (metres / 1000.0))]),
        }
    }

    /// The outlay of `route`, if it has these `figures`.
    pub fn of_route(workload: &Workload, route: &Itinerary, figures: Figures) -> Self {
        let fee = |leg: &Leg| {
            let (tip, _) = leg.unloading?;
            Some(workload.unloadings[tip].gate_fee * leg.load.weight_units())
        };
        let has_fees = workload.terms.tips.iter().any(|tip| tip.gate_fee.is_some());
        Self::of_a_day(
            &workload.terms.types[route.of_type].rates,
            [figures.time_s, figures.overtime_s],
            figures.service_m + figures.travel_m,
            has_fees.then(|| route.legs.iter().filter_map(fee).sum()),
        )
    }

    pub fn total(all: impl Iterator<Item = Self> + Clone) -> Self {
        let cost = total(all.clone().map(|each| each.cost));
        let has_parts = all.clone().all(|each| each.cost.is_some() == each.cost_parts.is_some());
        let part = |index: usize| {
            total(all.clone().map(|each| Some(each.cost_parts?.amounts()[index]))).unwrap_or(0.0)
        };
        let cost_parts =
            (has_parts && cost.is_some()).then(|| CostParts::of(std::array::from_fn(part)));
        Self { cost, cost_parts, co2_kg: total(all.map(|each| each.co2_kg)) }
    }

    /// Whether the cost rests on a rate of the vehicle, and not on gate fees alone.
    pub fn has_rates(&self) -> bool {
        let gate_fees = self.cost_parts.map_or(0.0, |parts| parts.gate_fees);
        self.cost.is_some_and(|cost| gate_fees == 0.0 || cost > gate_fees)
    }
}

/// Rounds the parts so that they add up to their rounded sum.
fn in_hundredths(parts: CostParts) -> CostParts {
    let (mut exact, mut given) = (0.0, 0.0);
    CostParts::of(parts.amounts().map(|amount| {
        exact += amount;
        let before = std::mem::replace(&mut given, rounded(exact, 2));
        rounded(given - before, 2)
    }))
}

/// Returns the sum of the items that are present, to two decimals, or `None` if none is.
fn total(items: impl IntoIterator<Item = Option<f64>>) -> Option<f64> {
    items.into_iter().flatten().reduce(|sum, item| sum + item).map(|sum| rounded(sum, 2))
}
