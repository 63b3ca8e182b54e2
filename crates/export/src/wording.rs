//! The wording of the errors and notices that arise from writing results.

use roundsman_messages::{
    ErrorKind, Explanation, Fault, Message, Setting, Spellings, listed, quoted, say,
};

use crate::{OutputFault, OutputNotice};

impl Fault for OutputFault {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::ResultsSetAside { .. } => ErrorKind::Output,
            _ => ErrorKind::Input,
        }
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        let out = names.name(Setting::Out);
        let another_file = format!("Set {out} to another file");
        match self {
            Self::FolderUnwritable(cause) => say(
                format!("cannot write there ({cause})"),
                format!("Set {out} to a folder that you may write to"),
            ),
            Self::FolderBusy => {
                say("another run is writing there", format!("Wait for it, or choose another {out}"))
            }
            Self::FilesHeld(held) => say(
                format!("another program, such as QGIS or Excel, has {} open", listed(held, 4)),
                format!("Close it there, or set {out} to another folder"),
            ),
            Self::FileHeld => say(
                "another program, such as QGIS or Excel, has it open",
                format!("Close it there, or set {out} to another file"),
            ),
            Self::ResultsSetAside { held, folder } => say(
                format!("nothing was replaced, since another program has {} open", listed(held, 4)),
                format!("The new results are complete, in {}", folder.display()),
            ),
            Self::InputInTheWay => say(
                "this input lies in the output folder, under the name of a result",
                format!("Rename it, or set {out} to another folder"),
            ),
            Self::BadBookWords(cause) => {
                say(cause, "Write one `key = \"words\"` on each line, as in config/book.toml")
            }
            Self::UnknownBookWord { key, nearest } => say(
                format!("{} is not a key of the route book", quoted(key)),
                format!("The nearest is `{nearest}`"),
            ),
            Self::BookWordBlanks { key, english } => say(
                format!("`{key}` has other words in braces than the English"),
                format!("Keep those of \"{english}\" as they are"),
            ),
            Self::OutputIsAnInput => say("this is an input", another_file),
            Self::OutputIsAFolder => say("this is a folder", another_file),
            Self::FileUnwritable(cause) => {
                say(format!("cannot write there ({cause})"), another_file)
            }
        }
    }
}

impl Message for OutputNotice {
    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::FilesKept { folder, names } => format!(
                "files that would have been lost were moved to {}: {}.",
                folder.display(),
                listed(names, 4)
            ),
            Self::BookWordsMissing { path, keys } => {
                format!(
                    "These stay in English, since {} lacks them: {}.",
                    path.display(),
                    listed(keys, 8)
                )
            }
            Self::FileKept { path, copy } => {
                format!("what {} held before is kept as {}.", path.display(), copy.display())
            }
        }
    }
}
