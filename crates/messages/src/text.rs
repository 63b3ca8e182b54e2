//! Small tools for comparing users' words and for writing messages.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The most characters of a user's text that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// Normalises text for comparison: lower case, without accents or full-width forms.
pub fn folded(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for letter in
        text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase)
    {
        match letter {
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ => folded.push(letter),
        }
    }
    folded
}

/// Returns the [`folded`] text with only its letters and digits.
pub fn bare(text: &str) -> String {
    folded(text).chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// Returns the known word that is most similar to `word`, however poor the match.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |other: &&str| (strsim::jaro_winkler(&bare(word), &bare(other)) * 1000.0) as u32;
    known.into_iter().max_by_key(likeness)
}

/// Quotes a user's text for a message: in backticks, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown = text
        .chars()
        .take(LONGEST_QUOTE)
        .map(|letter| if letter.is_control() { ' ' } else { letter });
    let more = if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{}{more}`", shown.collect::<String>())
}

/// Lists the first `most` items and counts the rest, as in "a, b, c and 4 more".
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub fn quoted_list(texts: &[String], most: usize) -> String {
    listed(texts.iter().map(|text| quoted(text)), most)
}

/// Writes a count with its noun, as in "1 row" or "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Writes a load with up to two decimals, or with none from 100 upwards.
pub fn amount(value: f64) -> String {
    roundsman_base::rounded(value, if value < 100.0 { 2 } else { 0 }).to_string()
}
