//! How a message names a setting: as its flag or as its scenario key, whichever the user wrote.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::location::Location;
use crate::setting::Setting;

/// How the user wrote one setting, or would write it.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    Flag(String),
    /// With its line, if it stands in a file.
    Key(String, Option<Location>),
}

impl Spelling {
    pub fn name(&self) -> String {
        match self {
            Self::Flag(flag) => flag.clone(),
            Self::Key(key, _) => format!("`{key}`"),
        }
    }

    pub fn with(&self, value: impl Display) -> String {
        match self {
            Self::Flag(flag) => format!("{flag} {value}"),
            Self::Key(key, _) => format!("`{key} = \"{value}\"`"),
        }
    }

    /// `text`, after the file and the line if there are any.
    pub fn placed(&self, text: String) -> String {
        match self {
            Self::Key(_, Some(location)) => format!("{location}, {text}"),
            _ => text,
        }
    }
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

    pub fn name(&self, setting: Setting) -> String {
        self.get(setting.key(), None).name()
    }

    /// As it would be written with `value`.
    pub fn with(&self, setting: Setting, value: impl Display) -> String {
        self.get(setting.key(), None).with(value)
    }

    /// As the subject of an error: with its file and line, if it stands in one.
    pub fn subject(&self, setting: Setting) -> String {
        let spelling = self.get(setting.key(), None);
        spelling.placed(spelling.name())
    }
}
