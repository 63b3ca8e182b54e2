//! What a vehicle's day costs and emits, at the rates that the user gives.

use roundsman_base::rounded;
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    pub per_hour: Option<f64>,
    pub per_km: Option<f64>,
    pub per_day: Option<f64>,
    pub co2_per_km: Option<f64>,
}

/// A cost and an amount of CO2. Each is `None` if no rate for it is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Outlay {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub co2_kg: Option<f64>,
}

impl Rates {
    pub fn for_a_day(&self, seconds: f64, metres: f64) -> Outlay {
        let (hours, km) = (seconds / 3600.0, metres / 1000.0);
        let items = [(self.per_hour, hours), (self.per_km, km), (self.per_day, 1.0)];
        Outlay {
            cost: total(items.map(|(rate, quantity)| Some(rate? * quantity))),
            co2_kg: total([self.co2_per_km.map(|rate| rate * km)]),
        }
    }
}

impl Outlay {
    pub fn total(all: impl Iterator<Item = Self> + Clone) -> Self {
        Self {
            cost: total(all.clone().map(|each| each.cost)),
            co2_kg: total(all.map(|each| each.co2_kg)),
        }
    }
}

/// Returns the sum of the items that are present, to two decimals, or `None` if none is.
fn total(items: impl IntoIterator<Item = Option<f64>>) -> Option<f64> {
    items.into_iter().flatten().reduce(|sum, item| sum + item).map(|sum| rounded(sum, 2))
}
