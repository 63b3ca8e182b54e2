//! Divides a route into the steps of a route book. A step is one decision by the driver, and all
//! that follows until the next.

use std::ops::Range;

use roundsman_base::Hours;
use roundsman_streets::{Driver, Hand};

use super::itinerary::Leg;
use super::manoeuvres::{Instruction, Manoeuvre, instructions};
use crate::work::Workload;

/// The length in metres up to which a drive is only a link between two turns, or across a junction.
pub const LINK_M: f64 = 30.0;
/// Work that starts more than this many metres into a step gets a step of its own.
const LONGEST_APPROACH_M: f64 = 100.0;
const MOST_SECTIONS: usize = 4;

/// One numbered entry of a route book. Steps are numbered from 1.
pub struct Step {
    /// The step's sections, of which there is at least one.
    pub sections: Vec<Section>,
    /// The index of the leg that shows the step's number on a map: its longest.
    pub numbered_leg: usize,
}

/// Consecutive legs that the route book describes in one sentence.
pub struct Section {
    pub instruction: Option<Instruction>,
    pub activity: Activity,
    /// The indices of the legs in the route.
    pub legs: Range<usize>,
    pub metres: f64,
}

/// What the crew does during a section, with the time window of any work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Travel,
    /// Serving stops, including the short drives between them.
    Stops(Option<Hours>),
    /// Serving one kerb, or the whole street if there is no side.
    Kerb(Option<Hand>, Option<Hours>),
}

impl Step {
    pub fn legs(&self) -> Range<usize> {
        self.sections[0].legs.start..self.sections[self.sections.len() - 1].legs.end
    }

    pub fn metres(&self) -> f64 {
        self.sections.iter().map(|section| section.metres).sum()
    }

    pub fn has_work(&self) -> bool {
        self.sections.iter().any(Section::is_work)
    }

    /// Returns whether `next` belongs to this step: it needs no decision, or follows so soon that
    /// both are read together.
    fn takes_in(&self, next: &Section) -> bool {
        let last = &self.sections[self.sections.len() - 1];
        let is_roundabout = matches!(last.manoeuvre(), Some(Manoeuvre::TakeExit(_)));
        let is_a_decision = next.instruction.is_some_and(|each| each.is_a_decision);
        let starts_work = next.is_work() && !last.is_work();
        if self.sections.len() >= MOST_SECTIONS {
            false
        } else if is_a_decision {
            self.metres() <= LINK_M
        } else if starts_work {
            !self.has_work()
                && self.metres() <= LONGEST_APPROACH_M * if is_roundabout { 2.0 } else { 1.0 }
        } else {
            true
        }
    }
}

impl Section {
    pub fn manoeuvre(&self) -> Option<Manoeuvre> {
        self.instruction.map(|instruction| instruction.manoeuvre)
    }

    pub fn is_work(&self) -> bool {
        self.activity != Activity::Travel
    }
}

/// Divides `legs` into steps, and writes the number of its step into each leg.
pub fn divide_into_steps(workload: &Workload, driver: &Driver, legs: &mut [Leg]) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for section in sections(workload, driver, legs) {
        let follows_a_pause = is_paused_before(legs, section.legs.start);
        match steps.last_mut().filter(|step| !follows_a_pause && step.takes_in(&section)) {
            Some(step) => step.sections.push(section),
            None => steps.push(Step { numbered_leg: section.legs.start, sections: vec![section] }),
        }
    }
    for (number, step) in (1..).zip(&mut steps) {
        legs[step.legs()].iter_mut().for_each(|leg| leg.step = number);
        let length = |&position: &usize| legs[position].stretch.length() as u64;
        step.numbered_leg = step.legs().max_by_key(length).unwrap_or(step.numbered_leg);
    }
    steps
}

fn is_paused_before(legs: &[Leg], position: usize) -> bool {
    legs[position].has_a_pause_before()
        || legs[..position].last().is_some_and(Leg::has_a_pause_after)
}

fn sections(workload: &Workload, driver: &Driver, legs: &[Leg]) -> Vec<Section> {
    let instructions = instructions(driver, legs);
    let is_told =
        |position: usize| instructions[position].is_some() || is_paused_before(legs, position);
    let mut sections: Vec<Section> = Vec::new();
    for (position, leg) in legs.iter().enumerate() {
        let (activity, metres) = (activity(workload, leg), leg.stretch.length());
        match sections.last_mut().filter(|last| !is_told(position) && last.activity == activity) {
            Some(last) => (last.legs.end, last.metres) = (position + 1, last.metres + metres),
            None => sections.push(Section {
                instruction: instructions[position],
                activity,
                legs: position..position + 1,
                metres,
            }),
        }
    }
    let mut merged: Vec<Section> = Vec::new();
    for next in sections {
        let last = merged.last_mut().filter(|_| !is_told(next.legs.start));
        match last.and_then(|last| Some((joint_activity(last, &next)?, last))) {
            Some((activity, last)) => {
                (last.activity, last.legs.end) = (activity, next.legs.end);
                last.metres += next.metres;
            }
            None => merged.push(next),
        }
    }
    merged
}

/// Returns the activity of two adjacent sections if they can be merged. Work absorbs a very short
/// drive, such as one across a junction, and stops absorb the drives between them.
fn joint_activity(last: &Section, next: &Section) -> Option<Activity> {
    let is_roundabout = matches!(last.manoeuvre(), Some(Manoeuvre::TakeExit(_)));
    match (last.activity, next.activity) {
        (one, other) if one == other => Some(one),
        (Activity::Stops(_), Activity::Travel) if next.metres <= 3.0 * LONGEST_APPROACH_M => {
            Some(last.activity)
        }
        (Activity::Travel, Activity::Stops(_)) if last.metres <= 3.0 * LONGEST_APPROACH_M => {
            Some(next.activity)
        }
        (work, Activity::Travel) if next.metres <= LINK_M / 2.0 => Some(work),
        (Activity::Travel, work) if last.metres <= LINK_M / 2.0 && !is_roundabout => Some(work),
        _ => None,
    }
}

fn activity(workload: &Workload, leg: &Leg) -> Activity {
    let Some((served, task)) = leg.service.as_ref().zip(leg.task) else { return Activity::Travel };
    let pass = &workload.duties[task].pass;
    let is_line = |row| pass.claims.iter().any(|claim| claim.row == row && !claim.is_stop);
    match served.rows.iter().copied().any(is_line) {
        true => Activity::Kerb(served.side, pass.key.hours),
        false => Activity::Stops(pass.key.hours),
    }
}
