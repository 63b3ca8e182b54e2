//! The penalty for leaving a task unserved.
//!
//! Serving a task must always be cheaper than leaving it out, whatever detour or wait it takes.
//! Long and heavy tasks get higher penalties, so that the most work is done when not all tasks fit.

use roundsman_base::{Cost, Time};

use crate::problem::{Problem, Task};
use crate::solver::parameters::PENALTIES;

/// The most time that a detour takes for each unit of its cost: that of a slow walker whose cost is
/// all for distance.
const SLOWEST_DETOUR: f64 = 6.0;

pub struct UnservedPenalty {
    /// The lowest penalty, which is more than serving any one task can add to the cost.
    least: f64,
    mean_duration: f64,
    mean_weight: f64,
}

impl UnservedPenalty {
    /// `longest_round_trip` is the cost of the dearest route that serves a single task.
    pub fn new(problem: &Problem, longest_round_trip: Cost) -> Self {
        let detour = 2.0 * longest_round_trip.as_f64();
        let pauses = longest_wait(problem) + longest_break(problem);
        let habits = problem.tasks.iter().filter_map(|task| task.habit);
        let upset = habits.map(|habit| habit.price).max().unwrap_or_default();
        let goals = problem.goals;
        let margin = if goals.has_aims() || goals.crew { PENALTIES.unserved_margin } else { 1.0 };
        let delay = Time((SLOWEST_DETOUR * detour) as i64) + pauses;
        let surcharge = problem.highest_surcharge(detour, delay);
        let mean = |size: fn(&Task) -> f64| {
            (problem.tasks.iter().map(size).sum::<f64>() / problem.tasks.len() as f64).max(1.0)
        };
        Self {
            least: margin * (detour + pauses.as_f64() + 1.0) + 2.0 * upset.as_f64() + surcharge,
            mean_duration: mean(duration),
            mean_weight: mean(weight),
        }
    }

    pub fn of(&self, task: &Task) -> Cost {
        let size = (duration(task) / self.mean_duration + weight(task) / self.mean_weight) / 2.0;
        Cost((self.least * (1.0 + size)) as i64)
    }
}

fn duration(task: &Task) -> f64 {
    task.plus.duration.as_f64()
}

fn weight(task: &Task) -> f64 {
    task.load.weight() as f64
}

/// The longest possible wait: from the earliest departure or opening of a window until the latest
/// opening.
fn longest_wait(problem: &Problem) -> Time {
    let openings = || problem.tasks.iter().filter_map(|task| Some(task.window?.opens));
    let departures = problem.kinds.iter().filter_map(|kind| kind.departure);
    match (openings().chain(departures).min(), openings().max()) {
        (Some(first), Some(last)) => last.beyond(first),
        _ => Time::ZERO,
    }
}

fn longest_break(problem: &Problem) -> Time {
    problem.kinds.iter().filter_map(|kind| Some(kind.rest?.lasts)).max().unwrap_or_default()
}
