//! The state file, in which a plan stores all that revising and comparing need.
//!
//! The file is one JSON object, with a line for each row and each leg. Its keys are the field names
//! of the `Stored` types. A new field with a default leaves the format's number as it is. Raise the
//! number when a release that ignored the change would misread the plan.

use std::io::{self, Write};
use std::path::Path;

use roundsman_messages::{Error, Result};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::{
    LegRecord, MANIFEST, STATE_FILE, SUMMARY_FILE, StoredFault, StoredPlan, StoredRow,
    StoredSummary, parse, read_file,
};

/// Formats 1 and 2 are the folders of releases 0.1 and 0.2, which have no state file.
const FORMAT: u64 = 3;

/// The one key that a state file of any format has.
#[derive(Deserialize)]
struct Header {
    format: u64,
}

/// The contents of the file. `L` is `IgnoredAny` when the legs are not needed.
#[derive(Deserialize)]
struct State<L> {
    summary: StoredSummary,
    rows: Vec<StoredRow>,
    legs: L,
}

/// Writes a state file, holding only one row or leg in memory at a time. `summary` is the value
/// that `summary.json` is written from; only the fields of `StoredSummary` are kept.
pub fn write_state(
    out: &mut dyn Write,
    summary: &impl Serialize,
    rows: impl Iterator<Item = StoredRow>,
    legs: impl Iterator<Item = LegRecord>,
) -> io::Result<()> {
    let summary: StoredSummary = serde_json::from_value(serde_json::to_value(summary)?)?;
    write!(out, "{{\"format\":{FORMAT},\n\"summary\":{}", serde_json::to_string(&summary)?)?;
    write_list(out, "rows", rows)?;
    write_list(out, "legs", legs)?;
    writeln!(out, "}}")
}

fn write_list(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n\"{key}\":[")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "\n]")
}

pub fn read(folder: &Path, with_legs: bool) -> Result<StoredPlan> {
    if !with_legs {
        return read_with::<IgnoredAny>(folder).map(|(plan, _)| plan);
    }
    let (mut plan, legs) = read_with::<Vec<LegRecord>>(folder)?;
    plan.add_legs(legs).map_err(|vehicle| {
        damaged(folder, format!("the legs of vehicle {vehicle} do not make up its route"))
    })?;
    Ok(plan)
}

/// Reads and checks the summary and the rows. The legs are returned beside the plan, unchecked.
fn read_with<L: DeserializeOwned>(folder: &Path) -> Result<(StoredPlan, L)> {
    let path = folder.join(STATE_FILE);
    let bytes = read_file(&path)?;
    match parse::<Header>(&path, &bytes, StoredFault::StateDamaged)?.format {
        FORMAT => {}
        format if format > FORMAT => {
            return Err(Error::at(&path, StoredFault::StateTooNew { format }));
        }
        format => return Err(damaged(folder, format!("no state file has format {format}"))),
    }
    let State { summary, rows, legs } = parse(&path, &bytes, StoredFault::StateDamaged)?;
    if let Some(words) = summary.numbering_fault().or_else(|| row_fault(&summary, &rows)) {
        return Err(damaged(folder, words));
    } else if is_stale(folder, &summary) {
        return Err(Error::at(&path, StoredFault::StateStale));
    }
    Ok((StoredPlan { path: folder.into(), summary, rows }, legs))
}

fn damaged(folder: &Path, words: String) -> Error {
    Error::at(&folder.join(STATE_FILE), StoredFault::StateDamaged(words))
}

/// Describes the first way in which the rows contradict the summary, if they do.
fn row_fault(summary: &StoredSummary, rows: &[StoredRow]) -> Option<String> {
    let (found, stated) = (rows.len(), summary.matched_row_count());
    if found != stated {
        return Some(format!("`rows` holds {found}, where `summary` records {stated}"));
    }
    rows.iter().find_map(|row| {
        let is_unknown = |&&number: &&usize| summary.vehicles.iter().all(|v| v.vehicle != number);
        let vehicle = row.vehicles.iter().find(is_unknown)?;
        Some(format!("row {} names vehicle {vehicle}, which the plan lacks", row.placed.number))
    })
}

/// Whether the folder's other files belong to a different plan than its state file does.
///
/// An earlier release removes the state file when it replaces a plan, because the manifest lists
/// it. The file stays behind if the manifest was lost, or if another plan is copied over this one.
fn is_stale(folder: &Path, summary: &StoredSummary) -> bool {
    let manifest = std::fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    let is_listed = manifest.lines().any(|line| line.ends_with(&format!(" {STATE_FILE}")));
    let path = folder.join(SUMMARY_FILE);
    let beside = read_file(&path)
        .and_then(|bytes| parse::<StoredSummary>(&path, &bytes, StoredFault::PlanFileDamaged));
    (!manifest.is_empty() && !is_listed) || beside.is_ok_and(|beside| beside != *summary)
}
