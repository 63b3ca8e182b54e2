//! Reads when a row is to be served: from columns of days, weeks and visits, or from one yes/no
//! column for each weekday and each week.

use std::collections::{BTreeMap, BTreeSet};

use roundsman_messages::{Error, Listener, Result, bare, folded};

use super::columns::Columns;
use super::day_words::{
    DayFlaw, PostedDays, read_days, read_weeks, week_heading, weekday_headings,
};
use super::messages::{TableFault, TableNotice};
use super::table::{Cell, Record, Table};
use super::vocabulary::VOCABULARY;
use super::{Role, Rows, TableFile};
use crate::days::{DaySet, MOST_WEEKS, Weekdays};

/// How many yes/no columns must be named for days, or for weeks, before they are read as such. One
/// alone may hold something else.
const FEWEST_FLAG_COLUMNS: usize = 2;

/// What a row says about its days of service. The default leaves every choice to the solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowSchedule {
    pub days: Option<PostedDays>,
    /// The weeks in which the row is served, as the set of all their days.
    pub weeks: Option<DaySet>,
    pub visits: Option<Frequency>,
    /// The days on which the row is served at present.
    pub current: Option<PostedDays>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Frequency {
    PerWeek(usize),
    /// Once on each day that is planned.
    Daily,
    OnceInWeeks(usize),
}

/// The yes/no columns: the position of each, with the weekdays or the week that it stands for.
#[derive(Default)]
pub struct FlagColumns {
    weekdays: Vec<(usize, Weekdays)>,
    weeks: Vec<(usize, usize)>,
}

impl FlagColumns {
    /// Finds the yes/no columns by their headings. Columns that are `taken` by a role do not count
    /// towards `FEWEST_FLAG_COLUMNS`.
    pub fn of(table: &Table, taken: &BTreeMap<Role, usize>) -> Self {
        let holds_answers = |column: usize| {
            let cells = || table.values(column);
            let answers = cells().filter(|cell| VOCABULARY.answer(&cell.text()).is_some());
            2 * answers.count() >= cells().count() && !taken.values().any(|&own| own == column)
        };
        fn found<T>(headings: Vec<Option<T>>, holds: impl Fn(usize) -> bool) -> Vec<(usize, T)> {
            let named = (0..).zip(headings).filter_map(|(column, own)| Some((column, own?)));
            let all: Vec<(usize, T)> = named.collect();
            let holding = all.iter().filter(|&&(column, _)| holds(column)).count();
            if holding >= FEWEST_FLAG_COLUMNS { all } else { Vec::new() }
        }
        let week_headings = table.header.iter().map(|heading| week_heading(heading)).collect();
        Self {
            weekdays: found(weekday_headings(&table.header), holds_answers),
            weeks: found(week_headings, holds_answers),
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let weekdays = self.weekdays.iter().map(|&(column, _)| column);
        weekdays.chain(self.weeks.iter().map(|&(column, _)| column))
    }
}

pub struct ScheduleReader<'a> {
    table: &'a Table,
    columns: &'a Columns<'a>,
    /// The meaning of each distinct cell in the `Day` and `CurrentDay` columns.
    meanings: BTreeMap<(Role, String), Result<PostedDays, DayFlaw>>,
}

impl<'a> ScheduleReader<'a> {
    pub fn new(columns: &'a Columns) -> Self {
        let (table, mut meanings) = (columns.table, BTreeMap::new());
        for role in [Role::Day, Role::CurrentDay] {
            let Some(column) = columns.get(role) else { continue };
            let cells =
                table.values(column).map(Cell::key).filter(|cell| *cell != table.header[column]);
            let distinct: BTreeSet<String> = cells.collect();
            let read = read_days(&distinct.iter().map(String::as_str).collect::<Vec<_>>());
            meanings.extend(distinct.into_iter().map(|cell| (role, cell)).zip(read));
        }
        Self { table, columns, meanings }
    }

    /// Fills in each row's schedule. For a plan of one day, only warns if the table holds several
    /// days.
    pub fn fill_in(&self, rows: &mut Rows, file: TableFile) -> Result<()> {
        let all = rows.iter_mut().zip(&self.table.records);
        let wanted = all.filter(|(row, _)| row.skipped.is_none());
        if file.settings.plans_a_week {
            self.describe(file.listener);
            for (row, record) in wanted {
                row.schedule = self.read(record)?;
            }
        } else if let Some(notice) = self.several_days(wanted.map(|(_, record)| record)) {
            file.listener.warn(&notice);
        }
        Ok(())
    }

    /// Tells the user how the columns of days were read.
    fn describe(&self, listener: &dyn Listener) {
        for role in [Role::Day, Role::CurrentDay] {
            let Some(column) = self.columns.get(role) else { continue };
            let own = self.meanings.iter().filter(|((own, _), _)| *own == role);
            let read = own.filter_map(|((_, cell), days)| Some((cell.clone(), (*days).ok()?)));
            let (heading, cells) = (self.table.header[column].clone(), read.collect());
            listener.note(&TableNotice::DaysRead { heading, cells });
        }
        let flags = self.columns.flags.columns().map(|column| self.table.header[column].clone());
        let headings: Vec<String> = flags.collect();
        if !headings.is_empty() {
            listener.note(&TableNotice::DayColumnsRead(headings));
        }
    }

    /// Returns a warning if no single day suits all the records. It suggests a filter that keeps
    /// one day.
    fn several_days(&self, records: impl Iterator<Item = &'a Record>) -> Option<TableNotice> {
        let (mut common, mut all) = (Weekdays::ALL.in_weeks(0..MOST_WEEKS), DaySet::default());
        for schedule in records.filter_map(|record| self.read(record).ok()) {
            let Some(posted) = schedule.days.or(schedule.current) else { continue };
            let mut days = posted.days(MOST_WEEKS);
            days = schedule.weeks.map_or(days, |weeks| days & weeks);
            if !days.is_empty() {
                (common, all) = (common & days, all | days);
            }
        }
        let first = all.iter().next().filter(|_| common.is_empty())?;
        let role = [Role::Day, Role::CurrentDay].into_iter().find(|&role| self.columns.has(role));
        let column = role.and_then(|role| self.columns.get(role));
        let flag = self.columns.flags.weekdays.iter().find(|(_, days)| days.has(first.weekday()));
        let column = column.or(flag.map(|&(column, _)| column))?;
        let mut values = self.table.values(column).map(|cell| cell.key());
        let value = values.find(|value| role.is_some() || VOCABULARY.answer(value) == Some(true));
        let filter = format!("{}={}", self.table.header[column], value.unwrap_or_default());
        Some(TableNotice::SeveralDays { weekdays: all.weekdays(), filter })
    }

    fn read(&self, record: &Record) -> Result<RowSchedule> {
        let (flags, every_day) = (&self.columns.flags, |week| Weekdays::ALL.in_weeks([week]));
        let days = |role| {
            self.columns.parse(record, role, &|cell| {
                let meaning =
                    self.meanings.get(&(role, cell.key())).unwrap_or(&Err(DayFlaw::Unknown));
                meaning.map_err(|flaw| TableFault::NotADay { cell: cell.key(), flaw })
            })
        };
        let weeks = self.columns.parse(record, Role::Week, &|cell| {
            let cell = cell.key();
            read_weeks(&cell).map(Vec::from_iter).ok_or(TableFault::NotAWeek { cell })
        })?;
        let flagged_days = self.flagged(record, &flags.weekdays)?.map(|days| {
            PostedDays::weekly(days.into_iter().fold(Weekdays::default(), Weekdays::with))
        });
        let weeks = weeks.or(self.flagged(record, &flags.weeks)?);
        Ok(RowSchedule {
            days: days(Role::Day)?.or(flagged_days),
            weeks: weeks
                .map(|weeks| weeks.into_iter().flat_map(|week| every_day(week).iter()).collect()),
            visits: self.columns.parse(record, Role::Visits, &|cell| {
                frequency_in(&cell.key()).ok_or(TableFault::NotAFrequency { cell: cell.key() })
            })?,
            current: days(Role::CurrentDay)?,
        })
    }

    /// Returns the values of the `columns` in which the record says yes, or `None` if all are
    /// blank.
    fn flagged<T: Copy>(&self, record: &Record, columns: &[(usize, T)]) -> Result<Option<Vec<T>>> {
        let mut chosen: Option<Vec<T>> = None;
        for &(column, value) in columns.iter().filter(|(at, _)| !record.cells[*at].is_blank()) {
            let cell = record.cells[column].text();
            let is_chosen = VOCABULARY.answer(&cell).ok_or_else(|| {
                let fault = TableFault::NotYesOrNo { cell: cell.to_string() };
                Error::at(self.table.cell_location(record, column), fault)
            })?;
            chosen.get_or_insert_default().extend(is_chosen.then_some(value));
        }
        Ok(chosen)
    }
}

/// Parses a frequency such as "2", "2x a week", "twice", "daily", "every 3 weeks" or "0.5".
fn frequency_in(cell: &str) -> Option<Frequency> {
    let (text, words) = (folded(cell).replace(',', "."), &VOCABULARY.frequencies);
    let by_word = |phrase: &str| {
        let (name, _) =
            words.iter().find(|(name, own)| *name != "filler" && own.contains(&bare(phrase)))?;
        Some(match name.as_str() {
            "once" => Frequency::PerWeek(1),
            "twice" => Frequency::PerWeek(2),
            "thrice" => Frequency::PerWeek(3),
            "fortnightly" => Frequency::OnceInWeeks(2),
            _ => Frequency::OnceInWeeks(4),
        })
    };
    let is_figure = |letter: char| letter.is_ascii_digit() || letter == '.';
    let figure = text.trim_matches(|letter| !is_figure(letter));
    let mut rest: Vec<&str> = text.split(|letter: char| !letter.is_alphabetic()).collect();
    rest.retain(|word| !word.is_empty() && !words["filler"].iter().any(|own| own == word));
    if VOCABULARY.days.values().any(|language| language.means_daily(&text)) {
        return Some(Frequency::Daily);
    } else if let Some(frequency) =
        by_word(&text).or(by_word(&rest.concat()).filter(|_| figure.is_empty()))
    {
        return Some(frequency);
    }
    let number: f64 = figure.parse().ok().filter(|_| !text.starts_with('-'))?;
    let per_week = match rest[..] {
        [] => number,
        ["every", "weeks"] => 1.0 / number,
        _ => return None,
    };
    let whole = |value: f64, most: usize| {
        Some(value.round() as usize)
            .filter(|&whole| whole <= most && (value - whole as f64).abs() < 0.05)
    };
    match per_week {
        0.0 => Some(Frequency::PerWeek(0)),
        ..1.0 => whole(1.0 / per_week, MOST_WEEKS).map(Frequency::OnceInWeeks),
        _ => whole(per_week, 7).map(Frequency::PerWeek),
    }
}

#[cfg(test)]
mod tests {
    use super::Frequency::{Daily, OnceInWeeks, PerWeek};
    use super::*;

    #[test]
    fn visits_are_numbers_or_words() {
        for (cells, expected) in [
            ("2|2x|2/week|Twice a week|2 times per week|週2回", Some(PerWeek(2))),
            ("1|weekly|once a week|1,0", Some(PerWeek(1))),
            ("daily|Täglich", Some(Daily)),
            ("fortnightly|every other week|0.5|0,5|every 2 weeks|14-täglich", Some(OnceInWeeks(2))),
            ("monthly|0.25", Some(OnceInWeeks(4))),
            ("biweekly|8|1.5|-1|2 weeks|2/month|twice a month|2-3|often", None),
        ] {
            cells.split('|').for_each(|cell| assert_eq!(frequency_in(cell), expected, "{cell}"));
        }
    }
}
