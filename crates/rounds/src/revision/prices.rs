//! What each kind of upset is worth, as a saving that would make up for it.

use std::collections::BTreeMap;

use roundsman_base::units::{Cost, Load, Time};
use roundsman_demands::demand::RowId;
use roundsman_engine::problem::Solution;

use super::Earlier;
use crate::work::Workload;

/// Unless the planner states it, the price of a row falls as more of the work has changed. After a
/// few new bins the rounds must stay as they are. After a tenth more refuse every book is printed
/// again anyway, and the hours matter more. This is the price when all has changed.
const PRICE_FOR_A_WHOLE_CHANGE_S: f64 = 1.5;
const CHEAPEST_ROW: Time = Time(150);
const DEAREST_ROW: Time = Time(1_200);
/// Each is in prices of a row.
const LINK_PRICE: f64 = 0.25;
const BOOK_PRICE: f64 = 5.0;
const ROUTE_PRICE: f64 = 80.0;
const DEAREST_LINK: Time = Time(50);
const BROAD_STRAIN: f64 = 0.03;
/// A vehicle that has no shift is priced as one with this.
const USUAL_DAY: Time = Time(8 * Time::HOUR.0);

#[derive(Clone, Copy, Debug)]
pub struct ChangePrices {
    /// For a row that changes vehicle.
    pub change_cost: Time,
    pub row: Cost,
    /// For a row whose time moves noticeably.
    pub time: Cost,
    /// The most for the times of one route. A round that is rearranged is simply a new round.
    pub whole_route: Cost,
    /// For going from one task to another that did not follow it before.
    pub link: Cost,
    /// For changing a vehicle that need not change.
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
            // Where rows change vehicle cheaply, times must move too.
            time: rows(time_share),
            whole_route: rows(ROUTE_PRICE),
            link: rows(LINK_PRICE).min(worth(DEAREST_LINK)),
            book: rows(BOOK_PRICE),
            new_vehicle: if seeks_few { day } else { rows(BOOK_PRICE) },
        }
    }

    /// For routes whose order and times the crews are not known to have.
    pub fn for_areas_alone(self) -> Self {
        Self { time: Cost::ZERO, link: Cost::ZERO, ..self }
    }
}

/// The share of the work that has changed.
#[derive(Clone, Copy)]
pub struct Upheaval {
    /// The tasks that have lost their place, or never had one.
    loose: f64,
    /// How far the loads have changed, or the routes are beyond their limits.
    strain: f64,
}

impl Upheaval {
    /// `familiar` is the earlier plan with today's tasks. `waiting` of its unserved are nothing new.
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

    /// Whether it concerns the whole fleet, and not only the vehicles that it has hit.
    pub fn is_broad(self) -> bool {
        self.strain >= BROAD_STRAIN
    }
}

/// Row by row, as a share of all the load.
fn change_of_load(earlier: &Earlier, workload: &Workload) -> f64 {
    let mut loads: BTreeMap<RowId, Load> = BTreeMap::new();
    for claim in workload.duties.iter().flat_map(|duty| &duty.pass.claims) {
        *loads.entry(claim.row).or_default() += claim.load;
    }
    for claim in workload.obstructed.iter().flat_map(|(pass, _)| &pass.claims) {
        *loads.entry(claim.row).or_default() += claim.load;
    }
    let change = |(&row, load): (&RowId, &Load)| {
        earlier.row(row).map_or(0.0, |then| (load.weight_units() - then.placed.demand).abs())
    };
    let all: Load = loads.values().copied().sum();
    loads.iter().map(change).sum::<f64>() / all.weight_units().max(1e-6)
}
