//! Fast look-up of travel costs: a full table for a small job, a bounded cache for a large one.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use roundsman_base::{Cancel, Cancelled};

/// The most cells that a full table may have. A larger one takes longer to fill than it saves.
const MOST_DENSE_CELLS: usize = 1 << 22;
/// The number of cache slots for each row. The cache thus grows linearly with the job.
const BAND: usize = 251;

pub enum CostMatrix {
    Dense {
        columns: usize,
        cells: Vec<u32>,
    },
    /// A direct-mapped cache. Cell (row, column) is kept in slot `row * BAND + column`, modulo the
    /// size, and is tagged with its row. Values are exact, so it does not matter which thread
    /// stored one, or when.
    Cached {
        slots: Vec<AtomicU64>,
    },
}

impl CostMatrix {
    pub fn new(
        rows: usize,
        columns: usize,
        exact: impl Fn(usize, usize) -> u32 + Sync,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        if rows * columns <= MOST_DENSE_CELLS {
            let mut cells = vec![0; rows * columns];
            cells.par_chunks_mut(columns.max(1)).enumerate().try_for_each(|(row, cells)| {
                for (column, cell) in cells.iter_mut().enumerate() {
                    *cell = exact(row, column);
                }
                cancel.check()
            })?;
            return Ok(Self::Dense { columns, cells });
        }
        let size = (rows * BAND).max(columns).next_power_of_two();
        // Zeroed pages take no memory until they are written to. By then the flows for the first
        // plan have freed their memory.
        Ok(Self::Cached { slots: vec![0; size].into_iter().map(AtomicU64::new).collect() })
    }

    /// Returns a cell's value. `exact` computes it on a cache miss.
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize, exact: impl FnOnce() -> u32) -> u32 {
        match self {
            Self::Dense { columns, cells } => cells[row * columns + column],
            Self::Cached { slots } => {
                let slot = &slots[(row * BAND + column) & (slots.len() - 1)];
                let (stored, tag) = (slot.load(Ordering::Relaxed), row as u64 + 1);
                if stored >> 32 == tag {
                    return stored as u32;
                }
                let value = exact();
                slot.store(tag << 32 | u64::from(value), Ordering::Relaxed);
                value
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cache_stays_exact_when_cells_share_slots() {
        let exact = |row: usize, column: usize| (row * 3000 + column) as u32;
        let table = CostMatrix::new(2100, 2500, exact, &Cancel::default()).unwrap();
        assert!(matches!(&table, CostMatrix::Cached { slots } if slots.len() < 2100 * 2500));
        for row in (0..2100).chain(0..2100) {
            for column in 0..2500 {
                assert_eq!(table.get(row, column, || exact(row, column)), exact(row, column));
            }
        }
    }
}
