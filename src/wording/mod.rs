//! The words of the errors, notes and warnings about settings, planning and the engine, and the
//! comments of the scenario files that roundsman writes.
//!
//! An error says what is wrong and what to do. A note is a sentence. A warning starts in lower
//! case, because it follows a label.

mod benchmarks;
mod planning;
mod settings;
mod sites;
mod solver;
mod starter;
mod unused;
mod weeks;

use roundsman_messages::listed;
use roundsman_rounds::plan::Status;

pub use roundsman_rounds::wording::vehicles_numbered;
pub use solver::Worded;
pub use starter::{saved_scenario, starter_scenario};

/// Returns a list such as "3 served, 1 partial".
pub fn statuses_counted(counts: &[(Status, usize)]) -> String {
    listed(counts.iter().map(|(status, count)| format!("{count} {status}")), usize::MAX)
}
