//! The place in a file that a message refers to.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file, and optionally a position and a column in it. It displays as `bins.csv, row 3`.
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    path: PathBuf,
    position: Option<(Unit, u64)>,
    column: Option<String>,
}

/// The unit in which a position in a file is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Unit {
    Line,
    Row,
    Feature,
    Byte,
    /// A block of a PBF file, identified by its byte offset.
    #[strum(serialize = "block at byte")]
    Block,
}

impl Location {
    pub fn at(path: &Path, unit: Unit, position: u64) -> Self {
        Self { position: Some((unit, position)), ..path.into() }
    }

    pub fn line(path: &Path, line: usize) -> Self {
        Self::at(path, Unit::Line, line as u64)
    }

    /// Returns the line that holds the byte at `offset`. `text` is the content of the file.
    pub fn line_of_byte(path: &Path, text: &str, offset: usize) -> Self {
        Self::line(path, text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1)
    }

    pub fn in_column(self, heading: &str) -> Self {
        Self { column: Some(heading.into()), ..self }
    }
}

impl<P: AsRef<Path> + ?Sized> From<&P> for Location {
    fn from(path: &P) -> Self {
        Self { path: path.as_ref().into(), position: None, column: None }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.path.display())?;
        if let Some((unit, position)) = self.position {
            write!(out, ", {unit} {position}")?;
        }
        if let Some(column) = &self.column {
            write!(out, ", column `{column}`")?;
        }
        Ok(())
    }
}
