//! A vector that remembers what a trial changed, so that undoing it costs no more than doing it.

use std::ops::Index;

use index_vec::{Idx, IndexVec, index_vec};

/// A vector with an undo log. `edit` records the old value, and `roll_back` restores all values to
/// those of the last `commit`.
pub struct Journaled<I: Idx, T> {
    values: IndexVec<I, T>,
    /// Each changed value as it was at the last commit.
    originals: Vec<(I, T)>,
    is_changed: IndexVec<I, bool>,
}

impl<I: Idx, T: Copy> Journaled<I, T> {
    pub fn new(values: IndexVec<I, T>) -> Self {
        Self { is_changed: index_vec![false; values.len()], values, originals: Vec::new() }
    }

    pub fn values(&self) -> &IndexVec<I, T> {
        &self.values
    }

    #[inline(always)]
    pub fn edit(&mut self, index: I) -> &mut T {
        if !std::mem::replace(&mut self.is_changed[index], true) {
            self.originals.push((index, self.values[index]));
        }
        &mut self.values[index]
    }

    /// Each changed index, with its old and its new value.
    pub fn changes(&self) -> impl Iterator<Item = (I, &T, &T)> {
        self.originals.iter().map(|(index, old)| (*index, old, &self.values[*index]))
    }

    pub fn commit(&mut self) {
        for (index, _) in self.originals.drain(..) {
            self.is_changed[index] = false;
        }
    }

    pub fn roll_back(&mut self) {
        for (index, original) in self.originals.drain(..) {
            self.values[index] = original;
            self.is_changed[index] = false;
        }
    }
}

impl<I: Idx, T> Index<I> for Journaled<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: I) -> &T {
        &self.values[index]
    }
}
