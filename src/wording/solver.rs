//! The words of the solver's errors and warnings.

use roundsman_engine::solver::{SolverFault, SolverNotice};
use roundsman_messages::counted;
use roundsman_messages::{
    Coded, ErrorKind, Explanation, Fault, Message, REPORT_IT, Spellings, say, say_of,
};

use crate::scenario::Setting;

/// Wraps a fault or a notice of the engine, so that this crate can put it into words. The engine
/// itself knows nothing of users or settings.
#[derive(Debug)]
pub struct Worded<T>(pub T);

impl<T: Coded> Coded for Worded<T> {
    fn default_code(&self) -> &'static str {
        self.0.default_code()
    }
}

impl Fault for Worded<SolverFault> {
    fn kind(&self) -> ErrorKind {
        match self.0 {
            SolverFault::FleetTooSmall { .. } => ErrorKind::Input,
            SolverFault::RulesBeyondClassic => ErrorKind::Internal,
        }
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self.0 {
            SolverFault::RulesBeyondClassic => {
                say("the classic method was given rules that it lacks", REPORT_IT)
            }
            SolverFault::FleetTooSmall { stated, least, enough, is_classic, has_types } => {
                let least = least.clamp(stated + 1, enough.max(stated + 1));
                let needed =
                    if least < enough { format!("{least} to {enough}") } else { least.to_string() };
                let other_remedy = match is_classic {
                    true => format!("use {}", names.with(Setting::Method, "tuned")),
                    false => format!("leave out {}", names.name(Setting::OneTrip)),
                };
                say_of(
                    if has_types { "[[fleet]]".into() } else { names.subject(Setting::Vehicles) },
                    format!(
                        "{stated} cannot carry the load in one trip each; it needs {needed} \
                         vehicles"
                    ),
                    format!(
                        "Allow {enough}{}, or {other_remedy}",
                        if has_types { " with `count`" } else { "" }
                    ),
                )
            }
        }
    }
}

impl Message for Worded<SolverNotice> {
    fn words(&self, names: &Spellings) -> String {
        match &self.0 {
            SolverNotice::IterationsDoNotFit => format!(
                "{} would take far longer than {} allows, so the search goes by the clock alone.",
                names.name(Setting::Iterations),
                names.name(Setting::TimeLimit)
            ),
            SolverNotice::FleetUnsettled { spare_crews } => format!(
                "the search was too short to settle the fleet: the shifts have room for the work \
                 of {}. A longer {} may save vehicles.",
                counted(*spare_crews, "more crew"),
                names.name(Setting::TimeLimit)
            ),
            SolverNotice::RunsDoNotFit { done, wanted } => format!(
                "there was time for only {done} of {wanted} runs. Lower {}, or raise {}.",
                names.name(Setting::Runs),
                names.name(Setting::TimeLimit)
            ),
            SolverNotice::ClassicIsSlow { hours, tasks, is_cut_short } => {
                let tuned = names.with(Setting::Method, "tuned");
                let remedy = match is_cut_short {
                    true => format!("It will be cut short, and {tuned} would do far better"),
                    false => format!("Set {}, or use {tuned}", names.name(Setting::TimeLimit)),
                };
                format!(
                    "the classic schedule needs about {hours:.0} hours or more for {tasks} tasks. \
                     {remedy}."
                )
            }
        }
    }
}
