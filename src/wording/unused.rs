//! The words of the warnings about settings that have no effect on a job.

use roundsman_messages::Spellings;

use crate::planner::Unused;
use crate::scenario::Setting;

pub fn unused_text(unused: Unused, names: &Spellings) -> String {
    let [after, between] =
        [Setting::BreakAfter, Setting::BreakBetween].map(|each| names.name(each));
    let without = |setting: Setting, needed: Setting| {
        format!("{} is not used without {}.", names.name(setting), names.name(needed))
    };
    match unused {
        Unused::PaidHoursWithoutRate => without(Setting::PaidHours, Setting::CostPerHour),
        Unused::OvertimeRateWithoutOvertime => {
            without(Setting::CostPerOvertimeHour, Setting::Overtime)
        }
        Unused::FillWithoutCapacity => without(Setting::Fill, Setting::Capacity),
        Unused::GateFeeOnDelivery => {
            "`gate_fee` is not used, since a round that delivers unloads nothing.".into()
        }
        Unused::BreakAfterTheShift(work) => format!(
            "no break is planned, since {after} means after {} of work, and no shift is longer. \
             For a time of day, use {}.",
            work.text(),
            names.with(Setting::BreakBetween, "12:00-13:00")
        ),
        Unused::BreakAfterBesideHours => format!("{after} is not used, since {between} is given."),
        Unused::BreakWithoutShift => {
            format!("no break is planned without {} or {between}.", names.name(Setting::Shift))
        }
        Unused::HoursWithoutBreak => {
            format!("{between} is not used, since {} is 0.", names.name(Setting::Break))
        }
        Unused::EndAnywhereWithoutTip => format!(
            "each day still ends at the depot, to unload. Give {} for another place.",
            names.name(Setting::Tip)
        ),
        Unused::ChangeCostWithoutStart => format!(
            "{} is used only with {}, or with a `current_route` column.",
            names.name(Setting::ChangeCost),
            names.name(Setting::Previous)
        ),
        Unused::WeeksWithoutDays => without(Setting::Weeks, Setting::Days),
        Unused::DayFleetWithoutItsDays => format!(
            "{} names days that are not among {}.",
            names.name(Setting::VehiclesOn),
            names.name(Setting::Days)
        ),
        Unused::RunsInARevision => {
            format!("{} is not used in a revision.", names.name(Setting::Runs))
        }
        Unused::TurnsOnFoot => {
            format!("{} is not used on foot.", names.name(Setting::TurnAcrossPenalty))
        }
        Unused::CrossingWithoutWalker => format!(
            "{} is used only for a walker who serves either side.",
            names.name(Setting::CrossingTime)
        ),
    }
}
