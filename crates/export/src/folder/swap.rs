//! Swaps the new files in by renames, with a journal from which a killed swap is undone.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use roundsman_demands::Day;

use super::STAGING;
use super::manifest::{MANIFEST, Manifest};
use super::names::is_plain_name;

/// The hidden folder that holds the old files during a swap.
const BACKUP: &str = ".roundsman-old";
/// The file in `BACKUP` that lists the new files. While it exists, the swap is not complete.
const JOURNAL: &str = ".incoming";
const KEPT: &str = "kept";

pub fn is_half_swapped(path: &Path) -> bool {
    path.join(BACKUP).join(JOURNAL).exists()
}

/// Replaces the `leaving` files with the `new` ones. The `precious` ones among those that leave are
/// moved to `kept/N`; that folder is returned if there are any.
pub fn swap(
    path: &Path,
    leaving: &[String],
    new: &Manifest,
    precious: &[String],
) -> io::Result<Option<PathBuf>> {
    let backup = path.join(BACKUP);
    let incoming: Vec<&str> = new.keys().map(String::as_str).chain([MANIFEST]).collect();
    let manifest = Some(MANIFEST).filter(|name| path.join(name).exists());
    fs::create_dir(&backup)?;
    fs::write(backup.join(JOURNAL), "")?;
    for name in leaving.iter().map(String::as_str).chain(manifest) {
        move_file(name, [path, &backup])?;
    }
    // The new files are listed only after the old ones have left, so that undoing never deletes an
    // old file.
    fs::write(backup.join(JOURNAL), incoming.join("\n"))?;
    for name in incoming {
        move_file(name, [&path.join(STAGING), path])?;
    }
    let shelf =
        (1..).map(|number| path.join(KEPT).join(number.to_string())).find(|shelf| !shelf.exists());
    let shelf = shelf.filter(|_| !precious.is_empty());
    if let Some(shelf) = &shelf {
        fs::create_dir_all(shelf)?;
        precious.iter().try_for_each(|name| move_file(name, [&backup, shelf]))?;
    }
    remove_empty_days(path);
    fs::remove_file(backup.join(JOURNAL))?;
    fs::remove_dir_all(backup).map(|()| shelf)
}

pub fn undo_swap(path: &Path) -> io::Result<()> {
    let backup = path.join(BACKUP);
    if let Ok(incoming) = fs::read_to_string(backup.join(JOURNAL)) {
        for name in incoming.lines().filter(|name| is_plain_name(name) && path.join(name).is_file())
        {
            fs::remove_file(path.join(name))?;
        }
        fs::write(backup.join(JOURNAL), "")?;
        for name in files_in(&backup).iter().filter(|name| *name != JOURNAL) {
            move_file(name, [&backup, path])?;
        }
        remove_empty_days(path);
    }
    remove_folder(&backup)
}

pub fn remove_folder(path: &Path) -> io::Result<()> {
    if path.exists() { fs::remove_dir_all(path) } else { Ok(()) }
}

fn move_file(name: &str, [from, to]: [&Path; 2]) -> io::Result<()> {
    to.join(name).parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::rename(from.join(name), to.join(name))
}

fn names_in(path: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}

/// Returns the names in `path`. A day's folder is replaced by its files, as `mon/stops.csv`.
pub fn files_in(path: &Path) -> Vec<String> {
    let unfolded = |name: String| match Day::named(&name).filter(|_| path.join(&name).is_dir()) {
        Some(_) => names_in(&path.join(&name)).map(|own| format!("{name}/{own}")).collect(),
        None => vec![name],
    };
    names_in(path).flat_map(unfolded).collect()
}

fn remove_empty_days(path: &Path) {
    for name in names_in(path).filter(|name| Day::named(name).is_some()) {
        // This fails, as it should, for a folder that is not empty.
        let _ = fs::remove_dir(path.join(name));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Folder;

    #[test]
    fn the_next_run_undoes_a_swap_that_was_killed_half_way() {
        let scratch = tempfile::tempdir().unwrap();
        let (path, backup) = (scratch.path(), scratch.path().join(BACKUP));
        fs::create_dir(&backup).unwrap();
        fs::write(backup.join("routes.geojson"), "old").unwrap();
        fs::write(backup.join(JOURNAL), "routes.geojson\nvehicle-09.geojson\nsummary.json")
            .unwrap();
        fs::write(path.join("routes.geojson"), "new").unwrap();
        fs::write(path.join("vehicle-09.geojson"), "new").unwrap();
        drop(Folder::open(path, &[]).unwrap());
        assert_eq!(fs::read_to_string(path.join("routes.geojson")).unwrap(), "old");
        assert_eq!(fs::read_dir(path).unwrap().count(), 1);
    }
}
