//! From the planner's tables and GIS layers to work that lies on streets.
//!
//! `demand` reads any table into typed rows, and `matching` finds each row's place on the
//! streets, or a `reason` why it has none. `overrides` and `edits` read the planner's other two
//! tables: corrections to the map, and decisions about rows. This crate knows nothing of the fleet.

mod days;
mod demand;
mod edits;
mod matching;
mod overrides;
mod reason;
mod wording;

pub use days::*;
pub use demand::*;
pub use edits::*;
pub use matching::*;
pub use overrides::*;
pub use reason::*;
