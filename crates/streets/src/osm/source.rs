//! Detects a map file's format from its first bytes, and makes one pass over the file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use roundsman_messages::{Error, Listener, Result};

use super::messages::MapFault;
use super::request::{IsWanted, Objects, Request, Sink};
use super::{pbf, xml};

/// A map file, and the listener to which reading it reports.
#[derive(Clone, Copy)]
pub struct MapFile<'a> {
    pub path: &'a Path,
    pub listener: &'a dyn Listener,
}

impl MapFile<'_> {
    /// Reads the kinds of object that `objects` names, and passes them to `sink` in the file's
    /// order. `is_wanted` decides which of them arrive as `Item::Wanted`.
    pub fn read(self, objects: Objects, is_wanted: IsWanted, sink: Sink) -> Result<()> {
        let Self { path, listener } = self;
        let file = File::open(path).map_err(|cause| Error::unreadable(path, cause))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        let file = BufReader::new(WatchedFile { file, size, position: 0, objects, listener });
        let result = read_file(path, file, Request { objects, is_wanted }, sink);
        // A reader reports cancelling as a broken file, so check for cancelling first.
        listener.cancel().check()?;
        result
    }
}

fn read_file(path: &Path, mut file: impl BufRead, request: Request, sink: Sink) -> Result<()> {
    let start = file.fill_buf().map_err(|cause| Error::unreadable(path, cause))?;
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start();
    if start.is_empty() {
        Err(Error::at(path, MapFault::EmptyMap))
    } else if start.starts_with(b"\x1f\x8b") {
        xml::read(path, BufReader::new(MultiGzDecoder::new(file)), request, sink)
    } else if start.starts_with(b"BZh") {
        xml::read(path, BufReader::new(MultiBzDecoder::new(file)), request, sink)
    } else if text.starts_with(b"<") {
        xml::read(path, file, request, sink)
    } else if start.starts_with(b"\0\0") {
        pbf::read(path, file, request, sink)
    } else if start.starts_with(b"PK") {
        Err(Error::at(path, MapFault::ZippedMap))
    } else {
        Err(Error::at(path, MapFault::NotAMap))
    }
}

/// A file that reports its progress, and fails once the work is cancelled, so that the readers of
/// the formats need do neither.
struct WatchedFile<'a> {
    file: File,
    size: u64,
    position: u64,
    objects: Objects,
    listener: &'a dyn Listener,
}

impl Read for WatchedFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.listener.cancel().is_requested() {
            return Err(io::ErrorKind::Other.into());
        }
        let count = self.file.read(buffer)?;
        self.position += count as u64;
        // A map is read in two passes. The second, for the nodes, is the second half of the
        // progress.
        let earlier_readings = f64::from(self.objects == Objects::Nodes);
        let share = (self.position as f64 / self.size.max(1) as f64).min(1.0);
        self.listener.progress((earlier_readings + share) / 2.0);
        Ok(count)
    }
}
