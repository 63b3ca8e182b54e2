//! Cuts work into compact areas by recursive bisection: halve it with a straight line, and then
//! halve each half, until there are enough areas.

use std::ops::Range;

/// Cuts `items` into one area for each number in `areas`, in the order of those numbers.
///
/// `cut` makes one halving. It is given some items, and the numbers of the areas that are to lie on
/// either side. It sorts the items, and returns how many of them go to the first side.
pub fn bisected<T>(
    mut items: Vec<T>,
    areas: Range<usize>,
    cut: &impl Fn(&mut [T], [Range<usize>; 2]) -> usize,
) -> Vec<Vec<T>> {
    if areas.len() <= 1 {
        return vec![items];
    }
    let middle = areas.start + areas.len() / 2;
    let (first, second) = (areas.start..middle, middle..areas.end);
    let count = cut(&mut items, [first.clone(), second.clone()]);
    let rest = items.split_off(count);
    let mut all = bisected(items, first, cut);
    all.extend(bisected(rest, second, cut));
    all
}

/// Cuts `items` into `count` areas of about the same total size.
pub fn equal_areas<T>(
    items: Vec<T>,
    count: usize,
    position: impl Fn(&T) -> [i64; 2],
    size: impl Fn(&T) -> f64,
) -> Vec<Vec<T>> {
    weighted_areas(items, &vec![1.0; count], position, size)
}

/// Cuts `items` into areas whose total sizes are in proportion to `weights`, always across the
/// longer side. If there are enough items, no area is empty.
pub fn weighted_areas<T>(
    items: Vec<T>,
    weights: &[f64],
    position: impl Fn(&T) -> [i64; 2],
    size: impl Fn(&T) -> f64,
) -> Vec<Vec<T>> {
    let weight = |areas: Range<usize>| weights[areas].iter().sum::<f64>();
    bisected(items, 0..weights.len(), &|items, [first, second]| {
        let extent = |&axis: &usize| {
            let values = || items.iter().map(|item| position(item)[axis]);
            values().max().unwrap_or(0) - values().min().unwrap_or(0)
        };
        let longer_axis = std::cmp::max_by_key(0, 1, extent);
        items.sort_by_key(|item| position(item)[longer_axis]);
        let whole: f64 = items.iter().map(&size).sum();
        let wanted = whole * weight(first.clone()) / weight(first.start..second.end);
        let nearest = count_nearest_to(wanted, items.iter().map(&size));
        nearest.max(first.len()).min(items.len().saturating_sub(second.len()))
    })
}

/// How many of the first `sizes` add up most nearly to `wanted`.
pub fn count_nearest_to(mut wanted: f64, sizes: impl Iterator<Item = f64>) -> usize {
    let is_mostly_within = |size: &f64| {
        wanted -= size;
        wanted >= -size / 2.0
    };
    sizes.take_while(is_mostly_within).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_street_is_cut_into_stretches_of_equal_size() {
        let houses = vec![[50, 0], [0, 1], [40, 0], [10, 0], [30, 1], [20, 0]];
        let areas = equal_areas(houses, 3, |&at| at, |_| 1.0);
        assert_eq!(areas, [[[0, 1], [10, 0]], [[20, 0], [30, 1]], [[40, 0], [50, 0]]]);
    }

    #[test]
    fn one_huge_item_leaves_no_area_empty() {
        let size = |&east: &i64| if east == 0 { 100.0 } else { 1.0 };
        let areas = equal_areas(vec![0, 1, 2, 3], 4, |&east| [east, 0], size);
        assert_eq!(areas, [[0], [1], [2], [3]]);
    }
}
