//! One language's words for days, and every meaning that a cell could have in that language.

use std::collections::BTreeSet;

use roundsman_messages::bare;
use serde::Deserialize;

use super::day_words::{PostedDays, week_numbered, words_in};
use crate::days::Weekdays;

/// The longest suffix on a day's name, in bytes, as in "Mondays" and "maanantaisin".
const LONGEST_ENDING: usize = 3;
/// The most letters for one day in a run of abbreviations such as "TuTh".
const LONGEST_PIECE: usize = 3;
/// The shortest heading, in bytes, that is taken for the name of a weekday.
const SHORTEST_HEADING: usize = 3;
/// The most readings of one cell that are kept. A cell with so many is ambiguous anyway.
const MOST_READINGS: usize = 256;

/// One language's entry under `days` in `config/columns.toml`.
#[derive(Deserialize)]
pub struct Language {
    names: [Vec<String>; 7],
    #[serde(default)]
    through: Vec<String>,
    #[serde(default)]
    pub filler: Vec<String>,
    #[serde(default)]
    pub week: Vec<String>,
    #[serde(default)]
    daily: Vec<String>,
    #[serde(default)]
    working_days: Vec<String>,
    #[serde(default)]
    weekend: Vec<String>,
}

/// Everything that one cell could mean. The set is empty if the cell cannot be read.
pub type Meanings = BTreeSet<PostedDays>;

/// One way to read a word: as one day, or as several abbreviations run together, such as "MWF".
#[derive(Clone, Copy, Default)]
struct DayRun {
    days: Weekdays,
    /// The days among `days` whose abbreviation could mean no other day.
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

    /// The weekdays that a column's heading stands for: one day, or all for a word such as "daily".
    pub fn heading(&self, heading: &str) -> Option<Weekdays> {
        let days = self.days_called(heading);
        let is_long = heading.len() >= SHORTEST_HEADING;
        self.means_daily(heading)
            .then_some(Weekdays::ALL)
            .or((is_long && days.len() == 1).then_some(days))
    }

    /// Returns every weekday that `piece` could be the name or an abbreviation of.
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

    /// Whether `letters` can be a suffix. They cannot if they start another day, as in "MondayFri".
    fn is_an_ending(&self, letters: &str) -> bool {
        letters.len() < 2 || !self.names.iter().any(|names| names[0].starts_with(letters))
    }

    /// Returns every reading of `word` as one day, or failing that as a run of days in weekday
    /// order. An ambiguous abbreviation is not read as a day in `spelled`, the days that the column
    /// writes unambiguously elsewhere.
    fn runs(&self, word: &str, spelled: Weekdays) -> Vec<DayRun> {
        let whole = self.runs_from(word, 0, spelled, usize::MAX);
        let is_one_day = |run: &&DayRun| run.days.len() == 1;
        let single: Vec<DayRun> = whole.iter().filter(is_one_day).copied().collect();
        if single.is_empty() { self.runs_from(word, 0, spelled, LONGEST_PIECE) } else { single }
    }

    /// Returns every way to cut `rest` into days from the weekday `first` on, with at most
    /// `longest` letters for each.
    fn runs_from(
        &self,
        rest: &str,
        first: usize,
        spelled: Weekdays,
        longest: usize,
    ) -> Vec<DayRun> {
        if rest.is_empty() {
            return vec![DayRun::default()];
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
                for run in self.runs_from(after, weekday + 1, spelled, longest) {
                    let spelled = if is_plain { run.spelled.with(own) } else { run.spelled };
                    runs.push(DayRun { days: run.days.with(own), spelled });
                }
            }
        }
        runs
    }

    /// Whether no word of the cell is read as several days run together.
    pub fn needs_no_run(&self, cell: &str) -> bool {
        let runs =
            words_in(cell).into_iter().flat_map(|word| self.runs(&word, Weekdays::default()));
        runs.into_iter().all(|run| run.days.len() == 1)
    }

    /// Returns the meanings of each cell. The cells help each other: beside "Th", "T" is Tuesday.
    pub fn read_column(&self, cells: &[&str]) -> Vec<Meanings> {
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
        let phrases = [(&self.daily, 0..7), (&self.working_days, 0..5), (&self.weekend, 5..7)];
        if let Some((_, days)) = phrases.into_iter().find(|(words, _)| words.contains(&bare(cell)))
        {
            return [PostedDays::weekly(Weekdays::of(days))].into();
        }
        let words = words_in(cell);
        let mut readings: Vec<Vec<Token>> = vec![Vec::new()];
        for (position, word) in words.iter().enumerate() {
            let says_nothing =
                |word: &String| self.filler.contains(word) || self.week.contains(word);
            // Skip a filler word and the hyphen before it, as in "segunda-feira".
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
        // Prefer readings in weekday order: in "M/T/W" the order shows that T is Tuesday.
        let in_order: Meanings =
            readings.iter().filter(is_a_list).filter_map(|own| posted(own)).collect();
        if in_order.is_empty() {
            readings.iter().filter_map(|own| posted(own)).collect()
        } else {
            in_order
        }
    }
}

/// Combines tokens into days. Week numbers stand before their days, as in "1-mon 2-thu", or all of
/// them after, as in "Tue 1,3". Returns `None` if the tokens fit neither form.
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

/// Replaces each dash of a range by the days that it spans. "Mon-Wed" is a range, but "Mon-Wed-Fri"
/// is a list. Returns `None` for a dash at either end or between two weeks.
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
            // "Tue 1-3" could mean weeks 1 and 3, or weeks 1 to 3.
            [Token::Week(_), Token::Week(_)] => return None,
            _ => {}
        }
    }
    Some(filled)
}
