//! An OpenStreetMap extract, reduced to its roads, what stands on them, and its turn restrictions.

mod addresses;
mod landmarks;
mod located;
mod map;
mod messages;
mod pbf;
mod pbf_check;
mod reading;
mod request;
mod source;
mod tags;
mod xml;

pub use addresses::{Address, read_addresses};
pub use landmarks::{Landmark, read_landmarks};
pub use map::{AddedTurnBan, Map, Restriction, Way, WayTravel};
pub use messages::{MapFault, MapNotice};
pub use osmpbfreader::{NodeId, RelationId, WayId};
pub use tags::{Tag, Tags};
