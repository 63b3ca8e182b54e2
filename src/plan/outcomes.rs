//! What became of each row, and why.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use serde::Serialize;

use super::itinerary::Itinerary;
use crate::demand::{Hours, RowId};
use crate::matching::{Landing, Landings};
use crate::network::{Access, Stretch};
use crate::paths::Weight;
use crate::problem::{Route, RouteEvaluation, Stop, TaskId};
use crate::units::{Load, Time};
use crate::work::{Claim, Workload};

const TIMED_CLOSURE: &str = "the street is closed at some hours; check the signs";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Served,
    Partial,
    Unserved,
    /// Only `match` gives it, in place of the three above.
    Matched,
    Unmatched,
    Skipped,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Served => "served",
            Self::Partial => "partial",
            Self::Unserved => "unserved",
            Self::Matched => "matched",
            Self::Unmatched => "unmatched",
            Self::Skipped => "skipped",
        }
    }

    /// Whether a row that asks for service lacks some.
    pub fn falls_short(self) -> bool {
        matches!(self, Self::Partial | Self::Unserved | Self::Unmatched)
    }
}

pub struct Outcome {
    pub status: Status,
    /// Why it falls short, and then whatever was guessed.
    pub reasons: Vec<String>,
    pub vehicles: BTreeSet<usize>,
    pub served: Load,
}

pub type Outcomes = IndexVec<RowId, Outcome>;

/// Work that was found on the map and is not done.
pub struct Leftover {
    pub row: RowId,
    pub stretch: Stretch,
    pub reason: String,
}

impl Outcome {
    pub fn reason(&self) -> String {
        self.reasons.join("; ")
    }

    /// As it stands before any plan is made.
    pub fn of(landing: &Landing) -> Self {
        let (status, reasons) = match landing {
            Landing::Skipped(reason) => (Status::Skipped, vec![reason.clone()]),
            Landing::Unmatched(reason) => (Status::Unmatched, vec![reason.clone()]),
            Landing::Matched(found) => {
                (Status::Matched, found.shortfall.iter().chain(&found.notes).cloned().collect())
            }
        };
        Self { status, reasons, vehicles: BTreeSet::new(), served: Load::ZERO }
    }
}

pub fn leftovers(workload: &Workload, unserved: &[TaskId]) -> Vec<Leftover> {
    let obstructed = workload.obstructed.iter().map(|(pass, reason)| (pass, reason.clone()));
    let unfitted =
        unserved.iter().map(|&task| (&workload.duties[task].pass, why_unfitted(workload, task)));
    let mut leftovers = Vec::new();
    for (pass, reason) in obstructed.chain(unfitted) {
        let leftover = |claim: &Claim| Leftover {
            row: claim.row,
            stretch: claim.stretch,
            reason: reason.clone(),
        };
        leftovers.extend(pass.claims.iter().map(leftover));
    }
    leftovers
}

/// Tells a pass that fits no day at all from one that the other work has crowded out.
fn why_unfitted(workload: &Workload, id: TaskId) -> String {
    let (problem, task) = (&workload.problem, &workload.problem.tasks[id]);
    let mut alone: Vec<(RouteEvaluation, bool)> = Vec::new();
    for (kind_id, kind) in problem.kinds.iter_enumerated() {
        for &sign in task.signs().iter().filter(|_| {
            task.pinned.is_none_or(|pin| pin == kind_id) && task.load.fits(kind.capacity)
        }) {
            let evaluation =
                problem.evaluate(&Route { kind: kind_id, stops: vec![Stop::Serve(id, sign)] });
            let is_in_time = evaluation.clock.is_in_time(kind);
            alone.extend(
                (evaluation.cost < Weight::NO_PATH_COST).then_some((evaluation, is_in_time)),
            );
        }
    }
    let window = workload.duties[id].pass.key.hours.map(Hours::text);
    let punctual = alone
        .iter()
        .map(|(evaluation, _)| evaluation.clock.timing)
        .filter(|span| span.lateness == Time::ZERO);
    let fleet = workload.duties[id].pass.key.vehicle.map_or("no vehicle".into(), |number| {
        format!("vehicle {number}, to which it is pinned, never")
    });
    if alone.is_empty() {
        "no way out: no legal route leads on from it to a tip".into()
    } else if alone.iter().any(|&(_, is_in_time)| is_in_time) {
        match window {
            Some(window) => format!("window: {fleet} has time for it {window}"),
            None if problem.has_shifts() => format!("shift: {fleet} has time left for it"),
            None => format!("capacity: {fleet} has room left for it"),
        }
    } else if let Some(shortest) = punctual.map(|span| span.duration).min() {
        format!("shift: even alone it needs a day of {}", (shortest + Time(300)).text())
    } else {
        format!("window: even alone it cannot be done {}", window.unwrap_or_default())
    }
}

pub fn outcomes(
    workload: &Workload,
    landings: &Landings,
    routes: &[Itinerary],
    leftovers: &[Leftover],
) -> Outcomes {
    let mut outcomes: Outcomes = landings.iter().map(Outcome::of).collect();
    for route in routes {
        let driver = workload.driver(route.of_type);
        for legs in route.legs.chunk_by(|leg, next| leg.task == next.task) {
            let Some(task) = legs[0].task else { continue };
            for claim in &workload.duties[task].pass.claims {
                let outcome = &mut outcomes[claim.row];
                outcome.vehicles.insert(route.vehicle);
                outcome.served += claim.load;
                if driver.access(legs[0].edge()) == Access::Timed
                    && !outcome.reasons.iter().any(|reason| reason == TIMED_CLOSURE)
                {
                    outcome.reasons.push(TIMED_CLOSURE.into());
                }
            }
        }
    }
    for leftover in leftovers.iter().rev() {
        let outcome = &mut outcomes[leftover.row];
        outcome.status =
            if outcome.vehicles.is_empty() { Status::Unserved } else { Status::Partial };
        // Reasons that differ only in a figure say the same to a planner.
        let gist = |reason: &String| reason.split(char::is_numeric).next().map(String::from);
        if !outcome.reasons.iter().any(|reason| gist(reason) == gist(&leftover.reason)) {
            outcome.reasons.insert(0, leftover.reason.clone());
        }
    }
    for (outcome, landing) in
        outcomes.iter_mut().zip(landings).filter(|(outcome, _)| outcome.status == Status::Matched)
    {
        let is_whole = landing.matched().is_some_and(|found| found.shortfall.is_none());
        outcome.status = if is_whole { Status::Served } else { Status::Partial };
    }
    outcomes
}
