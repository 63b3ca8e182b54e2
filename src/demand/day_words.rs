//! Days as cities write them: "Mon/Thu", "MWF", "Mo-Fr", "1st & 3rd Tuesday", "月・木".
//!
//! "Ma" is Monday in Helsinki and Tuesday in Milan, so a column is read as a whole, in each language
//! that can read all of it. A cell that is left with two meanings is refused.

use std::collections::BTreeSet;
use std::str::FromStr;

use serde::Deserialize;

use super::vocabulary::VOCABULARY;
use super::{Side, TableFault};
use crate::days::{DaySet, MOST_WEEKS, Weekdays};
use crate::error::Error;
use crate::text::{bare, folded};

const DASHES: &str = "-–—~〜";
const ORDINAL_ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];
/// A name may have an ending of so many letters, as in "Mondays" and "maanantaisin".
const LONGEST_ENDING: usize = 3;
/// A run such as "TuTh" has no piece longer than this.
const LONGEST_PIECE: usize = 3;
/// A heading is a weekday only with this many letters, or with the whole name.
const SHORTEST_HEADING: usize = 3;
/// Of one cell. So many are ambiguous in any case.
const MOST_READINGS: usize = 256;

#[derive(Deserialize)]
pub struct Language {
    names: [Vec<String>; 7],
    #[serde(default)]
    through: Vec<String>,
    #[serde(default)]
    filler: Vec<String>,
    #[serde(default)]
    week: Vec<String>,
    #[serde(default)]
    daily: Vec<String>,
    #[serde(default)]
    working_days: Vec<String>,
    #[serde(default)]
    weekend: Vec<String>,
}

/// The days that a cell names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PostedDays {
    pub every_week: Weekdays,
    /// Those that come with the number of their week.
    pub in_some_weeks: DaySet,
}

impl PostedDays {
    pub fn weekly(every_week: Weekdays) -> Self {
        Self { every_week, ..Self::default() }
    }

    /// The weeks that have numbers come round again after `period` weeks.
    pub fn days(self, period: usize) -> DaySet {
        self.every_week.in_weeks(0..MOST_WEEKS) | self.in_some_weeks.repeated(period)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DayFlaw {
    Unknown,
    Ambiguous,
}

/// One result for each of `cells`.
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
        // "Mon" is one day, though in Swedish it could be a run of two.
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

    /// English comes first here, since the flags are English.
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

/// For each heading, the weekdays that it is named for, in the language that knows most of them.
pub fn weekday_headings(headings: &[String]) -> Vec<Option<Weekdays>> {
    let named = |language: &Language| -> Vec<Option<Weekdays>> {
        headings.iter().map(|heading| language.heading(&bare(heading))).collect()
    };
    let all = VOCABULARY.days.values().map(named);
    all.max_by_key(|own| own.iter().flatten().count()).unwrap_or_default()
}

/// For a heading such as `week_2`, the week from 0.
pub fn week_heading(heading: &str) -> Option<usize> {
    let heading = bare(heading);
    let mut words = VOCABULARY.days.values().flat_map(|language| &language.week);
    week_numbered(
        words
            .find_map(|word| heading.strip_prefix(word.as_str()).filter(|rest| rest.len() == 1))?,
    )
}

/// "2", "1,3", "1st & 3rd", "Week B" or "odd". The weeks count from 0.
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

fn week_numbered(word: &str) -> Option<usize> {
    let digits = ORDINAL_ENDINGS.iter().find_map(|ending| word.strip_suffix(ending));
    let number: usize = digits.unwrap_or(word).parse().ok()?;
    (1..=MOST_WEEKS).contains(&number).then(|| number - 1)
}

/// Without case or accents. Each dash is the word "-", and a number is a word of its own.
fn words_in(cell: &str) -> Vec<String> {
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

type Meanings = BTreeSet<PostedDays>;

/// One way to read a word.
#[derive(Clone, Copy, Default)]
struct Run {
    days: Weekdays,
    /// Those of them whose letters could mean no other day.
    spelled: Weekdays,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Days(Weekdays),
    Week(usize),
    Through,
}

impl Language {
    pub fn normalise(&mut self) {
        let Self { names, through, filler, week, daily, working_days, weekend } = self;
        let lists = names.iter_mut().chain([through, filler, week, daily, working_days, weekend]);
        lists.flatten().for_each(|word| *word = bare(word));
    }

    pub fn means_daily(&self, cell: &str) -> bool {
        self.daily.contains(&bare(cell))
    }

    fn heading(&self, heading: &str) -> Option<Weekdays> {
        let days = self.days_called(heading);
        let is_long = heading.len() >= SHORTEST_HEADING;
        self.means_daily(heading)
            .then_some(Weekdays::ALL)
            .or((is_long && days.len() == 1).then_some(days))
    }

    /// Every day that the whole of `piece` could mean.
    fn days_called(&self, piece: &str) -> Weekdays {
        let is_called = |&weekday: &usize| {
            let names = &self.names[weekday];
            let ending = piece.strip_prefix(names[0].as_str());
            names[0].starts_with(piece)
                || ending.is_some_and(|ending| {
                    ending.len() <= LONGEST_ENDING && self.is_an_ending(ending)
                })
                || names.iter().any(|name| name == piece)
        };
        Weekdays::of((0..7).filter(is_called))
    }

    /// In "MondayFri" the last letters are another day.
    fn is_an_ending(&self, letters: &str) -> bool {
        letters.len() < 2 || !self.names.iter().any(|names| names[0].starts_with(letters))
    }

    /// As one day, or else as a run of days in their order. A letter that could mean two days does
    /// not mean one that the column has `spelled` otherwise.
    fn runs(&self, word: &str, spelled: Weekdays) -> Vec<Run> {
        let whole = self.runs_from(word, 0, spelled, usize::MAX);
        let is_one_day = |run: &&Run| run.days.len() == 1;
        let single: Vec<Run> = whole.iter().filter(is_one_day).copied().collect();
        if single.is_empty() { self.runs_from(word, 0, spelled, LONGEST_PIECE) } else { single }
    }

    fn runs_from(&self, rest: &str, first: usize, spelled: Weekdays, longest: usize) -> Vec<Run> {
        if rest.is_empty() {
            return vec![Run::default()];
        }
        let mut runs = Vec::new();
        for (start, letter) in rest.char_indices().take(longest) {
            let (piece, after) = rest.split_at(start + letter.len_utf8());
            let called = self.days_called(piece);
            let is_plain = called.len() == 1;
            for weekday in
                called.iter().filter(|&day| day >= first && (is_plain || !spelled.has(day)))
            {
                let own = Weekdays::of([weekday]);
                runs.extend(self.runs_from(after, weekday + 1, spelled, longest).iter().map(
                    |run| Run {
                        days: run.days.with(own),
                        spelled: if is_plain { run.spelled.with(own) } else { run.spelled },
                    },
                ));
            }
        }
        runs
    }

    fn needs_no_run(&self, cell: &str) -> bool {
        let runs =
            words_in(cell).into_iter().flat_map(|word| self.runs(&word, Weekdays::default()));
        runs.into_iter().all(|run| run.days.len() == 1)
    }

    fn read_column(&self, cells: &[&str]) -> Vec<Meanings> {
        let mut spelled = Weekdays::default();
        for word in cells.iter().flat_map(|cell| words_in(cell)) {
            if let [only] = self.runs(&word, Weekdays::default())[..] {
                spelled = spelled.with(only.spelled);
            }
        }
        let read = |cell: &&str| match self.read(cell, Weekdays::default()) {
            several if several.len() > 1 => {
                Some(self.read(cell, spelled)).filter(|fewer| !fewer.is_empty()).unwrap_or(several)
            }
            plain => plain,
        };
        cells.iter().map(read).collect()
    }

    fn read(&self, cell: &str, spelled: Weekdays) -> Meanings {
        let phrases =
            [(&self.daily, 0..7), (&self.working_days, 0..5), (&self.weekend, 5..7)].into_iter();
        if let Some((_, days)) = phrases.into_iter().find(|(words, _)| words.contains(&bare(cell)))
        {
            return [PostedDays::weekly(Weekdays::of(days))].into();
        }
        let words = words_in(cell);
        let mut readings: Vec<Vec<Token>> = vec![Vec::new()];
        for (position, word) in words.iter().enumerate() {
            let says_nothing =
                |word: &String| self.filler.contains(word) || self.week.contains(word);
            // As in "segunda-feira".
            if says_nothing(word)
                || (word == "-" && words.get(position + 1).is_some_and(says_nothing))
            {
                continue;
            }
            let tokens: Vec<Token> = match week_numbered(word) {
                Some(week) => vec![Token::Week(week)],
                None if word == "-" || self.through.contains(word) => vec![Token::Through],
                None => self.runs(word, spelled).iter().map(|run| Token::Days(run.days)).collect(),
            };
            let longer = |so_far: &Vec<Token>| {
                tokens.iter().map(|&token| [&so_far[..], &[token]].concat()).collect::<Vec<_>>()
            };
            readings = readings.iter().flat_map(longer).take(MOST_READINGS).collect();
        }
        let is_a_list = |tokens: &&Vec<Token>| {
            let days = tokens.iter().filter_map(|token| match token {
                Token::Days(days) => days.iter().next(),
                _ => None,
            });
            days.is_sorted_by(|one, other| one < other)
        };
        // In "M/T/W" the order tells which day the T is.
        let in_order: Meanings =
            readings.iter().filter(is_a_list).filter_map(|own| posted(own)).collect();
        if in_order.is_empty() {
            readings.iter().filter_map(|own| posted(own)).collect()
        } else {
            in_order
        }
    }
}

/// Weeks stand before their days, as in "1-mon 2-thu", or else all of them after, as in "Tue 1,3".
fn posted(tokens: &[Token]) -> Option<PostedDays> {
    let mut tokens = with_ranges_filled(tokens)?;
    if matches!(tokens.last()?, Token::Week(_)) {
        tokens.reverse();
    }
    let (mut all, mut weeks, mut has_days) = (PostedDays::default(), Vec::new(), false);
    for token in tokens {
        match token {
            Token::Week(week) if std::mem::take(&mut has_days) => weeks = vec![week],
            Token::Week(week) => weeks.push(week),
            Token::Days(days) if weeks.is_empty() => all.every_week = all.every_week.with(days),
            Token::Days(days) => {
                all.in_some_weeks = all.in_some_weeks | days.in_weeks(weeks.iter().copied());
            }
            Token::Through => {}
        }
        has_days |= matches!(token, Token::Days(_));
    }
    has_days.then_some(all)
}

/// "Mon-Wed" is a range, and "Mon-Wed-Fri" is a list.
fn with_ranges_filled(tokens: &[Token]) -> Option<Vec<Token>> {
    let mut filled = tokens.to_vec();
    for (at, _) in tokens.iter().enumerate().filter(|&(_, &token)| token == Token::Through) {
        let is_in_a_list = [at.checked_sub(2), Some(at + 2)]
            .into_iter()
            .any(|other| other.and_then(|other| tokens.get(other)) == Some(&Token::Through));
        match [*tokens.get(at.checked_sub(1)?)?, *tokens.get(at + 1)?] {
            [Token::Days(from), Token::Days(to)] if !is_in_a_list => {
                let (from, to) = (from.iter().last()?, to.iter().next()?);
                let length = (to + 7 - from) % 7;
                filled[at] = Token::Days(Weekdays::of((0..=length).map(|step| (from + step) % 7)));
            }
            // "Tue 1-3" might be two weeks or three.
            [Token::Week(_), Token::Week(_)] => return None,
            _ => {}
        }
    }
    Some(filled)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::days::{Cycle, Day};

    /// The cells of one column, with `|` between them.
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
