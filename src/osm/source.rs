//! Tells a map file's format from its first bytes, and reads it once through.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use osmpbfreader::OsmObj;

use super::{pbf, xml};
use crate::error::{Error, Result};

pub const GET_AN_EXTRACT: &str = "Give an OpenStreetMap extract, .osm.pbf or .osm";
pub const DOWNLOAD_AGAIN: &str = "Download or export the map again";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objects {
    WaysAndRelations,
    Nodes,
}

pub type IsWanted<'a> = &'a (dyn Fn(&OsmObj) -> bool + Sync);
pub type Sink<'a> = &'a mut dyn FnMut(OsmObj);

/// Hands `sink` the objects of this objects that `is_wanted`, in the file's order.
pub fn read_objects(path: &Path, objects: Objects, is_wanted: IsWanted, sink: Sink) -> Result<()> {
    let unreadable = |cause| Error::unreadable(path, &cause);
    let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
    let start = file.fill_buf().map_err(unreadable)?;
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start();
    if start.is_empty() {
        Err(Error::input(path.display(), "the file is empty", DOWNLOAD_AGAIN))
    } else if start.starts_with(b"\x1f\x8b") {
        xml::read(path, BufReader::new(MultiGzDecoder::new(file)), objects, is_wanted, sink)
    } else if start.starts_with(b"BZh") {
        xml::read(path, BufReader::new(MultiBzDecoder::new(file)), objects, is_wanted, sink)
    } else if text.starts_with(b"<") {
        xml::read(path, file, objects, is_wanted, sink)
    } else if start.starts_with(b"\0\0") {
        pbf::read(path, file, objects, is_wanted, sink)
    } else if start.starts_with(b"PK") {
        Err(Error::input(path.display(), "this is a zip archive", "Unpack the map from it"))
    } else {
        Err(Error::input(path.display(), "this is not an OpenStreetMap file", GET_AN_EXTRACT))
    }
}
