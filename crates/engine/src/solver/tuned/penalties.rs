//! The limits that the search may break for a while, and the penalty for breaking each.

use enum_map::{Enum, EnumMap};
use roundsman_base::units::{Load, Time};

use super::heat::Heat;
use super::model::Model;
use super::route_state::RouteState;
use crate::problem::{Sign, VehicleKind};

/// At first, to exceed a limit by one mean task's worth costs this many typical tasks.
const FIRST_PENALTY: f64 = 5.0;
/// The factor by which a penalty may drift from its first value, either way.
const PENALTY_RANGE: f64 = 1e3;
/// Each mean task's load of overload makes every unit of it this much dearer, so that overload
/// spreads thinly and does not pile up on one trip.
const STEEPENING: f64 = 0.2;
/// A gentle cooling starts with less of both, since it could not undo the harm of making every
/// trip fit at once. These are for each typical task's cost that a task's share of its haul comes to.
const GENTLE_PENALTY: f64 = 0.15;
const GENTLE_STEEPENING: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Limit {
    /// Of one trip.
    Weight,
    Volume,
    /// Of one route.
    Shift,
    Windows,
}

pub type PerLimit<T> = EnumMap<Limit, T>;

/// The penalty for one unit beyond each limit. They adapt, to keep the search near the limits.
#[derive(Clone, Copy, Debug)]
pub struct PenaltyManager {
    current: PerLimit<f64>,
    first: PerLimit<f64>,
    /// Used for the two limits on the load.
    steepening: PerLimit<f64>,
}

impl PenaltyManager {
    pub fn new(model: &Model) -> Self {
        let load: Load = model.jobs.iter().map(|job| job.load).sum();
        let time: Time = model.jobs.iter().map(|job| job.traversal(Sign::Plus).duration).sum();
        let total = |limit: Limit| {
            let amount = match limit {
                Limit::Weight => load.weight,
                Limit::Volume => load.volume,
                Limit::Shift | Limit::Windows => time.0,
            };
            amount.max(1) as f64
        };
        let tasks = model.jobs.len() as f64;
        let first =
            PerLimit::from_fn(|limit| FIRST_PENALTY * model.typical_cost * tasks / total(limit));
        let steepening = PerLimit::from_fn(|limit| STEEPENING * tasks / total(limit));
        Self { current: first, first, steepening }
    }

    /// For a cooling that tolerates overload. The longer the hauls, the more an overload saves, and
    /// the firmer the penalty must be.
    pub fn softened_for(mut self, heat: Heat, model: &Model, tasks_per_trip: f64) -> Self {
        let round_trips: f64 = model.jobs.iter().map(|job| job.round_trip.as_f64()).sum();
        let haul = round_trips / model.jobs.len() as f64 / tasks_per_trip / model.typical_cost;
        let share =
            |gentle: f64| heat.between((gentle * haul).clamp(1.0 / PENALTY_RANGE, 1.0), 1.0);
        for limit in [Limit::Weight, Limit::Volume] {
            self.current[limit] *= share(GENTLE_PENALTY);
            self.steepening[limit] *= share(GENTLE_STEEPENING);
        }
        self
    }

    /// So high that no limit is ever broken.
    pub fn forbidding() -> Self {
        let penalties = PerLimit::from_fn(|_| 1e15);
        Self { current: penalties, first: penalties, steepening: PerLimit::default() }
    }

    /// The geometric mean of what several groups arrived at.
    pub fn mean(all: &[Self]) -> Self {
        let mean = |limit: Limit| {
            let logarithms = all.iter().map(|penalties| penalties.current[limit].ln());
            (logarithms.sum::<f64>() / all.len() as f64).exp()
        };
        Self { current: PerLimit::from_fn(mean), ..all[0] }
    }

    pub fn adapt(&mut self, limit: Limit, factor: f64) {
        let first = self.first[limit];
        self.current[limit] =
            (self.current[limit] * factor).clamp(first / PENALTY_RANGE, first * PENALTY_RANGE);
    }

    pub fn raise_all(&mut self, factor: f64) {
        self.current.values_mut().for_each(|penalty| *penalty *= factor);
    }

    /// For a trip that has this much `room` left.
    #[inline(always)]
    pub fn overload(&self, room: Load) -> f64 {
        let penalty = |limit: Limit, room: i64| {
            let excess = (-room).max(0) as f64;
            self.current[limit] * excess * (1.0 + excess * self.steepening[limit])
        };
        penalty(Limit::Weight, room.weight) + penalty(Limit::Volume, room.volume)
    }

    /// For a route's overtime and lateness.
    #[inline]
    pub fn delay(&self, route: &RouteState, kind: &VehicleKind) -> f64 {
        self.current[Limit::Shift] * route.overtime(kind).as_f64()
            + self.current[Limit::Windows] * route.lateness.as_f64()
    }
}
