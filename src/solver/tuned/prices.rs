//! What the search pays beside travel: for broken limits, and for uneven or scattered days.

use derive_more::{Add, AddAssign, Sub, Sum};

use super::model::Model;
use crate::problem::{Kind, Sign, Solution};
use crate::units::{Load, Time};

/// How hard `--balance` pulls: a day 1% over the mean pays this many percent on its last minute.
const BALANCE_PULL: f64 = 100.0;
/// Beyond this share of the mean the pull grows no more, since such a day cannot be helped.
const STEEPEST_EXCESS: f64 = 0.2;
/// How hard `--compact` pulls: the price, in tasks, of one task at its area's usual radius.
const COMPACT_PULL: f64 = 1.0;
/// How far a price may drift from its first value, either way.
const PRICE_RANGE: f64 = 1e3;
/// Each mean task's load of overload makes every unit of it this much dearer, so that overload
/// spreads thinly and does not pile up on one trip.
const STEEPENING: f64 = 0.2;

/// Weight, volume, shift and time windows, in that order.
pub const LIMITS: usize = 4;

/// The sums from which the scatter of a set of points follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Add, AddAssign, Sub, Sum)]
pub struct Spread {
    pub count: i64,
    east: i64,
    north: i64,
    squares: i64,
}

impl Spread {
    pub fn of([east, north]: [i64; 2]) -> Self {
        Self { count: 1, east, north, squares: east * east + north * north }
    }

    /// The sum of squared distances from the centre.
    pub fn scatter(self) -> f64 {
        let (east, north) = (self.east as f64, self.north as f64);
        self.squares as f64 - (east * east + north * north) / self.count.max(1) as f64
    }
}

/// One vehicle's day in figures.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Workday {
    pub work: Time,
    pub waiting: Time,
    pub lateness: Time,
    pub spread: Spread,
}

impl Workday {
    pub fn length(&self, kind: &Kind) -> Time {
        kind.day_length(self.work) + self.waiting
    }

    pub fn overtime(&self, kind: &Kind) -> Time {
        kind.shift.map_or(Time::ZERO, |shift| self.length(kind).beyond(shift))
    }
}

/// The price of one unit over each limit. They adapt, to keep the search near the limits.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    current: [f64; LIMITS],
    first: [f64; LIMITS],
    /// For each unit of weight and of volume.
    steepening: [f64; 2],
}

impl Prices {
    /// So high that no limit is ever broken.
    pub const FORBIDDING: Self =
        Self { current: [1e15; LIMITS], first: [1e15; LIMITS], steepening: [0.0; 2] };

    pub fn new(model: &Model) -> Self {
        let load: Load = model.jobs.iter().map(|job| job.load).sum();
        let time: Time = model.jobs.iter().map(|job| job.pass(Sign::Plus).duration).sum();
        let all_tasks = 5.0 * model.typical_cost * model.jobs.len() as f64;
        let first = [load.weight, load.volume, time.0, time.0];
        let first = first.map(|total| all_tasks / total.max(1) as f64);
        let steepening = [load.weight, load.volume]
            .map(|total| STEEPENING * model.jobs.len() as f64 / total.max(1) as f64);
        Self { current: first, first, steepening }
    }

    /// The geometric mean of what several groups arrived at.
    pub fn mean(all: &[Self]) -> Self {
        let mean = |limit: usize| {
            let logarithms = all.iter().map(|prices| prices.current[limit].ln());
            (logarithms.sum::<f64>() / all.len() as f64).exp()
        };
        Self { current: std::array::from_fn(mean), ..all[0] }
    }

    pub fn adapt(&mut self, limit: usize, factor: f64) {
        let (lowest, highest) = (self.first[limit] / PRICE_RANGE, self.first[limit] * PRICE_RANGE);
        self.current[limit] = (self.current[limit] * factor).clamp(lowest, highest);
    }

    pub fn raise_all(&mut self, factor: f64) {
        self.current = self.current.map(|price| price * factor);
    }

    /// For a trip that has this much `room` left.
    #[inline(always)]
    pub fn overload(&self, room: Load) -> f64 {
        let price = |limit: usize, room: i64| {
            let excess = (-room).max(0) as f64;
            self.current[limit] * excess * (1.0 + excess * self.steepening[limit])
        };
        price(0, room.weight) + price(1, room.volume)
    }

    #[inline]
    pub fn delay(&self, day: &Workday, kind: &Kind) -> f64 {
        let [.., overtime, lateness] = self.current;
        overtime * day.overtime(kind).as_f64() + lateness * day.lateness.as_f64()
    }
}

/// The price of a day that keeps its limits but is not as the planner wants it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aims {
    mean_day: Time,
    /// Only a day's hours above the mean are priced, so padding a short day gains nothing.
    excess_squared: f64,
    idleness: f64,
    scatter: f64,
    /// Waiting and the break.
    pauses: f64,
}

impl Aims {
    /// Scaled to the days of `solution`.
    pub fn new(model: &Model, solution: &Solution) -> Self {
        let (problem, vehicles) = (model.problem, solution.days.len().max(1));
        let pauses = if problem.goals.waiting_costs { 1.0 } else { 0.0 };
        let mut aims = Self { pauses, ..Self::default() };
        if problem.goals.balance {
            let lengths = solution.days.iter().map(|day| problem.account(day).clock.span.duration);
            let total = lengths.sum::<Time>().max(Time(vehicles as i64));
            let cost = problem.cost(solution).as_f64();
            aims.mean_day = Time(total.0 / vehicles as i64);
            aims.excess_squared =
                BALANCE_PULL / 2.0 * cost / total.as_f64() / aims.mean_day.as_f64();
            aims.idleness = if problem.goals.fewest_vehicles { 0.0 } else { cost };
        }
        if problem.goals.compact {
            let all: Spread = model.jobs.iter().map(|job| job.spread).sum();
            let radius_squared = all.scatter() / all.count.max(1) as f64 / vehicles as f64;
            aims.scatter = COMPACT_PULL * model.typical_cost / radius_squared.max(1.0);
        }
        aims
    }

    #[inline]
    pub fn price(&self, day: &Workday, kind: &Kind) -> f64 {
        if day.spread.count == 0 {
            return self.idleness;
        }
        let excess = day.length(kind).beyond(self.mean_day).as_f64();
        self.excess_squared * excess * excess.min(STEEPEST_EXCESS * self.mean_day.as_f64())
            + self.scatter * day.spread.scatter()
            + self.pauses * (day.length(kind) - day.work).as_f64()
    }
}
