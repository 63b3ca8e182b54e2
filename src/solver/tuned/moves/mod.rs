//! The trials of the tuned annealer. Each changes the string, and keeps the change if its loss
//! is below a threshold drawn beforehand. Knowing the threshold lets a trial give up early.

mod insertion;
mod ledger;
mod rewiring;
mod ruin;
mod splice;
mod unloading;

pub use insertion::{Openings, best_insertion};
pub use rewiring::Rewirer;
pub use ruin::Rebuilder;
pub use unloading::try_unloading;
