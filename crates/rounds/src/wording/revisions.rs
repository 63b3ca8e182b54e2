//! An earlier plan, and revising it.

use roundsman_base::Time;
use roundsman_engine::problem::Excess;
use roundsman_messages::{
    Explanation, Fault, Message, Setting, Spellings, amount, counted, listed, quoted, say, say_of,
};

use crate::revision::{RevisionFault, RevisionNotice};
use crate::stored::StoredFault;

const MOST_VEHICLES: usize = 40;
const NAME_A_PLAN: &str = "Name a folder that `roundsman plan` has written";
const RESTORE_IT: &str =
    "Use a copy of the folder as it was written. To change a plan by hand, use an edits file";

/// "vehicle 3", or "vehicles 1, 2".
pub fn vehicles_numbered(numbers: &[usize]) -> String {
    format!(
        "vehicle{} {}",
        if numbers.len() == 1 { "" } else { "s" },
        listed(numbers, MOST_VEHICLES)
    )
}

impl Fault for StoredFault {
    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::NoSuchPlan => say("there is no such folder", NAME_A_PLAN),
            Self::NotAPlan => say("this is no folder with a plan in it", NAME_A_PLAN),
            Self::PlanFileMissing => say("the plan lacks this file", RESTORE_IT),
            Self::PlanFileDamaged(words) => {
                say(format!("this file of the plan is damaged ({words})"), RESTORE_IT)
            }
            Self::LegsDisagree { vehicle } => say(
                format!(
                    "the legs of vehicle {vehicle} are not the route that summary.json records"
                ),
                RESTORE_IT,
            ),
            Self::RowsDisagree { found, stated } => say(
                format!(
                    "matched-lines.geojson and matched-points.geojson hold {}, where summary.json \
                     records {stated}",
                    counted(*found, "row")
                ),
                RESTORE_IT,
            ),
            Self::StateDamaged(words) => say(
                format!("this file of the plan is damaged ({words})"),
                "Use a copy of the folder as it was written, or delete this file to have the plan \
                 read from its layers",
            ),
            Self::StateTooNew { format } => say(
                format!("a later release of roundsman wrote this plan, in format {format}"),
                "Upgrade roundsman to read it",
            ),
            Self::StateStale => say(
                "this file belongs to another plan than the rest of its folder",
                "Delete it to have the plan read from its layers, or use a copy of the folder as \
                 it was written",
            ),
        }
    }
}

impl Fault for RevisionFault {
    fn explain(&self, names: &Spellings) -> Explanation {
        let previous = names.name(Setting::Previous);
        let afresh = format!("Name this job's own plan, or plan afresh without {previous}");
        let locked = |number: &usize| format!("vehicle {number} is locked, but");
        match self {
            Self::PreviousHasNoRoutes => say("this plan has no routes to start from", afresh),
            Self::PreviousUnrelated { share } => say(
                format!("this plan is for other work: it serves {:.0}% of today's", 100.0 * share),
                afresh,
            ),
            Self::PreviousOfAnotherService { earlier, now } => {
                say(format!("this plan is for {earlier}, and today's work is {now}"), afresh)
            }
            Self::PreviousIsAWeek { first_day } => say(
                "this plan is for a week",
                format!(
                    "Add {}, or name the folder of one day, such as its `{first_day}`",
                    names.name(Setting::Days)
                ),
            ),
            Self::PreviousIsADay => say(
                format!(
                    "this plan is for one day, and {} asks for several",
                    names.name(Setting::Days)
                ),
                "Name a week's folder, or put today's days in a `current_day` column",
            ),
            Self::PreviousBesideCurrent => say_of(
                names.subject(Setting::FromCurrent),
                format!("a plan has one start, and {previous} names another"),
                "Leave one of them out",
            ),
            Self::NoCurrentRoutes => say_of(
                names.subject(Setting::FromCurrent),
                "no row says which route serves it today",
                format!(
                    "Name that column with {}",
                    names.with(Setting::Column, "current_route=NAME")
                ),
            ),
            Self::LockWithoutPrevious => say_of(
                names.subject(Setting::Lock),
                "there is no earlier plan whose vehicles could be locked",
                format!("Name its folder with {previous}"),
            ),
            Self::NoSuchVehicleToLock { cell, known } => say_of(
                names.subject(Setting::Lock),
                format!("the earlier plan has no vehicle {}", quoted(cell)),
                format!("Choose among {}", vehicles_numbered(known)),
            ),
            Self::LockedVehicleGone(number) => say(
                format!("{} the fleet no longer has room for it", locked(number)),
                "Unlock it, or add to the fleet",
            ),
            Self::LockedVehicleEdited(number) => say(
                format!(
                    "{} an edit, the `vehicle` column or a rule of the road would change its round",
                    locked(number)
                ),
                "Unlock it, or take that change back",
            ),
            Self::LockedVehicleDoesNotFit { vehicle, excess } => say(
                format!("{} its round would now {}", locked(vehicle), excess_text(excess)),
                "Unlock it, or widen that limit",
            ),
        }
    }
}

impl Message for RevisionNotice {
    fn words(&self, names: &Spellings) -> String {
        // So that "100%" means all.
        let percent = |share: &f64| (1000.0 * share).floor() / 10.0;
        match self {
            Self::PreviousRead { vehicles, share } => format!(
                "The earlier plan has {}, and serves {}% of today's passes.",
                counted(*vehicles, "vehicle"),
                percent(share)
            ),
            Self::PreviousDiffers { share } => format!(
                "the earlier plan serves only {}% of today's passes. Check that it is the right \
                 one; a fresh plan may be much shorter.",
                percent(share)
            ),
            Self::StyleKept(style) => {
                format!("The earlier plan's style is kept: {}.", names.with(Setting::Style, style))
            }
            Self::SavingsSought(keys) => format!(
                "The earlier plan had another {}, so any route may change where that saves enough.",
                listed(keys.iter().map(|&key| names.get(key, None).name()), usize::MAX)
            ),
            Self::CurrentRoutesNotCompared => {
                "A revision is compared with the earlier plan, and not with `current_route`.".into()
            }
            Self::VehiclesWithdrawn(numbers) => format!(
                "the fleet no longer has {}, whose work goes to the others.",
                vehicles_numbered(numbers)
            ),
            Self::EditsStrain { vehicle, excess, handed_on, unserved } => {
                let outcome = match (*handed_on, *unserved) {
                    (0, 0) => "Its round is rearranged to fit".into(),
                    (rows, 0) => format!("To fit, it hands {} on", counted(rows, "other row")),
                    (0, rows) => format!("So it leaves {} unserved", counted(rows, "row")),
                    (others, rows) => format!(
                        "It hands {} on, and still leaves {rows} unserved",
                        counted(others, "other row")
                    ),
                };
                let excess = excess_text(excess);
                format!(
                    "with the rows that it is given, vehicle {vehicle} would {excess}. {outcome}."
                )
            }
            Self::LockedVehiclesChanged(numbers) => format!(
                "the work or the roads of locked {} have changed. The order is kept, but the book \
                 must be printed again.",
                vehicles_numbered(numbers)
            ),
        }
    }
}

/// It follows "would".
fn excess_text(excess: &Excess) -> String {
    let span = |time: Time| match time.nearest_minute() {
        0 => format!("{:.0} s", time.seconds().ceil()),
        _ => time.text(),
    };
    let Excess { load, overtime, lateness, has_a_gap } = *excess;
    let parts = [
        (has_a_gap, "have no legal way from one street to the next".into()),
        (overtime > Time::ZERO, format!("be {} over its shift", span(overtime))),
        (
            load.weight_units() > 0.0,
            format!("carry {} over its capacity", amount(load.weight_units())),
        ),
        (
            load.volume_units() > 0.0,
            format!("carry {} over its volume", amount(load.volume_units())),
        ),
        (lateness > Time::ZERO, format!("be {} late for its time windows", span(lateness))),
    ];
    let parts = parts.into_iter().filter_map(|(applies, words)| applies.then_some(words));
    parts.collect::<Vec<String>>().join(" and ")
}
