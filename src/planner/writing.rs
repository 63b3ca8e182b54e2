//! Writes a result to its folder or its file.

use std::path::Path;

use roundsman_export::{Folder, SingleFile};
use roundsman_messages::{Listener, Result};

use super::call::Call;
use super::control::{Control, Stage};
use crate::scenario::Scenario;

pub fn open_folder(path: &Path, scenario: &Scenario) -> Result<Folder> {
    Folder::open(path, &scenario.inputs()).map_err(|error| error.spelt(&scenario.spellings))
}

pub fn write_text(
    file: &SingleFile,
    text: &str,
    scenario: &Scenario,
    control: &Control,
) -> Result<()> {
    Call::run(scenario, control, |call| file.write_keeping_old(text.as_bytes(), call))
}

/// Calls `write` to fill `folder`, and then swaps the new files in.
pub fn fill_folder(
    folder: Folder,
    scenario: &Scenario,
    control: &Control,
    write: impl FnOnce(&Folder) -> Result<()> + Send,
) -> Result<()> {
    Call::run(scenario, control, |call| {
        call.begin(Stage::Writing);
        write(&folder)?;
        folder.commit(call)?;
        call.progress(1.0);
        Ok(())
    })
}
