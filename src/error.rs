//! The one error type. Bad input always says where it is, what is wrong and what to do.

use std::fmt::Display;
use std::io;
use std::path::Path;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{place}: {problem}. {remedy}.")]
    Input { place: String, problem: String, remedy: String },
    #[error("{place}: cannot write: {cause}. Check the free space and the permissions.")]
    Output { place: String, cause: io::Error },
    #[error("{0}. This is a fault in roundsman; please report it with the input files.")]
    Internal(String),
}

impl Error {
    /// `place` is a file, a line of one or a flag. Neither sentence ends in a full stop.
    pub fn input(place: impl Display, problem: impl Display, remedy: impl Display) -> Self {
        Self::Input {
            place: place.to_string(),
            problem: problem.to_string(),
            remedy: remedy.to_string(),
        }
    }

    pub fn unreadable(path: &Path, cause: &io::Error) -> Self {
        let (problem, remedy) = match cause.kind() {
            io::ErrorKind::NotFound => ("there is no such file".into(), "Check the path"),
            _ if path.is_dir() => ("this is a folder".into(), "Name a file in it"),
            _ => (
                format!("cannot read it: {cause}"),
                "Check its permissions, and that no other program holds it",
            ),
        };
        Self::input(path.display(), problem, remedy)
    }

    pub fn unwritable(path: &Path, cause: impl Into<io::Error>) -> Self {
        Self::Output { place: path.display().to_string(), cause: cause.into() }
    }

    /// `least` vehicles would be full to the brim, and `enough` are known to do.
    pub fn fleet_too_small(stated: usize, least: usize, enough: usize, other_remedy: &str) -> Self {
        let least = least.clamp(stated + 1, enough.max(stated + 1));
        let needed =
            if least < enough { format!("{least} to {enough}") } else { least.to_string() };
        let problem =
            format!("{stated} cannot carry the load in one trip each; it needs {needed} vehicles");
        Self::input("--vehicles", problem, format!("Allow {enough}, or {other_remedy}"))
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input { .. } => 2,
            Self::Output { .. } | Self::Internal(_) => 1,
        }
    }
}

/// The line of a file's `text` that holds this byte, as the place of an error.
pub fn at_byte(path: &Path, text: &str, offset: usize) -> String {
    at_line(path, text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1)
}

/// A line of a file, as the place of an error.
pub fn at_line(path: &Path, line: impl Display) -> String {
    format!("{}, line {line}", path.display())
}
