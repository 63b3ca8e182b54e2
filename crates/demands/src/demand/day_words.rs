//! Parses days as cities write them: "Mon/Thu", "MWF", "Mo-Fr", "1st & 3rd Tuesday", "月・木".
//!
//! "Ma" is Monday in Helsinki and Tuesday in Milan, so a column is read as a whole, in each
//! language that can read all of it. A cell that still has two meanings is refused.

use std::collections::BTreeSet;
use std::str::FromStr;

use roundsman_messages::{Error, bare, folded};

use super::day_language::{Language, Meanings};
use super::vocabulary::VOCABULARY;
use super::{Side, TableFault};
use crate::days::{DaySet, MOST_WEEKS, Weekdays};

const DASHES: &str = "-–—~〜";
const ORDINAL_ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];
/// The days that a cell names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PostedDays {
    pub every_week: Weekdays,
    /// The days that are tied to a numbered week, as in "1st Tuesday".
    pub in_some_weeks: DaySet,
}

impl PostedDays {
    pub fn weekly(every_week: Weekdays) -> Self {
        Self { every_week, ..Self::default() }
    }

    /// Returns the days over `MOST_WEEKS` weeks, with the numbered weeks repeating every `period`.
    pub fn days(self, period: usize) -> DaySet {
        self.every_week.in_weeks(0..MOST_WEEKS) | self.in_some_weeks.repeated(period)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DayFlaw {
    Unknown,
    Ambiguous,
}

/// Reads the cells of one column together, and returns one result for each.
pub fn read_days(cells: &[&str]) -> Vec<Result<PostedDays, DayFlaw>> {
    let read = |language: &'static Language| (language, language.read_column(cells));
    let mut readings: Vec<(&Language, Vec<Meanings>)> =
        VOCABULARY.days.values().map(read).collect();
    let reads_all = |(_, own): &(_, Vec<Meanings>)| own.iter().all(|meanings| !meanings.is_empty());
    if readings.iter().any(reads_all) {
        readings.retain(reads_all);
    }
    let meaning = |cell: usize| {
        let readers = || readings.iter().filter(|(_, own)| !own[cell].is_empty());
        // Prefer a language that reads each word as one day: "Mon" could be a run of two in
        // Swedish.
        let has_plain = readers().any(|(language, _)| language.needs_no_run(cells[cell]));
        let best =
            readers().filter(|(language, _)| !has_plain || language.needs_no_run(cells[cell]));
        let all: Meanings = best.flat_map(|(_, own)| &own[cell]).copied().collect();
        match Vec::from_iter(all)[..] {
            [only] => Ok(only),
            [] => Err(DayFlaw::Unknown),
            _ => Err(DayFlaw::Ambiguous),
        }
    };
    (0..cells.len()).map(meaning).collect()
}

impl FromStr for Weekdays {
    type Err = Error;

    /// Parses weekdays. English is tried first, since the settings are in English.
    fn from_str(text: &str) -> Result<Self, Error> {
        let english = Vec::from_iter(VOCABULARY.days["english"].read_column(&[text]).remove(0));
        let days = if let [only] = english[..] { Ok(only) } else { read_days(&[text])[0] };
        let days = days.and_then(|days| match days.in_some_weeks.is_empty() {
            true => Ok(days.every_week),
            false => Err(DayFlaw::Unknown),
        });
        days.map_err(|flaw| Error::new(TableFault::NotADay { cell: text.into(), flaw }))
    }
}

/// Returns the weekdays that each heading names, in the language that recognises most headings.
pub fn weekday_headings(headings: &[String]) -> Vec<Option<Weekdays>> {
    let named = |language: &Language| -> Vec<Option<Weekdays>> {
        headings.iter().map(|heading| language.heading(&bare(heading))).collect()
    };
    let all = VOCABULARY.days.values().map(named);
    all.max_by_key(|own| own.iter().flatten().count()).unwrap_or_default()
}

/// Returns the week, counted from 0, that a heading such as `week_2` names.
pub fn week_heading(heading: &str) -> Option<usize> {
    let heading = bare(heading);
    let mut words = VOCABULARY.days.values().flat_map(|language| &language.week);
    let number =
        words.find_map(|word| heading.strip_prefix(word.as_str()).filter(|rest| rest.len() == 1));
    week_numbered(number?)
}

/// Parses a cell such as "2", "1,3", "1st & 3rd", "Week B" or "odd" into weeks counted from 0.
pub fn read_weeks(cell: &str) -> Option<BTreeSet<usize>> {
    let mut weeks = BTreeSet::new();
    for word in words_in(cell).iter().filter(|word| *word != "-") {
        let says_nothing = |own: &Language| own.week.contains(word) || own.filler.contains(word);
        match (word.as_str(), VOCABULARY.side(word)) {
            ("a", _) | (_, Some(Side::Odd)) => weeks.insert(0),
            ("b", _) | (_, Some(Side::Even)) => weeks.insert(1),
            _ if VOCABULARY.days.values().any(says_nothing) => continue,
            _ => weeks.insert(week_numbered(word)?),
        };
    }
    let is_a_range = cell.contains(|letter| DASHES.contains(letter));
    let (&first, &last) = weeks.first().zip(weeks.last())?;
    Some(if is_a_range && weeks.len() == 2 { (first..=last).collect() } else { weeks })
}

/// Parses "2" or "2nd" into a week counted from 0.
pub fn week_numbered(word: &str) -> Option<usize> {
    let digits = ORDINAL_ENDINGS.iter().find_map(|ending| word.strip_suffix(ending));
    let number: usize = digits.unwrap_or(word).parse().ok()?;
    (1..=MOST_WEEKS).contains(&number).then(|| number - 1)
}

/// Splits a cell into words without case or accents. Each dash becomes the word "-", and a number
/// is split from the characters of scripts that use no spaces, as in "第1土曜".
pub fn words_in(cell: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    for letter in folded(cell).replace("t/m", "tm").chars() {
        let last = words.len() - 1;
        let follows_a_digit = words[last].ends_with(|own: char| own.is_ascii_digit());
        if DASHES.contains(letter) {
            words.extend(["-".into(), String::new()]);
        } else if !letter.is_alphanumeric() {
            words.push(String::new());
        } else if letter.is_ascii_digit() != follows_a_digit && !letter.is_ascii_lowercase() {
            words.push(letter.into());
        } else {
            words[last].push(letter);
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::days::{Cycle, Day};

    /// Reads a column whose cells are separated by `|`, and shows the results in the same way.
    fn read(column: &str) -> String {
        let cycle = Cycle { weekdays: Weekdays::ALL, weeks: 2 };
        let text = |days: Result<PostedDays, DayFlaw>| match days {
            Ok(days) => format!("{}{}", days.every_week, cycle.names(days.in_some_weeks)),
            Err(flaw) => format!("{flaw:?}"),
        };
        read_days(&column.split('|').collect::<Vec<_>>())
            .into_iter()
            .map(text)
            .collect::<Vec<_>>()
            .join("|")
    }

    #[test]
    fn days_are_read_as_cities_write_them() {
        for (column, expected) in [
            ("Mon/Thu|TUESDAYS|Weds.|thurs & fri", "Mon,Thu|Tue|Wed|Thu,Fri"),
            ("MWF|TTh|MTWTF|TuTh|SaSu", "Mon,Wed,Fri|Tue,Thu|Mon,Tue,Wed,Thu,Fri|Tue,Thu|Sat,Sun"),
            ("M/Th|T/F|W", "Mon,Thu|Tue,Fri|Wed"),
            ("M|T|W|R|F", "Mon|Tue|Wed|Thu|Fri"),
            (
                "Mon-Wed|Mon-Wed-Fri|Sat to Mon|M-F",
                "Mon,Tue,Wed|Mon,Wed,Fri|Mon,Sat,Sun|Mon,Tue,Wed,Thu,Fri",
            ),
            ("weekends|Every day", "Sat,Sun|Mon,Tue,Wed,Thu,Fri,Sat,Sun"),
            ("1st & 3rd Tue|Fri week 2|1-mon 2-thu", "1-tue 3-tue|2-fri|1-mon 2-thu"),
            ("Mo|Di|Do|Mi bis Fr|montags", "Mon|Tue|Thu|Wed,Thu,Fri|Mon"),
            ("ma|ti|ke|to|pe", "Mon|Tue|Wed|Thu|Fri"),
            ("Lu|Ma|Gi|martedì e venerdì", "Mon|Tue|Thu|Tue,Fri"),
            ("L|M|X|J|V|de lunes a miércoles", "Mon|Tue|Wed|Thu|Fri|Mon,Tue,Wed"),
            ("segunda-feira|terça-feira a quinta-feira", "Mon|Tue,Wed,Thu"),
            ("ma t/m wo|vr", "Mon,Tue,Wed|Fri"),
            (
                "月・木|火曜日|月水金|水〜金|第1・第3土曜",
                "Mon,Thu|Tue|Mon,Wed,Fri|Wed,Thu,Fri|1-sat 3-sat",
            ),
            ("пн, чт|Monday|jeudi", "Mon,Thu|Mon|Thu"),
        ] {
            assert_eq!(read(column), expected);
        }
        for day in (0..7).map(Day) {
            let name = day.weekday_name();
            assert_eq!([read(name), read(&name[..3])], [&name[..3]; 2]);
        }
    }

    #[test]
    fn a_day_that_is_in_doubt_is_not_guessed() {
        for column in ["T", "S", "Ma", "Do"] {
            assert_eq!(read(column), "Ambiguous", "{column}");
        }
        for column in ["3", "Mon or Tue", "Mon-", "Holiday", "Tue 1-3", "not Monday", "Mon 8:00"] {
            assert_eq!(read(column), "Unknown", "{column}");
        }
    }
}
