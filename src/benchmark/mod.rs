//! Published benchmark files in, solutions out.

mod instance;
mod solution;

pub use instance::Instance;
pub use solution::SolutionFile;
