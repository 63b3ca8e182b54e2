//! A lower bound on the number of vehicles. Each argument compares something that the tasks need
//! with the most of it that the best vehicles can supply.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use roundsman_base::{Load, Time};

use super::Floor;
use crate::problem::{PoolId, Problem, Task, TaskId, VehicleKind, Window};

/// The most times of opening, and of closing, from which intervals are formed.
const MOST_MOMENTS: usize = 32;

/// The fewest vehicles of any plan that serves `tasks`. `time` must bound the time of those tasks.
pub fn fewest_vehicles(problem: &Problem, tasks: &[TaskId], time: &Floor) -> usize {
    if tasks.is_empty() {
        return 0;
    }
    let tasks: Vec<&Task> = tasks.iter().map(|&task| &problem.tasks[task]).collect();
    let pinned: BTreeSet<PoolId> = tasks.iter().filter_map(|task| task.takers.pinned).collect();
    let fleet = Supply { problem, pinned };
    let load: Load = tasks.iter().map(|task| task.load).sum();
    let by_load = |dimension: usize| {
        let room = |kind: &VehicleKind| match kind.reloads {
            true => Load::NO_LIMIT,
            false => kind.capacity.0[dimension],
        };
        fleet.fewest(room, |_| load.0[dimension])
    };
    let by_time = fleet.fewest(|kind| most_work(kind).0, |routes| time.with_routes(routes).0);
    (0..Load::DIMENSIONS).map(by_load).fold(by_time.max(by_windows(problem, &tasks)), usize::max)
}

/// The most travel, service and unloading that a route of `kind` can hold beside its break.
pub fn most_work(kind: &VehicleKind) -> Time {
    match (kind.shift, kind.rest) {
        (Some(shift), Some(rest)) => shift.min(rest.after).max(shift - rest.lasts),
        (shift, _) => shift.unwrap_or(Time::FOREVER),
    }
}

/// A problem's fleet, and the pools that must send out a vehicle.
struct Supply<'a> {
    problem: &'a Problem,
    pinned: BTreeSet<PoolId>,
}

impl Supply<'_> {
    /// The fewest vehicles, and at least one, that together can `hold` what so many `need`. The
    /// pinned vehicles come first, and then those that hold most.
    fn fewest(&self, holds: impl Fn(&VehicleKind) -> i64, need: impl Fn(usize) -> i64) -> usize {
        let problem = self.problem;
        let mut pools: IndexVec<PoolId, (i64, usize)> = index_vec![(0, 0); problem.pool_count()];
        for kind in &problem.kinds {
            // No plan has more routes than tasks.
            let count = kind.count.unwrap_or(usize::MAX).min(problem.tasks.len());
            pools[kind.pool] = (pools[kind.pool].0.max(holds(kind)), count);
        }
        let (mut used, mut held) = (self.pinned.len(), 0_i64);
        for &pool in &self.pinned {
            held = held.saturating_add(pools[pool].0);
            pools[pool].1 = pools[pool].1.saturating_sub(1);
        }
        pools.raw.sort_unstable();
        for each in pools.iter().rev().flat_map(|&(each, count)| std::iter::repeat_n(each, count)) {
            if used > 0 && held >= need(used) {
                break;
            }
            (used, held) = (used + 1, held.saturating_add(each));
        }
        used
    }
}

/// The vehicles that it takes to do the service that must fall within an interval. Intervals that
/// lie more than a shift apart share no vehicle, so their needs add up.
fn by_windows(problem: &Problem, tasks: &[&Task]) -> usize {
    let mut service: BTreeMap<Window, Time> = BTreeMap::new();
    for task in tasks {
        if let Some((window, least)) = task.window.zip(task.visits().map(|own| own.duration).min())
        {
            *service.entry(window).or_default() += least;
        }
    }
    let moments = |end: fn(&Window) -> Time| {
        let all: BTreeSet<Time> = service.keys().map(end).collect();
        let step = all.len().div_ceil(MOST_MOMENTS).max(1);
        all.into_iter().step_by(step).collect::<Vec<_>>()
    };
    let (openings, closings) = (moments(|window| window.opens), moments(|window| window.closes));
    let shifts = problem.kinds.iter().map(|kind| kind.shift.unwrap_or(Time::FOREVER));
    let longest = shifts.max().unwrap_or_default();
    let fleet = Supply { problem, pinned: BTreeSet::new() };
    // Each time of closing so far, with the vehicles that the windows until then need.
    let mut needs: Vec<(Time, usize)> = Vec::new();
    for closes in closings {
        let need_from = |&opens: &Time| {
            let within =
                service.iter().filter(|(own, _)| opens <= own.opens && own.closes <= closes);
            let work = within.map(|(_, &time)| time).reduce(|sum, time| sum + time)?;
            let own =
                fleet.fewest(|kind| work_within(kind, Window { opens, closes }).0, |_| work.0);
            let earlier = needs.iter().filter(|&&(closed, _)| closed + longest < opens);
            Some(own + earlier.map(|&(_, need)| need).max().unwrap_or(0))
        };
        let need = openings.iter().filter_map(need_from).max();
        needs.push((closes, need.unwrap_or(0)));
    }
    needs.into_iter().map(|(_, need)| need).max().unwrap_or(0)
}

/// The most work that a route of `kind` can do within `interval`.
fn work_within(kind: &VehicleKind, interval: Window) -> Time {
    let Window { mut opens, mut closes } = interval;
    if let Some(departure) = kind.departure {
        opens = opens.max(departure);
        closes = closes.min(departure + kind.shift.unwrap_or(Time::FOREVER));
    }
    closes.beyond(opens).min(most_work(kind))
}
