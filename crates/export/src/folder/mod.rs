//! Replaces the output folder's results whole or not at all, and loses none of the user's files.
//!
//! Everything is written to a hidden folder first. Only then are the files swapped in, by renames.
//! If one fails they are undone, and if the run is killed the next run undoes them.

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
use roundsman_messages::{Error, Listener, Result};

use super::holds::{self, Lock};
use super::messages::{OutputFault, OutputNotice};
use leaving::Leaving;
use manifest::{MANIFEST, Manifest, checksum};
use names::check_spares_inputs;
use swap::{is_half_swapped, remove_folder, swap, undo_swap};

/// The hidden folder in which new results are written before the swap.
const STAGING: &str = ".roundsman-new";
/// Results that cannot be swapped in are left in a folder of this name and a number: `new-1`.
const SET_ASIDE: &str = "new";

/// An output folder that is being written. Its old results stay until `commit`.
pub struct Folder {
    path: PathBuf,
    /// Whether this run created the folder.
    is_new: bool,
    /// What comes before each file's name: nothing, or in a week the day's name and a slash.
    prefix: String,
    written: Arc<Mutex<Manifest>>,
    /// The lock is held until the end, so that two runs cannot mix their files.
    lock: Option<Lock>,
}

impl Folder {
    /// Prepares to write to `path`. If that is impossible, it fails here and not after the search.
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

    /// Undoes the swap of a run that was killed, if there is one. Call this before reading a plan.
    pub fn restore(path: &Path) -> Result<()> {
        // `path` may be one day of a week, whose swap is recorded in the folder above.
        let mut folders = path.ancestors().take(2).filter(|folder| is_half_swapped(folder));
        folders.try_for_each(|folder| Self::open(folder, &[]).map(drop))
    }

    /// Calls `fill` to write the subfolder of one day, which is a complete plan folder.
    pub fn write_day<T>(&self, name: &str, fill: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        fs::create_dir(self.path.join(STAGING).join(name))
            .map_err(|cause| Error::unwritable(&self.path.join(name), cause))?;
        let (path, written) = (self.path.clone(), Arc::clone(&self.written));
        let day = Self { path, is_new: false, prefix: format!("{name}/"), written, lock: None };
        let filled = fill(&day)?;
        day.write_manifest()?;
        Ok(filled)
    }

    /// Writes this folder's manifest. Returns all files that the run had written before it.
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

    /// Calls `create` with the path at which it must make the file `name`.
    pub fn write_file(
        &self,
        name: &str,
        create: impl FnOnce(&Path) -> io::Result<()>,
    ) -> Result<()> {
        self.stage(name, |path| create(path).and_then(|()| checksum(path)))
    }

    /// Has `create` make a file in the staging folder, and records the checksum that it returns.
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

    /// Swaps the new results in, and warns if any old file was moved to `kept/N`.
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

    /// Saves the new results under another name, because another program has opened the `held`
    /// files during the search. Returns the error that says where they are.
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
        // If this fails, the next run removes the staging folder.
        let _ = fs::remove_dir_all(self.path.join(STAGING));
        drop(self.lock.take());
        if self.is_new {
            // This fails, as it should, unless the folder is still empty.
            let _ = fs::remove_dir(&self.path);
        }
    }
}
