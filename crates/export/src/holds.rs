//! Detects files that another program has open, and locks folders. Both differ between operating
//! systems: only Windows refuses to replace a file that Excel or QGIS has open.

use std::fs::File;
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

pub use system::{is_held, lock};

/// How often a held file is tried, since a virus scanner or a preview lets go within moments.
const TRIES: usize = 10;
const PAUSE: Duration = Duration::from_millis(200);

/// Keeps other runs out of a folder until it is dropped.
pub enum Lock {
    Taken {
        _file: File,
    },
    /// The folder cannot be locked, as on some network drives.
    Unavailable,
    /// Another run has the lock.
    Busy,
}

/// Returns those of `names` that another program still has open after a short wait.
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
    // These constants have the names that the Windows API gives them.
    const DELETE: u32 = 0x0001_0000;
    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;

    /// Whether another program's use of the file would block a rename. This asks for the access
    /// that a rename needs, without using it.
    pub fn is_held(path: &Path) -> bool {
        File::options().access_mode(DELETE).open(path).is_err_and(|cause| is_in_use(&cause))
    }

    /// Windows cannot lock a folder, so this locks a file in it. The system deletes that file when
    /// the run ends, even if it is killed.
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
