//! The integer quantities of a problem. Each has its own type, so that they cannot be mixed up.

use std::time::Duration;

use derive_more::{Add, AddAssign, Neg, Sub, SubAssign, Sum};

mod load;

pub use load::Load;

/// The quantity that the search minimises, in tenths of a second, in decimetres, or in a
/// benchmark's own unit.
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
    /// A time later than any real one, yet small enough to add to without overflow.
    pub const FOREVER: Self = Self(1 << 50);

    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * 10.0).round() as i64)
    }

    pub fn of(duration: Duration) -> Self {
        Self::from_seconds(duration.as_secs_f64())
    }

    /// Converts this time to a `Duration`. A negative time becomes zero.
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

    /// Returns by how much this time exceeds `limit`, or zero if it does not.
    pub fn beyond(self, limit: Self) -> Self {
        (self - limit).max(Self::ZERO)
    }

    pub fn nearest_minute(self) -> i64 {
        (self.0 + 300) / 600
    }

    /// Formats this duration for a message, to the nearest minute: "7 h 30 min".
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

/// A range of times of day. At least one end is present, and `latest` may be past midnight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hours {
    pub earliest: Option<Time>,
    pub latest: Option<Time>,
}

impl Hours {
    /// Formats this range for a message: "from 08:00 until 10:00".
    pub fn text(self) -> String {
        let parts = [("from", self.earliest), ("until", self.latest)];
        let stated = parts
            .iter()
            .filter_map(|(word, time)| Some(format!("{word} {}", time.as_ref()?.short_clock())));
        stated.collect::<Vec<_>>().join(" ")
    }
}

pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * scale).round() / scale + 0.0
}
