//! Warns of settings that the user has stated but that can have no effect on the job.

use roundsman_base::Time;
use roundsman_demands::Weekdays;
use roundsman_messages::{Listener, Result};
use roundsman_streets::Mode;

use super::messages::{PlanningNotice, Unused};
use crate::scenario::{End, Scenario, VehicleType};

pub fn warn_of_unused_settings(scenario: &Scenario, listener: &dyn Listener) -> Result<()> {
    let preset = Scenario { service: scenario.service, ..Scenario::default() }.with_preset()?;
    let fleet = scenario.fleet_in_use()?;
    let vehicles = || fleet.iter().map(|each| &each.vehicle);

    let longest_shift = vehicles().filter_map(|vehicle| vehicle.shift).max();
    let has_break = scenario.break_time.is_some_and(|time| !time.is_zero());
    let has_hours = scenario.break_between.is_some();
    let own_break_after =
        scenario.break_after.filter(|_| scenario.break_after != preset.break_after);
    let states_a_break =
        has_break && (own_break_after.is_some() || scenario.break_time != preset.break_time);
    let is_too_late =
        own_break_after.zip(longest_shift).is_some_and(|(after, shift)| after >= shift);
    let unloads_at_depot = !scenario.has_tips() && scenario.delivers != Some(true);
    let ends_there = vehicles().any(|vehicle| {
        vehicle.end == Some(End::Anywhere) && vehicle.capacity.or(vehicle.volume_capacity).is_some()
    });
    let break_after = own_break_after.map_or(Time::ZERO, Time::of);
    let is_on_foot = scenario.travel_mode() == Mode::Foot;

    let is_unplanned = |(days, _): &(Weekdays, usize)| {
        !days.iter().any(|day| scenario.days.is_some_and(|planned| planned.has(day)))
    };

    let is_paid = |own: &VehicleType| own.paid_hours.is_some_and(|time| !time.is_zero());
    let has_overtime_rate = |own: &VehicleType| own.cost_per_overtime_hour.is_some();
    // A setting is unused if some type has it, and none of those can use it.
    let is_idle = |has: &dyn Fn(&VehicleType) -> bool, uses: fn(&VehicleType) -> bool| {
        vehicles().any(has) && !vehicles().any(|own| has(own) && uses(own))
    };

    for (unused, applies) in [
        (Unused::PaidHoursWithoutRate, is_idle(&is_paid, |own| own.cost_per_hour.is_some())),
        (
            Unused::OvertimeRateWithoutOvertime,
            is_idle(&has_overtime_rate, |own| own.allowed_overtime() > Time::ZERO),
        ),
        (
            Unused::FillWithoutCapacity,
            is_idle(&|_| scenario.fill.is_some(), |own| {
                own.capacity.or(own.volume_capacity).is_some()
            }),
        ),
        (
            Unused::GateFeeOnDelivery,
            scenario.delivers == Some(true) && scenario.gate_fees().next().is_some(),
        ),
        (Unused::BreakAfterTheShift(break_after), has_break && is_too_late && !has_hours),
        (Unused::BreakAfterBesideHours, own_break_after.is_some() && has_hours),
        (Unused::BreakWithoutShift, states_a_break && longest_shift.is_none() && !has_hours),
        (Unused::HoursWithoutBreak, has_hours && !has_break),
        (Unused::EndAnywhereWithoutTip, unloads_at_depot && ends_there),
        (Unused::WeeksWithoutDays, scenario.weeks.is_some() && scenario.days.is_none()),
        (
            Unused::DayFleetWithoutItsDays,
            vehicles().flat_map(|own| &own.vehicles_on).any(is_unplanned),
        ),
        (Unused::TurnsOnFoot, scenario.turn_across_penalty.is_some() && is_on_foot),
        (
            Unused::CrossingWithoutWalker,
            scenario.crossing_time.is_some() && !scenario.crosses_streets(),
        ),
    ] {
        if applies {
            listener.warn(&PlanningNotice::SettingUnused(unused));
        }
    }
    Ok(())
}
