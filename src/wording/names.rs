//! A setting in a message: as its flag or as its key, whichever the user writes.

use std::fmt::Display;

use crate::message::{Spelling, Spellings};
use crate::scenario::Setting;

impl Spellings {
    pub fn name(&self, setting: Setting) -> String {
        self.get(setting.key(), None).name()
    }

    /// As it would be written with `value`.
    pub fn with(&self, setting: Setting, value: impl Display) -> String {
        self.get(setting.key(), None).with(value)
    }

    /// As the subject of an error: with its file and line, if it stands in one.
    pub(super) fn subject(&self, setting: Setting) -> String {
        let spelling = self.get(setting.key(), None);
        spelling.placed(spelling.name())
    }
}

impl Spelling {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Flag(flag) => flag.clone(),
            Self::Key(key, _) => format!("`{key}`"),
        }
    }

    pub(super) fn with(&self, value: impl Display) -> String {
        match self {
            Self::Flag(flag) => format!("{flag} {value}"),
            Self::Key(key, _) => format!("`{key} = \"{value}\"`"),
        }
    }

    /// `text`, after the file and the line if there are any.
    pub(super) fn placed(&self, text: String) -> String {
        match self {
            Self::Key(_, Some(location)) => format!("{location}, {text}"),
            _ => text,
        }
    }
}
