//! The sets of days on which a row may be served, from what its schedule asks for.

use roundsman_demands::days::{Cycle, DaySet, MOST_WEEKS, Weekdays};
use roundsman_demands::demand::{Frequency, Rows, Schedule};
use roundsman_demands::reason::Reason;

/// A cycle, and how the table's own weeks fall in it.
#[derive(Clone, Copy, Debug)]
pub struct Rota {
    pub cycle: Cycle,
    /// The table's numbered weeks come round again after this many.
    period: usize,
}

/// What one schedule allows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Patterns {
    /// The row is served on all the days of one of these. Empty if it has no day in the cycle.
    pub options: Vec<DaySet>,
    /// Today's days, as far as they are planned.
    pub current: Option<DaySet>,
    /// Why it has no day, or what its planner should know.
    pub remark: Option<Reason>,
}

impl Rota {
    /// Without `weeks`, the cycle is as long as the rows need. The error is a number of weeks
    /// between two visits that does not go into the cycle.
    pub fn new(weekdays: Weekdays, weeks: Option<usize>, rows: &Rows) -> Result<Self, usize> {
        let schedules = || rows.iter().filter(|row| row.skipped.is_none()).map(|row| row.schedule);
        let numbered = |own: Schedule| {
            let posted = own.days.into_iter().chain(own.current).map(|days| days.in_some_weeks);
            posted.chain(own.weeks).filter_map(|days| days.iter().last())
        };
        let last = schedules().flat_map(numbered).max();
        // A table that speaks of week 1 alone has a week 2 in mind.
        let period = last.map_or(1, |day| (day.week() + 1).max(2));
        let gaps = || {
            schedules().filter_map(|own| match own.visits {
                Some(Frequency::OnceInWeeks(gap)) if !names_its_weeks(own) => Some(gap),
                _ => None,
            })
        };
        let suits = |weeks: &usize| {
            weeks.is_multiple_of(period) && gaps().all(|gap| weeks.is_multiple_of(gap))
        };
        let weeks = weeks.or((1..=MOST_WEEKS).find(suits)).unwrap_or(period);
        match gaps().find(|&gap| !weeks.is_multiple_of(gap)) {
            Some(gap) => Err(gap),
            None => Ok(Self { cycle: Cycle { weekdays, weeks }, period }),
        }
    }

    /// How many weeks the table numbers, if that is more than the cycle has.
    pub fn longer_period(&self) -> Option<usize> {
        (self.period > self.cycle.weeks).then_some(self.period)
    }

    pub fn patterns(&self, schedule: Schedule) -> Patterns {
        let cycle = self.cycle;
        let whole = Weekdays::ALL.in_weeks(0..cycle.weeks);
        let weeks = schedule.weeks.map_or(whole, |weeks| weeks.repeated(self.period) & whole);
        let posted = schedule.days.map(|days| days.days(self.period) & weeks);
        let current = schedule.current.map(|days| days.days(self.period) & whole);
        let unplanned = posted.unwrap_or_default().without(cycle.days());
        let fixed = posted.unwrap_or_default() & cycle.days();
        if weeks.is_empty()
            || (posted.is_some() && fixed.is_empty())
            || schedule.visits == Some(Frequency::PerWeek(0))
        {
            let stated =
                schedule.days.map(|days| days.days(self.period) & schedule.weeks.unwrap_or(whole));
            let longest = Cycle { weeks: self.period.max(cycle.weeks), ..cycle };
            let posted = longest
                .names(stated.unwrap_or_default() & Weekdays::ALL.in_weeks(0..longest.weeks));
            return Patterns {
                remark: Some(Reason::DayNotPlanned { posted }),
                ..Patterns::default()
            };
        }

        let posted_count = posted.unwrap_or_default().weekdays().len();
        let asked = match schedule.visits {
            Some(Frequency::PerWeek(count)) => count,
            Some(Frequency::Daily) if posted.is_none() => cycle.weekdays.len(),
            // Today's days say how often, unless something else does.
            None if posted.is_none() => current.map_or(1, |days| days.weekdays().len().max(1)),
            _ => 1,
        };
        let further = asked.saturating_sub(posted_count);
        let count = (fixed.weekdays().len() + further).min(cycle.weekdays.len());
        let mut options: Vec<DaySet> = match further {
            0 => vec![fixed],
            _ => {
                let weekly = spread(cycle.weekdays, count, fixed.weekdays()).into_iter();
                weekly.map(|days| days.in_weeks(0..cycle.weeks) & weeks).collect()
            }
        };
        if let Some(Frequency::OnceInWeeks(gap)) =
            schedule.visits.filter(|_| !names_its_weeks(schedule))
        {
            let in_turn = |first| Weekdays::ALL.in_weeks((first..cycle.weeks).step_by(gap));
            options = (0..gap)
                .flat_map(|first| options.iter().map(move |&days| days & in_turn(first)))
                .collect();
        }
        // Today's own days need not be the best spread.
        let is_like_an_option = |days: &DaySet| {
            days.len() == options[0].len()
                && days.includes(fixed)
                && (cycle.days() & weeks).includes(*days)
        };
        if let Some(days) = current.filter(is_like_an_option).filter(|days| !options.contains(days))
        {
            options.push(days);
        }

        let remark = if asked > cycle.weekdays.len() && posted_count < asked {
            Some(Reason::FewerVisits { asked, planned: cycle.weekdays.len() })
        } else if !unplanned.is_empty() {
            Some(Reason::SomeDaysNotPlanned { days: cycle.names(unplanned) })
        } else {
            let is_stated = matches!(schedule.visits, Some(Frequency::PerWeek(_)));
            (is_stated && asked < posted_count).then_some(Reason::VisitsIgnored)
        };
        Patterns { options, current, remark }
    }
}

fn names_its_weeks(schedule: Schedule) -> bool {
    schedule.weeks.is_some() || schedule.days.is_some_and(|days| !days.in_some_weeks.is_empty())
}

/// The choices of `count` days that include the `fixed` ones and lie furthest apart. Of two that do,
/// the one that leaves its longest gap for the weekend is better: Monday goes with Thursday.
fn spread(planned: Weekdays, count: usize, fixed: Weekdays) -> Vec<Weekdays> {
    let suits = |days: &Weekdays| days.len() == count && days.with(fixed) == *days;
    let unevenness = |days: &Weekdays| {
        let days: Vec<usize> = days.iter().collect();
        let span = days[days.len() - 1] - days[0];
        let gaps = days.windows(2).map(|pair| pair[1] - pair[0]).chain([7 - span]);
        (gaps.map(|gap| gap * gap).sum::<usize>(), span)
    };
    let least = planned.subsets().filter(suits).map(|days| unevenness(&days)).min();
    planned.subsets().filter(suits).filter(|days| Some(unevenness(days)) == least).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use roundsman_demands::demand::{PostedDays, Row};

    fn options(planned: &str, posted: Option<&str>, visits: Frequency) -> String {
        let days = posted.map(|days| PostedDays::weekly(days.parse().unwrap()));
        let schedule = Schedule { days, visits: Some(visits), ..Schedule::default() };
        let rows: Rows = [Row { schedule, ..Row::default() }].into_iter().collect();
        let rota = Rota::new(planned.parse().unwrap(), None, &rows).unwrap();
        let options = rota.patterns(schedule).options.into_iter();
        options.map(|days| rota.cycle.names(days)).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn visits_are_spread_through_the_cycle() {
        use Frequency::{Daily, OnceInWeeks, PerWeek};
        assert_eq!(options("Mon-Fri", None, PerWeek(2)), "mon thu|tue fri");
        assert_eq!(options("Mon-Sat", None, PerWeek(2)), "mon thu|tue fri|wed sat");
        assert_eq!(options("Mon-Fri", None, PerWeek(3)), "mon wed fri");
        assert_eq!(options("Mon-Fri", Some("Fri"), PerWeek(2)), "tue fri");
        assert_eq!(options("Mon-Wed", None, Daily), "mon tue wed");
        assert_eq!(options("Mon,Tue", None, OnceInWeeks(2)), "1-mon|1-tue|2-mon|2-tue");
        assert_eq!(options("Mon-Fri", Some("Wed"), OnceInWeeks(2)), "1-wed|2-wed");
        assert_eq!(options("Mon-Fri", Some("Sat"), PerWeek(1)), "");
    }
}
