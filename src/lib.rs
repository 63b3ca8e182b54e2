pub mod benchmark;
pub mod error;
pub mod paths;
pub mod problem;
pub mod solver;
pub mod units;
