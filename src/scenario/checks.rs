//! The checks that a scenario must pass before any input file is read.

use std::path::Path;

use roundsman_messages::{Error, Result};
use roundsman_rounds::work::Style;
use roundsman_streets::Objective;

use super::Setting;
use super::definition::Definition;
use super::messages::{SettingFault, Unsupported};
use super::settings::{Scenario, VehicleType};

impl Scenario {
    /// Checks that every value is in range. Parsing does so for files and flags, but not for values
    /// that are set in code.
    pub(crate) fn check_ranges(&self) -> Result<()> {
        check_each(self, Self::definitions())?;
        self.fleet.iter().try_for_each(|each| check_each(each, VehicleType::definitions()))
    }

    pub(crate) fn check_for_matching(&self) -> Result<()> {
        self.map_path()?;
        self.demands_path()?;
        self.fleet_in_use().map(drop)
    }

    pub(crate) fn check_for_planning(&self) -> Result<()> {
        self.check_for_matching()?;
        if !self.has_depots()? {
            return Err(Error::new(SettingFault::NoDepot));
        }
        let setting = |setting: Setting| Unsupported::Setting(setting.key());
        self.refuse_if_classic(&[
            (setting(Setting::Tip), self.has_tips()),
            (setting(Setting::Shift), self.shift.is_some()),
            (setting(Setting::Overtime), self.overtime.is_some_and(|time| !time.is_zero())),
            (setting(Setting::FewestVehicles), self.fewest_vehicles == Some(true)),
            (Unsupported::LeastMoney, self.objective() == Objective::Cost),
            (setting(Setting::End), self.end.is_some() || self.end_address.is_some()),
            (setting(Setting::BreakBetween), self.break_between.is_some()),
            (setting(Setting::Style), self.style == Some(Style::Crew)),
            (setting(Setting::Balance), self.balance == Some(true)),
            (setting(Setting::Compact), self.compact == Some(true)),
            (setting(Setting::Previous), self.previous.is_some()),
            (setting(Setting::FromCurrent), self.from_current == Some(true)),
            (setting(Setting::ChangeCost), self.change_cost.is_some()),
            (setting(Setting::Edits), !self.edits.is_empty()),
            (setting(Setting::Days), self.days.is_some()),
            (Unsupported::SeveralDepots, self.depots.len() + self.depot_addresses.len() > 1),
            (Unsupported::VehicleTypes, !self.fleet.is_empty()),
        ])?;
        self.check_money()
    }

    /// Whether every vehicle type has a depot, its own or the scenario's.
    pub(crate) fn has_depots(&self) -> Result<bool> {
        let has_one = |own: &VehicleType| !own.depots.is_empty() || !own.depot_addresses.is_empty();
        Ok(self.fleet_in_use()?.iter().all(|each| has_one(&each.vehicle)))
    }

    pub(crate) fn has_tips(&self) -> bool {
        !self.tips.is_empty() || !self.tip_addresses.is_empty()
    }

    /// Fails if the method is `classic` and the job uses a feature that it lacks. `features` pairs
    /// each such feature with whether it is used.
    pub(crate) fn refuse_if_classic(&self, features: &[(Unsupported, bool)]) -> Result<()> {
        let used = features.iter().filter(|(_, is_used)| *is_used).map(|&(feature, _)| feature);
        let used: Vec<Unsupported> = used.collect();
        if self.is_classic() && !used.is_empty() {
            return Err(Error::new(SettingFault::ClassicLacks(used)));
        }
        Ok(())
    }

    pub(crate) fn map_path(&self) -> Result<&Path> {
        self.osm.as_deref().ok_or_else(|| Error::new(SettingFault::NoMap))
    }

    /// Returns the path of the demand table, or `None` if the work is all streets.
    pub(crate) fn demands_path(&self) -> Result<Option<&Path>> {
        match (self.demands.as_deref(), self.all_streets == Some(true)) {
            (Some(_), true) => Err(Error::new(SettingFault::TwoKindsOfWork)),
            (None, false) => Err(Error::new(SettingFault::NoWork)),
            (path, _) => Ok(path),
        }
    }
}

fn check_each<T>(settings: &T, definitions: &[Definition<T>]) -> Result<()> {
    for definition in definitions {
        if let Err((value, expected)) = definition.field.check(settings) {
            let value = value.as_str().map_or_else(|| value.to_string(), String::from);
            let written = definition.key.into();
            return Err(Error::new(SettingFault::BadValue { written, value, expected }));
        }
    }
    Ok(())
}
