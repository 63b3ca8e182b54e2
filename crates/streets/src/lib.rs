//! From an OpenStreetMap extract to the streets that a vehicle may legally drive.
//!
//! [`osm`] reads the file, [`network`] applies the rules of the road and builds a graph of legal
//! turns, and [`geometry`] measures on the map. This crate knows nothing of demands or routes.

pub mod geometry;
pub mod network;
pub mod osm;
mod wording;
