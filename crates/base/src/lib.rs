//! The foundations of every other crate of roundsman: integer quantities, cancellation, and exact
//! shortest paths on any graph. This crate knows nothing of streets, vehicles or users.

mod cancel;
mod paths;
mod units;

pub use cancel::*;
pub use paths::*;
pub use units::*;
