//! An output that is one file, written whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use roundsman_messages::{Error, Listener, Result};
use tempfile::NamedTempFile;

use super::holds::is_held;
use super::messages::{OutputFault, OutputNotice};

pub struct SingleFile {
    path: PathBuf,
}

impl SingleFile {
    /// Names the file without checking that it can be written.
    pub fn at(path: &Path) -> Self {
        Self { path: path.into() }
    }

    /// Checks that the file can be written, so that a failure comes before the work and not after.
    pub fn open(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let refuse = |fault: OutputFault| Error::at(path, fault);
        let real = path.canonicalize().ok();
        if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
            return Err(refuse(OutputFault::OutputIsAnInput));
        } else if path.is_dir() {
            return Err(refuse(OutputFault::OutputIsAFolder));
        } else if is_held(path) {
            return Err(refuse(OutputFault::FileHeld));
        }
        let file = Self::at(path);
        if !file.is_stream() {
            file.draft().map_err(|cause| refuse(OutputFault::FileUnwritable(cause.kind())))?;
        }
        Ok(file)
    }

    /// Whether the path is a device or a pipe, which is written to directly and not replaced.
    pub fn is_stream(&self) -> bool {
        self.path.exists() && !self.path.is_file()
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder =
            self.path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        // `create_new` gives ordinary permissions, where a temporary file would be private.
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let write = || -> io::Result<()> {
            if self.is_stream() {
                // A reader that has seen enough, as `head` does, closes the pipe. That is no fault.
                return match std::fs::write(&self.path, bytes) {
                    Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
                    result => result,
                };
            }
            let mut draft = self.draft()?;
            draft.write_all(bytes)?;
            Ok(draft.persist(&self.path).map(drop)?)
        };
        write().map_err(|cause| Error::unwritable(&self.path, cause))
    }

    pub fn write_keeping_old(&self, bytes: &[u8], listener: &dyn Listener) -> Result<()> {
        if let Some(copy) = self.keep_old_unless(bytes)? {
            listener.warn(&OutputNotice::FileKept { path: self.path.clone(), copy });
        }
        self.write(bytes)
    }

    /// Copies the existing file to a free name beside it, and returns that name. Does nothing if
    /// the file is missing, is empty or already holds `bytes`.
    fn keep_old_unless(&self, bytes: &[u8]) -> Result<Option<PathBuf>> {
        let is_different = |old: Vec<u8>| !old.is_empty() && old != bytes;
        if self.is_stream() || !std::fs::read(&self.path).is_ok_and(is_different) {
            return Ok(None);
        }
        let extension = self.path.extension().unwrap_or_default().to_string_lossy();
        let numbered = |number| self.path.with_extension(format!("kept-{number}.{extension}"));
        let copy = (1..).map(numbered).find(|copy| !copy.exists()).unwrap_or_default();
        std::fs::copy(&self.path, &copy).map_err(|cause| Error::unwritable(&copy, cause))?;
        Ok(Some(copy))
    }
}
