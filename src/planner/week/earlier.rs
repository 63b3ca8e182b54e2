//! The earlier week in a revision. Its rows keep their days, and each day starts from its earlier
//! routes.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_demands::{Day, DaySet, MOST_WEEKS, Weekdays};
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::revision::{Earlier, RELATED_SHARE, RevisionFault, RevisionNotice};
use roundsman_rounds::stored::{StoredDay, StoredPlan};
use roundsman_rounds::week::{DayResult, Division, WorkAmount};

use super::request::WeekRequest;
use crate::planner::call::Call;
use crate::planner::revising::{Basis, locked_vehicles};

pub struct EarlierWeek {
    /// The plan at the top of the week's folder, which has rows and vehicles but no legs.
    pub top: Earlier,
    pub basis: Basis,
    /// The length of the earlier cycle, in weeks.
    weeks: usize,
}

impl EarlierWeek {
    /// Sets each row's current days in `request` to its days in the earlier week, and carries over
    /// the vehicles' numbers and locks. Fails if the earlier week is for other work.
    pub fn new(top: StoredPlan, request: &mut WeekRequest, call: &Call) -> Result<Self> {
        let job = &mut request.job;
        let basis = Basis::of(&top.summary, &job.scenario, call);
        let weeks = top.summary.weeks.unwrap_or(1).clamp(1, MOST_WEEKS);
        let top = Earlier::new(top, job.landed_rows());
        let found = job.rows.indices().filter(|&row| job.landings[row].matched().is_some());
        let known = found.clone().filter(|&row| top.row(row).is_some()).count() as f64;
        let share = known / found.count().max(1) as f64;
        if share.max(known / top.plan.rows.len().max(1) as f64) < RELATED_SHARE {
            return Err(Error::at(&top.plan.path, RevisionFault::PreviousUnrelated { share }));
        }
        call.note(&RevisionNotice::PreviousRead { vehicles: top.plan.vehicles().len(), share });

        let locked: BTreeSet<usize> = locked_vehicles(job, &top.kept_vehicles())?;
        let whole = Weekdays::ALL.in_weeks(0..request.cycle.weeks);
        for (row, patterns) in request.patterns.iter_mut_enumerated() {
            let Some(old) = top.row(row).filter(|old| !old.days.is_empty()) else { continue };
            let days = old.days.repeated(weeks) & whole;
            patterns.current = Some(days);
            if !old.vehicles.is_disjoint(&locked) && patterns.options.contains(&days) {
                patterns.options = vec![days];
            } else if !patterns.options.contains(&days) {
                keep_to_the_weeks_of(days, &mut patterns.options);
            }
        }
        job.locked_all_week = Some(locked);
        let types = &job.terms.types;
        let type_of = |name: &str, number: Option<usize>| {
            let mut likely =
                number.into_iter().filter_map(|number| number.checked_sub(1)).chain(0..types.len());
            likely.find(|&position| types.get(position).is_some_and(|each| each.name == name))
        };
        let vehicles = top.plan.vehicles().iter();
        job.terms.numbered = BTreeMap::from_iter(vehicles.filter_map(|own| {
            Some((own.vehicle, type_of(&own.vehicle_type, own.vehicle_type_number)?))
        }));
        Ok(Self { top, basis, weeks })
    }

    /// Returns the earlier day that corresponds to `day` when the earlier cycle is repeated, unless
    /// that day had no vehicles.
    pub fn day(&self, day: Day) -> Option<&StoredDay> {
        let mut days = self.top.plan.summary.days.iter().flatten();
        days.find(|own| own.named.0 == Day(day.0 % (7 * self.weeks)) && !own.vehicles.is_empty())
    }

    pub fn read(&self, day: &StoredDay) -> Result<StoredPlan> {
        StoredPlan::read(&self.top.plan.path.join(&day.named.1))
    }

    /// Whether rows may move to other days to balance the week. They may if the user gives a change
    /// cost, or plans other weekdays than before.
    pub fn may_move_rows(&self, request: &WeekRequest) -> bool {
        let days: DaySet =
            self.top.plan.summary.days.iter().flatten().map(|day| day.named.0).collect();
        request.job.scenario.change_cost.is_some() || days.weekdays() != request.cycle.weekdays
    }

    /// Returns, for each day, the ratio of its real hours in the earlier week to their estimate.
    pub fn corrections(&self, request: &WeekRequest, division: &Division) -> Vec<f64> {
        let (mut then, mut results) = (division.clone(), vec![DayResult::default(); Day::COUNT]);
        for (parcel, days) in division.parcels.iter().zip(&mut then.days) {
            *days = parcel.current.unwrap_or_default() & request.cycle.days();
        }
        for day in request.cycle.days().iter() {
            let vehicles = self.day(day).into_iter().flat_map(|own| &own.vehicles);
            results[day.0].served =
                vehicles.map(|own| WorkAmount { seconds: own.time_s, demand: own.demand }).sum();
        }
        then.corrections(&results)
    }

    /// Whether enough of the rows on `day` were on it before for its earlier routes to be a useful
    /// start.
    pub fn has_routes_for(&self, day: Day, request: &WeekRequest, division: &Division) -> bool {
        let rows = division.rows_on(day);
        let kept = rows
            .iter()
            .filter(|&&row| request.patterns[row].current.is_some_and(|days| days.has(day)));
        self.day(day).is_some() && kept.count() as f64 >= RELATED_SHARE * rows.len() as f64
    }
}

/// Keeps only the `options` that fall in the same weeks as the `earlier` days, if any do. A
/// fortnightly row that changed its week as well as its weekday could wait three weeks.
fn keep_to_the_weeks_of(earlier: DaySet, options: &mut Vec<DaySet>) {
    let weeks = |days: DaySet| days.iter().map(|day| day.week()).collect::<BTreeSet<usize>>();
    let is_in_them = |option: &DaySet| weeks(*option) == weeks(earlier);
    if options.iter().any(is_in_them) {
        options.retain(is_in_them);
    }
}
