//! Files and folders that another program has hold of. This is all that differs between systems.
//!
//! Windows does not let a file be replaced while Excel or QGIS has it open. Others do.

use std::fs::File;
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

pub use system::{is_held, lock};

/// A virus scanner or a preview lets go of a file within moments.
const TRIES: usize = 10;
const PAUSE: Duration = Duration::from_millis(200);

/// Keeps other runs out of a folder until it is dropped.
pub enum Lock {
    Taken {
        _file: File,
    },
    /// Some network drives have no locks.
    Unavailable,
    Busy,
}

/// Those of `names` that are held even after a short wait.
pub fn still_held(folder: &Path, names: &[String]) -> Vec<String> {
    let mut held = names.to_vec();
    for _ in 0..TRIES {
        held.retain(|name| is_held(&folder.join(name)));
        if held.is_empty() {
            break;
        }
        sleep(PAUSE);
    }
    held
}

#[cfg(not(windows))]
mod system {
    use std::fs::TryLockError;

    use super::{File, Lock, Path};

    pub fn is_held(_: &Path) -> bool {
        false
    }

    pub fn lock(folder: &Path) -> Lock {
        let Ok(file) = File::open(folder) else { return Lock::Unavailable };
        match file.try_lock() {
            Ok(()) => Lock::Taken { _file: file },
            Err(TryLockError::WouldBlock) => Lock::Busy,
            Err(TryLockError::Error(_)) => Lock::Unavailable,
        }
    }
}

#[cfg(windows)]
mod system {
    use std::io;
    use std::os::windows::fs::OpenOptionsExt;

    use super::{File, Lock, Path};

    const LOCK_FILE: &str = ".roundsman-lock";
    // As the Windows API names them.
    const DELETE: u32 = 0x0001_0000;
    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;

    /// Asks for the right that a rename needs, without using it.
    pub fn is_held(path: &Path) -> bool {
        File::options().access_mode(DELETE).open(path).is_err_and(|cause| is_in_use(&cause))
    }

    /// A folder cannot be locked, so a file in it is. It goes when the run ends, however that ends.
    pub fn lock(folder: &Path) -> Lock {
        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
        match options.open(folder.join(LOCK_FILE)) {
            Ok(file) => Lock::Taken { _file: file },
            Err(cause) if is_in_use(&cause) => Lock::Busy,
            Err(_) => Lock::Unavailable,
        }
    }

    fn is_in_use(cause: &io::Error) -> bool {
        cause.raw_os_error() == Some(ERROR_SHARING_VIOLATION)
    }
}
