//! From an OpenStreetMap extract to the streets that a vehicle may legally drive.
//!
//! `osm` reads the file, `network` applies the rules of the road and builds a graph of legal
//! turns, and `geometry` measures on the map. This crate knows nothing of demands or routes.

mod geometry;
mod network;
mod osm;
mod wording;

pub use geometry::*;
pub use network::*;
pub use osm::*;
