//! Replaces the output folder's results whole or not at all, and loses nothing of the planner's.
//!
//! Everything is written to a hidden folder first. Only then are the files swapped, by renames
//! that are undone if one fails, or by the next run if this one is killed among them. A manifest
//! tells our own files from the planner's, and from ours that the planner has edited.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use flate2::CrcWriter;

use super::kept_project;
use super::messages::{OutputFault, OutputNotice};
use crate::days::Day;
use crate::error::{Error, Result};
use crate::listener::Listener;

const MANIFEST: &str = ".roundsman";
const STAGING: &str = ".roundsman-new";
const BACKUP: &str = ".roundsman-old";
/// Inside `BACKUP`. While it exists, the swap is not complete.
const JOURNAL: &str = ".incoming";
const KEPT: &str = "kept";

/// Each file's name and checksum.
type Manifest = BTreeMap<String, u32>;

pub struct Folder {
    path: PathBuf,
    is_new: bool,
    /// Empty, or for the folder of one day its name and a slash.
    prefix: String,
    written: Arc<Mutex<Manifest>>,
    /// Held until the end, so that two runs cannot mix their files.
    _lock: Option<File>,
}

impl Folder {
    /// Fails now, rather than after the search, if the results could not be written.
    pub fn open(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let refuse = |cause| Error::at(path, OutputFault::FolderUnwritable(cause));
        check_spares_inputs(path, inputs)?;
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(refuse)?;
        let lock = File::open(path).ok();
        if let Some(Err(fs::TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            return Err(Error::at(path, OutputFault::FolderBusy));
        }
        undo_swap(path).map_err(refuse)?;
        remove_folder(&path.join(STAGING))
            .and_then(|()| fs::create_dir(path.join(STAGING)))
            .map_err(refuse)?;
        Ok(Self {
            path: path.into(),
            is_new,
            prefix: String::new(),
            written: Arc::default(),
            _lock: lock,
        })
    }

    /// Before a plan is read: puts back what a run that was killed had begun to replace.
    pub fn restore(path: &Path) -> Result<()> {
        // It may be one day of a week.
        let is_half_swapped = |folder: &&Path| folder.join(BACKUP).join(JOURNAL).exists();
        let mut folders = path.ancestors().take(2).filter(is_half_swapped);
        folders.try_for_each(|folder| Self::open(folder, &[]).map(drop))
    }

    /// Has `fill` write the folder of one day, which is then a plan's folder in its own right.
    pub fn write_day<T>(&self, name: &str, fill: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        fs::create_dir(self.path.join(STAGING).join(name))
            .map_err(|cause| Error::unwritable(&self.path.join(name), cause))?;
        let (path, written) = (self.path.clone(), Arc::clone(&self.written));
        let day = Self { path, is_new: false, prefix: format!("{name}/"), written, _lock: None };
        let filled = fill(&day)?;
        day.write_manifest()?;
        Ok(filled)
    }

    /// Returns what it lists.
    fn write_manifest(&self) -> Result<Manifest> {
        let all = self.written.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let line = |(name, checksum): (&String, &u32)| {
            Some(format!("{checksum:08x} {}\n", name.strip_prefix(&self.prefix)?))
        };
        self.write_text(MANIFEST, &all.iter().filter_map(line).collect::<String>())?;
        Ok(all)
    }

    pub fn write(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let name = &format!("{}{name}", self.prefix);
        let write = || {
            let mut out =
                BufWriter::new(CrcWriter::new(File::create(self.path.join(STAGING).join(name))?));
            fill(&mut out)?;
            out.flush()?;
            Ok(out.get_ref().crc().sum())
        };
        let checksum =
            write().map_err(|cause: io::Error| Error::unwritable(&self.path.join(name), cause))?;
        self.written.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into(), checksum);
        Ok(())
    }

    pub fn write_text(&self, name: &str, text: &str) -> Result<()> {
        self.write(name, |out| out.write_all(text.as_bytes()))
    }

    pub fn commit(self, listener: &dyn Listener) -> Result<()> {
        let (new, old) = (self.write_manifest()?, read_manifest(&self.path));
        let leaving: Vec<String> = files_in(&self.path)
            .into_iter()
            .filter(|name| {
                // A day's folder that no week has written is the planner's own, unless this week needs it.
                let is_ours = |day: &str| {
                    [&old, &new].iter().any(|all| all.contains_key(&format!("{day}/{MANIFEST}")))
                };
                let is_in_ours = name.split_once('/').is_none_or(|(day, _)| is_ours(day));
                old.contains_key(name)
                    || new.contains_key(name)
                    || (is_in_ours && is_result_name(name))
            })
            .collect();
        // A plan took a search to make, so a mere match does not discard it.
        let displaces_a_plan =
            old.contains_key("summary.json") && !new.contains_key("summary.json");
        let is_disposable = |name: &String| {
            let found = checksum(&self.path.join(name));
            found.is_some()
                && (found == new.get(name).copied()
                    || (!displaces_a_plan && found == old.get(name).copied()))
        };
        let (mut disposable, mut precious): (Vec<String>, Vec<String>) =
            leaving.into_iter().partition(is_disposable);
        let projects: Vec<String> =
            precious.iter().filter(|name| kept_project::is_project(name)).cloned().collect();
        for name in &projects {
            let project = fs::read_to_string(self.path.join(name)).unwrap_or_default();
            let own_folder = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
            let is_used = |other: &mut String| {
                other
                    .strip_prefix(own_folder)
                    .is_some_and(|other| kept_project::uses(&project, other))
            };
            precious.extend(disposable.extract_if(.., is_used));
        }
        let swapped = swap(&self.path, &[&disposable[..], &precious].concat(), &new, &precious);
        let swapped = swapped.inspect_err(|_| drop(undo_swap(&self.path)));
        if let Some(shelf) = swapped.map_err(|cause| Error::unwritable(&self.path, cause))? {
            for name in &projects {
                kept_project::mend_paths(&shelf, name)
                    .map_err(|cause| Error::unwritable(&shelf.join(name), cause))?;
            }
            listener.warn(&OutputNotice::FilesKept { folder: shelf, names: precious });
        }
        Ok(())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if !self.prefix.is_empty() {
            return;
        }
        // Whatever is left behind, the next run clears away.
        let _ = fs::remove_dir_all(self.path.join(STAGING));
        if self.is_new {
            // This fails, as it should, unless the folder is still empty.
            let _ = fs::remove_dir(&self.path);
        }
    }
}

/// Returns the folder that the `precious` files were moved to.
fn swap(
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
    // Listed only now, so that undoing never takes an old file for a new one.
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

fn undo_swap(path: &Path) -> io::Result<()> {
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

fn remove_folder(path: &Path) -> io::Result<()> {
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

/// What `path` holds, with the files of each day's folder in place of that folder.
fn files_in(path: &Path) -> Vec<String> {
    let unfolded = |name: String| match Day::named(&name).filter(|_| path.join(&name).is_dir()) {
        Some(_) => names_in(&path.join(&name)).map(|own| format!("{name}/{own}")).collect(),
        None => vec![name],
    };
    names_in(path).flat_map(unfolded).collect()
}

fn remove_empty_days(path: &Path) {
    for name in names_in(path).filter(|name| Day::named(name).is_some()) {
        // This fails, as it should, for one that holds anything.
        let _ = fs::remove_dir(path.join(name));
    }
}

/// Without the folder of its day, if it lies in one.
fn own_name(name: &str) -> &str {
    name.split_once('/').filter(|(day, _)| Day::named(day).is_some()).map_or(name, |(_, own)| own)
}

fn is_plain_name(name: &str) -> bool {
    Path::new(own_name(name)).file_name().is_some_and(|own| own == own_name(name))
}

fn read_manifest(path: &Path) -> Manifest {
    let text = fs::read_to_string(path.join(MANIFEST)).unwrap_or_default();
    let entry = |line: &str| {
        line.split_once(' ')
            .and_then(|(sum, name)| Some((name.into(), u32::from_str_radix(sum, 16).ok()?)))
    };
    text.lines().filter_map(entry).collect()
}

fn checksum(path: &Path) -> Option<u32> {
    let mut sink = CrcWriter::new(io::sink());
    io::copy(&mut File::open(path).ok()?, &mut sink).ok()?;
    Some(sink.crc().sum())
}

/// Whether some run may write a file of this name.
fn is_result_name(name: &str) -> bool {
    let name = own_name(name).to_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or_default();
    let is_a_vehicle = |stem: &str| {
        let number = stem.strip_prefix("vehicle-");
        number.is_some_and(|number| number.len() > 1 && number.parse::<u32>().is_ok())
    };
    let (is_vehicle, is_pieces) =
        (is_a_vehicle(stem), stem.strip_prefix("pieces-").is_some_and(is_a_vehicle));
    let is_layer = is_vehicle || super::LAYER_STEMS.contains(&stem);
    (is_layer && ["geojson", "qml"].contains(&extension))
        || (is_vehicle && ["gpx", "html"].contains(&extension))
        || (is_pieces && ["gpx", "zip"].contains(&extension))
        || [
            "demands.csv",
            "demands.csvt",
            "obstacles.csv",
            "stops.csv",
            "changes.csv",
            "changes.csvt",
            "compare.csv",
            "compare.html",
            "summary.json",
            "report.html",
            "plan.qgs",
            "match.qgs",
        ]
        .contains(&name.as_str())
}

fn check_spares_inputs(path: &Path, inputs: &[&Path]) -> Result<()> {
    let Ok(folder) = path.canonicalize() else { return Ok(()) };
    let is_in_the_way = |input: &&&Path| {
        let real = input.canonicalize().unwrap_or_default();
        let within =
            real.strip_prefix(&folder).map(|within| within.to_string_lossy().replace('\\', "/"));
        within.is_ok_and(|name| is_plain_name(&name) && is_result_name(&name))
    };
    match inputs.iter().find(is_in_the_way) {
        Some(input) => Err(Error::at(input, OutputFault::InputInTheWay)),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
