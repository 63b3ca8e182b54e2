//! What the readers of both map formats are asked for, and what they return.

use osmpbfreader::{NodeId, OsmId, OsmObj};

use crate::geometry::LonLat;

/// The kinds of object that one pass over the file reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objects {
    WaysAndRelations,
    Nodes,
}

/// What one pass over the file is for: the kinds of object, and a filter on them.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub objects: Objects,
    pub is_wanted: IsWanted<'a>,
}

/// One thing that a reader found in the file.
pub enum Item {
    Wanted(Versioned),
    /// An object that was deleted, or a way or relation that is not wanted. In merged extracts, it
    /// may be a newer version of a wanted object.
    Unwanted {
        id: OsmId,
        version: u32,
    },
    /// An Overpass server's remark about its own export.
    Remark(String),
}

pub struct Versioned {
    pub object: OsmObj,
    /// The object's version, or 0 if the file does not give one.
    pub version: u32,
    /// The positions of a way's nodes, if the way carries them itself.
    pub positions: Vec<(NodeId, LonLat)>,
}

pub type IsWanted<'a> = &'a (dyn Fn(&OsmObj) -> bool + Sync);
pub type Sink<'a> = &'a mut dyn FnMut(Item);

impl Versioned {
    /// Wraps an object that carries no positions. A negative `version` counts as 0.
    pub fn new(object: impl Into<OsmObj>, version: impl TryInto<u32>) -> Self {
        let version = version.try_into().unwrap_or(0);
        Self { object: object.into(), version, positions: Vec::new() }
    }

    /// Classifies the object as wanted or unwanted. Returns `None` if it is unwanted and cannot be
    /// a newer version of a wanted object either.
    pub fn into_item(self, is_wanted: IsWanted, is_deleted: bool) -> Option<Item> {
        if !is_deleted && is_wanted(&self.object) {
            return Some(Item::Wanted(self));
        }
        let may_supersede = self.version > 1 && (is_deleted || !self.object.is_node());
        may_supersede.then(|| Item::Unwanted { id: self.object.id(), version: self.version })
    }
}

impl Item {
    /// Returns the object if it is a wanted one.
    pub fn object(self) -> Option<OsmObj> {
        match self {
            Self::Wanted(found) => Some(found.object),
            _ => None,
        }
    }
}
