//! What a reader of any map format is asked to do.

use osmpbfreader::OsmObj;

/// The objects that one reading of the file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objects {
    WaysAndRelations,
    Nodes,
}

pub type IsWanted<'a> = &'a (dyn Fn(&OsmObj) -> bool + Sync);
pub type Sink<'a> = &'a mut dyn FnMut(OsmObj);
