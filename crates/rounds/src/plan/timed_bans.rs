//! Finds where a route uses a way or a barrier that is closed at certain hours, and whether it does
//! so within those hours.

use roundsman_base::Time;
use roundsman_engine::problem::TaskId;
use roundsman_streets::TimedBan;

use super::itinerary::Itinerary;
use crate::work::Workload;

/// One use by a vehicle of a way or a barrier that is closed at certain hours.
#[derive(Clone, Debug, PartialEq)]
pub struct TimedPassage {
    pub vehicle: usize,
    pub way: i64,
    pub ban: TimedBan,
    pub at: Time,
    /// The task that the vehicle serves there, if any.
    pub task: Option<TaskId>,
    /// Whether the ban may be in force while the vehicle is there.
    pub clashes: bool,
}

pub fn timed_passages(workload: &Workload, route: &Itinerary) -> Vec<TimedPassage> {
    let (driver, mut passages) = (workload.driver(route.of_type), Vec::new());
    let mut add = |position: usize, bans: &[TimedBan], from: Time, task: Option<TaskId>| {
        let leg = &route.legs[position];
        let (vehicle, way) = (route.vehicle, driver.streets.way(leg.stretch.segment).id.0);
        for ban in bans {
            let clashes = ban.may_hold_between(from, leg.ends());
            passages.push(TimedPassage { vehicle, way, ban: ban.clone(), at: from, task, clashes });
        }
    };
    for (position, leg) in route.legs.iter().enumerate() {
        add(position, driver.timed_bans(leg.edge()), leg.starts, leg.task);
    }
    route.visit_turns(&driver.streets, |position, _, onto| {
        let leg = &route.legs[position];
        let gate =
            driver.gate(driver.streets.head(leg.edge())).filter(|_| onto != leg.edge().reversed());
        if let Some(gate) = gate {
            add(position, &gate.verdict.timed_bans, leg.ends(), None);
        }
    });
    passages
}
