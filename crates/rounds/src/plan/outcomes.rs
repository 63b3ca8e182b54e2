//! What became of each row, and why.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;
use roundsman_base::{Load, Time};
use roundsman_demands::{Landing, Landings, Reason, RowId};
use roundsman_engine::problem::{Route, RouteEvaluation, Sign, Stop, TaskId};
use roundsman_streets::{Obstacle, Stretch};
use serde::Serialize;

use super::itinerary::Itinerary;
use super::timed_bans::TimedPassage;
use crate::work::{Claim, Workload};

/// What became of a row. It displays as in `demands.csv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[derive(Serialize, strum::Display, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// All of the row is served.
    Served,
    /// Only part of the row is served.
    Partial,
    /// The row was found on the map, but none of it is served.
    Unserved,
    /// The row was found on the map. A run that only matches gives this status in place of
    /// `Served`, `Partial` and `Unserved`.
    Matched,
    /// The row was not found on the map.
    Unmatched,
    /// The row asks for no service.
    Skipped,
}

impl Status {
    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Returns whether the row asks for service and does not get all of it.
    pub fn falls_short(self) -> bool {
        matches!(self, Self::Partial | Self::Unserved | Self::Unmatched)
    }
}

/// A row's status, with the vehicles that serve it and the load that they serve.
#[derive(Clone)]
pub struct Outcome {
    pub status: Status,
    /// The reasons why the row is not fully served, followed by notes, such as what was guessed.
    pub reasons: Vec<Reason>,
    pub vehicles: BTreeSet<usize>,
    pub served: Load,
}

pub type Outcomes = IndexVec<RowId, Outcome>;

/// A stretch of a row that was found on the map but is not served.
pub struct Leftover {
    pub row: RowId,
    pub stretch: Stretch,
    pub reason: Reason,
}

impl Outcome {
    fn has_reason(&self, reason: &Reason) -> bool {
        self.reasons.iter().any(|own| own.says_the_same_as(reason))
    }

    fn add_note(&mut self, note: Reason) {
        if !self.has_reason(&note) {
            self.reasons.push(note);
        }
    }

    /// Combines the outcomes of two visits to one row. The row is served only if both visits are.
    pub fn with(mut self, other: &Self) -> Self {
        if self.status != other.status {
            self.status = Status::Partial;
        }
        // Reasons for falling short go before the notes.
        let falls_short = other.status.falls_short();
        for reason in other.reasons.iter().rev() {
            if !self.has_reason(reason) {
                self.reasons
                    .insert(if falls_short { 0 } else { self.reasons.len() }, reason.clone());
            }
        }
        self.vehicles.extend(&other.vehicles);
        self.served += other.served;
        self
    }

    /// Returns a row's outcome after matching, before any plan is made.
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

/// Counts the rows of each status that occurs, in the order of `Status`.
pub fn status_counts(outcomes: &Outcomes) -> Vec<(Status, usize)> {
    let mut counts: BTreeMap<Status, usize> = BTreeMap::new();
    for outcome in outcomes {
        *counts.entry(outcome.status).or_default() += 1;
    }
    counts.into_iter().collect()
}

/// Lists the stretches that no vehicle can reach, and then those of the `unserved` tasks.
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

/// Explains why a task is unserved. It tries the task alone on each kind of vehicle, to tell a task
/// that can never fit from one that the other work has crowded out.
fn why_unfitted(workload: &Workload, id: TaskId) -> Reason {
    let (problem, task) = (&workload.problem, &workload.problem.tasks[id]);
    let mut alone: Vec<RouteEvaluation> = Vec::new();
    for (kind_id, kind) in problem.kinds.iter_enumerated() {
        let may_take =
            |&&sign: &&Sign| task.takers.include(kind, sign) && task.load.fits(kind.capacity);
        for &sign in task.signs().iter().filter(may_take) {
            alone.push(problem.evaluate(&Route::new(kind_id, vec![Stop::Serve(id, sign)])));
        }
    }
    alone.retain(|evaluation| !evaluation.excess.has_a_gap);
    let key = workload.duties[id].pass.key;
    let (hours, pinned) = (key.hours, key.vehicle);
    let timings = alone.iter().map(|evaluation| evaluation.timing);
    let punctual = timings.filter(|timing| timing.lateness == Time::ZERO);
    if alone.is_empty() {
        Reason::NoWayOut(Obstacle::NoRouteToTip)
    } else if alone.iter().any(|evaluation| evaluation.excess.is_in_time()) {
        match hours {
            Some(hours) => Reason::NoTimeInWindow { pinned, hours },
            None if problem.has_shifts() => Reason::NoTimeInShift { pinned },
            None => Reason::NoRoom { pinned },
        }
    } else if let Some(needs) = punctual.map(|timing| timing.duration).min() {
        Reason::LongerThanShift { needs }
    } else {
        Reason::WindowUnreachable { hours }
    }
}

pub fn outcomes(
    workload: &Workload,
    landings: &Landings,
    routes: &[Itinerary],
    leftovers: &[Leftover],
    timed: &[TimedPassage],
) -> Outcomes {
    let mut outcomes: Outcomes = landings.iter().map(Outcome::of).collect();
    let service = &workload.terms.service;
    let stated_side = service.working_side.filter(|_| service.is_working_side_stated);
    for route in routes {
        for legs in route.legs.chunk_by(|leg, next| leg.task == next.task) {
            let Some(task) = legs[0].task else { continue };
            let side = legs.iter().find_map(|leg| leg.service.as_ref()?.side);
            let far_kerb = stated_side.filter(|working| side == Some(working.opposite()));
            for claim in &workload.duties[task].pass.claims {
                let outcome = &mut outcomes[claim.row];
                outcome.vehicles.insert(route.vehicle);
                outcome.served += claim.load;
                if let Some(working_side) = far_kerb {
                    outcome.add_note(Reason::FarKerb { working_side });
                }
            }
        }
    }
    for passage in timed.iter().filter(|passage| passage.clashes) {
        for claim in passage.task.iter().flat_map(|&task| &workload.duties[task].pass.claims) {
            outcomes[claim.row]
                .add_note(Reason::TimedClosure { when: passage.ban.when.clone(), at: passage.at });
        }
    }
    for leftover in leftovers.iter().rev() {
        let outcome = &mut outcomes[leftover.row];
        outcome.status =
            if outcome.vehicles.is_empty() { Status::Unserved } else { Status::Partial };

        if !outcome.has_reason(&leftover.reason) {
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
