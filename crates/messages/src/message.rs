//! Notes, warnings and reasons: the messages that are not errors.
//!
//! Each crate defines its messages as enums of plain data, and puts them into words by implementing
//! [`Message`] in its `wording` module.

use std::fmt;

pub use crate::spelling::{Spelling, Spellings};

/// Supplies the code of a message or a fault that does not override its `code` method.
///
/// An enum that derives `strum::IntoStaticStr` gets this trait automatically, with the name of the
/// variant as its code. Any other type implements it by hand.
pub trait Coded {
    fn default_code(&self) -> &'static str;
}

impl<T> Coded for T
where
    for<'a> &'a T: Into<&'static str>,
{
    fn default_code(&self) -> &'static str {
        self.into()
    }
}

/// A note, a warning, or the reason for a row's outcome, as plain data.
pub trait Message: Coded {
    /// Returns a short identifier such as `no-way-in`. Programs rely on it, so a released code
    /// never changes.
    fn code(&self) -> &'static str {
        self.default_code()
    }

    /// Puts the message into words, naming each setting as `spellings` says.
    fn words(&self, spellings: &Spellings) -> String;
}

/// A note, a warning, or a reason for a row's outcome. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A short identifier such as `no-way-in`, which stays the same from release to release.
    pub code: &'static str,
    /// The message for a person to read. It may be reworded in any release.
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
