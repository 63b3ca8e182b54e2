//! The limits that the search may break for a while, and the penalty for breaking each.

use std::ops::{Index, IndexMut};

use roundsman_base::{Load, Time};

use super::{Dimensions, Heat, Model, RouteState};
use crate::problem::{Sign, VehicleKind};
use crate::solver::parameters::{FLEET, PENALTIES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// What one trip may carry, in this dimension of the load.
    Capacity(usize),
    Shift,
    Windows,
}

/// One value for each limit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerLimit<T>(pub [T; Load::DIMENSIONS + 2]);

impl Limit {
    #[inline(always)]
    fn position(self) -> usize {
        match self {
            Self::Shift => 0,
            Self::Windows => 1,
            Self::Capacity(dimension) => 2 + dimension,
        }
    }
}

impl<T> Index<Limit> for PerLimit<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, limit: Limit) -> &T {
        &self.0[limit.position()]
    }
}

impl<T> IndexMut<Limit> for PerLimit<T> {
    #[inline(always)]
    fn index_mut(&mut self, limit: Limit) -> &mut T {
        &mut self.0[limit.position()]
    }
}

/// The penalty for one unit beyond each limit. The penalties adapt during the search, to keep it
/// near the border between feasible and infeasible solutions.
#[derive(Clone, Copy, Debug, Default)]
pub struct PenaltyManager {
    current: PerLimit<f64>,
    first: PerLimit<f64>,
    /// How much dearer each unit of excess makes the next, so that an excess spreads thinly.
    steepening: PerLimit<f64>,
    /// How far a route may run past its shift with no penalty. It is negative if routes are to
    /// end early. See `with_soft_shift`.
    pub grace: Time,
}

impl PenaltyManager {
    pub fn new(model: &Model) -> Self {
        let load: Load = model.tasks.iter().map(|task| task.load).sum();
        let time: Time = model.tasks.iter().map(|task| task.traversal(Sign::Plus).duration).sum();
        let (tasks, mut penalties) = (model.tasks.len() as f64, Self::default());
        for limit in model.limits() {
            let total = match limit {
                Limit::Capacity(dimension) => load.0[dimension].max(1) as f64,
                Limit::Shift | Limit::Windows => time.0.max(1) as f64,
            };
            penalties.first[limit] = PENALTIES.first * model.typical_cost * tasks / total;
            penalties.steepening[limit] = PENALTIES.steepening * tasks / total;
        }
        // Only a soft shift is steep.
        penalties.steepening[Limit::Shift] = 0.0;
        Self { current: penalties.first, ..penalties }
    }

    /// Lowers the penalties on overload for a gentle cooling that tolerates it. They are lowered
    /// less where the drives to and from the work are long, since an overload then saves more.
    pub fn softened_for(mut self, heat: Heat, model: &Model, tasks_per_trip: f64) -> Self {
        let round_trips: f64 = model.tasks.iter().map(|task| task.round_trip.as_f64()).sum();
        let haul = round_trips / model.tasks.len() as f64 / tasks_per_trip / model.typical_cost;
        let share =
            |gentle: f64| heat.between((gentle * haul).clamp(1.0 / PENALTIES.range, 1.0), 1.0);
        for limit in (0..model.dimensions.count()).map(Limit::Capacity) {
            self.current[limit] *= share(PENALTIES.gentle_share);
            self.steepening[limit] *= share(PENALTIES.gentle_share_of_steepening);
        }
        self
    }

    /// Makes overtime steep, like overload, and lets it begin only `grace` after the shift. While
    /// the mean route is too long, that evens the routes out instead of squeezing them all.
    pub fn with_soft_shift(mut self, grace: Time) -> Self {
        self.steepening[Limit::Shift] = self.steepening[Limit::Windows];
        Self { grace, ..self }
    }

    /// These penalties, made so mild that a route can take in a good part of another.
    pub fn for_absorbing(mut self) -> Self {
        self.steepening.0.iter_mut().for_each(|steepening| *steepening *= FLEET.mildness);
        self
    }

    /// These penalties, but with none on overtime.
    pub fn without_shift(self) -> Self {
        Self { grace: Time::FOREVER, ..self }
    }

    /// Penalties so high that no limit is ever broken.
    pub fn forbidding() -> Self {
        let penalties = PerLimit([1e15; _]);
        Self { current: penalties, first: penalties, ..Self::default() }
    }

    /// The geometric mean of the penalties that several parallel searches ended with.
    pub fn mean(all: &[Self]) -> Self {
        let mean = |position: usize| {
            let logarithms = all.iter().map(|penalties| penalties.current.0[position].ln());
            (logarithms.sum::<f64>() / all.len() as f64).exp()
        };
        Self { current: PerLimit(std::array::from_fn(mean)), ..all[0] }
    }

    pub fn adapt(&mut self, limit: Limit, factor: f64) {
        let first = self.first[limit];
        self.current[limit] =
            (self.current[limit] * factor).clamp(first / PENALTIES.range, first * PENALTIES.range);
    }

    pub fn raise_all(&mut self, factor: f64) {
        self.current.0.iter_mut().for_each(|penalty| *penalty *= factor);
    }

    /// The penalty for a trip that has this much `room` left in one dimension. Room is negative if
    /// the trip is overloaded.
    #[inline(always)]
    fn overload_in(&self, dimension: usize, room: i64) -> f64 {
        let (limit, excess) = (Limit::Capacity(dimension), (-room).max(0) as f64);
        self.current[limit] * excess * (1.0 + excess * self.steepening[limit])
    }

    /// The penalty for a trip that has this much `room` left.
    #[inline(always)]
    pub fn overload(&self, dimensions: Dimensions, room: &Load) -> f64 {
        dimensions.sum(|dimension| self.overload_in(dimension, room.0[dimension]))
    }

    /// How much the penalty rises if a trip with this `room` takes on `gained` in one dimension.
    #[inline(always)]
    pub fn added_overload(&self, dimension: usize, room: &Load, gained: i64) -> f64 {
        let room = room.0[dimension];
        self.overload_in(dimension, room - gained) - self.overload_in(dimension, room)
    }

    /// The penalty for the overtime of a route of this `duration`.
    #[inline(always)]
    pub fn overtime(&self, duration: Time, kind: &VehicleKind) -> f64 {
        let Some(shift) = kind.shift else { return 0.0 };
        let overrun = duration.beyond(shift + self.grace).as_f64();
        self.current[Limit::Shift] * overrun * (1.0 + overrun * self.steepening[Limit::Shift])
    }

    /// The penalty for a route's overtime and lateness.
    #[inline]
    pub fn delay(&self, route: &RouteState, kind: &VehicleKind) -> f64 {
        self.overtime(route.duration(kind), kind)
            + self.current[Limit::Windows] * route.lateness.as_f64()
    }
}
