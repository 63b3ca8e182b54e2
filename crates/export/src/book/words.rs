//! The words of the route book, from config/book.toml or from a city's translation of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::Path;

use roundsman_messages::{Error, Listener, Location, Result, check_letters, nearest, read_text};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::{OutputFault, OutputNotice};

const ENGLISH: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../config/book.toml"));

/// The phrases of the route book. Each field is a key of config/book.toml.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct BookWords {
    pub language: String,
    pub direction: String,
    pub decimal_mark: String,
    pub metres: String,
    pub kilometres: String,
    pub feet: String,
    pub miles: String,
    pub minutes: String,
    pub hours_and_minutes: String,
    pub vehicle: String,
    pub leave: String,
    pub finish: String,
    pub served: String,
    pub travelled: String,
    pub stops: String,
    pub distance: String,
    pub trips: String,
    pub load: String,
    pub break_starts: String,
    pub whole_day: String,
    pub streets_in_order: String,
    pub page: String,
    pub steps: String,
    pub caution: String,
    pub key_work: String,
    pub key_travel: String,
    pub key_stop: String,
    pub key_reverse: String,
    pub reverse_mark: String,
    pub north_mark: String,
    pub depot: String,
    pub end_of_day: String,
    pub previous: String,
    pub next: String,
    pub all_pages: String,
    pub one_step: String,
    pub head_north: String,
    pub head_north_east: String,
    pub head_east: String,
    pub head_south_east: String,
    pub head_south: String,
    pub head_south_west: String,
    pub head_west: String,
    pub head_north_west: String,
    pub straight_on: String,
    pub keep_left: String,
    pub keep_right: String,
    pub bear_left: String,
    pub bear_right: String,
    pub turn_left: String,
    pub turn_right: String,
    pub sharp_left: String,
    pub sharp_right: String,
    pub turn_round: String,
    pub turning_circle: String,
    pub hairpin: String,
    pub median: String,
    pub with_reversing: String,
    pub take_exit: String,
    pub enter_roundabout: String,
    pub leave_roundabout: String,
    pub follow: String,
    pub go_on: String,
    pub serve: String,
    pub serve_left: String,
    pub serve_right: String,
    pub serve_one_stop: String,
    pub serve_stops: String,
    pub then_street: String,
    pub as_far_as: String,
    pub to_its_end: String,
    pub for_distance: String,
    pub between_hours: String,
    pub from_hour: String,
    pub until_hour: String,
    pub on_the_left: String,
    pub on_the_right: String,
    pub note: String,
    pub roundabout: String,
    pub service_road: String,
    pub stairs: String,
    pub pavement: String,
    pub crossing: String,
    pub path: String,
    pub unnamed_road: String,
    pub take_break: String,
    pub wait: String,
    pub unload: String,
    pub reload: String,
    pub the_depot: String,
    pub finish_at_depot: String,
    pub finish_here: String,
}

impl BookWords {
    /// Reads the phrases of `translation`, if there is one, and uses English for any that it lacks.
    pub fn read(translation: Option<&Path>, listener: &dyn Listener) -> Result<Self> {
        let mut words: BTreeMap<String, String> =
            toml::from_str(ENGLISH).map_err(Error::internal)?;
        if let Some(path) = translation {
            let translated = translated(path, &words)?;
            let keys = words.keys().filter(|key| !translated.contains_key(*key));
            let keys: Vec<String> = keys.cloned().collect();
            if !keys.is_empty() {
                listener.note(&OutputNotice::BookWordsMissing { path: path.into(), keys });
            }
            words.extend(translated);
        }
        serde_json::from_value(serde_json::json!(words)).map_err(Error::internal)
    }
}

/// Reads a translation, and checks that each phrase has a known key and the same blanks as in
/// English.
fn translated(path: &Path, english: &BTreeMap<String, String>) -> Result<BTreeMap<String, String>> {
    let text = read_text(path)?;
    let line = |offset: usize| Location::line_of_byte(path, &text, offset);
    let entries: BTreeMap<String, Spanned<String>> = toml::from_str(&text).map_err(|cause| {
        let offset = cause.span().map_or(0, |span| span.start);
        Error::at(line(offset), OutputFault::BadBookWords(cause.message().trim().into()))
    })?;
    for (key, phrase) in &entries {
        check_letters(path, &text, phrase.span())?;
        let refuse = |fault| Err(Error::at(line(phrase.span().start), fault));
        let Some(original) = english.get(key) else {
            let nearest = nearest(key, english.keys().map(String::as_str)).unwrap_or_default();
            return refuse(OutputFault::UnknownBookWord {
                key: key.clone(),
                nearest: nearest.into(),
            });
        };
        if blanks(original) != blanks(phrase.get_ref()) {
            return refuse(OutputFault::BookWordBlanks {
                key: key.clone(),
                english: original.clone(),
            });
        }
    }
    Ok(entries.into_iter().map(|(key, phrase)| (key, phrase.into_inner())).collect())
}

/// Returns the names of the blanks in `phrase`, which are written in braces.
fn blanks(phrase: &str) -> BTreeSet<&str> {
    phrase
        .split('{')
        .skip(1)
        .map(|rest| rest.split_once('}').map_or("", |(name, _)| name))
        .collect()
}

/// Returns `phrase` with each blank replaced by its value. Braces within a value are left as they
/// are.
pub fn fill(phrase: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut parts = phrase.split('{');
    let mut filled = parts.next().unwrap_or_default().to_string();
    for (name, rest) in parts.filter_map(|part| part.split_once('}')) {
        filled.extend(
            values.iter().find(|(own, _)| *own == name).map(|(_, value)| value.to_string()),
        );
        filled += rest;
    }
    filled
}
