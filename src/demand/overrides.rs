//! The overrides file: a table with the columns `action` and `osm_id`.

use std::path::Path;

use strum::VariantArray;

use super::columns::find_column;
use super::messages::{TableFault, WantedBy};
use super::numbers::osm_ids;
use super::table::{Format, Table};
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::location::Location;
use crate::network::Override;
use crate::reason::IdFlaw;
use crate::text::bare;

pub struct OverrideRow {
    pub location: Location,
    pub action: Override,
    pub osm_id: i64,
}

pub fn read_overrides(path: &Path, listener: &dyn Listener) -> Result<Vec<OverrideRow>> {
    let is_heading = |cell: &str| ["action", "osmid"].contains(&bare(cell).as_str());
    let table = Table::read(path, &Format::default(), &is_heading, listener)?;
    let actions = find_column(&table, "action", WantedBy::Overrides)?;
    let ids = find_column(&table, "osm_id", WantedBy::Overrides)?;
    let mut rows = Vec::new();
    for record in &table.records {
        let refuse =
            |column, fault: TableFault| Error::at(table.cell_location(record, column), fault);
        let action = action_in(&record.cells[actions]).map_err(|fault| refuse(actions, fault))?;
        for osm_id in ids_in(&record.cells[ids]).map_err(|fault| refuse(ids, fault))? {
            rows.push(OverrideRow { location: table.location(record), action, osm_id });
        }
    }
    Ok(rows)
}

fn action_in(cell: &str) -> Result<Override, TableFault> {
    let mut known = Override::VARIANTS.iter().copied();
    known
        .find(|&action| bare(action.into()) == bare(cell))
        .ok_or(TableFault::UnknownAction { cell: cell.into() })
}

fn ids_in(cell: &str) -> Result<Vec<i64>, TableFault> {
    let flaw = match osm_ids(cell) {
        Ok(ids) if !ids.is_empty() => return Ok(ids),
        Ok(_) => IdFlaw::Blank,
        Err(flaw) => flaw,
    };
    Err(TableFault::BadId { cell: cell.into(), flaw })
}
