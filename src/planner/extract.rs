//! What a planner keeps of its map file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::error::Result;
use crate::listener::{Deaf, Listener};
use crate::osm::{Address, Map, read_addresses};

pub struct Extract {
    pub path: PathBuf,
    /// As the file has it. A scenario with overrides changes a copy.
    pub map: Arc<Map>,
    addresses: OnceLock<Vec<Address>>,
}

impl Extract {
    pub fn read(path: &Path, listener: &dyn Listener) -> Result<Self> {
        let map = Arc::new(Map::read(path, listener)?);
        Ok(Self { path: path.into(), map, addresses: OnceLock::new() })
    }

    /// They are read from the file when a table first needs them.
    pub fn addresses(&self, listener: &dyn Listener) -> Result<&[Address]> {
        if let Some(addresses) = self.addresses.get() {
            return Ok(addresses);
        }
        let addresses = read_addresses(&self.path, &Deaf(listener.cancel().clone()))?;
        Ok(self.addresses.get_or_init(|| addresses))
    }
}
