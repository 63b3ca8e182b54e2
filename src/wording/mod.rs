//! Every reason, note, warning and error, in words. Nothing else turns them into text, and nothing
//! looks at that text again.
//!
//! An error says what is wrong and what to do. A note is a sentence. A warning and a reason start
//! in lower case, because they follow a label or stand in a cell.

mod benchmarks;
mod planning;
mod settings;
mod sites;
mod solver;
mod starter;
mod unused;
mod weeks;

use roundsman_messages::text::listed;
use roundsman_rounds::plan::Status;

pub use roundsman_rounds::wording::vehicles_numbered;
pub use solver::Worded;
pub use starter::{saved_scenario, starter_scenario};

/// Such as "3 served, 1 partial".
pub fn statuses_counted(counts: &[(Status, usize)]) -> String {
    listed(counts.iter().map(|(status, count)| format!("{count} {status}")), usize::MAX)
}
