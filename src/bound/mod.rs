//! A lower bound on the cost of any plan that does the same work. docs/method.md has the proof.
//!
//! It is worked out on a plain graph of junctions, with no turn costs and no turn restrictions.
//! Dropping those can only make a plan cheaper, so the bound holds for the real network.

mod balance;
mod parity;
mod rings;

use crate::units::{Cost, Load};

/// A way from one junction to another, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub ends: [usize; 2],
    pub cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct RelaxedTask {
    pub ends: [usize; 2],
    pub is_two_way: bool,
    pub cost: Cost,
    pub load: Load,
}

pub struct Relaxation {
    pub junctions: usize,
    /// One for each direction that may be driven.
    pub roads: Vec<Road>,
    pub tasks: Vec<RelaxedTask>,
    /// The depots and the tips. Every trip starts and ends at one.
    pub bases: Vec<usize>,
    /// No vehicle carries more, in either dimension.
    pub capacity: Load,
    /// The least cost of unloading, if every trip must end with it.
    pub unloading: Cost,
}

impl Relaxation {
    pub fn lower_bound(&self) -> Cost {
        if self.tasks.is_empty() {
            return Cost::ZERO;
        }
        let service: Cost = self.tasks.iter().map(|task| task.cost).sum();
        let trips = self.trips_for(self.tasks.iter().map(|task| task.load).sum());
        let (rings, rest) = rings::bound(self);
        let junctions =
            |roads: &[Road]| parity::bound(self, roads).max(balance::bound(self, roads));
        let (alone, after_rings) = rayon::join(|| junctions(&self.roads), || junctions(&rest));
        // Every plan's cost is a whole number. The margin covers the rounding of the sums.
        let travel = (alone.max(rings + after_rings) * (1.0 - 1e-9)).ceil();
        service + Cost(trips * self.unloading.0) + Cost(travel as i64)
    }

    /// The fewest trips that carry `load`, and at least one.
    fn trips_for(&self, load: Load) -> i64 {
        let trips = |amount: i64, most: i64| {
            amount.unsigned_abs().div_ceil(most.max(1).unsigned_abs()) as i64
        };
        trips(load.weight, self.capacity.weight)
            .max(trips(load.volume, self.capacity.volume))
            .max(1)
    }
}

/// A cost that a heap can order. The cheapest comes out first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Urgency(std::cmp::Reverse<u64>);

impl Urgency {
    /// The bits of numbers that are not negative are in the numbers' own order.
    fn of(cost: f64) -> Self {
        Self(std::cmp::Reverse((cost.max(0.0) + 0.0).to_bits()))
    }

    fn cost(self) -> f64 {
        f64::from_bits(self.0.0)
    }
}
