//! Turns matched rows and the planner's terms into a problem for the engine, and records which
//! pass, vehicle or site each index of the problem stands for.

mod bounds;
mod breaks;
mod calendar;
mod crews;
mod dealing;
mod familiar;
mod formulation;
mod interruptions;
mod messages;
mod passes;
mod pay;
mod reach;
mod roster;
mod tasks;
mod terms;
mod zigzag;

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};

pub use bounds::{Bounds, Least, fewest_on_any_days};
pub use calendar::Calendar;
pub use crews::{Crew, Unloading};
pub use familiar::{FamiliarDrive, FamiliarDrives};
pub use messages::{WorkFault, WorkNotice};
pub use passes::{Claim, Part, Pass, PassKey, row_load, row_segments};
pub use pay::{CostParts, Rates, mix_for_money};
pub use roster::Roster;
pub use tasks::{Duty, LeftOver};
pub use terms::{BothKerbs, Finish, FleetType, KeptVehicle, Service, SitedTip, Style, Terms};

use crews::Crews;
use formulation::{DepotTrips, Formulation, JobFacts};
use reach::Reach;
use roundsman_base::Weight;
use roundsman_demands::{Landings, Reason, RowId, Rows, Subject};
use roundsman_engine::problem::{Goals, KindId, Problem, Solution, Task, TaskId, TipId, Window};
use roundsman_messages::{Listener, Result, SilentListener};
use roundsman_streets::{Driver, Network, Objective, Streets};
use tasks::TaskBuilder;

/// The rows of the demand table, with where each lies on the streets.
#[derive(Clone, Copy)]
pub struct LandedRows<'a> {
    pub streets: &'a Streets,
    pub rows: &'a Rows,
    pub landings: &'a Landings,
}

/// One day's problem, with all that is needed to turn its solution back into routes on streets.
pub struct Workload {
    pub network: Arc<Network>,
    pub terms: Terms,
    pub problem: Problem,
    pub duties: IndexVec<TaskId, Duty>,
    /// The passes that no vehicle can make, each with the reason. They are not tasks of the
    /// problem.
    pub obstructed: Vec<(Pass, Reason)>,
    pub crews: IndexVec<KindId, Crew>,
    pub unloadings: IndexVec<TipId, Unloading>,
    pub roster: Roster,
    pub calendar: Calendar,
    /// The paths that an earlier plan drove between tasks. Empty unless a plan is being revised.
    pub familiar_drives: FamiliarDrives,
    depot_trips: DepotTrips,
}

impl Workload {
    pub fn new(
        network: &Arc<Network>,
        terms: &Terms,
        table: LandedRows,
        left_over: LeftOver,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let mut roster = Roster::new(terms, table, listener)?;
        let passes = passes::gather(&network.drivers[0], table, &terms.service, &roster);
        let reach = Reach::new(network, terms);
        roster.choose_types(|number, of_type| {
            let pinned = passes.iter().filter(|pass| pass.key.vehicle == Some(number));
            pinned.filter(|pass| reach.approach(&pass.key, &[of_type]).is_some()).count()
        });
        let hours = || passes.iter().filter_map(|pass| pass.key.hours);
        let calendar = Calendar::new(terms.types.iter().filter_map(|each| each.start), hours());
        let least_money = network.objective() == Objective::Cost;
        let facts = job_facts(terms, hours().next().is_some(), &roster);
        let formulation = Formulation::of(JobFacts { least_money, ..facts });
        let crews = Crews::new(network, terms, &roster, calendar, formulation.depot_trips);
        reach.check_sites(&crews)?;

        let (mut possible, mut obstructed) = (Vec::new(), Vec::new());
        for pass in passes {
            listener.cancel().check()?;
            let pinned_type = pass.key.vehicle.and_then(|number| roster.type_of(number));
            let types: Vec<usize> =
                pinned_type.map_or_else(|| terms.types_at_work(), |only| vec![only]);
            if let Some(approach) = reach.approach(&pass.key, &types) {
                possible.push((pass, approach));
                continue;
            }
            let mut reason = reach.reason(&pass.key, &types);
            if let Some(number) = pass.key.vehicle.filter(|_| terms.types.len() > 1) {
                reason = reason.about(Subject::PinnedVehicle(number));
            }
            obstructed.push((pass, reason));
        }
        let goals = Goals {
            fewest_vehicles: formulation.fewest_vehicles,
            least_money,
            balance: terms.balance,
            compact: terms.compact,
            crew: terms.style == Style::Crew,
            waiting_costs: network.objective() == Objective::Time,
        };
        let (rows, passes, cancel) = (table.rows, &possible, listener.cancel());
        let builder =
            TaskBuilder { network, terms, crews: &crews, calendar, rows, passes, goals, cancel };
        let (problem, duties) = builder.problem(left_over)?;
        let Crews { crews, unloadings, .. } = crews;
        Ok(Self {
            network: Arc::clone(network),
            terms: terms.clone(),
            problem,
            duties,
            obstructed,
            crews,
            unloadings,
            roster,
            calendar,
            familiar_drives: FamiliarDrives::default(),
            depot_trips: formulation.depot_trips,
        })
    }

    /// Shares the trips of `solution` among the vehicles, if each trip was solved as a route of its
    /// own and there are more trips than vehicles. Any other solution is returned unchanged.
    pub fn dealt(&self, solution: Solution) -> Solution {
        match self.depot_trips {
            DepotTrips::DealtAmong(count) if count < solution.routes.len() => Solution {
                routes: dealing::dealt(&self.problem, solution.routes, count),
                ..solution
            },
            _ => solution,
        }
    }

    /// Returns the window in which the break must start, if the break is set by the clock.
    pub fn break_window(&self) -> Option<Window> {
        self.terms.break_hours.map(|hours| self.calendar.window(hours))
    }

    /// Estimates how many legs a plan will have: the work, the travel within it, and each load's
    /// way from the depot and back. The kind with most capacity on offer is taken to do it all.
    pub fn expected_legs(&self) -> f64 {
        let kinds = &self.problem.kinds;
        let on_offer = |&id: &KindId| {
            let (count, capacity) = (kinds[id].count, kinds[id].capacity.weight());
            (count.is_none(), capacity.saturating_mul(count.unwrap_or(1) as i64))
        };
        kinds.indices().max_by_key(on_offer).map_or(0.0, |kind| self.legs_if_done_by(kind))
    }

    fn legs_if_done_by(&self, kind_id: KindId) -> f64 {
        let (tasks, kind) = (&self.problem.tasks, &self.problem.kinds[kind_id]);
        let sample = || tasks.iter().step_by(tasks.len() / 500 + 1);
        let haul = |task: &Task| {
            let home = self.problem.homeward(kind_id, task.plus.end).cost();
            if home < Weight::NO_PATH_COST {
                2.0 * home.as_f64() * task.load.fills(kind.capacity).min(1.0)
            } else {
                0.0
            }
        };
        let passing: f64 = sample().map(|task| task.passing.as_f64()).sum();
        // The haul counts double, because main roads are quicker than the served streets and are
        // cut into more segments.
        tasks.len() as f64 * (2.5 + 2.0 * sample().map(haul).sum::<f64>() / passing.max(1.0))
    }

    pub fn driver(&self, of_type: usize) -> &Driver {
        &self.network.drivers[self.terms.types[of_type].size]
    }
}

/// Returns, for each row, the share of its matched length that some vehicle can reach.
pub fn reachable_shares(
    network: &Network,
    terms: &Terms,
    table: LandedRows,
) -> Result<IndexVec<RowId, f64>> {
    let roster = Roster::new(terms, table, &SilentListener::default())?;
    let reach = Reach::new(network, terms);
    let (mut metres, types) = (index_vec![[0.0; 2]; table.rows.len()], terms.types_at_work());
    for pass in passes::gather(&network.drivers[0], table, &terms.service, &roster) {
        let is_reached = reach.approach(&pass.key, &types).is_some();
        for claim in &pass.claims {
            metres[claim.row][usize::from(is_reached)] += claim.stretch.length().max(1e-3);
        }
    }
    Ok(metres.iter().map(|[cut_off, reached]| reached / (cut_off + reached).max(1e-9)).collect())
}

fn job_facts(terms: &Terms, has_windows: bool, roster: &Roster) -> JobFacts {
    let types = || terms.types.iter();
    JobFacts {
        has_several_kinds: terms.types.len() > 1 || terms.depots().len() > 1,
        has_tips: !terms.tips.is_empty(),
        has_own_day: terms.break_hours.is_some()
            || terms.is_ordered
            || types().any(|each| each.finish != Finish::Depot),
        has_clock: has_windows || types().any(|each| each.shift.is_some()),
        has_pins: !roster.pinned.is_empty(),
        has_kept_vehicles: !terms.kept.is_empty(),
        has_kept_reloads: terms.kept.iter().any(|vehicle| vehicle.reloads),
        has_aims: terms.balance || terms.compact,
        has_balance: terms.balance,
        counted_vehicles: types().filter_map(|each| each.count).reduce(|sum, count| sum + count),
        has_open_type: types().any(|each| each.count.is_none()),
        least_money: false,
        can_reload: terms.reloads && types().any(|each| !each.capacity.is_unlimited()),
    }
}
