//! Puts times of day on one timeline, so that a round may run across midnight.

use std::collections::BTreeSet;

use roundsman_base::{Hours, Time};
use roundsman_engine::problem::Window;

/// The departure time, 07:00, that applies if neither the scenario nor a window sets one.
const USUAL_START: Time = Time(7 * Time::HOUR.0);

/// A window that closed less than this long before a fixed start has been missed. One that closed
/// longer ago is taken to mean the next day.
const MISSED_WITHIN: Time = Time(12 * Time::HOUR.0);

/// Decides on which day each time window falls.
#[derive(Clone, Copy, Debug)]
pub struct Calendar {
    /// The start of the working day. A window is placed at its first occurrence that closes after
    /// this time, unless it has been missed.
    origin: Time,
    /// The last of the fixed starts, or `None` if there is none.
    last_start: Option<Time>,
}

impl Calendar {
    /// Starts the working day at the one of `starts` that follows the longest gap between them. If
    /// there is none, it starts after the longest gap in which none of the `hours` is open.
    pub fn new(starts: impl IntoIterator<Item = Time>, hours: impl Iterator<Item = Hours>) -> Self {
        let starts: BTreeSet<Time> = starts.into_iter().collect();
        let last_after = |first: Time| starts.iter().map(|&own| on_or_after(first, own)).max();
        let start =
            starts.iter().copied().min_by_key(|&own| last_after(own).map(|last| last - own));
        let windows: BTreeSet<Window> = hours.map(as_known).collect();
        let rest_before = |window: &Window| {
            let since =
                |other: &Window| match (window.opens - other.opens).0.rem_euclid(Time::DAY.0) {
                    0 => Time::DAY - (other.closes - other.opens),
                    elapsed => Time(elapsed) - (other.closes - other.opens),
                };
            windows.iter().map(since).min()
        };
        let first = windows.iter().rev().max_by_key(|window| rest_before(window));
        Self {
            origin: start.or(first.map(|window| window.opens)).unwrap_or(Time::ZERO),
            last_start: start.and_then(last_after),
        }
    }

    /// Places one of the fixed starts on the timeline.
    pub fn departure(&self, start: Time) -> Time {
        on_or_after(self.origin, start)
    }

    /// Places `hours` on the timeline.
    ///
    /// A window with only one end runs from midnight, or until midnight, of its own day. It extends
    /// across that midnight only if the round has a fixed start that calls for it.
    pub fn window(&self, hours: Hours) -> Window {
        let (stated, known) = (as_stated(hours), as_known(hours));
        let is_missed =
            |last: Time| known.closes <= self.origin && last - known.closes < MISSED_WITHIN;
        let next = (self.origin - known.closes).0.div_euclid(Time::DAY.0) + 1;
        let shift =
            Time(Time::DAY.0 * if self.last_start.is_some_and(is_missed) { 0 } else { next });
        let mut window = Window { opens: stated.opens + shift, closes: stated.closes + shift };
        let Some(last_start) = self.last_start else { return window };
        if hours.earliest.is_none() {
            window.opens = window.opens.min(self.origin);
        } else if hours.latest.is_none() {
            window.closes = window.closes.max(last_start + MISSED_WITHIN);
        }
        window
    }

    /// Returns the default departure time, on the day on which the work is done.
    pub fn usual_start(&self) -> Time {
        let is_night_work = self.origin > USUAL_START + Time(12 * Time::HOUR.0);
        if is_night_work { USUAL_START + Time::DAY } else { USUAL_START }
    }
}

/// Returns the first moment from `origin` on that has this `time_of_day`.
fn on_or_after(origin: Time, time_of_day: Time) -> Time {
    origin + Time((time_of_day - origin).0.rem_euclid(Time::DAY.0))
}

/// Returns the part of `hours` that shows when the work is done. For a window with only one end,
/// that is a single instant at the stated end.
fn as_known(hours: Hours) -> Window {
    match (hours.earliest, hours.latest) {
        (None, Some(closes)) => Window { opens: closes - Time(1), closes },
        (Some(opens), None) => Window { opens, closes: opens + Time(1) },
        _ => as_stated(hours),
    }
}

/// Returns `hours` as a window, with midnight for a missing end. A window that does not close after
/// it opens runs into the next day.
fn as_stated(hours: Hours) -> Window {
    let (opens, closes) = (hours.earliest.unwrap_or(Time::ZERO), hours.latest.unwrap_or(Time::DAY));
    Window { opens, closes: if closes <= opens { closes + Time::DAY } else { closes } }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OPEN: i64 = -1;

    fn placed(start: Option<i64>, windows: &[(i64, i64)]) -> Vec<(f64, f64)> {
        let hour = |hour: i64| Time(hour * Time::HOUR.0);
        let stated = |figure: i64| (figure != OPEN).then(|| hour(figure));
        let hours =
            windows.iter().map(|&(from, to)| Hours { earliest: stated(from), latest: stated(to) });
        let calendar = Calendar::new(start.map(hour), hours.clone());
        hours
            .map(|hours| calendar.window(hours))
            .map(|window| (window.opens.hours(), window.closes.hours()))
            .collect()
    }

    #[test]
    fn a_window_that_closed_just_before_the_start_is_not_put_off_till_tomorrow() {
        assert_eq!(placed(Some(8), &[(6, 7)]), [(6.0, 7.0)]);
        assert_eq!(placed(Some(22), &[(6, 7)]), [(30.0, 31.0)]);
    }

    #[test]
    fn a_window_with_one_end_keeps_to_its_own_day() {
        assert_eq!(placed(None, &[(OPEN, 8), (13, OPEN)]), [(0.0, 8.0), (13.0, 24.0)]);
        assert_eq!(placed(None, &[(OPEN, 8), (13, 15)]), [(0.0, 8.0), (13.0, 15.0)]);
        assert_eq!(placed(Some(9), &[(OPEN, 8), (6, OPEN)]), [(0.0, 8.0), (6.0, 24.0)]);
    }

    #[test]
    fn a_window_with_one_end_spans_midnight_for_a_round_that_starts_in_the_evening() {
        let night = placed(Some(22), &[(OPEN, 6), (23, OPEN), (2, OPEN)]);
        assert_eq!(night, [(22.0, 30.0), (23.0, 34.0), (26.0, 48.0)]);
    }

    #[test]
    fn a_night_round_runs_on_past_midnight() {
        assert_eq!(placed(None, &[(22, 2), (1, 5)]), [(22.0, 26.0), (25.0, 29.0)]);
        assert_eq!(placed(Some(1), &[(22, 2), (1, 5)]), [(-2.0, 2.0), (1.0, 5.0)]);
        assert_eq!(
            placed(None, &[(12, 14), (0, 6), (6, 8)]),
            [(12.0, 14.0), (0.0, 6.0), (6.0, 8.0)]
        );
    }
}
