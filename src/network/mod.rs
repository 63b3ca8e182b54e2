//! The streets as a vehicle may legally drive them. Nothing here knows of demands.
//!
//! `Streets` is the same for every vehicle. A `Driver` applies the `rules` for one size of
//! vehicle, and with the `States` that the `Bans` call for it yields the graph for paths.

mod bans;
mod driver;
mod index;
mod overrides;
mod rules;
mod siting;
mod states;
mod streets;
#[cfg(test)]
mod tests;
mod traffic_side;
mod turn_graph;
mod vehicle;

pub use bans::Bans;
pub use driver::Driver;
pub use index::SegmentIndex;
pub use overrides::Override;
pub use rules::{Access, Class, Passage};
pub use siting::{Site, Surveyor, is_off_the_ground};
pub use states::{State, States};
pub use streets::{Edge, JunctionId, SegmentId, Streets, Stretch, WayIndex};
pub use traffic_side::traffic_side;
pub use turn_graph::{Yard, path_graph, reachable, well_connected_edges};
pub use vehicle::{Hand, Mode, Objective, Profile, Size, UTurns};
