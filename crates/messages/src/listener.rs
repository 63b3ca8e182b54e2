//! How a stage of the work reports to its caller, and learns that it has been cancelled.

use roundsman_base::Cancel;

use crate::message::Message;

/// Receives notes, warnings and progress. Any thread may call any method. A report whose
/// method is not implemented is discarded.
pub trait Listener: Sync {
    /// Reports something that was found or assumed.
    fn note(&self, _message: &dyn Message) {}
    /// Reports something that may make the plan wrong.
    fn warn(&self, _message: &dyn Message) {}
    /// Reports the share of the current stage that is done, from 0 to 1.
    fn progress(&self, _done: f64) {}
    /// Returns the flag by which the caller asks the work to stop.
    fn cancel(&self) -> &Cancel;
}

/// A listener that discards every report, but can still cancel the work.
#[derive(Default)]
pub struct SilentListener(pub Cancel);

impl Listener for SilentListener {
    fn cancel(&self) -> &Cancel {
        &self.0
    }
}
