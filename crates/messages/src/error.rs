//! The one error type. An error about bad input says where it is, what is wrong and what to do.

use std::fmt;
use std::io;
use std::path::Path;

use roundsman_base::Cancelled;

use crate::location::Location;
use crate::message::{Coded, Spellings};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. It displays as the place, what is wrong there, and the remedy.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    location: Option<Location>,
    fault: Box<dyn Fault>,
    spellings: Spellings,
}

/// The broad cause of an [`Error`], which tells who can fix it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a setting is wrong.
    Input,
    /// A result could not be written.
    Output,
    /// The call was cancelled before it had a result.
    Cancelled,
    /// A fault in roundsman.
    Internal,
}

/// The cause of an error, as plain data. Each crate implements this trait for its enums of faults
/// in its `wording` module.
pub trait Fault: Coded + fmt::Debug + Send + Sync + 'static {
    /// Returns a short identifier such as `no-such-file`. Programs rely on it, so a released code
    /// never changes.
    fn code(&self) -> &'static str {
        self.default_code()
    }

    /// Puts the fault into words, naming each setting as `spellings` says.
    fn explain(&self, spellings: &Spellings) -> Explanation;

    fn kind(&self) -> ErrorKind {
        ErrorKind::Input
    }
}

/// A fault in words. Neither `problem` nor `remedy` ends in a full stop: [`Error`] adds those.
pub struct Explanation {
    /// The setting that is at fault, for an error that has no place in a file.
    pub subject: Option<String>,
    pub problem: String,
    pub remedy: String,
}

/// Builds an explanation that has no subject.
pub fn say(problem: impl fmt::Display, remedy: impl fmt::Display) -> Explanation {
    Explanation { subject: None, problem: problem.to_string(), remedy: remedy.to_string() }
}

/// Builds an explanation for a fault that lies in the setting `subject`, rather than at a place in
/// a file.
pub fn say_of(
    subject: impl fmt::Display,
    problem: impl fmt::Display,
    remedy: impl fmt::Display,
) -> Explanation {
    Explanation { subject: Some(subject.to_string()), ..say(problem, remedy) }
}

/// The remedy for a fault in roundsman itself.
pub const REPORT_IT: &str = "This is a fault in roundsman; please report it with the input files";

/// The faults that any stage can meet.
#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum CommonFault {
    NoSuchFile,
    FolderForFile,
    Unreadable(io::Error),
    FileTooLarge {
        most_bytes: u64,
    },
    /// The text holds a character that could not be decoded.
    DamagedLetter,
    Unwritable(io::Error),
    Cancelled,
    /// A state that the code assumes to be impossible. The text describes it.
    Internal(String),
}

impl Fault for CommonFault {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Unwritable(_) => ErrorKind::Output,
            Self::Cancelled => ErrorKind::Cancelled,
            Self::Internal(_) => ErrorKind::Internal,
            _ => ErrorKind::Input,
        }
    }

    fn explain(&self, _: &Spellings) -> Explanation {
        match self {
            Self::NoSuchFile => say("there is no such file", "Check the path"),
            Self::FolderForFile => say("this is a folder", "Name a file in it"),
            Self::Unreadable(cause) => say(
                format!("cannot read it: {cause}"),
                "Check its permissions, and that no other program holds it",
            ),
            Self::FileTooLarge { most_bytes } => say(
                format!("the file is larger than {} MB", most_bytes >> 20),
                "Export only the area to plan",
            ),
            Self::DamagedLetter => {
                say("a letter is damaged", "Type it again, and save the file as UTF-8")
            }
            Self::Unwritable(cause) => {
                say(format!("cannot write: {cause}"), "Check the free space and the permissions")
            }
            Self::Cancelled => say("the work was cancelled", "Nothing was written"),
            Self::Internal(what) => say(what, REPORT_IT),
        }
    }
}

impl Error {
    /// Returns a short identifier such as `no-such-file`, which stays the same from release to
    /// release.
    pub fn code(&self) -> &'static str {
        self.0.fault.code()
    }

    /// Returns the broad cause of the error, which tells who can fix it.
    pub fn kind(&self) -> ErrorKind {
        self.0.fault.kind()
    }

    #[doc(hidden)]
    pub fn new(fault: impl Fault) -> Self {
        let (fault, spellings) = (Box::new(fault), Spellings::default());
        Self(Box::new(Details { location: None, fault, spellings }))
    }

    #[doc(hidden)]
    pub fn at(location: impl Into<Location>, fault: impl Fault) -> Self {
        let mut error = Self::new(fault);
        error.0.location = Some(location.into());
        error
    }

    /// Makes the message name each setting as the user wrote it.
    #[doc(hidden)]
    pub fn spelt(mut self, spellings: &Spellings) -> Self {
        self.0.spellings = spellings.clone();
        self
    }

    #[doc(hidden)]
    pub fn internal(what: impl fmt::Display) -> Self {
        Self::new(CommonFault::Internal(what.to_string()))
    }

    /// Builds the error for a failed read. A missing file and a folder get messages of their own.
    #[doc(hidden)]
    pub fn unreadable(path: &Path, cause: io::Error) -> Self {
        let fault = match cause.kind() {
            io::ErrorKind::NotFound => CommonFault::NoSuchFile,
            _ if path.is_dir() => CommonFault::FolderForFile,
            _ => CommonFault::Unreadable(cause),
        };
        Self::at(path, fault)
    }

    #[doc(hidden)]
    pub fn unwritable(path: &Path, cause: impl Into<io::Error>) -> Self {
        Self::at(path, CommonFault::Unwritable(cause.into()))
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::new(CommonFault::Cancelled)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Explanation { subject, problem, remedy } = self.0.fault.explain(&self.0.spellings);
        if let Some(place) = self.0.location.as_ref().map(Location::to_string).or(subject) {
            write!(out, "{place}: ")?;
        }
        write!(out, "{problem}. {remedy}.")
    }
}

impl std::error::Error for Error {}
