//! Weekdays, and the days of a cycle of one week or several.

use std::fmt;

use derive_more::{BitAnd, BitOr};

/// The most weeks in a cycle. All their days fit the 64 bits of a `DaySet`.
pub const MOST_WEEKS: usize = 8;
const NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// A set of weekdays. It displays as `Mon,Wed,Fri`, and can be parsed from that or from `Mon-Fri`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weekdays(u8);

#[doc(hidden)]
impl Weekdays {
    pub const ALL: Self = Self(0b111_1111);

    /// Makes a set from weekday numbers, where 0 is Monday.
    pub fn of(weekdays: impl IntoIterator<Item = usize>) -> Self {
        Self(weekdays.into_iter().fold(0, |bits, weekday| bits | 1 << weekday))
    }

    pub fn has(self, weekday: usize) -> bool {
        self.0 & 1 << weekday != 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        (0..7).filter(move |&weekday| self.has(weekday))
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Returns every subset, including the empty one.
    pub fn subsets(self) -> impl Iterator<Item = Self> {
        (0..=self.0).filter(move |bits| bits & !self.0 == 0).map(Self)
    }

    /// Returns these weekdays in each of `weeks`, which count from 0.
    pub fn in_weeks(self, weeks: impl IntoIterator<Item = usize>) -> DaySet {
        DaySet(weeks.into_iter().fold(0, |bits, week| bits | u64::from(self.0) << (7 * week)))
    }
}

impl fmt::Display for Weekdays {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(
            &self.iter().map(|weekday| &NAMES[weekday][..3]).collect::<Vec<_>>().join(","),
        )
    }
}

/// A day of a cycle, counted from 0 for the Monday of the first week.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Day(pub usize);

impl Day {
    pub const COUNT: usize = 7 * MOST_WEEKS;

    pub fn weekday(self) -> usize {
        self.0 % 7
    }

    pub fn week(self) -> usize {
        self.0 / 7
    }

    pub fn weekday_name(self) -> &'static str {
        NAMES[self.weekday()]
    }

    /// Parses a name that [`Cycle::name`] gives, such as "mon" or "2-thu".
    pub fn named(name: &str) -> Option<Self> {
        let (week, weekday) = name.split_once('-').unwrap_or(("1", name));
        let week = week.parse::<usize>().ok().filter(|week| (1..=MOST_WEEKS).contains(week))?;
        let weekday = NAMES.iter().position(|own| own[..3].to_lowercase() == weekday)?;
        Some(Self(7 * (week - 1) + weekday))
    }
}

/// A set of days of a cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, BitAnd, BitOr)]
pub struct DaySet(u64);

impl DaySet {
    pub fn has(self, day: Day) -> bool {
        self.0 & 1 << day.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Day> + Clone {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let day = (left != 0).then(|| Day(left.trailing_zeros() as usize))?;
            left &= left - 1;
            Some(day)
        })
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        other.without(self).is_empty()
    }

    pub fn weekdays(self) -> Weekdays {
        Weekdays::of(self.iter().map(Day::weekday))
    }

    /// Returns the first `period` weeks of the set, repeated to fill `MOST_WEEKS` weeks.
    pub fn repeated(self, period: usize) -> Self {
        (0..Day::COUNT).filter(|day| self.has(Day(day % (7 * period)))).map(Day).collect()
    }
}

impl FromIterator<Day> for DaySet {
    fn from_iter<I: IntoIterator<Item = Day>>(days: I) -> Self {
        Self(days.into_iter().fold(0, |bits, day| bits | 1 << day.0))
    }
}

/// The days that are planned together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub weekdays: Weekdays,
    pub weeks: usize,
}

impl Cycle {
    pub fn days(self) -> DaySet {
        self.weekdays.in_weeks(0..self.weeks)
    }

    /// Returns a day's short name, which also names its folder: "mon", or "1-mon" in a cycle of
    /// several weeks.
    pub fn name(self, day: Day) -> String {
        let weekday = day.weekday_name()[..3].to_lowercase();
        if self.weeks == 1 { weekday } else { format!("{}-{weekday}", day.week() + 1) }
    }

    /// Returns the days' short names, separated by spaces, as in "mon thu".
    pub fn names(self, days: DaySet) -> String {
        days.iter().map(|day| self.name(day)).collect::<Vec<_>>().join(" ")
    }

    /// Returns a day's full name: "Monday", or "Monday of week 2" in a cycle of several weeks.
    pub fn title(self, day: Day) -> String {
        match self.weeks {
            1 => day.weekday_name().into(),
            _ => format!("{} of week {}", day.weekday_name(), day.week() + 1),
        }
    }
}
