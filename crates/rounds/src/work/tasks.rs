//! From passes to the problem's tasks. A pass that is heavier than a load becomes several.

use index_vec::IndexVec;
use roundsman_base::cancel::Cancel;
use roundsman_base::units::Load;
use roundsman_demands::demand::Rows;
use roundsman_engine::problem::{
    Goals, GraphSet, Interruptions, Problem, Takers, Task, TaskId, Visit,
};
use roundsman_messages::error::{Error, Result};
use roundsman_streets::network::{Network, State};

use super::crews::Crews;
use super::messages::WorkFault;
use super::reach::Approach;
use super::{Calendar, FleetType, Part, Pass, Terms, breaks, interruptions};

/// Beyond these, the demand and the capacity are surely in different units.
const MOST_PASSES_PER_SEGMENT: f64 = 1_000.0;
const MOST_EXTRA_PASSES: f64 = 200_000.0;
/// A pass is not split for a smaller vehicle into more loads than this.
const MOST_SMALL_LOADS: f64 = 50.0;

/// A quick estimate of the tasks that the fleet cannot take on. The caller provides it, since
/// stating a problem is apart from solving one.
pub type LeftOver = fn(&Problem) -> Vec<TaskId>;

/// A pass, or one load of it, that some vehicle can make.
pub struct Duty {
    pub pass: Pass,
    pub parts: Vec<Part>,
    /// The position of the whole pass among those that can be made.
    origin: usize,
}

pub struct TaskBuilder<'a> {
    pub network: &'a Network,
    pub terms: &'a Terms,
    pub crews: &'a Crews,
    pub calendar: Calendar,
    pub rows: &'a Rows,
    pub passes: &'a [(Pass, Approach)],
}

impl TaskBuilder<'_> {
    /// Each pass is split into loads of the largest vehicle that can get there. If there are too
    /// few of those, what is left over is split again, for the next largest.
    pub fn problem(
        &self,
        goals: Goals,
        left_over: LeftOver,
        cancel: &Cancel,
    ) -> Result<(Problem, IndexVec<TaskId, Duty>)> {
        let largest =
            |(pass, approach): &(Pass, Approach)| self.largest(pass.load(), approach, 0.0);
        let split_for = self.passes.iter().map(largest).collect::<Option<Vec<_>>>();
        let mut split_for = split_for.ok_or_else(|| Error::internal("a pass has no vehicle"))?;
        loop {
            let (tasks, duties) = self.tasks(&split_for)?;
            let problem = self.problem_of(tasks, &duties.raw, goals, cancel)?;
            let smaller = |task: TaskId| {
                Some((duties[task].origin, self.next_smaller(&duties[task], &split_for)?))
            };
            if duties.indices().all(|task| smaller(task).is_none()) {
                return Ok((problem, duties));
            }
            let changes: Vec<_> = left_over(&problem).into_iter().filter_map(smaller).collect();
            if changes.is_empty() {
                return Ok((problem, duties));
            }
            for (origin, vehicle) in changes {
                split_for[origin] = vehicle;
            }
        }
    }

    fn problem_of(
        &self,
        tasks: IndexVec<TaskId, Task>,
        duties: &[Duty],
        goals: Goals,
        cancel: &Cancel,
    ) -> Result<Problem> {
        let (network, terms) = (self.network, self.terms);
        let (tips, mut kinds) = (self.crews.tip_visits(network), self.crews.kinds.clone());
        if let Some(window) = terms.break_hours.map(|hours| self.calendar.window(hours)) {
            let work = (network, &tasks.raw[..], &tips.raw[..]);
            breaks::keep_to_hours(&mut kinds.raw, window, (terms, self.calendar), work);
        }
        let prices = match goals.crew {
            true => interruptions::priced(network, &tasks.raw, duties),
            false => Interruptions::default(),
        };
        Ok(Problem::new(&network.graphs, tasks, tips, kinds, (goals, prices), cancel)?)
    }

    /// Among the types that can get there, and of which `load` fills more than `least` vehicles.
    fn largest(&self, load: Load, approach: &Approach, least: f64) -> Option<&FleetType> {
        let fills = |vehicle: &FleetType| load.fills(vehicle.capacity);
        let types = approach.types.iter().map(|&of_type| &self.terms.types[of_type]);
        let types = types.filter(|vehicle| least == 0.0 || fills(vehicle) > least);
        types.min_by(|one, other| fills(one).total_cmp(&fills(other)))
    }

    /// The largest type that cannot carry this duty, if the one that it is split for may run out.
    fn next_smaller(&self, duty: &Duty, split_for: &[&FleetType]) -> Option<&FleetType> {
        let (whole, approach) = &self.passes[duty.origin];
        split_for[duty.origin].count?;
        let smaller = self.largest(duty.pass.load(), approach, 1.0)?;
        let loads = |vehicle: &FleetType| whole.load().fills(vehicle.capacity);
        Some(smaller).filter(|smaller| {
            loads(smaller) > loads(split_for[duty.origin]) && loads(smaller) <= MOST_SMALL_LOADS
        })
    }

    fn tasks(
        &self,
        split_for: &[&FleetType],
    ) -> Result<(IndexVec<TaskId, Task>, IndexVec<TaskId, Duty>)> {
        let (mut tasks, mut duties, mut extra_passes) = (IndexVec::new(), IndexVec::new(), 0.0);
        for (origin, ((pass, approach), vehicle)) in self.passes.iter().zip(split_for).enumerate() {
            let loads = pass.load().fills(vehicle.capacity);
            extra_passes += loads.floor();
            if loads > MOST_PASSES_PER_SEGMENT || extra_passes > MOST_EXTRA_PASSES {
                let row = self.rows[pass.claims[0].row].id.clone();
                return Err(Error::new(WorkFault::TooManyLoads { row, loads }));
            }
            for pass in pass.clone().into_loads(vehicle.capacity) {
                let parts = pass.parts(&self.network.drivers[vehicle.size], &self.terms.service);
                let duty = Duty { pass, parts, origin };
                tasks.push(self.task(&duty, &approach.states, vehicle.size));
                duties.push(duty);
            }
        }
        Ok((tasks, duties))
    }

    fn task(&self, duty: &Duty, states: &[(State, GraphSet)], size: usize) -> Task {
        let (streets, driver, key) =
            (&self.network.streets, &self.network.drivers[size], duty.pass.key);
        let duration = duty.parts.iter().map(|part| part.time).sum();
        let cost = driver.cost(streets.length(key.segment), duration);
        let visit = |&(state, _): &(State, _)| Visit {
            start: state.entry(),
            end: state.exit(),
            cost,
            duration,
        };
        let middle = streets.midpoint(streets.whole(key.segment));
        let passing = driver.along(self.network.states.edge(states[0].0)).cost();
        Task {
            window: key.hours.map(|hours| self.calendar.window(hours)),
            takers: Takers {
                pinned: key.vehicle.and_then(|number| self.crews.pinned_pool(number)),
                barred: [states[0].1, states[states.len() - 1].1],
            },
            position: [middle.x as i64, middle.y as i64],
            ..Task::new(visit(&states[0]), states.get(1).map(visit), passing, duty.pass.load())
        }
    }
}
