//! What every other crate of roundsman builds on: integer quantities, cancelling, and exact
//! shortest paths on any graph. It knows nothing of streets, vehicles or users.

pub mod cancel;
pub mod paths;
pub mod units;
