//! The overrides file: a table with the columns `action` and `osm_id`.

use std::path::Path;

use clap::ValueEnum;

use super::columns::find_column;
use super::numbers::osm_ids;
use super::table::{Format, Table};
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::network::Override;
use crate::text::{bare, listed, quoted};

pub struct OverrideRow {
    /// The file and the line.
    pub place: String,
    pub action: Override,
    pub osm_id: i64,
}

pub fn read_overrides(path: &Path, listener: &dyn Listener) -> Result<Vec<OverrideRow>> {
    let is_heading = |cell: &str| ["action", "osmid"].contains(&bare(cell).as_str());
    let table = Table::read(path, &Format::default(), &is_heading, listener)?;
    let actions = find_column(&table, "action", "the overrides format")?;
    let ids = find_column(&table, "osm_id", "the overrides format")?;
    let name = |action: &Override| {
        action.to_possible_value().map(|value| value.get_name().to_string()).unwrap_or_default()
    };
    let mut rows = Vec::new();
    for record in &table.records {
        let (action, id) = (&record.cells[actions], &record.cells[ids]);
        let known = Override::value_variants();
        let &action =
            known.iter().find(|known| bare(&name(known)) == bare(action)).ok_or_else(|| {
                let remedy = format!("Write one of {}", listed(known.iter().map(name), usize::MAX));
                Error::input(
                    table.cell_place(record, actions),
                    format!("{} is not an action", quoted(action)),
                    remedy,
                )
            })?;
        let found = osm_ids(id)
            .and_then(|found| if found.is_empty() { Err("is blank") } else { Ok(found) });
        let found = found.map_err(|fault| {
            Error::input(
                table.cell_place(record, ids),
                format!("{} {fault}", quoted(id)),
                "Copy the id from openstreetmap.org",
            )
        })?;
        rows.extend(found.into_iter().map(|osm_id| OverrideRow {
            place: table.place(record),
            action,
            osm_id,
        }));
    }
    Ok(rows)
}
