//! Puts times of day on one timeline, so that a round may run across midnight.

use std::collections::BTreeSet;

use crate::problem::Window;
use crate::units::{Hours, Time};

/// When vehicles leave, if neither the scenario nor a window says otherwise.
const USUAL_START: Time = Time(7 * Time::HOUR.0);

/// A window that closed earlier today, less than this before the start, is missed. One that closed
/// longer ago is meant for tomorrow morning.
const MISSED_WITHIN: Time = Time(12 * Time::HOUR.0);

#[derive(Clone, Copy, Debug)]
pub struct Calendar {
    /// Each window is the first of its kind that closes after this.
    origin: Time,
    is_start_fixed: bool,
}

impl Calendar {
    /// Without a `start`, the day begins after the longest time in which no window is open.
    pub fn new(start: Option<Time>, hours: impl Iterator<Item = Hours>) -> Self {
        let windows: BTreeSet<Window> = hours.map(as_stated).collect();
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
            is_start_fixed: start.is_some(),
        }
    }

    pub fn window(&self, hours: Hours) -> Window {
        let stated = as_stated(hours);
        let is_missed = stated.closes <= self.origin && self.origin - stated.closes < MISSED_WITHIN;
        let next = (self.origin - stated.closes).0.div_euclid(Time::DAY.0) + 1;
        let days = if is_missed && self.is_start_fixed { 0 } else { next };
        let (opens, closes) =
            (stated.opens + Time(days * Time::DAY.0), stated.closes + Time(days * Time::DAY.0));
        Window {
            opens: if hours.earliest.is_some() { opens } else { closes - Time::DAY },
            closes: if hours.latest.is_some() { closes } else { opens + Time::DAY },
        }
    }

    /// The usual time of day to leave, on the day that the work is done.
    pub fn usual_start(&self) -> Time {
        let is_night_work = self.origin > USUAL_START + Time(12 * Time::HOUR.0);
        if is_night_work { USUAL_START + Time::DAY } else { USUAL_START }
    }
}

/// Within the day on which it opens, and the next.
fn as_stated(hours: Hours) -> Window {
    let (opens, closes) = (hours.earliest.unwrap_or(Time::ZERO), hours.latest.unwrap_or(Time::DAY));
    Window { opens, closes: if closes <= opens { closes + Time::DAY } else { closes } }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn placed(start: Option<i64>, windows: &[(i64, i64)]) -> Vec<(f64, f64)> {
        let hour = |hour: i64| Time(hour * Time::HOUR.0);
        let hours = windows
            .iter()
            .map(|&(from, to)| Hours { earliest: Some(hour(from)), latest: Some(hour(to)) });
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
    fn a_night_round_runs_on_past_midnight() {
        assert_eq!(placed(None, &[(22, 2), (1, 5)]), [(22.0, 26.0), (25.0, 29.0)]);
        assert_eq!(placed(Some(1), &[(22, 2), (1, 5)]), [(-2.0, 2.0), (1.0, 5.0)]);
        assert_eq!(
            placed(None, &[(12, 14), (0, 6), (6, 8)]),
            [(12.0, 14.0), (0.0, 6.0), (6.0, 8.0)]
        );
    }
}
