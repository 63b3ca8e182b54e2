//! Reads an OpenStreetMap extract: its roads, barriers and turn restrictions, and on request its
//! addresses and named places.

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
