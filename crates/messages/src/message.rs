//! What is said to the planner is a value until the last moment.
//!
//! Each folder defines its own reasons, notices and faults as enums of plain data. `wording` is the
//! one place that puts them into words, by implementing [`Message`] and `Fault` for them.

use std::fmt;

pub use crate::spelling::{Spelling, Spellings};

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
    #[doc(hidden)]
    pub fn new(message: &dyn Message, spellings: &Spellings) -> Self {
        Self { code: message.code(), text: message.words(spellings) }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}
