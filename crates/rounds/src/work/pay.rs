//! What a vehicle's day costs in money, and the terms on which that money steers the search.

use roundsman_base::{Load, Time};
use roundsman_engine::problem::{Tariff, TipId};
use roundsman_streets::CostMix;
use serde::{Deserialize, Serialize};

/// The speed at which the cost of travel is about its time, in decimetres per tenth of a second.
const USUAL_SPEED: f64 = 8.0;
/// The share of the fleet's mean rate that the search charges for time or distance that is free.
/// Without it, nothing would keep such routes short.
const TIE_BREAK_SHARE: f64 = 0.1;
/// The most units of cost that a day's fixed charges may come to. This is far more than a day's
/// travel, and far less than the cost of a path that does not exist.
const DEAREST_DAY: f64 = 5e6;
const DECIMETRES_IN_A_KM: f64 = 1e4;

/// The rates of one type of vehicle. A rate that is not given is `None`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    pub per_hour: Option<f64>,
    /// The rate for overtime, in place of `per_hour`.
    pub per_overtime_hour: Option<f64>,
    pub per_km: Option<f64>,
    pub per_day: Option<f64>,
    pub co2_per_km: Option<f64>,
    /// A crew that goes out is paid for at least this long.
    pub paid_time: Time,
}

/// The parts of a cost, which add up to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[non_exhaustive]
pub struct CostParts {
    /// The pay within the shifts, including hours that are paid but not worked.
    pub hours: f64,
    /// The whole pay for the time past the shifts.
    pub overtime: f64,
    /// The charge for distance.
    pub km: f64,
    /// The charge for sending vehicles out.
    pub days: f64,
    /// The fees at the tips.
    pub gate_fees: f64,
}

#[doc(hidden)]
impl CostParts {
    pub fn of([hours, overtime, km, days, gate_fees]: [f64; 5]) -> Self {
        Self { hours, overtime, km, days, gate_fees }
    }

    pub fn amounts(self) -> [f64; 5] {
        [self.hours, self.overtime, self.km, self.days, self.gate_fees]
    }

    pub fn sum(self) -> f64 {
        self.amounts().iter().sum()
    }
}

impl Rates {
    /// Whether any rate in money is given, even one of zero.
    pub fn has_prices(&self) -> bool {
        self.per_hour.or(self.per_overtime_hour).or(self.per_km).or(self.per_day).is_some()
    }

    /// The cost of a day that lasts for `time`, of which `overtime` lies past the shift. It has no
    /// gate fees.
    pub fn for_a_day(&self, time: Time, overtime: Time, metres: f64) -> CostParts {
        CostParts {
            hours: self.hourly() * (time.max(self.paid_time) - overtime).hours(),
            overtime: self.hourly_in_overtime() * overtime.hours(),
            km: self.by_the_km() * metres / 1000.0,
            days: self.per_day.unwrap_or(0.0),
            gate_fees: 0.0,
        }
    }

    pub fn hourly(&self) -> f64 {
        self.per_hour.unwrap_or(0.0)
    }

    pub fn hourly_in_overtime(&self) -> f64 {
        self.per_overtime_hour.unwrap_or(self.hourly())
    }

    pub fn by_the_km(&self) -> f64 {
        self.per_km.unwrap_or(0.0)
    }

    /// What a vehicle costs as soon as it goes out.
    fn fixed(&self) -> f64 {
        self.for_a_day(Time::ZERO, Time::ZERO, 0.0).sum()
    }

    /// These rates in the search's units. `gate_fees` holds the money for a unit of load at each of
    /// the vehicle's tips.
    pub(super) fn tariff(&self, mix: CostMix, gate_fees: &[(TipId, f64)]) -> Tariff {
        let units = |money: f64| money / mix.money_per_unit;
        let per_time = |hourly: f64| units(hourly) / Time::HOUR.as_f64();
        let share_of_mean = match mix.per_decimetre > 0.0 {
            true => units(self.by_the_km()) / DECIMETRES_IN_A_KM / mix.per_decimetre,
            false => 1.0,
        };
        let lowest = gate_fees.iter().map(|&(_, fee)| fee).fold(f64::INFINITY, f64::min);
        let one_load = Load::from_units(1.0, 0.0).weight() as f64;
        let dearer = gate_fees.iter().filter(|&&(_, fee)| fee > lowest);
        Tariff {
            fixed: units(self.fixed()),
            paid_time: self.paid_time,
            per_time: per_time(self.hourly()),
            overtime_premium: per_time(self.hourly_in_overtime() - self.hourly()),
            tie_break: mix.tie_break,
            time_in_cost: mix.per_time,
            distance_markup: share_of_mean.max(TIE_BREAK_SHARE) - 1.0,
            gate_fees: dearer.map(|&(tip, fee)| (tip, units(fee - lowest) / one_load)).collect(),
            last_tip: None,
        }
    }
}

/// Mixes time and distance by the mean rates of the `fleet`, so that a unit of cost is about a
/// tenth of a second of travel. Each type comes with its shift. `dearest_load` is the highest gate
/// fee for one trip.
pub fn mix_for_money(fleet: &[(Rates, Option<Time>)], dearest_load: f64) -> CostMix {
    let mean = |rate: fn(&Rates, Option<Time>) -> f64| {
        fleet.iter().map(|(rates, shift)| rate(rates, *shift)).sum::<f64>() / fleet.len() as f64
    };
    // If the whole shift is paid for anyway, a further hour within it costs nothing.
    let further_hour = mean(|rates, shift| match shift {
        Some(shift) if shift <= rates.paid_time => 0.0,
        _ => rates.hourly(),
    });
    let has_free_time = |(own, _): &(Rates, _)| own.paid_time > Time::ZERO || own.hourly() == 0.0;
    let free_share = if fleet.iter().any(has_free_time) { TIE_BREAK_SHARE } else { 0.0 };
    let hour = further_hour + free_share * mean(|rates, _| rates.hourly());
    let decimetre = mean(|rates, _| rates.by_the_km()) / DECIMETRES_IN_A_KM;
    let days = fleet.iter().map(|(rates, _)| rates.fixed() + rates.hourly_in_overtime());
    let least_unit = days.fold(dearest_load, f64::max).max(1e-9) / DEAREST_DAY;
    let money_per_unit = (hour / Time::HOUR.as_f64() + decimetre * USUAL_SPEED).max(least_unit);
    let per_decimetre = decimetre / money_per_unit;
    let per_time = (1.0 - per_decimetre * USUAL_SPEED).max(0.0);
    let tie_break = (per_time - further_hour / Time::HOUR.as_f64() / money_per_unit).max(0.0);
    CostMix { per_time, per_decimetre, money_per_unit, tie_break }
}
