//! Benchmark files.

use super::say;
use crate::benchmark::InstanceFault;
use crate::error::{Explanation, Fault};
use crate::message::Spellings;

const FORMATS: &str = "Give a complete file in the CARPLIB, kw or mixed format";
const MEND: &str = "Mend this line";

impl Fault for InstanceFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::UnknownLine => {
                say("this is neither `KEY : value` nor a link such as `(1, 2) cost 5`", FORMATS)
            }
            Self::NoRequiredLink => say("it lists no required link", FORMATS),
            Self::LinkOutsideList => say("a link stands before any list's heading", MEND),
            Self::FractionalFigure => say("a figure is not a whole number", MEND),
            Self::IncompleteLink { is_required: true } => {
                say("a required link needs two nodes, a cost and a demand", MEND)
            }
            Self::IncompleteLink { is_required: false } => {
                say("this link needs two nodes and a cost", MEND)
            }
            Self::FigureOutOfRange => say("a cost or demand is negative or too large", MEND),
            Self::MissingHeader { key } => say(format!("it has no {key} line"), FORMATS),
            Self::HeaderNotWhole { key, value } => {
                say(format!("{key} is `{value}`"), "Write a whole number")
            }
            Self::HeaderOutOfRange { key } => say(format!("{key} is negative or too large"), MEND),
            Self::UnknownNode { id } => {
                say(format!("no link touches node {id}"), "Name a node in use")
            }
            Self::CostsTooLarge { most } => {
                say(format!("the costs add up to more than {most}"), "Use a coarser unit")
            }
            Self::DemandOverCapacity => {
                say("this demand is more than a vehicle carries", "Raise CAPACITY")
            }
            Self::LinkUnreachable => say(
                "no route leads from the depot over this link and back",
                "Add the missing links",
            ),
            Self::LinkBeyondMaxTrip => {
                say("this link cannot be served within MAX_TRIP", "Raise MAX_TRIP")
            }
        }
    }
}
