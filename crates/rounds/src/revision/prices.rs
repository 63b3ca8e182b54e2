//! The penalties for changing an earlier plan. Each is the saving that would justify the change.

use std::collections::BTreeMap;

use roundsman_base::{Cost, Load, Time};
use roundsman_demands::RowId;
use roundsman_engine::problem::Solution;

use super::Earlier;
use crate::work::Workload;

/// The default penalty for moving a row, in seconds, is this figure divided by the share of the
/// work that has changed. After a few new bins, the rounds should stay as they are. After a tenth
/// more refuse, every book is printed again anyway, and the hours matter more.
const PRICE_FOR_A_WHOLE_CHANGE_S: f64 = 1.5;
/// The lower limit of the default penalty for moving a row: 15 seconds.
const CHEAPEST_ROW: Time = Time(150);
/// The upper limit of the default penalty for moving a row: 2 minutes.
const DEAREST_ROW: Time = Time(1_200);
/// The penalties `link`, `book` and `whole_route` of `ChangePrices`, as multiples of the penalty
/// for moving a row.
const LINK_PRICE: f64 = 0.25;
const BOOK_PRICE: f64 = 5.0;
const ROUTE_PRICE: f64 = 80.0;
/// The upper limit of the penalty for a new link: 5 seconds.
const DEAREST_LINK: Time = Time(50);
/// The strain from which a change concerns the whole fleet.
const BROAD_STRAIN: f64 = 0.03;
/// The length of day that prices a further vehicle if no type has a shift.
const USUAL_DAY: Time = Time(8 * Time::HOUR.0);

#[derive(Clone, Copy, Debug)]
pub struct ChangePrices {
    /// The penalty for a row that changes vehicle, as a time.
    pub change_cost: Time,
    /// `change_cost` in the unit of the objective.
    pub row: Cost,
    /// The penalty for a row whose time moves noticeably.
    pub time: Cost,
    /// The most that one route pays for moved times. Beyond that, it is simply a new round.
    pub whole_route: Cost,
    /// The penalty for going from one task to another that did not follow it before.
    pub link: Cost,
    /// The penalty for changing the route of a vehicle that need not change.
    pub book: Cost,
    pub new_vehicle: Cost,
}

impl ChangePrices {
    pub fn new(change_cost: Time, workload: &Workload) -> Self {
        let worth = |time: Time| workload.network.drivers[0].worth(time);
        let rows = |count: f64| Cost((count * worth(change_cost).as_f64()) as i64);
        let shifts = workload.terms.types.iter().filter_map(|each| each.shift);
        let day = worth(shifts.max().unwrap_or(USUAL_DAY));
        let time_share = (change_cost.as_f64() / DEAREST_ROW.as_f64()).min(1.0);
        let seeks_few = workload.problem.goals.fewest_vehicles;
        Self {
            change_cost,
            row: rows(1.0),
            // If rows may change vehicle cheaply, their times must be cheap to move too.
            time: rows(time_share),
            whole_route: rows(ROUTE_PRICE),
            link: rows(LINK_PRICE).min(worth(DEAREST_LINK)),
            book: rows(BOOK_PRICE),
            new_vehicle: if seeks_few { day } else { rows(BOOK_PRICE) },
        }
    }

    /// Drops the penalties on order and times, for routes of which only the areas are known.
    pub fn for_areas_alone(self) -> Self {
        Self { time: Cost::ZERO, link: Cost::ZERO, ..self }
    }
}

/// How much of the work has changed since the earlier plan.
#[derive(Clone, Copy)]
pub struct Upheaval {
    /// The share of the tasks that are new, or have lost their place in a route.
    loose: f64,
    /// The share by which the loads have changed, or the mean share by which the routes exceed
    /// their limits, whichever is greater.
    strain: f64,
}

impl Upheaval {
    /// Measures the change. `familiar` is the earlier plan filled with today's tasks. `waiting` is
    /// the number of its unserved tasks that the earlier plan left unserved too.
    pub fn of(earlier: &Earlier, workload: &Workload, familiar: &Solution, waiting: usize) -> Self {
        let problem = &workload.problem;
        let excess = |route| {
            let (excess, kind) = (problem.evaluate(route).excess, &problem.kinds[route.kind]);
            let overtime = kind.shift.map_or(0.0, |all| excess.overtime.as_f64() / all.as_f64());
            overtime.max(excess.load.fills(kind.capacity))
        };
        let excesses: f64 = familiar.routes.iter().map(excess).sum();
        let mean_excess = excesses / familiar.routes.len().max(1) as f64;
        Self {
            loose: (familiar.unserved.len() - waiting) as f64 / problem.tasks.len().max(1) as f64,
            strain: mean_excess.max(change_of_load(earlier, workload)),
        }
    }

    pub fn usual_change_cost(self) -> Time {
        let seconds = PRICE_FOR_A_WHOLE_CHANGE_S / (self.loose + self.strain).max(1e-6);
        Time::from_seconds(seconds.round()).clamp(CHEAPEST_ROW, DEAREST_ROW)
    }

    /// Returns whether the change concerns the whole fleet, and not only the vehicles that it hits.
    pub fn is_broad(self) -> bool {
        self.strain >= BROAD_STRAIN
    }
}

/// Returns the sum of the changes in each row's load, as a share of today's total load.
fn change_of_load(earlier: &Earlier, workload: &Workload) -> f64 {
    let mut loads: BTreeMap<RowId, Load> = BTreeMap::new();
    let obstructed = workload.obstructed.iter().map(|(pass, _)| pass);
    let passes = workload.duties.iter().map(|duty| &duty.pass).chain(obstructed);
    for claim in passes.flat_map(|pass| &pass.claims) {
        *loads.entry(claim.row).or_default() += claim.load;
    }
    let change = |(&row, load): (&RowId, &Load)| {
        earlier.row(row).map_or(0.0, |then| (load.weight_units() - then.placed.demand).abs())
    };
    let all: Load = loads.values().copied().sum();
    loads.iter().map(change).sum::<f64>() / all.weight_units().max(1e-6)
}
