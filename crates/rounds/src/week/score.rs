//! Which of two weeks is better.

use super::WorkAmount;

/// Days count as even if the heaviest is within this share of the lightest.
pub const EVEN: f64 = 0.05;

const NOTABLE_SECONDS: i64 = 60;

/// One day, as it has been planned.
#[derive(Clone, Copy, Debug, Default)]
pub struct DayResult {
    pub vehicles: usize,
    /// Of what is served.
    pub effort: WorkAmount,
    /// Of the work for which the fleet has no room.
    pub left_over: WorkAmount,
}

/// Lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub seconds_left_over: i64,
    pub busiest_fleet: usize,
    /// In thousandths beyond what counts as even.
    pub unevenness: i64,
    /// In thousandths of the table's unit.
    pub demand_moved: i64,
    pub tenths_of_seconds: i64,
}

impl Score {
    /// Each day comes with its share of the work. A day whose share is 0 need not be even.
    pub fn of(days: &[(DayResult, f64)], weighs_demand: bool, demand_moved: f64) -> Self {
        let beyond = |measure: fn(WorkAmount) -> f64| {
            let open = days.iter().filter(|&&(_, share)| share > 0.0);
            (spread(open.map(|(day, share)| measure(day.effort) / share)) - EVEN).max(0.0)
        };
        let by_demand = if weighs_demand { beyond(|effort| effort.demand) } else { 0.0 };
        let sum = |part: fn(&DayResult) -> f64| days.iter().map(|(day, _)| part(day)).sum::<f64>();
        Self {
            seconds_left_over: sum(|day| day.left_over.seconds).ceil() as i64,
            busiest_fleet: days.iter().map(|(day, _)| day.vehicles).max().unwrap_or(0),
            unevenness: (1000.0 * (beyond(|effort| effort.seconds) + by_demand)).ceil() as i64,
            demand_moved: (1000.0 * demand_moved).round() as i64,
            tenths_of_seconds: (10.0 * sum(|day| day.effort.seconds)).round() as i64,
        }
    }

    /// Among weeks whose routes are not known to be the best, a vehicle more or less may be the luck
    /// of the search. So there an even week comes before a smaller fleet.
    pub fn is_better_than(self, other: Self) -> bool {
        let key =
            |score: Self| (score.seconds_left_over / NOTABLE_SECONDS, score.unevenness > 0, score);
        key(self) <= key(other)
    }
}

/// How far the highest lies above the lowest. So that a week with an empty day can still be told
/// from another, the lowest counts for at least a hundredth of the mean.
pub fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let mean = values.clone().sum::<f64>() / values.clone().count().max(1) as f64;
    let lowest = values.clone().fold(f64::MAX, f64::min).max(mean / 100.0);
    if mean > 0.0 { values.fold(0.0, f64::max) / lowest - 1.0 } else { 0.0 }
}
