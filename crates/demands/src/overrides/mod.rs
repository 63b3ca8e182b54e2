//! Overrides: the user's corrections to the map, such as closures, one-way streets and turn bans.
//! They are applied to a copy of the map.

mod action;
mod applying;
mod drawn;
mod locating;
mod messages;
mod retagging;
mod table;
mod target;

use std::path::Path;
use std::sync::Arc;

pub use action::Action;
pub use messages::{OverrideFault, OverrideNotice};

use crate::demand::{TableFile, TableSettings};
use locating::Locator;
use roundsman_messages::{Error, Listener, Result};
use roundsman_streets::{Map, Mode};

/// Returns a copy of `map` with the overrides file at `path` applied. Only the layers and the
/// coordinate system are taken from `settings`.
pub fn overridden(
    map: &Arc<Map>,
    path: &Path,
    mode: Mode,
    settings: &TableSettings,
    listener: &dyn Listener,
) -> Result<Arc<Map>> {
    let locator = Locator::new(map, mode, listener);
    let extent = || locator.streets().extent();
    let rows = table::read(TableFile { path, settings, map: &extent, listener })?;
    let (mut changed, mut count) = (Map::clone(map), 0);
    for row in &rows {
        let refuse = |fault| Error::at(row.location.clone(), fault);
        // Rows are located on the unchanged map, so that no row's place depends on another row.
        let targets = locator.targets(row).map_err(refuse)?;
        for target in &targets {
            applying::apply(row, target, &mut changed).map_err(refuse)?;
        }
        count += if row.action == Action::NoTurn { 1 } else { row.ids.len().max(1) };
        if !row.action.bears_on(mode) {
            listener.warn(&OverrideNotice::OverrideHasNoEffect {
                location: row.location.clone(),
                action: row.action,
                mode,
            });
        }
    }
    listener.note(&OverrideNotice::OverridesApplied(count));
    Ok(Arc::new(changed))
}
