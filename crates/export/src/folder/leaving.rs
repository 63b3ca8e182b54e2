//! Which files must make way for new results, and which of those are worth keeping.

use std::fs;
use std::path::Path;

use super::kept_project;
use super::manifest::{MANIFEST, Manifest, checksum, read_manifest};
use super::names::{is_result_name, without_log_ending};
use super::swap::files_in;

pub struct Leaving {
    /// Files that are unchanged since a run wrote them, and may be deleted.
    pub disposable: Vec<String>,
    /// Files that would be a loss, and are moved to `kept/N`.
    pub precious: Vec<String>,
}

impl Leaving {
    /// Divides the files `names`, which must leave `folder` for the files that `new` lists.
    pub fn of(folder: &Path, names: Vec<String>, new: &Manifest) -> Self {
        let old = read_manifest(folder);
        // A plan is costly to make, so it is kept when results that are no plan replace it.
        let displaces_a_plan =
            old.contains_key("summary.json") && !new.contains_key("summary.json");
        let is_disposable = |name: &String| {
            // An SQLite log is kept or deleted together with its database.
            let name = without_log_ending(name);
            let found = checksum(&folder.join(name)).ok();
            let is_as_written = found == new.get(name).copied()
                || (!displaces_a_plan && found == old.get(name).copied());
            found.is_some() && is_as_written && !has_edits_in_log(folder, name)
        };
        let (mut disposable, mut precious): (Vec<String>, Vec<String>) =
            names.into_iter().partition(is_disposable);
        for name in precious.clone().iter().filter(|name| kept_project::is_project(name)) {
            let project = fs::read_to_string(folder.join(name)).unwrap_or_default();
            let own_folder = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
            let is_used = |other: &mut String| {
                other
                    .strip_prefix(own_folder)
                    .is_some_and(|other| kept_project::uses(&project, other))
            };
            precious.extend(disposable.extract_if(.., is_used));
        }
        Self { disposable, precious }
    }
}

/// Returns the names of all files that must leave `folder` for the files that `new` lists.
pub fn names(folder: &Path, new: &Manifest) -> Vec<String> {
    let old = read_manifest(folder);
    // A folder with a day's name belongs to the user, unless the last run or this one writes it.
    let is_ours =
        |day: &str| [&old, new].iter().any(|all| all.contains_key(&format!("{day}/{MANIFEST}")));
    let leaves = |name: &String| {
        let is_in_ours = name.split_once('/').is_none_or(|(day, _)| is_ours(day));
        old.contains_key(name) || new.contains_key(name) || (is_in_ours && is_result_name(name))
    };
    files_in(folder).into_iter().filter(leaves).collect()
}

/// Saved edits to a GeoPackage stay in its log until QGIS closes the file.
fn has_edits_in_log(folder: &Path, name: &str) -> bool {
    fs::metadata(folder.join(format!("{name}-wal"))).is_ok_and(|log| log.len() > 0)
}
