//! The map file as a planner keeps it, with its addresses and landmarks read on demand.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use roundsman_messages::{Listener, Result, SilentListener};
use roundsman_streets::{Address, Landmark, Map, read_addresses, read_landmarks};

pub struct Extract {
    pub path: PathBuf,
    /// The map without overrides. A scenario that has overrides changes a copy.
    pub map: Arc<Map>,
    addresses: OnceLock<Vec<Address>>,
    landmarks: OnceLock<Vec<Landmark>>,
}

impl Extract {
    pub fn read(path: &Path, listener: &dyn Listener) -> Result<Self> {
        let map = Arc::new(Map::read(path, listener)?);
        Ok(Self { path: path.into(), map, addresses: OnceLock::new(), landmarks: OnceLock::new() })
    }

    /// Returns the map's addresses, which are read from the file on first use.
    pub fn addresses(&self, listener: &dyn Listener) -> Result<&[Address]> {
        self.once(&self.addresses, read_addresses, listener)
    }

    /// Returns the map's named places, which are read from the file on first use.
    pub fn landmarks(&self, listener: &dyn Listener) -> Result<&[Landmark]> {
        self.once(&self.landmarks, read_landmarks, listener)
    }

    /// Returns the contents of `kept`, and first fills it with `read` if it is empty.
    fn once<'a, T>(
        &self,
        kept: &'a OnceLock<Vec<T>>,
        read: fn(&Path, &dyn Listener) -> Result<Vec<T>>,
        listener: &dyn Listener,
    ) -> Result<&'a [T]> {
        if let Some(all) = kept.get() {
            return Ok(all);
        }
        let all = read(&self.path, &SilentListener(listener.cancel().clone()))?;
        Ok(kept.get_or_init(|| all))
    }
}
