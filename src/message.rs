//! What is said to the planner is a value until the last moment.
//!
//! Each folder defines its own reasons, notices and faults as enums of plain data. `wording` is the
//! one place that puts them into words, by implementing [`Message`] and `Fault` for them.

use std::collections::BTreeMap;
use std::fmt;

use crate::location::Location;

/// A reason for a row, a note or a warning.
pub trait Message {
    /// A short word such as `no-way-in`. Programs rely on it, so a released one never changes.
    fn code(&self) -> &'static str;
    fn words(&self, spellings: &Spellings) -> String;
}

/// A note, a warning, or a reason for a row's outcome. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A short word such as `no-way-in`, which stays the same from release to release.
    pub code: &'static str,
    /// For a person to read. It may be reworded in any release.
    pub text: String,
}

impl Remark {
    pub(crate) fn new(message: &dyn Message, spellings: &Spellings) -> Self {
        Self { code: message.code(), text: message.words(spellings) }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// How the user wrote one setting, or would write it.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    Flag(String),
    /// With its line, if it stands in a file.
    Key(String, Option<Location>),
}

/// The spelling of each setting, by its key. One that is not listed is called by that key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spellings {
    general: BTreeMap<&'static str, Spelling>,
    /// With the position of the vehicle type that states it.
    of_types: BTreeMap<(&'static str, usize), Spelling>,
}

impl Spellings {
    pub fn insert(&mut self, key: &'static str, of_type: Option<usize>, spelling: Spelling) {
        match of_type {
            Some(of_type) => self.of_types.insert((key, of_type), spelling),
            None => self.general.insert(key, spelling),
        };
    }

    /// Takes from `other` the settings that are not listed yet.
    pub fn fill_from(&mut self, other: &Self) {
        for (key, spelling) in &other.general {
            self.general.entry(key).or_insert_with(|| spelling.clone());
        }
    }

    /// Without `of_type`, the first type that states the setting speaks for the fleet.
    pub fn get(&self, key: &'static str, of_type: Option<usize>) -> Spelling {
        let mut of_types = self.of_types.range((key, 0)..=(key, usize::MAX));
        let own = of_types.find(|((_, each), _)| of_type.is_none_or(|wanted| wanted == *each));
        let spelling = own.map(|(_, spelling)| spelling).or(self.general.get(key));
        spelling.cloned().unwrap_or(Spelling::Key(key.into(), None))
    }
}
