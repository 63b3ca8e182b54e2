//! A load: an amount in each of several dimensions, each of which has a capacity of its own.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

/// What a task adds to a vehicle, what a vehicle carries, or how much it may carry.
///
/// A job uses as many of the dimensions as it needs, from the first. The others hold zero in a
/// load, and [`Load::NO_LIMIT`] in a capacity. On a map, amounts are in millionths of the demand
/// table's units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load(pub [i64; Self::DIMENSIONS]);

impl Load {
    /// The most dimensions that a job can have. No other code depends on this number.
    pub const DIMENSIONS: usize = 8;
    /// The dimension of the table's demand. Where the search needs one size for a task, it is this.
    pub const WEIGHT: usize = 0;
    pub const VOLUME: usize = 1;

    pub const ZERO: Self = Self([0; Self::DIMENSIONS]);
    pub const NO_LIMIT: i64 = 1 << 62;
    const PER_UNIT: f64 = 1e6;

    /// A load with these amounts in its first dimensions.
    pub fn of(amounts: &[i64]) -> Self {
        Self::from_fn(|dimension| amounts.get(dimension).copied().unwrap_or(0))
    }

    /// A capacity with these limits in its first dimensions.
    pub fn up_to(limits: &[i64]) -> Self {
        Self::from_fn(|dimension| limits.get(dimension).copied().unwrap_or(Self::NO_LIMIT))
    }

    pub fn from_units(weight: f64, volume: f64) -> Self {
        Self::of(&[weight, volume].map(Self::amount))
    }

    /// A capacity from limits in the table's units. `None` is no limit.
    pub fn limit(weight: Option<f64>, volume: Option<f64>) -> Self {
        Self::up_to(&[weight, volume].map(|units| units.map_or(Self::NO_LIMIT, Self::amount)))
    }

    fn amount(units: f64) -> i64 {
        (units * Self::PER_UNIT).round() as i64
    }

    #[inline(always)]
    pub fn from_fn(amount: impl FnMut(usize) -> i64) -> Self {
        Self(std::array::from_fn(amount))
    }

    #[inline(always)]
    pub fn weight(&self) -> i64 {
        self.0[Self::WEIGHT]
    }

    pub fn weight_units(self) -> f64 {
        self.weight() as f64 / Self::PER_UNIT
    }

    pub fn volume_units(self) -> f64 {
        self.0[Self::VOLUME] as f64 / Self::PER_UNIT
    }

    pub fn is_unlimited(self) -> bool {
        self == Self::up_to(&[])
    }

    #[inline(always)]
    pub fn fits(self, capacity: Self) -> bool {
        self.0.iter().zip(&capacity.0).all(|(amount, limit)| amount <= limit)
    }

    /// The greater amount in each dimension.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::from_fn(|dimension| self.0[dimension].max(other.0[dimension]))
    }

    /// The smaller amount in each dimension.
    pub fn min(self, other: Self) -> Self {
        Self::from_fn(|dimension| self.0[dimension].min(other.0[dimension]))
    }

    /// Divides this load in proportion to `shares`. The parts add up to it exactly.
    pub fn divided(self, shares: &[f64]) -> Vec<Self> {
        let (total, mut so_far, mut given) = (shares.iter().sum::<f64>(), 0.0, Self::ZERO);
        let mut parts = Vec::with_capacity(shares.len());
        for (index, share) in shares.iter().enumerate() {
            so_far += share;
            let due = if index + 1 == shares.len() { self } else { self.scaled(so_far / total) };
            parts.push(due - given);
            given = due;
        }
        parts
    }

    /// This load times a `factor` of at most 1.
    pub fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|amount| ((amount as f64 * factor).round() as i64).min(amount)))
    }

    /// How many vehicles of `capacity` this load fills, in the dimension that fills them first.
    #[inline]
    pub fn fills(self, capacity: Self) -> f64 {
        let in_use = self.0.iter().zip(&capacity.0).filter(|&(&amount, _)| amount != 0);
        in_use.map(|(&amount, &limit)| amount as f64 / limit as f64).fold(0.0, f64::max)
    }
}

impl Add for Load {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|dimension| self.0[dimension] + other.0[dimension])
    }
}

impl Sub for Load {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|dimension| self.0[dimension] - other.0[dimension])
    }
}

impl Neg for Load {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl AddAssign for Load {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Load {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Load {
    fn sum<I: Iterator<Item = Self>>(loads: I) -> Self {
        loads.fold(Self::ZERO, Add::add)
    }
}
