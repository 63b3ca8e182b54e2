//! The errors, notes and warnings about a week. `crate::wording` puts them into words.

use roundsman_demands::{Cycle, DaySet, Weekdays};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WeekFault {
    NoDays,
    NoRowOnTheseDays,
    /// Some row is visited once in `gap` weeks, which does not fit the length of the cycle.
    WeeksDoNotFit {
        gap: usize,
        weeks: Option<usize>,
    },
    DayWithoutVehicles(Weekdays),
    CurrentRoutesInAWeek,
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WeekNotice {
    WeeksChosen(usize),
    WeeksLeftOut {
        table: usize,
        planned: usize,
    },
    /// Planning has begun. `fixed` rows have their days already, `free` rows get them from the
    /// planner, and `repeated` rows are visited on several weekdays.
    WeekBegun {
        days: usize,
        fixed: usize,
        free: usize,
        repeated: usize,
    },
    RowsOnOtherDays {
        wholly: usize,
        partly: usize,
    },
    VisitsInDoubt(usize),
    CurrentRoutesUnused,
    DaysWithoutWork(Cycle, DaySet),
    /// The days are uneven. The figures are the fractions by which the heaviest day exceeds the
    /// lightest, in hours and in demand.
    DaysUneven {
        by_hours: f64,
        by_demand: Option<f64>,
        are_days_kept: bool,
    },
    /// A warning from the plans of some days, repeated for the week under its own `code`.
    OnDays {
        code: &'static str,
        days: String,
        text: String,
    },
}
