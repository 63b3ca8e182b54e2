//! What can be wrong with a week, and what is said in the course of planning one.

use roundsman_demands::days::{Cycle, DaySet, Weekdays};

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum WeekFault {
    NoDays,
    NoRowOnTheseDays,
    /// A row is visited once in `gap` weeks.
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
    /// How many rows have their days, how many get them here, and how many have several visits.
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
    /// How far the heaviest day lies over the lightest, in hours and in demand.
    DaysUneven {
        by_hours: f64,
        by_demand: Option<f64>,
        are_days_kept: bool,
    },
    /// Something that is said of these days alone.
    OnDays {
        code: &'static str,
        days: String,
        text: String,
    },
}
