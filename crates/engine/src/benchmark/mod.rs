//! Published benchmark files in, solutions out.

mod instance;
mod messages;
mod solution;

pub use instance::{Instance, VEHICLES};
pub use messages::{InstanceError, InstanceFault};
pub use solution::SolutionFile;
