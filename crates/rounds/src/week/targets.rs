//! Sets a target for each day's work, so that the days are even in both hours and demand.

/// The tolerances to try, in order, until one can be met. Each pair gives the relative width of the
/// band in which all days must lie: first in the leading measure, then in the other. When days are
/// chosen freely, the first bands are narrow, to make the days as even as possible.
const BANDS_FOR_FREE_DAYS: [[f64; 2]; 7] = [
    [0.005, 0.005],
    [0.015, 0.015],
    [0.025, 0.025],
    [0.033, 0.04],
    [0.033, 0.08],
    [0.033, 0.2],
    [0.01, 1e3],
];
/// The tolerances to try when residents know their days. The bands are wide from the start, so that
/// no more rows move than must.
const BANDS_FOR_KNOWN_DAYS: [[f64; 2]; 3] = [[0.034, 0.032], [0.034, 0.045], [0.034, 1e3]];
/// A limit on the work that known days may move to balance both measures, as a multiple of what the
/// leading measure alone needs.
const MOST_MOVED: f64 = 1.25;
/// The share of all the work that may move on top of `MOST_MOVED`.
const SLIGHT: f64 = 0.005;
/// The number of steps in the grid search for the lower edge of each band.
const STEPS: usize = 40;

/// One day's work and its limits, in the leading measure.
#[derive(Clone, Copy, Debug)]
pub struct DayLoad {
    pub now: f64,
    /// The work that the day cannot give away.
    pub least: f64,
    /// The most work that the day could get.
    pub most: f64,
    /// The relative amount of work that the day should get. It is above 0.
    pub share: f64,
    /// The amount of the other measure for each unit of the leading one.
    pub ratio: f64,
}

/// Returns a target for each day. The targets add up to the present total, and lie as near to the
/// present amounts as the bands allow. `are_known` says whether residents know their days.
pub fn targets(days: &[DayLoad], are_known: bool) -> Vec<f64> {
    let total: f64 = days.iter().map(|day| day.now).sum();
    let level = level_for(days, total, |day, level| day.share * level);
    let even: Vec<f64> =
        days.iter().map(|day| (day.share * level).clamp(day.least, day.most)).collect();
    // A day whose limits keep it from its even share is left out of the bands.
    let is_movable = |day: &DayLoad| (day.least..=day.most).contains(&(day.share * level));
    let movable: Vec<DayLoad> = days.iter().copied().filter(is_movable).collect();
    let rest: f64 =
        days.iter().zip(&even).filter(|(day, _)| is_movable(day)).map(|(_, own)| own).sum();
    let bands = if are_known { &BANDS_FOR_KNOWN_DAYS[..] } else { &BANDS_FOR_FREE_DAYS[..] };
    let moved = |found: &[f64]| distance(&movable, found);
    let least =
        within(&movable, rest, level, BANDS_FOR_KNOWN_DAYS[2]).map_or(0.0, |own| moved(&own));
    let is_sparing =
        |found: &Vec<f64>| !are_known || moved(found) <= MOST_MOVED * least + SLIGHT * total;
    let Some(found) =
        bands.iter().find_map(|&bands| within(&movable, rest, level, bands).filter(is_sparing))
    else {
        return even;
    };
    let mut found = found.into_iter();
    days.iter()
        .zip(even)
        .map(|(day, even)| if is_movable(day) { found.next().unwrap_or(even) } else { even })
        .collect()
}

/// Returns the sum of the differences between the days' present work and their targets.
fn distance(days: &[DayLoad], targets: &[f64]) -> f64 {
    days.iter().zip(targets).map(|(day, target)| (day.now - target).abs()).sum()
}

/// Finds by bisection the level at which the days' `wanted` amounts, each clamped to its day's
/// limits, add up to `total`.
fn level_for(days: &[DayLoad], total: f64, wanted: impl Fn(&DayLoad, f64) -> f64) -> f64 {
    let least_share = days.iter().map(|day| day.share).fold(1.0, f64::min);
    let (mut low, mut high) = (-total / least_share, total / least_share);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        let sum: f64 = days.iter().map(|day| wanted(day, middle).clamp(day.least, day.most)).sum();
        if sum < total { low = middle } else { high = middle }
    }
    high
}

/// Returns the targets that move the least work while keeping all days within both bands, or `None`
/// if there are none. `own` and `other` are the widths of the bands.
fn within(days: &[DayLoad], total: f64, level: f64, [own, other]: [f64; 2]) -> Option<Vec<f64>> {
    let mean_ratio = days.iter().map(|day| day.ratio).sum::<f64>() / days.len().max(1) as f64;
    let edges = |middle: f64, width: f64| {
        (0..=STEPS).map(move |step| middle / (1.0 + width * step as f64 / STEPS as f64))
    };
    let mut best: Option<(f64, Vec<f64>)> = None;
    for floor in edges(level, own) {
        for other_floor in edges(level * mean_ratio, other) {
            let banded = |day: &DayLoad| {
                let floors = [floor, other_floor / day.ratio].map(|floor| floor * day.share);
                let ceiling = (floors[0] * (1.0 + own)).min(floors[1] * (1.0 + other));
                DayLoad {
                    least: day.least.max(floors[0]).max(floors[1]),
                    most: day.most.min(ceiling),
                    ..*day
                }
            };
            let days: Vec<DayLoad> = days.iter().map(banded).collect();
            let sum = |part: fn(&DayLoad) -> f64| days.iter().map(part).sum::<f64>();
            if days.iter().any(|day| day.least > day.most)
                || !(sum(|day| day.least)..=sum(|day| day.most)).contains(&total)
            {
                continue;
            }
            let shift = level_for(&days, total, |day, shift| day.now + shift);
            let found: Vec<f64> =
                days.iter().map(|day| (day.now + shift).clamp(day.least, day.most)).collect();
            let moved = distance(&days, &found);
            if best.as_ref().is_none_or(|(least, _)| moved < *least) {
                best = Some((moved, found));
            }
        }
    }
    best.map(|(_, found)| found)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn days(loads: &[f64]) -> Vec<DayLoad> {
        loads
            .iter()
            .map(|&now| DayLoad { now, least: 0.0, most: 1e3, share: 1.0, ratio: 1.0 })
            .collect()
    }

    fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
        values.clone().fold(0.0, f64::max) / values.fold(f64::MAX, f64::min) - 1.0
    }

    #[test]
    fn days_that_residents_know_are_evened_no_further_than_they_must_be() {
        let found = targets(&days(&[130.0, 92.5, 92.5, 92.5, 92.5]), true);
        assert!(spread(found.iter().copied()) < 0.05 && found[0] > 102.0, "{found:?}");
        let even_enough = targets(&days(&[101.0, 99.0, 100.0]), true);
        assert!((even_enough[0] - 101.0).abs() < 1e-6, "{even_enough:?}");
    }

    #[test]
    fn the_two_measures_meet_half_way() {
        let mut days = days(&[100.0; 3]);
        days[0].ratio = 1.06;
        let found = targets(&days, false);
        let other = found.iter().zip(&days).map(|(target, day)| target * day.ratio);
        assert!(spread(found.iter().copied()) < 0.04 && spread(other) < 0.045, "{found:?}");
    }

    #[test]
    fn a_day_that_is_heavy_with_fixed_work_gets_no_more() {
        let mut days = days(&[250.0, 40.0, 10.0]);
        days[0].least = 200.0;
        let found = targets(&days, false);
        assert!((found[0] - 200.0).abs() < 1e-6 && (found[1] - 50.0).abs() < 0.5, "{found:?}");
    }
}
