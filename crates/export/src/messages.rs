//! The errors and notices that arise from writing results.

use std::io;
use std::path::PathBuf;

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum OutputFault {
    FolderUnwritable(io::Error),
    FolderBusy,
    /// Another program has these results open.
    FilesHeld(Vec<String>),
    FileHeld,
    /// The new results are in `folder`, since the `held` ones could not be replaced.
    ResultsSetAside {
        held: Vec<String>,
        folder: PathBuf,
    },
    /// The file of route book words cannot be parsed. The text is the parser's message.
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
