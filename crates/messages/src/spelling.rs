//! How a message names a setting: as its flag or as its scenario key, whichever the user wrote.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::location::Location;
use crate::setting::Setting;

/// How the user wrote one setting, or would write it.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    /// A command-line flag, with its leading hyphens.
    Flag(String),
    /// A scenario key, and its location if it was read from a file.
    Key(String, Option<Location>),
}

impl Spelling {
    /// Returns the flag, or the key in backticks.
    pub fn name(&self) -> String {
        match self {
            Self::Flag(flag) => flag.clone(),
            Self::Key(key, _) => format!("`{key}`"),
        }
    }

    /// Returns the setting as it would be written with `value`: after its flag, or as
    /// `key = "value"`.
    pub fn with(&self, value: impl Display) -> String {
        match self {
            Self::Flag(flag) => format!("{flag} {value}"),
            Self::Key(key, _) => format!("`{key} = \"{value}\"`"),
        }
    }

    /// Puts the setting's file and line in front of `text`, if the setting was read from a file.
    pub fn placed(&self, text: String) -> String {
        match self {
            Self::Key(_, Some(location)) => format!("{location}, {text}"),
            _ => text,
        }
    }
}

/// The spelling of each setting, by its key. A setting that is not listed is spelt as its key.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spellings {
    general: BTreeMap<&'static str, Spelling>,
    /// The settings of single vehicle types, by key and by the index of the type.
    of_types: BTreeMap<(&'static str, usize), Spelling>,
}

impl Spellings {
    /// Records a spelling. `of_type` is the index of the vehicle type that states the setting, or
    /// `None` for a general setting.
    pub fn insert(&mut self, key: &'static str, of_type: Option<usize>, spelling: Spelling) {
        match of_type {
            Some(of_type) => self.of_types.insert((key, of_type), spelling),
            None => self.general.insert(key, spelling),
        };
    }

    /// Copies from `other` the general settings that are not listed yet.
    pub fn fill_from(&mut self, other: &Self) {
        for (key, spelling) in &other.general {
            self.general.entry(key).or_insert_with(|| spelling.clone());
        }
    }

    /// Returns the spelling for the vehicle type `of_type`, or else the general spelling. If
    /// `of_type` is `None`, the first type that states the setting is used.
    pub fn get(&self, key: &'static str, of_type: Option<usize>) -> Spelling {
        let mut of_types = self.of_types.range((key, 0)..=(key, usize::MAX));
        let own = of_types.find(|((_, each), _)| of_type.is_none_or(|wanted| wanted == *each));
        let spelling = own.map(|(_, spelling)| spelling).or(self.general.get(key));
        spelling.cloned().unwrap_or(Spelling::Key(key.into(), None))
    }

    pub fn name(&self, setting: Setting) -> String {
        self.get(setting.key(), None).name()
    }

    /// Returns `setting` as the user would write it with `value`.
    pub fn with(&self, setting: Setting, value: impl Display) -> String {
        self.get(setting.key(), None).with(value)
    }

    /// Names `setting` as the subject of an error, with its file and line if it was read from a
    /// file.
    pub fn subject(&self, setting: Setting) -> String {
        let spelling = self.get(setting.key(), None);
        spelling.placed(spelling.name())
    }
}
