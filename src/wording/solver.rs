//! The search.

use super::say_of;
use crate::error::{Explanation, Fault};
use crate::message::{Message, Spellings};
use crate::scenario::Setting;
use crate::solver::{SolverFault, SolverNotice};

impl Fault for SolverFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            &Self::FleetTooSmall { stated, least, enough, is_classic, has_types } => {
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

impl Message for SolverNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::IterationsDoNotFit => format!(
                "{} would take far longer than {} allows, so the search goes by the clock alone.",
                names.name(Setting::Iterations),
                names.name(Setting::TimeLimit)
            ),
            Self::RunsDoNotFit { done, wanted } => format!(
                "there was time for only {done} of {wanted} runs. Lower {}, or raise {}.",
                names.name(Setting::Runs),
                names.name(Setting::TimeLimit)
            ),
            Self::ClassicIsSlow { hours, tasks, is_cut_short } => {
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
