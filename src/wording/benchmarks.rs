//! The words of the errors in benchmark files.

use roundsman_engine::benchmark::InstanceFault;
use roundsman_messages::{Explanation, Fault, Spellings, say};

use super::Worded;

const FORMATS: &str = "Give a complete file in the CARPLIB, kw or mixed format";
const MEND: &str = "Mend this line";

impl Fault for Worded<InstanceFault> {
    fn explain(&self, _: &Spellings) -> Explanation {
        match &self.0 {
            InstanceFault::UnknownLine => {
                say("this is neither `KEY : value` nor a link such as `(1, 2) cost 5`", FORMATS)
            }
            InstanceFault::NoRequiredLink => say("it lists no required link", FORMATS),
            InstanceFault::LinkOutsideList => say("a link stands before any list's heading", MEND),
            InstanceFault::FractionalFigure => say("a figure is not a whole number", MEND),
            InstanceFault::IncompleteLink { is_required: true } => {
                say("a required link needs two nodes, a cost and a demand", MEND)
            }
            InstanceFault::IncompleteLink { is_required: false } => {
                say("this link needs two nodes and a cost", MEND)
            }
            InstanceFault::FigureOutOfRange => {
                say("a cost or demand is negative or too large", MEND)
            }
            InstanceFault::MissingHeader { key } => say(format!("it has no {key} line"), FORMATS),
            InstanceFault::HeaderNotWhole { key, value } => {
                say(format!("{key} is `{value}`"), "Write a whole number")
            }
            InstanceFault::HeaderOutOfRange { key } => {
                say(format!("{key} is negative or too large"), MEND)
            }
            InstanceFault::UnknownNode { id } => {
                say(format!("no link touches node {id}"), "Name a node in use")
            }
            InstanceFault::CostsTooLarge { most } => {
                say(format!("the costs add up to more than {most}"), "Use a coarser unit")
            }
            InstanceFault::DemandOverCapacity => {
                say("this demand is more than a vehicle carries", "Raise CAPACITY")
            }
            InstanceFault::LinkUnreachable => say(
                "no route leads from the depot over this link and back",
                "Add the missing links",
            ),
            InstanceFault::LinkBeyondMaxTrip => {
                say("this link cannot be served within MAX_TRIP", "Raise MAX_TRIP")
            }
        }
    }
}
