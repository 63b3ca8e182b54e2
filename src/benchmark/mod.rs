//! Published benchmark files in, solutions out.

mod instance;
mod solution;

pub use instance::{Instance, VEHICLES};
pub use solution::SolutionFile;
