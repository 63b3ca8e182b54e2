//! The integer quantities of a problem. Each is its own type, so that none is mixed up.

use std::time::Duration;

use derive_more::{Add, AddAssign, Neg, Sub, SubAssign, Sum};

/// What the search minimises: tenths of a second, decimetres, or a benchmark's own unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(Add, AddAssign, Sub, SubAssign, Neg, Sum)]
pub struct Cost(pub i64);

impl Cost {
    pub const ZERO: Self = Self(0);

    pub fn as_f64(self) -> f64 {
        self.0 as f64
    }
}

/// A duration, or a moment counted from a midnight, in tenths of a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(Add, AddAssign, Sub, SubAssign, Neg, Sum)]
pub struct Time(pub i64);

impl Time {
    pub const ZERO: Self = Self(0);
    pub const HOUR: Self = Self(36_000);
    pub const DAY: Self = Self(24 * Self::HOUR.0);
    /// Later than anything, with room left to add to it.
    pub const FOREVER: Self = Self(1 << 50);

    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * 10.0).round() as i64)
    }

    pub fn of(duration: Duration) -> Self {
        Self::from_seconds(duration.as_secs_f64())
    }

    /// Zero if this is negative.
    pub fn duration(self) -> Duration {
        Duration::from_millis(100 * self.0.max(0).unsigned_abs())
    }

    pub fn seconds(self) -> f64 {
        self.0 as f64 / 10.0
    }

    pub fn hours(self) -> f64 {
        self.seconds() / 3600.0
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64
    }

    /// How far this goes beyond `limit`, or zero.
    pub fn beyond(self, limit: Self) -> Self {
        (self - limit).max(Self::ZERO)
    }

    pub fn nearest_minute(self) -> i64 {
        (self.0 + 300) / 600
    }

    /// For a message, to the nearest minute: "7 h 30 min".
    pub fn text(self) -> String {
        match self.nearest_minute() {
            minutes if minutes < 60 => format!("{minutes} min"),
            minutes => format!("{} h {:02} min", minutes / 60, minutes % 60),
        }
    }

    /// The time of day as `HH:MM`.
    pub fn short_clock(self) -> String {
        self.clock()[..5].into()
    }

    /// The time of day as `HH:MM:SS`.
    pub fn clock(self) -> String {
        let seconds = self.0.rem_euclid(Self::DAY.0) / 10;
        format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
}

/// Times of day. At least one is present, and `latest` may be past midnight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hours {
    pub earliest: Option<Time>,
    pub latest: Option<Time>,
}

impl Hours {
    /// "from 08:00 until 10:00"
    pub fn text(self) -> String {
        let parts = [("from", self.earliest), ("until", self.latest)];
        let stated = parts
            .iter()
            .filter_map(|(word, time)| Some(format!("{word} {}", time.as_ref()?.short_clock())));
        stated.collect::<Vec<_>>().join(" ")
    }
}

/// What a vehicle carries. On a map both parts are millionths of the demand table's units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[derive(Add, AddAssign, Sub, SubAssign, Neg, Sum)]
pub struct Load {
    pub weight: i64,
    pub volume: i64,
}

impl Load {
    pub const ZERO: Self = Self { weight: 0, volume: 0 };
    pub const NO_LIMIT: i64 = 1 << 62;
    const PER_UNIT: f64 = 1e6;

    pub fn from_units(weight: f64, volume: f64) -> Self {
        Self { weight: Self::amount(weight), volume: Self::amount(volume) }
    }

    pub fn limit(weight: Option<f64>, volume: Option<f64>) -> Self {
        Self {
            weight: weight.map_or(Self::NO_LIMIT, Self::amount),
            volume: volume.map_or(Self::NO_LIMIT, Self::amount),
        }
    }

    fn amount(units: f64) -> i64 {
        (units * Self::PER_UNIT).round() as i64
    }

    pub fn weight_units(self) -> f64 {
        self.weight as f64 / Self::PER_UNIT
    }

    pub fn volume_units(self) -> f64 {
        self.volume as f64 / Self::PER_UNIT
    }

    pub fn is_unlimited(self) -> bool {
        self.weight == Self::NO_LIMIT && self.volume == Self::NO_LIMIT
    }

    pub fn fits(self, capacity: Self) -> bool {
        self.weight <= capacity.weight && self.volume <= capacity.volume
    }

    /// Divides this load in proportion to `shares`. The parts add up to it exactly.
    pub fn divided(self, shares: &[f64]) -> Vec<Self> {
        let (total, mut so_far, mut given) = (shares.iter().sum::<f64>(), 0.0, Self::ZERO);
        let mut parts = Vec::with_capacity(shares.len());
        for (index, share) in shares.iter().enumerate() {
            so_far += share;
            let due = if index + 1 == shares.len() { self } else { self.scaled(so_far / total) };
            parts.push(due - given);
            given = due;
        }
        parts
    }

    /// `factor` is at most 1.
    pub fn scaled(self, factor: f64) -> Self {
        let part = |amount: i64| ((amount as f64 * factor).round() as i64).min(amount);
        Self { weight: part(self.weight), volume: part(self.volume) }
    }

    /// How many vehicles of `capacity` this load fills, by the part that fills them first.
    pub fn fills(self, capacity: Self) -> f64 {
        let by_weight = self.weight as f64 / capacity.weight as f64;
        by_weight.max(self.volume as f64 / capacity.volume as f64)
    }
}

pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * scale).round() / scale + 0.0
}
