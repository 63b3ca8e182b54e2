//! The words for days in one language, and all that a cell could mean in it.

use std::collections::BTreeSet;

use roundsman_messages::text::bare;
use serde::Deserialize;

use super::day_words::{PostedDays, week_numbered, words_in};
use crate::days::Weekdays;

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

pub type Meanings = BTreeSet<PostedDays>;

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

    pub fn heading(&self, heading: &str) -> Option<Weekdays> {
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

    pub fn needs_no_run(&self, cell: &str) -> bool {
        let runs =
            words_in(cell).into_iter().flat_map(|word| self.runs(&word, Weekdays::default()));
        runs.into_iter().all(|run| run.days.len() == 1)
    }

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
