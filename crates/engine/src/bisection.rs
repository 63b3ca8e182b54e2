//! Cuts work into compact areas.

/// 0 if the positions reach further east to west than south to north, and else 1.
pub fn longer_axis(positions: impl Iterator<Item = [i64; 2]> + Clone) -> usize {
    let extent = |&axis: &usize| {
        let values = || positions.clone().map(|position| position[axis]);
        values().max().unwrap_or(0) - values().min().unwrap_or(0)
    };
    std::cmp::max_by_key(0, 1, extent)
}
