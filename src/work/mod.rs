//! Turns matched rows and the planner's terms into a problem, and remembers what each of the
//! problem's numbers stands for.

mod calendar;
mod crews;
mod passes;
mod reach;
mod relaxation;
mod roster;
mod tasks;
mod terms;

use index_vec::IndexVec;

pub use calendar::Calendar;
pub use crews::{Crew, Unloading};
pub use passes::{Claim, Part, Pass, row_load};
pub use roster::Roster;
pub use tasks::Duty;
pub use terms::{BothKerbs, Service, Terms, Tip, VehicleType};

use crate::demand::Rows;
use crate::error::Result;
use crate::listener::Listener;
use crate::matching::Landings;
use crate::network::{Driver, Network, Objective};
use crate::paths::Weight;
use crate::problem::{Day, Goals, KindId, Problem, Solution, Stop, Task, TaskId, TipId};
use crate::units::Time;
use crews::Crews;
use reach::Reach;
use tasks::TaskBuilder;

pub struct Workload<'a> {
    pub network: &'a Network<'a>,
    pub terms: &'a Terms,
    pub problem: Problem,
    pub duties: IndexVec<TaskId, Duty>,
    /// The passes that no vehicle can make, each with the reason.
    pub obstructed: Vec<(Pass, String)>,
    pub crews: IndexVec<KindId, Crew>,
    pub unloadings: IndexVec<TipId, Unloading>,
    pub roster: Roster,
    pub calendar: Calendar,
    /// Present if each trip is solved as a vehicle, to be dealt out among this many afterwards.
    dealt_among: Option<usize>,
}

impl<'a> Workload<'a> {
    pub fn new(
        network: &'a Network<'a>,
        terms: &'a Terms,
        rows: &Rows,
        landings: &Landings,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let roster = Roster::new(&terms.types, rows, listener)?;
        let passes = passes::gather(network.streets, rows, landings, &terms.service, &roster);
        let hours = || passes.iter().filter_map(|pass| pass.key.hours);
        let calendar = Calendar::new(terms.start, hours());
        let is_timed =
            hours().next().is_some() || terms.types.iter().any(|each| each.shift.is_some());
        let has_pins = !roster.pinned_numbers().is_empty();
        let is_counted = terms.types.iter().any(|each| each.count.is_some());
        let has_aims = terms.balance || terms.compact;
        // Where days do not matter, trips from the depot are independent, and the search is quicker.
        let is_plain =
            terms.types.len() == 1 && terms.tips.is_empty() && !(is_timed || has_pins || has_aims);
        let dealt_among = terms.types[0]
            .count
            .filter(|_| is_plain && terms.reloads && !terms.types[0].capacity.is_unlimited());
        let mut crews =
            Crews::new(network, terms, &roster, !is_plain && (is_timed || has_pins || is_counted));
        if dealt_among.is_some() {
            crews.kinds[0].count = None;
        }

        let reach = Reach::new(network, terms, &crews)?;
        let mut builder = TaskBuilder::new(network, terms, &crews, calendar);
        let mut obstructed = Vec::new();
        for pass in passes {
            let pinned_type = pass.key.vehicle.and_then(|number| roster.type_of(number));
            let types: Vec<usize> =
                pinned_type.map_or((0..terms.types.len()).collect(), |only| vec![only]);
            match reach.approach(&pass.key, &types) {
                Ok(approach) => builder.add(pass, &approach, rows)?,
                Err(mut reason) => {
                    if let Some(number) = pass.key.vehicle.filter(|_| terms.types.len() > 1) {
                        reason.push_str(&format!(", for vehicle {number}, to which it is pinned"));
                    }
                    obstructed.push((pass, reason));
                }
            }
        }
        let goals = Goals {
            fewest_vehicles: terms.types.iter().any(|each| each.count.is_none())
                && (is_timed || has_aims || !terms.tips.is_empty()),
            balance: terms.balance,
            compact: terms.compact,
            waiting_costs: network.drivers[0].profile.objective == Objective::Time,
        };
        let TaskBuilder { tasks, duties, .. } = builder;
        let tips = crews.tip_visits(network);
        let Crews { crews, kinds, unloadings } = crews;
        let problem = Problem::new(&network.graphs, tasks, tips, kinds, goals);
        Ok(Self {
            network,
            terms,
            problem,
            duties,
            obstructed,
            crews,
            unloadings,
            roster,
            calendar,
            dealt_among,
        })
    }

    /// Makes real days of a solution: longest trip first, each to the vehicle with least to do.
    pub fn dealt(&self, mut solution: Solution) -> Solution {
        let Some(count) = self.dealt_among.filter(|&count| count < solution.days.len()) else {
            return solution;
        };
        let work = |day: &Day| self.problem.account(day).clock.work;
        solution.days.sort_by_cached_key(|trip| -work(trip));
        let mut days: Vec<(Time, Day)> =
            solution.days.drain(..count).map(|day| (work(&day), day)).collect();
        for trip in solution.days {
            if let Some((hours, day)) = days.iter_mut().min_by_key(|(hours, _)| *hours) {
                *hours += work(&trip);
                day.stops.push(Stop::Unload(self.problem.kinds[day.kind].tips[0]));
                day.stops.extend(trip.stops);
            }
        }
        Solution {
            days: days.into_iter().map(|(_, day)| day).collect(),
            unserved: solution.unserved,
        }
    }

    /// Roughly how many legs a plan will have: the work, the travel within it, and each load's
    /// way from the depot and back.
    pub fn expected_legs(&self) -> f64 {
        let (tasks, kind) = (&self.problem.tasks, &self.problem.kinds[0]);
        let sample = || tasks.iter().step_by(tasks.len() / 500 + 1);
        let haul = |task: &Task| {
            let home = self.problem.homeward(KindId::new(0), task.plus.end).cost();
            if home < Weight::NO_PATH_COST {
                2.0 * home.as_f64() * task.load.fills(kind.capacity).min(1.0)
            } else {
                0.0
            }
        };
        let passing: f64 = sample().map(|task| task.passing.as_f64()).sum();
        // Main roads are quicker than the streets that are served, and cut into more pieces.
        tasks.len() as f64 * (2.5 + 2.0 * sample().map(haul).sum::<f64>() / passing.max(1.0))
    }

    pub fn driver(&self, of_type: usize) -> &Driver<'a> {
        &self.network.drivers[self.terms.types[of_type].size]
    }

    pub fn vehicle_type(&self, kind: KindId) -> &VehicleType {
        &self.terms.types[self.crews[kind].of_type]
    }
}
