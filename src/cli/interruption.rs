//! Stops searches early. Ctrl-C belongs to the whole process, so it reaches every running command.

use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak};

use crate::planner::Control;

/// The controls of the commands that have begun to search, and so have a result to write.
static SEARCHING: Mutex<Vec<Weak<Control>>> = Mutex::new(Vec::new());

/// Asks every search that [`run`](crate::run) has begun to stop and write the best plan that it
/// has, as Ctrl-C does. A call that was given a [`Control`] is not affected.
///
/// Returns false if there was nothing to stop: no search has begun, or all were asked already.
pub fn interrupt() -> bool {
    let mut controls: Vec<Arc<Control>> = searching().iter().filter_map(Weak::upgrade).collect();
    controls.retain(|control| !control.is_cancelled());
    controls.iter().for_each(|control| control.cancel());
    !controls.is_empty()
}

/// Cancels `control` when standard input closes. A parent program can stop a run this way, since on
/// Windows it has no good way to send Ctrl-C.
pub fn cancel_when_input_ends(control: Control) {
    std::thread::spawn(move || {
        // A read error counts as the end of the input.
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        control.cancel();
    });
}

/// A guard that lets `interrupt` cancel a control, from the call of `enable` until it is dropped.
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
