//! Ctrl-C, which belongs to the whole process, and so reaches every command that is running.

use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak};

use crate::planner::Control;

/// The commands that have begun to search, and so have a result to write.
static SEARCHING: Mutex<Vec<Weak<Control>>> = Mutex::new(Vec::new());

/// Asks every search that [`run`](crate::run) has begun to stop and write the best plan that it
/// has, as Ctrl-C does. A call that was given a [`Control`] is not affected.
///
/// Returns false if that is of no use: no search has begun, or they were asked already.
pub fn interrupt() -> bool {
    let mut controls: Vec<Arc<Control>> = searching().iter().filter_map(Weak::upgrade).collect();
    controls.retain(|control| !control.is_cancelled());
    controls.iter().for_each(|control| control.cancel());
    !controls.is_empty()
}

/// For a program that has started this one. On Windows it has no good way to send Ctrl-C.
pub fn cancel_when_input_ends(control: Control) {
    std::thread::spawn(move || {
        // An input that cannot be read has ended too.
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        control.cancel();
    });
}

/// `interrupt` reaches its control from when it is enabled until it is dropped.
pub struct Interruptible {
    control: Arc<Control>,
    enabled: Once,
}

impl Interruptible {
    pub fn new(control: Control) -> Self {
        Self { control: Arc::new(control), enabled: Once::new() }
    }

    pub fn enable(&self) {
        self.enabled.call_once(|| {
            let mut controls = searching();
            controls.retain(|control| control.strong_count() > 0);
            controls.push(Arc::downgrade(&self.control));
        });
    }
}

fn searching() -> MutexGuard<'static, Vec<Weak<Control>>> {
    SEARCHING.lock().unwrap_or_else(PoisonError::into_inner)
}
