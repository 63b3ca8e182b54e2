//! Lists the possible readings of one cell as a street and a house number, or as two streets. The
//! caller chooses among them by looking at the map.

use roundsman_messages::bare;

use crate::matching::names::Words;

/// Only this many words of a cell are read.
const MOST_WORDS: usize = 24;
/// Words that may stand before a house number. The empty one matches punctuation, such as `#`.
const NUMBER_SIGNS: [&str; 8] = ["", "n", "no", "nr", "num", "numero", "civico", "d"];
/// Words that may follow a house number as part of it.
const SUFFIXES: [&str; 4] = ["bis", "ter", "quater", "rosso"];
/// The separators between the two streets of a corner.
const CORNER_SIGNS: [&str; 11] =
    [" & ", " @ ", " and ", " at ", " / ", " x ", " ecke ", " angolo ", " esquina ", "&", "/"];

/// One reading of a cell as an address.
#[derive(Debug, PartialEq)]
pub struct Split {
    pub street: String,
    pub number: String,
    /// The words after the street and the number, such as a town.
    pub rest: String,
    /// Whether the street ends at a comma, a number or the cell's end, and not just between words.
    pub is_delimited: bool,
}

struct CellWord<'a> {
    text: &'a str,
    /// How many commas, semicolons and line breaks come before the word.
    part: usize,
}

/// Returns the readings of `cell`, the likeliest first: an earlier number before a later one, and a
/// longer street name before a shorter one.
pub fn splits(cell: &str, lists: &Words) -> Vec<Split> {
    let spaced = with_space_before_number(cell);
    let parts = spaced.split([',', ';', '\n']).enumerate();
    let words = parts
        .flat_map(|(part, text)| text.split_whitespace().map(move |text| CellWord { text, part }));
    let words: Vec<CellWord> = words.take(MOST_WORDS).collect();
    let mut splits = Vec::new();
    for start in (0..words.len()).filter(|&at| is_number(words[at].text)) {
        let end = start + number_length(&words[start..]);
        splits.extend(street_before(&words, start, end));
        // In `12 W 20th St` the letter belongs to the street, and in `12 B Oak St` to the number.
        for end in start + 1..=end {
            splits.extend(streets_after(&words, start, end, lists));
        }
    }
    splits
}

/// Returns each way to divide a cell such as `Oak St & Elm St` into two street names.
pub fn corners(cell: &str) -> impl Iterator<Item = [&str; 2]> {
    let cell = cell.split([',', '\n']).next().unwrap_or_default();
    let lower = cell.to_ascii_lowercase();
    CORNER_SIGNS.iter().filter_map(move |sign| {
        let at = lower.find(sign)?;
        Some([cell[..at].trim(), cell[at + sign.len()..].trim()]).filter(|both| {
            both.iter().all(|name| name.contains(char::is_alphabetic) && name.len() > 2)
        })
    })
}

/// Reads the street from before the number `words[start..end]`, as in `Via Roma, n. 12`.
fn street_before(words: &[CellWord], start: usize, end: usize) -> Option<Split> {
    let is_postcode = words[start].text.starts_with('0') && words[start].text.len() > 3
        || words[start].text.bytes().take_while(u8::is_ascii_digit).count() >= 5;
    let has_sign = start > 1
        && NUMBER_SIGNS.contains(&bare(words[start - 1].text).as_str())
        && words[start - 1].text != "N";
    let before = &words[..start - usize::from(has_sign)];
    let part = before.last().filter(|_| !is_postcode)?.part;
    let street = joined(&before[before.partition_point(|word| word.part < part)..]);
    Some(Split {
        street,
        number: joined(&words[start..end]),
        rest: joined(&words[end..]),
        is_delimited: true,
    })
}

/// Reads the street from after the number `words[start..end]`, as in `12 Oak St Springfield`, once
/// for each place where the name could end. A name does not end just before its kind, such as
/// "Lane", or before a final known word, such as "North".
fn streets_after(words: &[CellWord], start: usize, end: usize, lists: &Words) -> Vec<Split> {
    let Some(first) = words.get(end) else { return Vec::new() };
    let limit = words.partition_point(|word| word.part <= first.part);
    let goes_on = |cut: usize| {
        let standard = lists.standard(&bare(words[cut].text));
        standard.is_some_and(|word| {
            cut + 1 == limit || (lists.is_kind(word) && !lists.is_kind_written(words[cut - 1].text))
        })
    };
    let cuts = (end + 1..=limit).rev().filter(|&cut| cut == limit || !goes_on(cut));
    let split = |cut: usize| Split {
        street: joined(&words[end..cut]),
        number: joined(&words[start..end]),
        rest: joined(&words[cut..]),
        is_delimited: cut == limit,
    };
    cuts.map(split).collect()
}

/// Whether a word can be a house number. An ordinal such as `20th` belongs to a street's name.
fn is_number(word: &str) -> bool {
    let word = word.trim_start_matches('#').to_lowercase();
    let letters = word.trim_start_matches(char::is_numeric);
    letters.len() < word.len() && !["st", "nd", "rd", "th"].contains(&letters)
}

/// Counts the words of the house number that `words` starts with, including a suffix or a range.
fn number_length(words: &[CellWord]) -> usize {
    let text = |at: usize| {
        words.get(at).filter(|word| word.part == words[0].part).map_or("", |word| word.text)
    };
    let is_suffix = |word: &str| {
        word == "1/2"
            || SUFFIXES.contains(&bare(word).as_str())
            || (word.chars().count() == 1 && word.chars().all(char::is_alphabetic))
    };
    if ["-", "–", "/"].contains(&text(1)) && (is_number(text(2)) || is_suffix(text(2))) {
        3
    } else {
        1 + usize::from(is_suffix(text(1)))
    }
}

/// Separates a number from the word before it: `Hauptstr.12` becomes two words, but `A12` does not.
fn with_space_before_number(cell: &str) -> String {
    let (mut spaced, mut letters) = (String::with_capacity(cell.len()), 0);
    for letter in cell.chars() {
        if letter.is_numeric() && letters >= 2 {
            spaced.push(' ');
        }
        letters = if letter.is_alphabetic() || (letter == '.' && letters > 0) || letter == '°' {
            letters + 1
        } else {
            0
        };
        spaced.push(letter);
    }
    spaced
}

fn joined(words: &[CellWord]) -> String {
    words.iter().map(|word| word.text).collect::<Vec<_>>().join(" ")
}
