//! Every reason, note, warning and error, in words. Nothing else turns them into text, and nothing
//! looks at that text again.
//!
//! An error says what is wrong and what to do. A note is a sentence. A warning and a reason start
//! in lower case, because they follow a label or stand in a cell.

mod benchmarks;
mod edits;
mod files;
mod maps;
mod names;
mod overrides;
mod planning;
mod reasons;
mod revisions;
mod settings;
mod sites;
mod solver;
mod starter;
mod tables;
mod unused;
mod violations;
mod weeks;
mod work;

use std::fmt::Display;

use crate::error::Explanation;
use crate::plan::Status;
use crate::text::{listed, quoted};

pub use revisions::vehicles_numbered;
pub use starter::{saved_scenario, starter_scenario};

/// The remedy for a fault in roundsman itself.
const REPORT_IT: &str = "This is a fault in roundsman; please report it with the input files";

/// Such as "3 served, 1 partial".
pub fn statuses_counted(counts: &[(Status, usize)]) -> String {
    listed(counts.iter().map(|(status, count)| format!("{count} {status}")), usize::MAX)
}

fn say(problem: impl Display, remedy: impl Display) -> Explanation {
    Explanation { subject: None, problem: problem.to_string(), remedy: remedy.to_string() }
}

/// For a fault that lies in a setting, and not at a place in a file.
fn say_of(subject: impl Display, problem: impl Display, remedy: impl Display) -> Explanation {
    Explanation { subject: Some(subject.to_string()), ..say(problem, remedy) }
}

fn quoted_list(texts: &[String], most: usize) -> String {
    listed(texts.iter().map(|text| quoted(text)), most)
}
