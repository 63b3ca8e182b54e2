//! The moves of the tuned annealer, one to a file.
//!
//! A trial changes the string, and keeps the change if its delta, the rise in cost and penalties,
//! is below a threshold. The threshold is drawn beforehand, so that a trial can give up early.

mod cross_exchange;
mod edge_exchange;
mod insertion;
mod or_opt;
mod prefix_sums;
mod ruin_recreate;
mod splice;
#[cfg(test)]
pub mod testing;
mod two_opt;
mod two_opt_star;
mod unloading;

pub use edge_exchange::EdgeExchange;
pub use insertion::{Openings, best_insertion};
pub use ruin_recreate::RuinRecreate;
pub use unloading::try_unloading;
