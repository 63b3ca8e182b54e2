//! States a break that must start between two clock times in the problem's terms.

use roundsman_base::{Heading, Time};
use roundsman_engine::problem::{Break, BreakHours, Task, VehicleKind, Visit};
use roundsman_streets::Network;

use super::tasks::TaskBuilder;

/// Five minutes, which is longer than any turn takes.
const TURN_ALLOWANCE: Time = Time(3_000);

impl TaskBuilder<'_> {
    /// Makes the break of each of `kinds` start within the break's clock hours, if it has any.
    ///
    /// If no task has a window, each vehicle leaves at its usual time and never waits. The end of
    /// those hours is then just a limit on the work before the break, which the search handles far
    /// faster. This shortcut needs hours so wide that some segment or unloading always ends within
    /// them, since a break can start only at such an end.
    pub fn time_breaks(&self, kinds: &mut [VehicleKind], tasks: &[Task], tips: &[Visit]) {
        let Self { network, terms, calendar, .. } = self;
        let Some(window) = terms.break_hours.map(|hours| calendar.window(hours)) else { return };
        let visits = tasks.iter().flat_map(Task::visits).chain(tips.iter().copied());
        let longest = visits.map(|visit| visit.duration).fold(longest_drive(network), Time::max);
        let is_just_work = tasks.iter().all(|task| task.window.is_none())
            && window.closes - window.opens >= longest + TURN_ALLOWANCE;
        for kind in kinds {
            let usual_departure = kind.departure.unwrap_or(calendar.usual_start());
            let Some(rest) = &mut kind.rest else { continue };
            *rest = if !is_just_work {
                let hours = Some(BreakHours { window, usual_departure });
                Break { after: Time::FOREVER, hours, ..*rest }
            } else if usual_departure < window.closes {
                Break { after: window.closes - usual_departure, ..*rest }
            } else {
                Break { after: Time::FOREVER, ..*rest }
            };
        }
    }
}

/// Returns the longest time that any one arc of the path graphs takes.
fn longest_drive(network: &Network) -> Time {
    let graphs = network.graphs.iter().map(|hierarchy| &hierarchy.graph);
    let arcs =
        graphs.flat_map(|graph| graph.nodes().flat_map(|node| graph.arcs(node, Heading::Forward)));
    arcs.map(|(_, weight)| weight.time()).max().unwrap_or_default()
}
