//! From passes to the problem's tasks.

use index_vec::IndexVec;

use super::crews::Crews;
use super::messages::WorkFault;
use super::reach::Approach;
use super::{Calendar, Part, Pass, Terms};
use crate::demand::Rows;
use crate::error::{Error, Result};
use crate::network::{Network, State};
use crate::problem::{Task, TaskId, Visit};

/// Beyond these, the demand and the capacity are surely in different units.
const MOST_PASSES_PER_SEGMENT: f64 = 1_000.0;
const MOST_EXTRA_PASSES: f64 = 200_000.0;

/// A pass that some vehicle can make.
pub struct Duty {
    pub pass: Pass,
    pub parts: Vec<Part>,
}

pub struct TaskBuilder<'a> {
    network: &'a Network,
    terms: &'a Terms,
    crews: &'a Crews,
    calendar: Calendar,
    pub tasks: IndexVec<TaskId, Task>,
    pub duties: IndexVec<TaskId, Duty>,
    extra_passes: f64,
}

impl<'a> TaskBuilder<'a> {
    pub fn new(
        network: &'a Network,
        terms: &'a Terms,
        crews: &'a Crews,
        calendar: Calendar,
    ) -> Self {
        let (tasks, duties) = Default::default();
        Self { network, terms, crews, calendar, tasks, duties, extra_passes: 0.0 }
    }

    /// As several passes, if it is heavier than the largest vehicle that can get there.
    pub fn add(&mut self, mut pass: Pass, approach: &Approach, rows: &Rows) -> Result<()> {
        let load = pass.load();
        let types = approach.types.iter().map(|&of_type| &self.terms.types[of_type]);
        let Some(largest) = types
            .min_by(|one, other| load.fills(one.capacity).total_cmp(&load.fills(other.capacity)))
        else {
            return Err(Error::internal("a pass was accepted that no vehicle can make"));
        };
        let loads = load.fills(largest.capacity);
        self.extra_passes += loads.floor();
        if loads > MOST_PASSES_PER_SEGMENT || self.extra_passes > MOST_EXTRA_PASSES {
            let row = rows[pass.claims[0].row].id.clone();
            return Err(Error::new(WorkFault::TooManyLoads { row, loads }));
        }
        while !pass.load().fits(largest.capacity) {
            let full = pass.take_a_load(largest.capacity);
            self.add_task(full, &approach.states, largest.size);
        }
        self.add_task(pass, &approach.states, largest.size);
        Ok(())
    }

    fn add_task(&mut self, pass: Pass, states: &[State], size: usize) {
        let (streets, driver) = (&*self.network.streets, &self.network.drivers[size]);
        let segment = pass.key.segment;
        let parts = pass.parts(driver, &self.terms.service);
        let duration = parts.iter().map(|part| part.time).sum();
        let cost = driver.cost(streets.length(segment), duration);
        let visit =
            |state: &State| Visit { start: state.entry(), end: state.exit(), cost, duration };
        let middle = streets.midpoint(streets.whole(segment));
        self.tasks.push(Task {
            window: pass.key.hours.map(|hours| self.calendar.window(hours)),
            pinned: pass.key.vehicle.and_then(|number| self.crews.pinned_kind(number)),
            position: [middle.x as i64, middle.y as i64],
            ..Task::new(
                visit(&states[0]),
                states.get(1).map(visit),
                driver.along(segment).cost(),
                pass.load(),
            )
        });
        self.duties.push(Duty { pass, parts });
    }
}
