//! Replaces the output folder's results whole or not at all, and loses nothing of the planner's.
//!
//! Everything is written to a hidden folder first. Only then are the files swapped, by renames
//! that are undone if one fails, or by the next run if this one is killed among them.

mod kept_project;
mod leaving;
mod manifest;
mod names;
mod swap;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use flate2::CrcWriter;
use roundsman_messages::error::{Error, Result};
use roundsman_messages::listener::Listener;

use super::holds::{self, Lock};
use super::messages::{OutputFault, OutputNotice};
use leaving::Leaving;
use manifest::{MANIFEST, Manifest, checksum};
use names::check_spares_inputs;
use swap::{is_half_swapped, remove_folder, swap, undo_swap};

const STAGING: &str = ".roundsman-new";
/// With a number, the folder for results that could not be swapped in.
const SET_ASIDE: &str = "new";

pub struct Folder {
    path: PathBuf,
    is_new: bool,
    /// Empty, or for the folder of one day its name and a slash.
    prefix: String,
    written: Arc<Mutex<Manifest>>,
    /// Held until the end, so that two runs cannot mix their files.
    lock: Option<Lock>,
}

impl Folder {
    /// Fails now, rather than after the search, if the results could not be written.
    pub fn open(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let refuse = |cause| Error::at(path, OutputFault::FolderUnwritable(cause));
        check_spares_inputs(path, inputs)?;
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(refuse)?;
        let lock = holds::lock(path);
        if matches!(lock, Lock::Busy) {
            return Err(Error::at(path, OutputFault::FolderBusy));
        }
        let held = holds::still_held(path, &leaving::names(path, &Manifest::new()));
        if !held.is_empty() {
            return Err(Error::at(path, OutputFault::FilesHeld(held)));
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
            lock: Some(lock),
        })
    }

    /// Before a plan is read: puts back what a run that was killed had begun to replace.
    pub fn restore(path: &Path) -> Result<()> {
        // It may be one day of a week.
        let mut folders = path.ancestors().take(2).filter(|folder| is_half_swapped(folder));
        folders.try_for_each(|folder| Self::open(folder, &[]).map(drop))
    }

    /// Has `fill` write the folder of one day, which is then a plan's folder in its own right.
    pub fn write_day<T>(&self, name: &str, fill: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        fs::create_dir(self.path.join(STAGING).join(name))
            .map_err(|cause| Error::unwritable(&self.path.join(name), cause))?;
        let (path, written) = (self.path.clone(), Arc::clone(&self.written));
        let day = Self { path, is_new: false, prefix: format!("{name}/"), written, lock: None };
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
        self.stage(name, |path| {
            let mut out = BufWriter::new(CrcWriter::new(File::create(path)?));
            fill(&mut out)?;
            out.flush()?;
            Ok(out.get_ref().crc().sum())
        })
    }

    /// Has `create` make the file, at the path that it is given.
    pub fn write_file(
        &self,
        name: &str,
        create: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<()> {
        self.stage(name, |path| create(path).and_then(|()| checksum(path)))
    }

    /// `create` returns the checksum of what it has made.
    fn stage(&self, name: &str, create: impl FnOnce(&Path) -> io::Result<u32>) -> Result<()> {
        let name = &format!("{}{name}", self.prefix);
        let checksum = create(&self.path.join(STAGING).join(name))
            .map_err(|cause| Error::unwritable(&self.path.join(name), cause))?;
        self.written.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into(), checksum);
        Ok(())
    }

    pub fn write_text(&self, name: &str, text: &str) -> Result<()> {
        self.write(name, |out| out.write_all(text.as_bytes()))
    }

    pub fn commit(self, listener: &dyn Listener) -> Result<()> {
        let new = self.write_manifest()?;
        let names = leaving::names(&self.path, &new);
        let held = holds::still_held(&self.path, &names);
        if !held.is_empty() {
            return Err(self.set_aside(held));
        }
        let Leaving { disposable, precious } = Leaving::of(&self.path, names, &new);
        let swapped = swap(&self.path, &[&disposable[..], &precious].concat(), &new, &precious);
        let swapped = swapped.inspect_err(|_| drop(undo_swap(&self.path)));
        if let Some(shelf) = swapped.map_err(|cause| Error::unwritable(&self.path, cause))? {
            for name in precious.iter().filter(|name| kept_project::is_project(name)) {
                kept_project::mend_paths(&shelf, name)
                    .map_err(|cause| Error::unwritable(&shelf.join(name), cause))?;
            }
            listener.warn(&OutputNotice::FilesKept { folder: shelf, names: precious });
        }
        Ok(())
    }

    /// A search is not thrown away because a file was opened in the course of it.
    fn set_aside(&self, held: Vec<String>) -> Error {
        let numbered = |number| self.path.join(format!("{SET_ASIDE}-{number}"));
        let folder = (1..).map(numbered).find(|folder| !folder.exists()).unwrap_or_default();
        match fs::rename(self.path.join(STAGING), &folder) {
            Ok(()) => Error::at(&self.path, OutputFault::ResultsSetAside { held, folder }),
            Err(cause) => Error::unwritable(&folder, cause),
        }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if !self.prefix.is_empty() {
            return;
        }
        // Whatever is left behind, the next run clears away.
        let _ = fs::remove_dir_all(self.path.join(STAGING));
        drop(self.lock.take());
        if self.is_new {
            // This fails, as it should, unless the folder is still empty.
            let _ = fs::remove_dir(&self.path);
        }
    }
}
