//! Ranks planned weeks against one another.

use super::WorkAmount;

/// Days count as even if the heaviest exceeds the lightest by at most this share.
pub const EVEN: f64 = 0.05;

/// The step in which left-over work is compared when two searched weeks are ranked.
const NOTABLE_SECONDS: i64 = 60;

/// The figures of one day after its routes have been planned.
#[derive(Clone, Copy, Debug, Default)]
pub struct DayResult {
    pub vehicles: usize,
    /// The hours of the day's routes, and the demand that they serve.
    pub served: WorkAmount,
    /// The work for which the fleet has no room.
    pub left_over: WorkAmount,
}

/// The quality of a week. Scores compare field by field, and lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WeekScore {
    pub seconds_left_over: i64,
    pub busiest_fleet: usize,
    /// How far the spreads of hours and of demand exceed `EVEN`, added up, in thousandths.
    pub unevenness: i64,
    /// The demand that changes day, in thousandths of the table's unit.
    pub demand_moved: i64,
    /// The total time of all routes.
    pub tenths_of_seconds: i64,
}

impl WeekScore {
    /// Scores a week from each day's result and its share of the work. A day whose share is 0 is
    /// ignored when evenness is measured.
    pub fn of(days: &[(DayResult, f64)], weighs_demand: bool, demand_moved: f64) -> Self {
        let beyond = |measure: fn(WorkAmount) -> f64| {
            let open = days.iter().filter(|&&(_, share)| share > 0.0);
            (spread(open.map(|(day, share)| measure(day.served) / share)) - EVEN).max(0.0)
        };
        let by_demand = if weighs_demand { beyond(|work| work.demand) } else { 0.0 };
        let sum = |part: fn(&DayResult) -> f64| days.iter().map(|(day, _)| part(day)).sum::<f64>();
        Self {
            seconds_left_over: sum(|day| day.left_over.seconds).ceil() as i64,
            busiest_fleet: days.iter().map(|(day, _)| day.vehicles).max().unwrap_or(0),
            unevenness: (1000.0 * (beyond(|work| work.seconds) + by_demand)).ceil() as i64,
            demand_moved: (1000.0 * demand_moved).round() as i64,
            tenths_of_seconds: (10.0 * sum(|day| day.served.seconds)).round() as i64,
        }
    }

    /// Returns whether this week is at least as good as `other`, for weeks whose routes may not be
    /// optimal. One vehicle more or less may then be the luck of the search, so an even week ranks
    /// above a smaller fleet.
    pub fn is_better_than(self, other: Self) -> bool {
        let key =
            |score: Self| (score.seconds_left_over / NOTABLE_SECONDS, score.unevenness > 0, score);
        key(self) <= key(other)
    }
}

/// Returns how far the highest value exceeds the lowest, as a share of the lowest. The lowest
/// counts as at least 1% of the mean, so that weeks with an empty day can still be compared.
pub fn spread(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let mean = values.clone().sum::<f64>() / values.clone().count().max(1) as f64;
    let lowest = values.clone().fold(f64::MAX, f64::min).max(mean / 100.0);
    if mean > 0.0 { values.fold(0.0, f64::max) / lowest - 1.0 } else { 0.0 }
}
