//! The manifest lists the files that a run wrote. It shows which files in a folder are the user's
//! own, and which results the user has edited.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

use flate2::CrcWriter;
pub use roundsman_rounds::stored::MANIFEST;

/// The size of SQLite's header. Checksums skip it, since QGIS changes it by merely opening a file.
const DATABASE_HEADER_BYTES: u64 = 100;

/// Each file's name and checksum.
pub type Manifest = BTreeMap<String, u32>;

pub fn read_manifest(folder: &Path) -> Manifest {
    let text = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    let entry = |line: &str| {
        line.split_once(' ')
            .and_then(|(sum, name)| Some((name.into(), u32::from_str_radix(sum, 16).ok()?)))
    };
    text.lines().filter_map(entry).collect()
}

pub fn checksum(path: &Path) -> io::Result<u32> {
    let (mut file, mut sink) = (File::open(path)?, CrcWriter::new(io::sink()));
    if path.extension().is_some_and(|extension| extension == "gpkg") {
        file.seek(SeekFrom::Start(DATABASE_HEADER_BYTES))?;
    }
    io::copy(&mut file, &mut sink)?;
    Ok(sink.crc().sum())
}
