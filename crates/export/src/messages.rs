//! What can stand in the way of writing the results, and what is said about files that were kept.

use std::io;
use std::path::PathBuf;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OutputFault {
    FolderUnwritable(io::Error),
    FolderBusy,
    /// With the names of the results that another program has open.
    FilesHeld(Vec<String>),
    FileHeld,
    /// The new results are in `folder`, since the `held` ones could not be replaced.
    ResultsSetAside {
        held: Vec<String>,
        folder: PathBuf,
    },
    /// With what the parser says.
    BadBookWords(String),
    UnknownBookWord {
        key: String,
        nearest: String,
    },
    BookWordBlanks {
        key: String,
        english: String,
    },
    InputInTheWay,
    OutputIsAnInput,
    OutputIsAFolder,
    FileUnwritable(io::ErrorKind),
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OutputNotice {
    FilesKept { folder: PathBuf, names: Vec<String> },
    BookWordsMissing { path: PathBuf, keys: Vec<String> },
    FileKept { path: PathBuf, copy: PathBuf },
}
