//! Gives access to a file's bytes and to the files beside it, on disk or in an archive.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use roundsman_messages::{
    Error, Location, Result, likely_encoding, read_bytes, unicode_encoding, with_plain_line_ends,
};

use super::{TableFault, TableNotice, TableRequest};

/// A file unpacked from an archive. Its path starts with the archive's path.
pub struct ArchiveMember {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
    /// The unpacked files of the archive that holds this file, or `None` for a file on disk.
    pub archive: Option<&'a [ArchiveMember]>,
}

impl<'a> Source<'a> {
    pub fn extension(&self) -> String {
        extension(self.path)
    }

    /// Finds the file with the same stem and the given extension, in lower or upper case.
    pub fn companion_path(&self, extension: &str) -> Option<PathBuf> {
        let spellings = [extension.to_string(), extension.to_uppercase()];
        let exists = |path: &PathBuf| match self.archive {
            Some(members) => members.iter().any(|member| member.path == *path),
            None => path.is_file(),
        };
        spellings.into_iter().map(|extension| self.path.with_extension(extension)).find(exists)
    }

    pub fn companion(&self, extension: &str) -> Result<Option<Cow<'a, [u8]>>> {
        let Some(path) = self.companion_path(extension) else { return Ok(None) };
        let member = self.archive.into_iter().flatten().find(|member| member.path == path);
        Ok(Some(match member {
            Some(member) => Cow::Borrowed(&member.bytes[..]),
            None => read_bytes(&path)?.into(),
        }))
    }

    /// Reads a small companion file, such as a `.prj`, as text. Returns `None` if it is absent or
    /// empty.
    pub fn companion_text(&self, extension: &str) -> Result<Option<String>> {
        let decoded = |bytes: Cow<[u8]>| {
            let encoding =
                unicode_encoding(&bytes).unwrap_or_else(|| likely_encoding(&bytes, None));
            encoding.decode(&bytes).0.trim().to_string()
        };
        Ok(self.companion(extension)?.map(decoded).filter(|text| !text.is_empty()))
    }

    /// Decodes the file as text with `\n` line ends, guessing the encoding if need be. Refuses a
    /// binary file.
    pub fn text(&self, request: TableRequest) -> Result<Cow<'a, str>> {
        let TableRequest { format, listener, .. } = request;
        let encoding =
            format.encoding.or_else(|| unicode_encoding(self.bytes)).unwrap_or_else(|| {
                let guess = likely_encoding(self.bytes, format.country.as_deref());
                listener.note(&TableNotice::GuessedEncoding { encoding: guess.name() });
                guess
            });
        let mut text = encoding.decode(self.bytes).0;
        if text.contains('\r') || text.ends_with(['\u{1a}', '\0']) {
            text = with_plain_line_ends(&text).into();
        }
        if text.contains('\0') {
            return Err(self.refuse(TableFault::NotATable));
        }
        if let Some(offset) = text.find(char::REPLACEMENT_CHARACTER) {
            let location = Location::line_of_byte(self.path, &text, offset);
            listener.warn(&TableNotice::InvalidLetter { location, encoding: encoding.name() });
        }
        Ok(text)
    }

    pub fn refuse(&self, fault: TableFault) -> Error {
        Error::at(self.path, fault)
    }
}

/// Returns the path's extension in lower case, or an empty string.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
