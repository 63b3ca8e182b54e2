//! Revises an earlier plan: one from a folder, or today's routes.

use std::collections::BTreeSet;

use roundsman_base::Time;
use roundsman_engine::solver::Search;
use roundsman_export::Folder;
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::revision::{
    Changes, Earlier, Leeway, RevisionFault, RevisionNotice, Start, order_of, snapshot,
    warn_of_strains,
};
use roundsman_rounds::stored::{StoredPlan, StoredSummary};
use roundsman_rounds::work::{KeptVehicle, Style, Terms, Workload};
use roundsman_streets::Objective;
use serde_json::Value;
use strum::VariantArray;

use super::advice;
use super::call::{Call, History, Searched};
use super::job::{Draft, Job};
use super::messages::{PlanningNotice, Unused};
use super::planning::{begin_searching, end_searching};
use crate::scenario::{Scenario, Setting, SettingGroup};

/// The default `change_cost` for today's routes: the time that moving a row to another route must
/// save.
const TODAYS_CHANGE_COST: Time = Time(150);
/// The settings that affect every route. If one differs from the earlier plan's, the revision looks
/// for savings.
const FAR_REACHING: [Setting; 6] = [
    Setting::Depot,
    Setting::Tip,
    Setting::End,
    Setting::Minimize,
    Setting::Balance,
    Setting::Compact,
];
/// The settings that affect every route too, if money is minimised.
const RATES: [Setting; 5] = [
    Setting::CostPerHour,
    Setting::PaidHours,
    Setting::CostPerOvertimeHour,
    Setting::CostPerKm,
    Setting::CostPerDay,
];

/// Reads the plan that the scenario names as `previous`, if any, and checks that it can be revised.
/// A scenario that states no style is given that of the earlier plan.
pub fn read_previous(scenario: &mut Scenario, call: &Call) -> Result<Option<StoredPlan>> {
    let Some(path) = scenario.previous.clone() else { return Ok(None) };
    if scenario.from_current == Some(true) {
        return Err(Error::new(RevisionFault::PreviousBesideCurrent));
    }
    Folder::restore(&path)?;
    let plan = StoredPlan::read(&path)?;
    match (&plan.summary.days, scenario.days) {
        (Some(days), None) => {
            let first_day = days.first().map(|day| day.named.1.clone()).unwrap_or_default();
            return Err(Error::at(&path, RevisionFault::PreviousIsAWeek { first_day }));
        }
        (None, Some(_)) => return Err(Error::at(&path, RevisionFault::PreviousIsADay)),
        _ => {}
    }
    if plan.vehicles().is_empty() {
        return Err(Error::at(&path, RevisionFault::PreviousHasNoRoutes));
    }
    let (key, now) = (Setting::Service.key(), scenario.recorded());
    let services = [plan.summary.settings.get(key), now.get(key)].map(|value| value?.as_str());
    if let [Some(earlier), Some(now)] = services
        && earlier != now
    {
        let (earlier, now) = (earlier.into(), now.into());
        return Err(Error::at(&path, RevisionFault::PreviousOfAnotherService { earlier, now }));
    }
    let style = Style::VARIANTS.iter().find(|&&style| <&str>::from(style) == plan.summary.style());
    if let Some(&style) = style.filter(|&&style| style != scenario.round_style())
        && scenario.style.is_none()
    {
        scenario.style = Some(style);
        call.note(&RevisionNotice::StyleKept(style.into()));
    }
    Ok(Some(plan))
}

/// Checks a job that has no previous plan for settings that need routes to start from:
/// `from_current`, locks and `change_cost`. Today's routes can be that start.
pub fn check_has_a_start(job: &Job, listener: &dyn Listener) -> Result<()> {
    let scenario = &job.scenario;
    let has_routes = job.rows.iter().any(|row| row.current_route.is_some());
    if scenario.from_current == Some(true) && !has_routes {
        return Err(Error::new(RevisionFault::NoCurrentRoutes));
    } else if has_routes && scenario.starts_from_current() && scenario.days.is_none() {
        return Ok(());
    } else if !scenario.locks.is_empty() {
        return Err(Error::new(RevisionFault::LockWithoutPrevious));
    } else if let Some((location, _)) = job.edits.locks.first() {
        return Err(Error::at(location.clone(), RevisionFault::LockWithoutPrevious));
    } else if scenario.change_cost.is_some() && (!has_routes || scenario.days.is_some()) {
        listener.warn(&PlanningNotice::SettingUnused(Unused::ChangeCostWithoutStart));
    }
    Ok(())
}

/// Revises the `previous` plan. Returns the draft, and whether its search was cut short.
pub fn revised_plan(job: &Job, previous: StoredPlan, call: &Call) -> Result<(Draft, bool)> {
    let scenario = &job.scenario;
    if job.rows.iter().any(|row| row.current_route.is_some()) {
        call.note(&RevisionNotice::CurrentRoutesNotCompared);
    }
    if scenario.runs.is_some_and(|runs| runs > 1) {
        call.warn(&PlanningNotice::SettingUnused(Unused::RunsInARevision));
    }
    let basis = Basis::of(&previous.summary, scenario, call);
    let revising = Revising::new(job, previous, basis, call)?;
    advice::check_capacity(&revising.workload, call)?;
    begin_searching(job, &revising.workload, call);
    let search = job.search_for(&revising.workload, call);
    let draft = revising.draft(&search, call, call)?;
    let was_cancelled = end_searching(call);
    job.advise_on(&draft, call)?;
    Ok((draft, was_cancelled))
}

/// What a revision starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// An earlier plan.
    Plan {
        /// Whether the revision looks for savings, beyond the changes that it must make.
        seeks_savings: bool,
        /// Whether the settings of the fleet and of the service are those of the earlier plan.
        has_same_terms: bool,
    },
    /// The table's current routes, whose order and times are only assumed.
    TodaysRoutes,
}

impl Basis {
    /// Returns the basis for revising `earlier`, judged by which settings have changed since.
    pub fn of(earlier: &StoredSummary, scenario: &Scenario, listener: &dyn Listener) -> Self {
        let now = scenario.recorded();
        let differs = |key: &&str| now.get(key) != earlier.settings.get(*key);
        let mut keys: Vec<&str> =
            FAR_REACHING.map(Setting::key).into_iter().filter(differs).collect();
        if scenario.objective() == Objective::Cost {
            // Each rate may be stated for the whole fleet, and for any of its types.
            let of_types = |fleet: Option<&Value>, key: &str| -> Vec<Value> {
                let types = fleet.and_then(Value::as_array).into_iter().flatten();
                types.filter_map(|own| own.get(key).cloned()).collect()
            };
            keys.extend(RATES.map(Setting::key).into_iter().filter(|key| {
                differs(key)
                    || of_types(now.get("fleet"), key)
                        != of_types(earlier.settings.get("fleet"), key)
            }));
        }
        if <&str>::from(scenario.round_style()) != earlier.style() {
            keys.push(Setting::Style.key());
        }
        let seeks_savings = scenario.change_cost.is_some() || !keys.is_empty();
        if scenario.change_cost.is_none() && seeks_savings {
            listener.note(&RevisionNotice::SavingsSought(keys));
        }
        let limits = Scenario::definitions()
            .iter()
            .filter(|each| [SettingGroup::Fleet, SettingGroup::Service].contains(&each.group));
        let has_same_terms = !limits.map(|each| each.key).chain(["fleet"]).any(|key| differs(&key));
        Self::Plan { seeks_savings, has_same_terms }
    }
}

/// A revision that is ready for its search.
pub struct Revising<'a> {
    job: &'a Job,
    earlier: Earlier,
    basis: Basis,
    workload: Workload,
    start: Start,
}

impl<'a> Revising<'a> {
    pub fn new(
        job: &'a Job,
        plan: StoredPlan,
        basis: Basis,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let earlier = Earlier::new(plan, job.landed_rows());
        let terms = Terms { kept: earlier.kept_vehicles(), ..job.terms.clone() };
        let was_at_work = |&number: &usize| earlier.plan.vehicle(number).is_some();
        let locked = match &job.locked_all_week {
            Some(numbers) => numbers.iter().copied().filter(was_at_work).collect(),
            None => locked_vehicles(job, &terms.kept)?,
        };
        let marked =
            (!locked.is_empty()).then(|| earlier.with_new_rows_apart(&locked, job.landed_rows()));
        let mut workload = job.workload(&terms, marked.as_ref().unwrap_or(&job.rows), listener)?;
        workload.problem.order = order_of(&job.edits.order, &workload, listener)?;
        let usual_cost = (basis == Basis::TodaysRoutes).then_some(TODAYS_CHANGE_COST);
        let leeway = Leeway {
            change_cost: job.scenario.change_cost.map(Time::of).or(usual_cost),
            seeks_savings: !matches!(basis, Basis::Plan { seeks_savings: false, .. }),
            has_same_terms: matches!(basis, Basis::Plan { has_same_terms: true, .. }),
            keeps_order: basis != Basis::TodaysRoutes,
            locked,
            checks_relation: job.scenario.days.is_none(),
        };
        let start = Start::new(&earlier, &mut workload, &leeway, listener)?;
        Ok(Self { job, earlier, basis, workload, start })
    }

    pub fn draft(self, search: &Search, call: &Call, listener: &dyn Listener) -> Result<Draft> {
        let Self { job, earlier, basis, workload, start } = self;
        let revise = |own: &Workload| {
            Ok(Searched {
                result: call.revise(&own.problem, &start.revision, search),
                history: History::new(),
            })
        };
        let mut draft = job.draft(workload, search, call, revise)?;
        warn_of_strains(Some(&start), &draft.solution, &draft.workload, listener);
        let now = snapshot(&draft.workload, &draft.verified, job.landed_rows());
        let mut changes = Changes::new(&earlier, &now, start.change_cost);
        let mut changed = start.revision.locked;
        changed.retain(|number| !changes.unchanged_vehicles.contains(number));
        if basis == Basis::TodaysRoutes {
            changes = changes.without_times();
        } else if !changed.is_empty() {
            listener.warn(&RevisionNotice::LockedVehiclesChanged(changed.into_iter().collect()));
        }
        draft.summary.keep_colours(earlier.plan.vehicles());
        draft.summary.changes = Some(changes);
        Ok(draft)
    }
}

/// Returns the numbers of the vehicles that the scenario or the edits lock. A cell may list
/// several, unless the whole cell is one vehicle's name.
pub fn locked_vehicles(job: &Job, kept: &[KeptVehicle]) -> Result<BTreeSet<usize>> {
    let stated = job.scenario.locks.iter().map(|cell| (None, cell));
    let edited = job.edits.locks.iter().map(|(location, cell)| (Some(location), cell));
    let mut locked = BTreeSet::new();
    for (location, cell) in stated.chain(edited) {
        let is_one = KeptVehicle::called(cell, kept).is_some();
        for name in cell.split(|letter| !is_one && [',', ';'].contains(&letter)).map(str::trim) {
            locked.insert(KeptVehicle::called(name, kept).ok_or_else(|| {
                let known = kept.iter().map(|vehicle| vehicle.number).collect();
                let fault = RevisionFault::NoSuchVehicleToLock { cell: name.into(), known };
                match location {
                    Some(location) => Error::at(location.clone(), fault),
                    None => Error::new(fault),
                }
            })?);
        }
    }
    Ok(locked)
}
