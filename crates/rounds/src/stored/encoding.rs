//! How times, days, sides and lines are stored in JSON. Each module is for `#[serde(with)]`, and
//! refuses a value that no plan can hold.

use roundsman_base::Time;
use roundsman_demands::{Day, DaySet, time_of_day};
use roundsman_streets::{Hand, LonLat};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serializer};

/// Positions have seven decimals, so each is a whole number of these units.
const UNITS_PER_DEGREE: f64 = 1e7;

pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Returns the side that is called `left` or `right`.
pub fn side_named(name: &str) -> Option<Hand> {
    [Hand::Left, Hand::Right].into_iter().find(|hand| hand.name() == name)
}

pub fn side<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Hand>, D::Error> {
    let name = String::deserialize(from)?;
    side_named(&name).map(Some).ok_or_else(|| Error::custom(format!("`{name}` is no side")))
}

/// Returns `parts` if they are a usable geometry: not empty, and wholly on the globe.
pub fn checked(parts: Vec<Vec<LonLat>>) -> Result<Vec<Vec<LonLat>>, &'static str> {
    if parts.is_empty() || parts.iter().any(Vec::is_empty) {
        Err("a geometry is empty")
    } else if parts.iter().flatten().any(|position| !position.is_valid()) {
        Err("a position is not in longitude and latitude")
    } else {
        Ok(parts)
    }
}

/// A time of day, as `HH:MM:SS`.
pub mod clock {
    use super::*;

    pub fn serialize<S: Serializer>(time: &Time, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&time.clock())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Time, D::Error> {
        let text = String::deserialize(from)?;
        time_of_day(&text).ok_or_else(|| Error::custom(format!("`{text}` is no time of day")))
    }
}

/// A day together with its name, which is also the name of its folder. Only the name is stored.
pub mod named_day {
    use super::*;

    pub fn serialize<S: Serializer>((_, name): &(Day, String), to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(name)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<(Day, String), D::Error> {
        let name = String::deserialize(from)?;
        let day = Day::named(&name).ok_or_else(|| Error::custom(format!("`{name}` is no day")))?;
        Ok((day, name))
    }
}

/// A set of days, as a list of numbers that count from 0 for the first Monday.
pub mod days {
    use super::*;

    pub fn serialize<S: Serializer>(days: &DaySet, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(days.iter().map(|day| day.0))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<DaySet, D::Error> {
        let day = |number| match number < Day::COUNT {
            true => Ok(Day(number)),
            false => Err(Error::custom(format!("{number} is no day"))),
        };
        Vec::deserialize(from)?.into_iter().map(day).collect()
    }
}

/// A line, as a flat list of integers: the longitude and latitude of its first position, and then
/// the difference to each next position.
pub mod line {
    use super::*;

    pub fn packed(line: &[LonLat]) -> Vec<i64> {
        let mut last = [0, 0];
        let difference = |at: &LonLat| {
            let units = [at.lon, at.lat].map(|degrees| (degrees * UNITS_PER_DEGREE).round() as i64);
            let [x, y] = std::mem::replace(&mut last, units);
            [last[0] - x, last[1] - y]
        };
        line.iter().flat_map(difference).collect()
    }

    pub fn unpacked<E: Error>(numbers: Vec<i64>) -> Result<Vec<LonLat>, E> {
        let (pairs, []) = numbers.as_chunks() else { return Err(E::custom("a line is cut short")) };
        let (mut x, mut y) = (0.0, 0.0);
        let position = |&[east, north]: &[i64; 2]| {
            (x, y) = (x + east as f64, y + north as f64);
            LonLat { lon: x / UNITS_PER_DEGREE, lat: y / UNITS_PER_DEGREE }
        };
        Ok(pairs.iter().map(position).collect())
    }

    pub fn serialize<S: Serializer>(line: &[LonLat], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(packed(line))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<LonLat>, D::Error> {
        let line = unpacked(Vec::deserialize(from)?)?;
        Ok(checked(vec![line]).map_err(Error::custom)?.remove(0))
    }
}

/// The parts of a geometry, as a list of lines.
pub mod parts {
    use super::*;

    pub fn serialize<S: Serializer>(parts: &[Vec<LonLat>], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(parts.iter().map(|part| line::packed(part)))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Vec<LonLat>>, D::Error> {
        let parts = Vec::deserialize(from)?.into_iter().map(line::unpacked);
        checked(parts.collect::<Result<_, _>>()?).map_err(Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_come_back_exactly_from_anywhere_on_the_globe() {
        let far = [(179.999_999_9, -89.123_456_7), (-180.0, 90.0), (-0.000_000_1, 0.0)];
        let spread = (0..10_000).map(|step| (step as f64 / 55.7 - 90.0, step as f64 / 113.0));
        let line: Vec<LonLat> =
            far.into_iter().chain(spread).map(|at| LonLat::of(at.into())).collect();
        assert_eq!(line::unpacked::<serde_json::Error>(line::packed(&line)).unwrap(), line);
    }
}
