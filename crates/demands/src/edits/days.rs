//! Moves a row to the days that an edit names, without reducing how often it is served.

use crate::days::Weekdays;
use crate::demand::{Frequency, PostedDays, RowSchedule};

/// Returns the schedule moved to `days`, or `None` if those are too few for the row's visits.
pub fn moved(schedule: RowSchedule, days: PostedDays) -> Option<RowSchedule> {
    let count = |days: PostedDays| weekdays(days).len();
    let (before, stated) = match schedule.visits {
        Some(Frequency::PerWeek(visits)) => (schedule.days.map_or(1, count), visits),
        Some(Frequency::Daily) if schedule.days.is_none() => (Weekdays::ALL.len(), 0),
        None => (schedule.days.or(schedule.current).map_or(1, count), 0),
        Some(_) => (schedule.days.map_or(1, count), 0),
    };
    let days = schedule.days.map_or(days, |old| in_the_weeks_of(old, days));
    (count(days).max(stated) >= before).then_some(RowSchedule { days: Some(days), ..schedule })
}

fn weekdays(days: PostedDays) -> Weekdays {
    days.every_week.with(days.in_some_weeks.weekdays())
}

/// Gives the `new` weekdays the weeks of the `old` days that they replace. For example, a row of
/// the first and third Monday that is moved to Tuesday gets the first and third Tuesday.
fn in_the_weeks_of(old: PostedDays, new: PostedDays) -> PostedDays {
    let leaving = Weekdays::of(weekdays(old).iter().filter(|&day| !weekdays(new).has(day)));
    let mut moved = PostedDays { in_some_weeks: new.in_some_weeks, ..PostedDays::default() };
    for weekday in new.every_week.iter() {
        let own = Weekdays::of([weekday]);
        let replaced = if weekdays(old).has(weekday) { own } else { leaving };
        if replaced.is_empty() || replaced.iter().any(|day| old.every_week.has(day)) {
            moved.every_week = moved.every_week.with(own);
        } else {
            let visits = old.in_some_weeks.iter().filter(|day| replaced.has(day.weekday()));
            moved.in_some_weeks = moved.in_some_weeks | own.in_weeks(visits.map(|day| day.week()));
        }
    }
    moved
}
