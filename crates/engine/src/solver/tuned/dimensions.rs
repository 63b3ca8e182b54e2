//! Arithmetic on only those dimensions of a load that a job uses.
//!
//! A `Load` has room for many dimensions, and its own operators work on all of them. The moves
//! cannot afford that, so they go through `Dimensions`, and a job with one pays for one.

use roundsman_base::Load;

/// How many dimensions are in use, counted from the first. It is at least one.
#[derive(Clone, Copy)]
pub struct Dimensions(usize);

impl Dimensions {
    /// The dimensions that hold all of `total`.
    pub fn of(total: Load) -> Self {
        Self(total.0.iter().rposition(|&amount| amount != 0).unwrap_or(0) + 1)
    }

    pub fn count(self) -> usize {
        self.0
    }

    /// Calls `work` for each dimension. The first is done outside the loop, which is then skipped
    /// by most jobs.
    #[inline(always)]
    pub fn each(self, mut work: impl FnMut(usize)) {
        work(0);
        for dimension in 1..self.0 {
            work(dimension);
        }
    }

    #[inline(always)]
    pub fn sum(self, mut value: impl FnMut(usize) -> f64) -> f64 {
        let first = value(0);
        (1..self.0).fold(first, |sum, dimension| sum + value(dimension))
    }

    #[inline(always)]
    pub fn fits(self, load: &Load, room: &Load) -> bool {
        let fits_in = |dimension: usize| load.0[dimension] <= room.0[dimension];
        fits_in(0) && (1..self.0).all(fits_in)
    }

    #[inline(always)]
    pub fn add(self, to: &mut Load, load: &Load) {
        self.each(|dimension| to.0[dimension] += load.0[dimension]);
    }

    #[inline(always)]
    pub fn subtract(self, from: &mut Load, load: &Load) {
        self.each(|dimension| from.0[dimension] -= load.0[dimension]);
    }
}
