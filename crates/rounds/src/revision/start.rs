//! Builds the start of a revision: the earlier routes filled with today's tasks, and the penalties
//! for changing them.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::IndexVec;
use roundsman_base::{Cost, Time};
use roundsman_demands::RowId;
use roundsman_engine::problem::{Excess, Habit, Route, TaskId};
use roundsman_engine::solver::{Revision, impose};
use roundsman_messages::{Error, Listener, Result};

use super::carrying::{carried_over, remember_drives};
use super::prices::{ChangePrices, Upheaval};
use super::recognition::{Sighting, sightings};
use super::{Earlier, RevisionFault, RevisionNotice};
use crate::work::Workload;

/// The least share of the work that two plans must have in common. Below it, the earlier plan is
/// taken to be for another job and is refused.
pub const RELATED_SHARE: f64 = 0.2;
/// The share of common work below which the user is warned that the plans differ.
const LIKE_SHARE: f64 = 0.5;
/// A route whose time has changed by more than this, three minutes, is searched again.
const NOTABLE_CHANGE: Time = Time(1_800);

/// The settings that decide how far a revision may change the earlier plan.
pub struct Leeway {
    /// The saving for which a row may change vehicle, if the user states it.
    pub change_cost: Option<Time>,
    /// Whether any route may change to save cost, and not only the routes that are affected.
    pub seeks_savings: bool,
    /// Whether the settings of the fleet and of the service are the same as in the earlier plan.
    pub has_same_terms: bool,
    /// Whether the crews know the earlier plan's order and times, and not only its areas.
    pub keeps_order: bool,
    pub locked: BTreeSet<usize>,
    /// Whether to check that the earlier plan has enough work in common with today's.
    pub checks_relation: bool,
}

/// The revision to hand to the solver, with the facts that are reported about it afterwards.
pub struct Start {
    pub revision: Revision,
    /// How far the edits and the pins take each vehicle beyond its limits, by vehicle number.
    pub strains: BTreeMap<usize, Excess>,
    /// The saving for which a row may change vehicle, as stated by the user or else as chosen here.
    pub change_cost: Time,
}

impl Start {
    /// Builds the start from `earlier`. It also records in `workload` the earlier plan's paths, and
    /// each task's habit: the vehicle that served it, and when.
    pub fn new(
        earlier: &Earlier,
        workload: &mut Workload,
        leeway: &Leeway,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let sightings = sightings(earlier, workload);
        let handover = Handover { earlier, sightings, leeway, listener };
        if leeway.checks_relation {
            handover.check_relation(workload)?;
        }
        let mut by_vehicle = vec![Vec::new(); earlier.plan.vehicles().len()];
        for (task, sighting) in handover.sightings.iter_enumerated() {
            sighting.inspect(|&sighting| by_vehicle[sighting.leg[0]].push((task, sighting)));
        }
        let (mut routes, mut affected) = (Vec::new(), BTreeSet::new());
        for (vehicle, tasks) in earlier.plan.vehicles().iter().zip(&mut by_vehicle) {
            tasks.sort_by(|(_, one), (_, other)| {
                one.leg.cmp(&other.leg).then(one.along.total_cmp(&other.along))
            });
            remember_drives(vehicle, tasks, workload);
            let Some(route) = carried_over(vehicle, tasks, workload) else { continue };
            let is_whole = route.tasks().count() == tasks.len();
            if !is_whole && leeway.locked.contains(&vehicle.vehicle) {
                return Err(Error::new(RevisionFault::LockedVehicleEdited(vehicle.vehicle)));
            }
            let duration = workload.problem.evaluate(&route).timing.duration;
            let change = (duration - Time::from_seconds(vehicle.time_s)).0.abs();
            if !is_whole || change > NOTABLE_CHANGE.0 {
                affected.insert(vehicle.vehicle);
            }
            routes.push(route);
        }
        let familiar = handover.within_the_fleet(routes, workload)?;

        let waiting = handover.waiting(workload);
        let upheaval = Upheaval::of(earlier, workload, &familiar, waiting.len());
        let change_cost = leeway.change_cost.unwrap_or(upheaval.usual_change_cost());
        let mut prices = ChangePrices::new(change_cost, workload);
        if !leeway.keeps_order {
            prices = prices.for_areas_alone();
        }
        let habits = handover.habits(workload, prices);
        workload.problem.adopt_habits(habits, (&familiar, prices.link));
        workload.problem.dearest_retiming = prices.whole_route;
        let revision = Revision {
            waiting,
            start: familiar,
            locked: leeway.locked.clone(),
            affected,
            seeks_savings: leeway.seeks_savings,
            has_same_terms: leeway.has_same_terms,
            is_broad: upheaval.is_broad(),
            book_price: prices.book,
            vehicle_price: prices.new_vehicle,
        };
        Ok(Self { change_cost: prices.change_cost, ..Self::imposed(revision, workload)? })
    }

    /// Applies the pins and the rules of order to the revision's first solution, whatever the
    /// limits say. Fails if that changes a locked vehicle, or if a locked vehicle breaks a limit.
    pub fn imposed(mut revision: Revision, workload: &Workload) -> Result<Self> {
        let (problem, before) = (&workload.problem, revision.start.routes.clone());
        impose(problem, &mut revision.start, &revision.locked, &revision.waiting);
        let route_numbered = |routes: &[Route], number| {
            routes.iter().find(|route| route.number == Some(number)).cloned()
        };
        for &number in &revision.locked {
            let is_pinned_to_it = |&task: &TaskId| {
                workload.duties[task].pass.key.vehicle == Some(number)
                    && !revision.waiting.contains(&task)
            };
            if route_numbered(&before, number) != route_numbered(&revision.start.routes, number)
                || revision.start.unserved.iter().any(is_pinned_to_it)
            {
                return Err(Error::new(RevisionFault::LockedVehicleEdited(number)));
            }
        }
        let mut strains = BTreeMap::new();
        for route in &revision.start.routes {
            let Some(vehicle) = route.number.or(workload.crews[route.kind].number) else {
                continue;
            };
            let (excess, is_edited) = (problem.evaluate(route).excess, !before.contains(route));
            if revision.locked.contains(&vehicle) && !excess.is_none() {
                return Err(Error::new(RevisionFault::LockedVehicleDoesNotFit { vehicle, excess }));
            }
            if is_edited || !excess.is_none() {
                revision.affected.insert(vehicle);
            }
            if is_edited && !excess.is_none() {
                strains.insert(vehicle, excess);
            }
        }
        Ok(Self { revision, strains, change_cost: Time::ZERO })
    }
}

/// An earlier plan while it is carried over to today's tasks.
pub(super) struct Handover<'a> {
    pub earlier: &'a Earlier,
    /// Where the earlier plan served each task, if it did.
    sightings: IndexVec<TaskId, Option<Sighting>>,
    pub leeway: &'a Leeway,
    pub listener: &'a dyn Listener,
}

impl Handover<'_> {
    /// Fails or warns if the earlier plan has little work in common with today's.
    fn check_relation(&self, workload: &Workload) -> Result<()> {
        let Self { earlier, sightings, listener, .. } = self;
        let vehicles = earlier.plan.vehicles();
        let seen: BTreeSet<_> = sightings.iter().flatten().map(|sighting| sighting.leg).collect();
        let served = vehicles.iter().flat_map(|vehicle| &vehicle.legs).filter(|leg| leg.is_service);
        let share = sightings.iter().flatten().count() as f64 / workload.duties.len().max(1) as f64;
        let common = share.max(seen.len() as f64 / served.count().max(1) as f64);
        if common < RELATED_SHARE {
            return Err(Error::at(&earlier.plan.path, RevisionFault::PreviousUnrelated { share }));
        } else if common < LIKE_SHARE {
            listener.warn(&RevisionNotice::PreviousDiffers { share });
        } else {
            listener.note(&RevisionNotice::PreviousRead { vehicles: vehicles.len(), share });
        }
        Ok(())
    }

    /// Returns each task's earlier vehicle and time, with the penalties for changing them. A row's
    /// penalty is divided among its passes. A row that has moved to another street still prefers
    /// its earlier vehicle.
    fn habits(&self, workload: &Workload, prices: ChangePrices) -> IndexVec<TaskId, Option<Habit>> {
        let Self { earlier, sightings, .. } = self;
        let mut passes: BTreeMap<RowId, f64> = BTreeMap::new();
        for claim in workload.duties.iter().flat_map(|duty| &duty.pass.claims) {
            *passes.entry(claim.row).or_default() += 1.0;
        }
        let habit = |task: TaskId| {
            let claims = || workload.duties[task].pass.claims.iter();
            let rows: f64 = claims().map(|claim| 1.0 / passes[&claim.row]).sum();
            let has_a_new_row = claims().any(|claim| earlier.row(claim.row).is_none());
            let [price, time_price] =
                [prices.row, prices.time].map(|each| Cost((rows * each.as_f64()) as i64));
            let Some(Sighting { leg: [vehicle, leg], .. }) = sightings[task] else {
                let vehicle =
                    claims().find_map(|claim| earlier.row(claim.row)?.vehicles.first())?;
                return Some(Habit { vehicle: *vehicle, price, time: None, time_price });
            };
            let vehicle = &earlier.plan.vehicles()[vehicle];
            let time =
                Time((vehicle.legs[leg].starts - vehicle.start_time).0.rem_euclid(Time::DAY.0));
            // A pass with a new row changes its own vehicle's book in any case. Handing it on would
            // needlessly change a second book, so that costs extra.
            let price = if has_a_new_row { price + prices.book + prices.book } else { price };
            let time = (prices.time > Cost::ZERO).then_some(time);
            Some(Habit { vehicle: vehicle.vehicle, price, time, time_price })
        };
        workload.duties.indices().map(habit).collect()
    }

    /// Returns the tasks whose rows the earlier plan already had, and left unserved.
    fn waiting(&self, workload: &Workload) -> Vec<TaskId> {
        let Self { earlier, sightings, .. } = self;
        let was_left = |&task: &TaskId| {
            let mut rows =
                workload.duties[task].pass.claims.iter().map(|claim| earlier.row(claim.row));
            sightings[task].is_none()
                && rows.all(|row| row.is_some_and(|row| !row.is_wholly_served))
        };
        workload.duties.indices().filter(was_left).collect()
    }
}
