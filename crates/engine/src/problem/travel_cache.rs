//! Remembers the cost and the time of travel between two places, once they have been worked out.
//!
//! A small job has a slot for every pair. In a large one pairs share slots, so that the memory grows
//! only as fast as the job. Values are exact, so it does not matter which thread stored one, or when.

use std::sync::atomic::{AtomicU64, Ordering};

use roundsman_base::{Cost, Time, Weight};

/// A job with up to this many pairs has a slot for each.
const MOST_UNSHARED_SLOTS: usize = 1 << 22;
/// How many slots a large job has for each row.
const SLOTS_PER_ROW: usize = 251;

/// A slot holds a cost and a time of this many bits each, and in its other bits a tag.
const VALUE_BITS: u32 = 26;
/// Stands for the cost and the time of a path that does not exist. Higher values are not stored.
const NO_PATH: u64 = (1 << VALUE_BITS) - 1;
/// The rows that share a slot are consecutive, and fewer than this. The row modulo this number
/// therefore tells them apart.
const TAGS: usize = 2048;

pub struct TravelCache {
    /// The pair (row, column) has the slot `row * stride + column`.
    stride: usize,
    slots: Vec<AtomicU64>,
}

impl TravelCache {
    pub fn new(rows: usize, columns: usize) -> Self {
        let is_small = rows * columns <= MOST_UNSHARED_SLOTS;
        let stride = if is_small { columns } else { SLOTS_PER_ROW.max(columns / TAGS + 1) };
        // Zeros take no memory until they are written to, which is after the flows have freed theirs.
        let slots = vec![0; rows * stride + columns].into_iter().map(AtomicU64::new).collect();
        Self { stride, slots }
    }

    /// The cost and the time for one pair. `exact` works them out if they are not stored.
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize, exact: impl FnOnce() -> Weight) -> (Cost, Time) {
        let (slot, tag) = (&self.slots[row * self.stride + column], (row % TAGS + 1) as u64);
        let stored = slot.load(Ordering::Relaxed);
        if stored >> (2 * VALUE_BITS) != tag {
            return store(slot, tag, exact());
        }
        let (cost, time) = (stored >> VALUE_BITS & NO_PATH, stored & NO_PATH);
        if cost == NO_PATH {
            return (Weight::NO_PATH.cost(), Weight::NO_PATH.time());
        }
        (Cost(cost as i64), Time(time as i64))
    }
}

#[cold]
fn store(slot: &AtomicU64, tag: u64, weight: Weight) -> (Cost, Time) {
    let (cost, time) = (weight.cost().0 as u64, weight.time().0 as u64);
    if weight == Weight::NO_PATH || cost.max(time) < NO_PATH {
        let values = cost.min(NO_PATH) << VALUE_BITS | time.min(NO_PATH);
        slot.store(tag << (2 * VALUE_BITS) | values, Ordering::Relaxed);
    }
    (weight.cost(), weight.time())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_stays_exact_when_pairs_share_slots_and_when_values_are_too_large_to_store() {
        let exact = |row: usize, column: usize| match (row + column) % 50 {
            0 => Weight::NO_PATH,
            1 => Weight::new(Cost(1 << 27), Time(row as i64)),
            _ => Weight::new(Cost((row * 3000 + column) as i64), Time(column as i64)),
        };
        let cache = TravelCache::new(2100, 2500);
        assert!(cache.slots.len() < 2100 * 2500);
        for row in (0..2100).flat_map(|row| [row, row, 2099 - row]) {
            for column in (0..2500).step_by(7) {
                let weight = exact(row, column);
                assert_eq!(cache.get(row, column, || weight), (weight.cost(), weight.time()));
            }
        }
    }
}
