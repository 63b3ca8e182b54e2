//! The settings about money and overtime: their values for each stage, and the checks that they
//! make sense together.

use roundsman_base::Time;
use roundsman_messages::{Error, Result};
use roundsman_rounds::work::{Rates, mix_for_money};
use roundsman_streets::{CostMix, Objective};

use super::messages::{SettingFault, TypeInFleet};
use super::resolved::FleetEntry;
use super::settings::{Scenario, VehicleType};

/// The load of one trip, in the unit of the demand, that is assumed for an unlimited capacity when
/// the size of the gate fees is judged.
const USUAL_LOAD: f64 = 10_000.0;

impl Scenario {
    pub(crate) fn objective(&self) -> Objective {
        self.minimize.unwrap_or(Objective::Time)
    }

    /// Returns the gate fees that the tips state.
    pub(crate) fn gate_fees(&self) -> impl Iterator<Item = f64> {
        let by_address = self.tip_addresses.iter().map(|tip| tip.gate_fee);
        self.tips.iter().map(|tip| tip.gate_fee).chain(by_address).flatten()
    }

    /// Returns the highest gate fee that is ever paid. A delivery round unloads nothing.
    fn highest_gate_fee(&self) -> f64 {
        self.gate_fees().filter(|_| self.delivers != Some(true)).fold(0.0, f64::max)
    }

    pub(super) fn cost_mix(&self) -> CostMix {
        match (self.objective(), self.fleet_in_use()) {
            (Objective::Distance, _) => CostMix::DISTANCE,
            (Objective::Cost, Ok(fleet)) => {
                let types = || fleet.iter().map(|each| &each.vehicle);
                let rates = types().map(|own| (own.rates(), own.shift.map(Time::of)));
                let loads = types().map(|own| own.capacity.unwrap_or(USUAL_LOAD));
                let dearest_load = self.highest_gate_fee() * loads.fold(0.0, f64::max);
                mix_for_money(&rates.collect::<Vec<_>>(), dearest_load)
            }
            _ => CostMix::TIME,
        }
    }

    pub(super) fn check_money(&self) -> Result<()> {
        let fleet = self.fleet_in_use()?;
        let types = || fleet.iter().map(|each| &each.vehicle);
        let named = |entry: &FleetEntry| TypeInFleet {
            position: (!self.fleet.is_empty()).then_some(entry.position),
            name: entry.vehicle.name.clone(),
        };
        for entry @ FleetEntry { position, vehicle } in &fleet {
            // The general overtime is meant for the types that have a shift.
            let is_its_own = self.fleet.get(*position).is_some_and(|own| own.overtime.is_some());
            let is_meant = is_its_own || types().all(|own| own.shift.is_none());
            let has_overtime = vehicle.overtime.is_some_and(|time| !time.is_zero());
            if has_overtime && vehicle.shift.is_none() && is_meant {
                return Err(Error::new(SettingFault::OvertimeWithoutShift(named(entry))));
            }
            let longest_day = vehicle.shift.map(|own| Time::of(own) + vehicle.allowed_overtime());
            let paid = vehicle.rates().paid_time;
            if let Some(longest_day) = longest_day.filter(|&day| paid > day) {
                let of_type = named(entry);
                return Err(Error::new(SettingFault::PaidHoursBeyondTheDay {
                    of_type,
                    paid,
                    longest_day,
                }));
            }
        }
        if self.objective() != Objective::Cost {
            return Ok(());
        }
        // A day of an hour and a kilometre costs something if any rate is above zero.
        let costs_something = |own: &VehicleType| {
            let overtime = own.allowed_overtime().min(Time(1));
            own.rates().for_a_day(Time::HOUR, overtime, 1000.0).sum() > 0.0
        };
        let has_rates = types().any(costs_something);
        if !has_rates && self.highest_gate_fee() == 0.0 {
            return Err(Error::new(SettingFault::CostWithoutRates));
        }
        match fleet.iter().find(|each| has_rates && !each.vehicle.rates().has_prices()) {
            Some(entry) => Err(Error::new(SettingFault::TypeWithoutRates(named(entry)))),
            None => Ok(()),
        }
    }
}

impl VehicleType {
    /// Returns how far a day may run past the shift. It is zero if there is no shift.
    pub(crate) fn allowed_overtime(&self) -> Time {
        self.shift.and(self.overtime).map_or(Time::ZERO, Time::of)
    }

    pub(crate) fn rates(&self) -> Rates {
        Rates {
            per_hour: self.cost_per_hour,
            per_overtime_hour: self.cost_per_overtime_hour,
            per_km: self.cost_per_km,
            per_day: self.cost_per_day,
            co2_per_km: self.co2_per_km,
            paid_time: self.paid_hours.map_or(Time::ZERO, Time::of),
        }
    }
}
