//! The values of flags and scenario keys. Each error says what to write instead.

use std::str::FromStr;

use clap::ValueEnum;
use serde::{Serialize, Serializer};

use crate::demand::{Role, time_of_day};
use crate::geometry::LonLat;
use crate::text::{bare, encoding_named, listed};
use crate::units::Time;

type Parsed<T> = Result<T, String>;

/// Longer than any shift or pause, and short enough that sums of them fit the cost tables.
const LONGEST_DURATION: Time = Time(1000 * Time::HOUR.0);

pub fn number_within(least: f64, most: f64) -> impl Fn(&str) -> Parsed<f64> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or(format!(
            "write a number from {least} to {most}, with a decimal point and no unit"
        ))
    }
}

pub fn count_within(least: u32, most: u32) -> impl Fn(&str) -> Parsed<usize> + Clone {
    move |text| {
        let number = number_within(least.into(), most.into())(text)
            .ok()
            .filter(|number| number.fract() == 0.0);
        number
            .map(|number| number as usize)
            .ok_or(format!("write a whole number from {least} to {most}"))
    }
}

pub fn position(text: &str) -> Parsed<LonLat> {
    let parts: Vec<&str> = text.split([',', ';', ' ']).filter(|part| !part.is_empty()).collect();
    let position = match parts[..] {
        [lon, lat] => lon.parse().ok().zip(lat.parse().ok()).map(|(lon, lat)| LonLat { lon, lat }),
        _ => None,
    };
    let position = position.filter(|position| position.is_valid() || position.swapped().is_valid());
    position.ok_or("write LON,LAT in degrees, such as 24.9509,60.1699".into())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Duration(pub Time);

impl FromStr for Duration {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let seconds = seconds(&text.to_lowercase().replace(' ', ""));
        let seconds =
            seconds.filter(|seconds| (0.0..=LONGEST_DURATION.seconds()).contains(seconds));
        seconds
            .map(|seconds| Self(Time::from_seconds(seconds)))
            .ok_or("write a time with its unit, such as 7h30m, 15m or 20s".into())
    }
}

fn seconds(text: &str) -> Option<f64> {
    if let Some((hours, minutes)) = text.split_once(':') {
        let minutes = minutes
            .strip_suffix(":00")
            .unwrap_or(minutes)
            .parse::<u8>()
            .ok()
            .filter(|&minutes| minutes < 60)?;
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
            // As in "7h30", and a plain "0".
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

/// A bare number is hours.
pub fn shift(text: &str) -> Parsed<Duration> {
    let is_hours = text.trim().parse::<f64>().is_ok_and(|hours| hours <= 24.0);
    let duration: Duration = if is_hours { format!("{text}h").parse() } else { text.parse() }?;
    if duration.0 > Time::ZERO {
        Ok(duration)
    } else {
        Err("write a time above 0, such as 7h30m".into())
    }
}

impl Serialize for Duration {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = [(self.0.0 / 36_000, "h"), (self.0.0 / 600 % 60, "m")];
        let mut text: String = parts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, unit)| format!("{count}{unit}"))
            .collect();
        if text.is_empty() || self.0.0 % 600 > 0 {
            text.push_str(&format!("{}s", Time(self.0.0 % 600).seconds()));
        }
        serializer.serialize_str(&text)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Clock(pub Time);

impl FromStr for Clock {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let time = time_of_day(text).ok_or("write a time of day, such as 06:30")?;
        Ok(Self(Time(time.0 % Time::DAY.0)))
    }
}

impl Serialize for Clock {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.clock())
    }
}

/// `LON,LAT`, and then perhaps its unloading time and its name.
#[derive(Clone, Debug, Serialize)]
pub struct TipValue {
    pub position: LonLat,
    pub unload_time: Option<Duration>,
    pub name: Option<String>,
}

impl FromStr for TipValue {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Self> {
        let parts: Vec<&str> = text.splitn(4, ',').map(str::trim).collect();
        let extra = |index: usize| parts.get(index).copied().filter(|part| !part.is_empty());
        Ok(Self {
            position: position(&parts[..parts.len().min(2)].join(","))?,
            unload_time: extra(2).map(str::parse).transpose()?,
            name: extra(3).map(String::from),
        })
    }
}

pub fn column(text: &str) -> Parsed<(Role, String)> {
    let roles = Role::value_variants();
    let advice = || {
        format!(
            "write ROLE=NAME, where ROLE is one of {}",
            listed(roles.iter().map(|role| role.name()), usize::MAX)
        )
    };
    let (role, name) = text.split_once('=').ok_or_else(advice)?;
    Ok((
        *roles.iter().find(|known| bare(&known.name()) == bare(role)).ok_or_else(advice)?,
        name.trim().into(),
    ))
}

pub fn encoding(text: &str) -> Parsed<String> {
    encoding_named(text)
        .map(|encoding| encoding.name().into())
        .ok_or("write a name such as utf-8, windows-1252 or shift_jis".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_is_read_in_every_common_form() {
        for text in ["7h30m", "7h30", "7.5h", "7.5", "7:30", "450m", "7 h 30 min"] {
            assert_eq!(shift(text).map(|shift| shift.0.hours()), Ok(7.5), "{text}");
        }
        for text in ["450", "0", "-7h", "7x", "30m7h", "", "h", "7:75", "nanh"] {
            assert!(shift(text).is_err(), "{text}");
        }
    }
}
