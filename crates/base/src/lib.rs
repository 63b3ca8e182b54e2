//! The foundations of every other crate of roundsman: integer quantities, cancellation, and exact
//! shortest paths on any graph. This crate knows nothing of streets, vehicles or users.

pub mod cancel;
pub mod paths;
pub mod units;
