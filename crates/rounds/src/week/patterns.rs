//! Works out the sets of days on which a row may be served, from its schedule.

use roundsman_demands::{
    Cycle, DaySet, Frequency, MOST_WEEKS, Reason, RowSchedule, Rows, Weekdays,
};

/// The cycle of days that is planned, and how the table's week numbers map onto it.
#[derive(Clone, Copy, Debug)]
pub struct Rota {
    pub cycle: Cycle,
    /// The number of weeks after which the table's week numbers repeat.
    period: usize,
}

/// The days that one row's schedule allows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Patterns {
    /// The sets of days that the row may have. It is served on every day of the chosen set. Empty
    /// if the row has no day in the cycle.
    pub options: Vec<DaySet>,
    /// The days on which the row is served at present, within the weeks of the cycle.
    pub current: Option<DaySet>,
    /// The reason why the row has no day, or a note on how its schedule was changed to fit.
    pub remark: Option<Reason>,
}

impl Rota {
    /// Builds a cycle of `weeks` weeks, or else of as many as the rows need. If some row is visited
    /// every n weeks and n does not divide the cycle, the error is n.
    pub fn new(weekdays: Weekdays, weeks: Option<usize>, rows: &Rows) -> Result<Self, usize> {
        let schedules = || rows.iter().filter(|row| row.skipped.is_none()).map(|row| row.schedule);
        let numbered = |own: RowSchedule| {
            let posted = own.days.into_iter().chain(own.current).map(|days| days.in_some_weeks);
            posted.chain(own.weeks).filter_map(|days| days.iter().last())
        };
        let last = schedules().flat_map(numbered).max();
        // A table that mentions only week 1 implies that there is a week 2.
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

    /// Returns the number of weeks that the table uses, if that is more than the cycle has.
    pub fn longer_period(&self) -> Option<usize> {
        (self.period > self.cycle.weeks).then_some(self.period)
    }

    pub fn patterns(&self, schedule: RowSchedule) -> Patterns {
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
            // If neither visits nor days are stated, the current days give the frequency.
            None if posted.is_none() => current.map_or(1, |days| days.weekdays().len().max(1)),
            _ => 1,
        };
        let further = asked.saturating_sub(posted_count);
        let count = (fixed.weekdays().len() + further).min(cycle.weekdays.len());
        let mut options: Vec<DaySet> = match further {
            0 => vec![fixed],
            _ => {
                let weekly = evenly_spaced(cycle.weekdays, count, fixed.weekdays()).into_iter();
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
        // The current days are allowed too, even if they are not the most evenly spaced.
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

fn names_its_weeks(schedule: RowSchedule) -> bool {
    schedule.weeks.is_some() || schedule.days.is_some_and(|days| !days.in_some_weeks.is_empty())
}

/// Returns the most evenly spaced sets of `count` planned weekdays that include the `fixed` ones. A
/// tie goes to the set whose longest gap spans the weekend, so Monday is paired with Thursday and
/// not with Friday.
fn evenly_spaced(planned: Weekdays, count: usize, fixed: Weekdays) -> Vec<Weekdays> {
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
    use roundsman_demands::{PostedDays, Row};

    fn options(planned: &str, posted: Option<&str>, visits: Frequency) -> String {
        let days = posted.map(|days| PostedDays::weekly(days.parse().unwrap()));
        let schedule = RowSchedule { days, visits: Some(visits), ..RowSchedule::default() };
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
