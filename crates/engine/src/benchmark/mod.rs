//! Reads published benchmark instances, and writes their solutions.

mod instance;
mod messages;
mod solution;

pub use instance::{Instance, VEHICLES};
pub use messages::{InstanceError, InstanceFault};
pub use solution::SolutionFile;
