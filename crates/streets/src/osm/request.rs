//! What a reader of any map format is asked to do, and what it hands back.

use osmpbfreader::{NodeId, OsmId, OsmObj};

use crate::geometry::LonLat;

/// The objects that one reading of the file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objects {
    WaysAndRelations,
    Nodes,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub objects: Objects,
    pub is_wanted: IsWanted<'a>,
}

pub enum Item {
    Wanted(Versioned),
    /// An object that was deleted, or a way or relation that is not wanted. Where two extracts were
    /// merged, it may be a newer version of one that is.
    Unwanted {
        id: OsmId,
        version: u32,
    },
    /// What an Overpass server says about its own export.
    Remark(String),
}

pub struct Versioned {
    pub object: OsmObj,
    /// 0 if the file does not say.
    pub version: u32,
    /// Those of a way's nodes that the way itself carries.
    pub positions: Vec<(NodeId, LonLat)>,
}

pub type IsWanted<'a> = &'a (dyn Fn(&OsmObj) -> bool + Sync);
pub type Sink<'a> = &'a mut dyn FnMut(Item);

impl Versioned {
    pub fn new(object: impl Into<OsmObj>, version: impl TryInto<u32>) -> Self {
        let version = version.try_into().unwrap_or(0);
        Self { object: object.into(), version, positions: Vec::new() }
    }

    /// `None` if it is of no interest even as a newer version.
    pub fn into_item(self, is_wanted: IsWanted, is_deleted: bool) -> Option<Item> {
        if !is_deleted && is_wanted(&self.object) {
            return Some(Item::Wanted(self));
        }
        let may_supersede = self.version > 1 && (is_deleted || !self.object.is_node());
        may_supersede.then(|| Item::Unwanted { id: self.object.id(), version: self.version })
    }
}

impl Item {
    pub fn object(self) -> Option<OsmObj> {
        match self {
            Self::Wanted(found) => Some(found.object),
            _ => None,
        }
    }
}
