//! The forms of durations and times of day.

use std::time::Duration;

use roundsman_base::Time;
use roundsman_demands::time_of_day;
use serde_json::Value;

use super::{Expected, Form};

/// The longest duration in a setting. It exceeds any shift or break, yet sums of such durations fit
/// the cost tables.
const LONGEST: Duration = Duration::from_hours(1000);

/// The form of a duration with its units, such as `7h30m`.
pub struct TimeSpan;

impl Form for TimeSpan {
    type Value = Duration;

    fn parse(&self, text: &str) -> Result<Duration, Expected> {
        let seconds = seconds(&text.to_lowercase().replace(' ', ""));
        let seconds = seconds.filter(|seconds| (0.0..=LONGEST.as_secs_f64()).contains(seconds));
        seconds.map(|seconds| Time::from_seconds(seconds).duration()).ok_or(Expected::Duration)
    }

    fn check(&self, &duration: &Duration) -> Result<(), Expected> {
        if duration <= LONGEST { Ok(()) } else { Err(Expected::Duration) }
    }

    fn record(&self, &duration: &Duration) -> Value {
        let Time(tenths) = Time::of(duration);
        let parts = [(tenths / 36_000, "h"), (tenths / 600 % 60, "m")];
        let stated = parts.iter().filter(|(count, _)| *count > 0);
        let mut text: String = stated.map(|(count, unit)| format!("{count}{unit}")).collect();
        if text.is_empty() || tenths % 600 > 0 {
            text.push_str(&format!("{}s", Time(tenths % 600).seconds()));
        }
        text.into()
    }
}

/// Parses `7:30`, or numbers with units from the largest down, such as `7h30m`, into seconds.
fn seconds(text: &str) -> Option<f64> {
    if let Some((hours, minutes)) = text.split_once(':') {
        let minutes = minutes.strip_suffix(":00").unwrap_or(minutes);
        let minutes = minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?;
        return Some(3600.0 * f64::from(hours.parse::<u16>().ok()?) + 60.0 * f64::from(minutes));
    }
    let (mut total, mut rest, mut last_unit) = (0.0, text, f64::INFINITY);
    loop {
        let (figure, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (unit, tail) =
            tail.split_at(tail.find(|letter: char| !letter.is_alphabetic()).unwrap_or(tail.len()));
        let unit = match unit {
            "h" | "hr" | "hour" | "hours" => 3600.0,
            "m" | "min" | "minutes" => 60.0,
            "s" | "sec" | "seconds" => 1.0,
            // A number needs no unit after hours, as in "7h30", or if it is a plain "0".
            "" if last_unit == 3600.0 || text == "0" => 60.0,
            _ => return None,
        };
        if unit >= last_unit || figure.starts_with('-') {
            return None;
        }
        (total, rest, last_unit) = (total + unit * figure.parse::<f64>().ok()?, tail, unit);
        if rest.is_empty() {
            return Some(total);
        }
    }
}

/// The form of a duration above zero, in which a bare number up to 24 means hours.
pub struct WorkingTime;

impl Form for WorkingTime {
    type Value = Duration;

    fn parse(&self, text: &str) -> Result<Duration, Expected> {
        let is_hours = text.trim().parse::<f64>().is_ok_and(|hours| hours <= 24.0);
        let duration = TimeSpan.parse(&format!("{text}{}", if is_hours { "h" } else { "" }))?;
        self.check(&duration).map(|()| duration)
    }

    fn check(&self, duration: &Duration) -> Result<(), Expected> {
        TimeSpan.check(duration)?;
        if Time::of(*duration) > Time::ZERO { Ok(()) } else { Err(Expected::DurationAboveZero) }
    }

    fn record(&self, duration: &Duration) -> Value {
        TimeSpan.record(duration)
    }
}

/// The form of a working time that may also be zero.
pub struct PaidTime;

impl Form for PaidTime {
    type Value = Duration;

    fn parse(&self, text: &str) -> Result<Duration, Expected> {
        match WorkingTime.parse(text) {
            Err(Expected::DurationAboveZero) => Ok(Duration::ZERO),
            parsed => parsed,
        }
    }

    fn check(&self, duration: &Duration) -> Result<(), Expected> {
        TimeSpan.check(duration)
    }

    fn record(&self, duration: &Duration) -> Value {
        TimeSpan.record(duration)
    }
}

/// The form of a time of day, which is held as the time since midnight.
pub struct TimeOfDay;

impl Form for TimeOfDay {
    type Value = Duration;

    fn parse(&self, text: &str) -> Result<Duration, Expected> {
        let Time(tenths) = time_of_day(text).ok_or(Expected::TimeOfDay)?;
        Ok(Time(tenths % Time::DAY.0).duration())
    }

    fn check(&self, &time: &Duration) -> Result<(), Expected> {
        if Time::of(time) < Time::DAY { Ok(()) } else { Err(Expected::TimeOfDay) }
    }

    fn record(&self, &time: &Duration) -> Value {
        Time::of(time).clock().into()
    }
}

/// The form of two different times of day, such as `11:30-13:00`. The second may be past midnight.
pub struct ClockSpan;

impl Form for ClockSpan {
    type Value = (Duration, Duration);

    fn parse(&self, text: &str) -> Result<Self::Value, Expected> {
        let (from, to) = text.split_once(['-', '–', ',']).ok_or(Expected::ClockSpan)?;
        let time = |text: &str| TimeOfDay.parse(text.trim()).map_err(|_| Expected::ClockSpan);
        let span = (time(from)?, time(to)?);
        self.check(&span).map(|()| span)
    }

    fn check(&self, (from, to): &Self::Value) -> Result<(), Expected> {
        let are_times = TimeOfDay.check(from).and(TimeOfDay.check(to)).is_ok();
        // A span of more than 12 hours is refused, since its times are probably swapped.
        let length = (Time::of(*to) - Time::of(*from)).0.rem_euclid(Time::DAY.0);
        if are_times && (1..=Time::DAY.0 / 2).contains(&length) {
            Ok(())
        } else {
            Err(Expected::ClockSpan)
        }
    }

    fn record(&self, &(from, to): &Self::Value) -> Value {
        format!("{}-{}", Time::of(from).clock(), Time::of(to).clock()).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_is_read_in_every_common_form() {
        for text in ["7h30m", "7h30", "7.5h", "7.5", "7:30", "450m", "7 h 30 min"] {
            assert_eq!(WorkingTime.parse(text), Ok(Duration::from_mins(450)), "{text}");
        }
        for text in ["450", "0", "-7h", "7x", "30m7h", "", "h", "7:75", "nanh"] {
            assert!(WorkingTime.parse(text).is_err(), "{text}");
        }
    }
}
