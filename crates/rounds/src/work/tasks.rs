//! Turns passes into the problem's tasks. A pass that exceeds a vehicle's capacity becomes several
//! tasks.

use index_vec::IndexVec;
use roundsman_base::{Cancel, Load};
use roundsman_demands::Rows;
use roundsman_engine::problem::{
    Goals, GraphSet, Interruptions, Problem, Takers, Task, TaskId, Visit,
};
use roundsman_messages::{Error, Result};
use roundsman_streets::{Network, State};

use super::crews::Crews;
use super::messages::WorkFault;
use super::reach::Approach;
use super::{Calendar, FleetType, Part, Pass, Terms, interruptions};

/// The most loads that one pass may need. Beyond this, the demand and the capacity are surely in
/// different units.
const MOST_PASSES_PER_SEGMENT: f64 = 1_000.0;
/// The most tasks that splitting may add to the whole job, for the same reason.
const MOST_EXTRA_PASSES: f64 = 200_000.0;
/// The most loads into which a pass is split so that a smaller vehicle can take it.
const MOST_SMALL_LOADS: f64 = 50.0;

/// A function that quickly estimates which tasks the fleet has no room for. The caller supplies it,
/// so that this module does not depend on the solver.
pub type LeftOver = fn(&Problem) -> Vec<TaskId>;

/// The work behind one task: a pass, or one load of a pass that was split.
pub struct Duty {
    pub pass: Pass,
    pub parts: Vec<Part>,
    /// The index of the unsplit pass in `TaskBuilder::passes`.
    origin: usize,
}

type Duties = IndexVec<TaskId, Duty>;

pub struct TaskBuilder<'a> {
    pub network: &'a Network,
    pub terms: &'a Terms,
    pub crews: &'a Crews,
    pub calendar: Calendar,
    pub rows: &'a Rows,
    pub passes: &'a [(Pass, Approach)],
    pub goals: Goals,
    pub cancel: &'a Cancel,
}

impl TaskBuilder<'_> {
    /// Builds the problem, and the duty behind each of its tasks.
    ///
    /// Each pass is split into loads for the largest vehicle that can reach it. If there are too
    /// few such vehicles, the passes that are left over are split again for the next largest.
    pub fn problem(&self, left_over: LeftOver) -> Result<(Problem, Duties)> {
        let largest =
            |(pass, approach): &(Pass, Approach)| self.largest(pass.load(), approach, 0.0);
        let split_for = self.passes.iter().map(largest).collect::<Option<Vec<_>>>();
        let mut split_for = split_for.ok_or_else(|| Error::internal("a pass has no vehicle"))?;
        loop {
            let (tasks, duties) = self.tasks(&split_for)?;
            let problem = self.problem_of(tasks, &duties.raw)?;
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

    fn problem_of(&self, tasks: IndexVec<TaskId, Task>, duties: &[Duty]) -> Result<Problem> {
        let Self { network, goals, cancel, .. } = *self;
        let (tips, mut kinds) = (self.crews.tip_visits(network), self.crews.kinds.clone());
        self.time_breaks(&mut kinds.raw, &tasks.raw, &tips.raw);
        let prices = match goals.crew {
            true => interruptions::priced(network, &tasks.raw, duties),
            false => Interruptions::default(),
        };
        Ok(Problem::new(&network.graphs, tasks, tips, kinds, (goals, prices), cancel)?)
    }

    /// Returns the type with the most room for `load` among those that can make the approach. If
    /// `least` is above 0, only the types of which `load` fills more than `least` vehicles count.
    fn largest(&self, load: Load, approach: &Approach, least: f64) -> Option<&FleetType> {
        let fills = |vehicle: &FleetType| load.fills(vehicle.capacity);
        let types = approach.types.iter().map(|&of_type| &self.terms.types[of_type]);
        let types = types.filter(|vehicle| least == 0.0 || fills(vehicle) > least);
        types.min_by(|one, other| fills(one).total_cmp(&fills(other)))
    }

    /// Returns the next type to split this duty's pass for: the largest one that cannot carry the
    /// duty. Returns `None` if the present type has no count and so cannot run out, or if the split
    /// would make no more loads or too many.
    fn next_smaller(&self, duty: &Duty, split_for: &[&FleetType]) -> Option<&FleetType> {
        let (whole, approach) = &self.passes[duty.origin];
        split_for[duty.origin].count?;
        let smaller = self.largest(duty.pass.load(), approach, 1.0)?;
        let loads = |vehicle: &FleetType| whole.load().fills(vehicle.capacity);
        Some(smaller).filter(|smaller| {
            loads(smaller) > loads(split_for[duty.origin]) && loads(smaller) <= MOST_SMALL_LOADS
        })
    }

    /// Splits each pass into loads for its type in `split_for`, and makes a task of each load.
    fn tasks(&self, split_for: &[&FleetType]) -> Result<(IndexVec<TaskId, Task>, Duties)> {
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
