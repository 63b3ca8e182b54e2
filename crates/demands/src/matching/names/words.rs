//! The word lists for street names: those of config/words.toml, and the user's additions.

use std::collections::BTreeMap;
use std::path::Path;

use roundsman_messages::{Error, Location, Result, bare, check_letters, folded, read_text};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use crate::matching::messages::MatchFault;

/// The contents of one file of word lists. config/words.toml explains each list.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Lists {
    kinds: Vec<Vec<String>>,
    synonyms: Vec<Vec<String>>,
    endings: Vec<String>,
    fillers: Vec<String>,
    dead_ends: Vec<String>,
    dividers: Vec<String>,
    numbers: BTreeMap<String, u32>,
}

/// All word lists, merged. The words are stored without case or accents.
#[derive(Default)]
pub struct Words {
    /// Maps each known word to the standard form that it shares with its synonyms.
    standard: FxHashMap<String, String>,
    kinds: FxHashSet<String>,
    pub endings: Vec<String>,
    pub fillers: FxHashSet<String>,
    pub numbers: FxHashMap<String, u32>,
    dead_ends: Vec<String>,
    dividers: Vec<String>,
}

impl Words {
    pub fn built_in() -> Self {
        let mut words = Self::default();
        words.add(
            toml::from_str(include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/../../config/words.toml"
            )))
            .expect("the built-in lists are valid"),
        );
        words
    }

    pub fn add_from(&mut self, path: &Path) -> Result<()> {
        let text = read_text(path)?;
        let mut start = 0;
        for line in text.split_inclusive('\n') {
            let before_comment = line.find('#').unwrap_or(line.len());
            check_letters(path, &text, start..start + before_comment)?;
            start += line.len();
        }
        self.add(toml::from_str(&text).map_err(|cause: toml::de::Error| {
            let line =
                Location::line_of_byte(path, &text, cause.span().map_or(0, |span| span.start));
            Error::at(line, MatchFault::BadWordList(cause.message().trim().into()))
        })?);
        Ok(())
    }

    fn add(&mut self, lists: Lists) {
        for group in &lists.kinds {
            let standard = self.add_group(group);
            self.kinds.extend(standard);
        }
        for group in &lists.synonyms {
            self.add_group(group);
        }
        self.endings
            .extend(lists.endings.iter().map(|word| bare(word)).filter(|word| !word.is_empty()));
        self.fillers.extend(lists.fillers.iter().map(|word| bare(word)));
        self.numbers.extend(lists.numbers.iter().map(|(word, &number)| (bare(word), number)));
        self.dead_ends.extend(lists.dead_ends.iter().map(|words| folded(words)));
        self.dividers
            .splice(0..0, lists.dividers.into_iter().filter(|divider| !divider.is_empty()));
    }

    /// Adds a group of synonyms, and returns their standard form. A group that shares a word with
    /// an earlier group takes that group's form.
    fn add_group(&mut self, group: &[String]) -> Option<String> {
        let group: Vec<String> = group.iter().map(|word| bare(word)).collect();
        let standard =
            group.iter().find_map(|word| self.standard.get(word)).or(group.first())?.clone();
        for word in group {
            self.standard.entry(word).or_insert(standard.clone());
        }
        Some(standard)
    }

    pub fn standard(&self, word: &str) -> Option<&str> {
        self.standard.get(word).map(String::as_str)
    }

    /// Whether a word in standard form is a kind of street, such as "avenue".
    pub fn is_kind(&self, word: &str) -> bool {
        self.kinds.contains(word)
    }

    /// Whether a word, in any of its spellings, is a kind of street.
    pub fn is_kind_written(&self, word: &str) -> bool {
        self.standard(&bare(word)).is_some_and(|standard| self.is_kind(standard))
    }

    /// Whether `text` begins with a phrase for the end of a street. "End: 100 block" does, but
    /// "Endicott Street" does not.
    pub fn is_dead_end(&self, text: &str) -> bool {
        let text = folded(text).replace('-', " ");
        let opens_with = |words: &String| text.strip_prefix(words.as_str());
        self.dead_ends
            .iter()
            .filter_map(opens_with)
            .any(|rest| !rest.starts_with(char::is_alphanumeric))
    }

    /// Splits a `limits` cell into its two cross streets. Returns `None` if it has no divider.
    pub fn split_limits<'a>(&self, cell: &'a str) -> Option<[&'a str; 2]> {
        let lower = cell.to_ascii_lowercase();
        let start = ["between ", "from "]
            .iter()
            .find(|&lead| lower.starts_with(lead))
            .map_or(0, |lead| lead.len());
        self.dividers.iter().find_map(|divider| {
            let at = start + lower[start..].find(&divider.to_ascii_lowercase())?;
            Some([cell[start..at].trim(), cell[at + divider.len()..].trim()])
        })
    }
}
