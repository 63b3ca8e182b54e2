//! How the stages of the work speak to their caller without knowing who that is.

use roundsman_base::cancel::Cancel;

use crate::message::Message;

/// Any thread may call any method.
pub trait Listener: Sync {
    /// Something that was found or assumed.
    fn note(&self, message: &dyn Message);
    /// Something that may make the plan wrong.
    fn warn(&self, message: &dyn Message);
    /// The share of the present stage that is done, from 0 to 1.
    fn progress(&self, done: f64);
    fn cancel(&self) -> &Cancel;
}

/// Hears nothing, but can still cancel.
#[derive(Default)]
pub struct Deaf(pub Cancel);

impl Listener for Deaf {
    fn note(&self, _: &dyn Message) {}
    fn warn(&self, _: &dyn Message) {}
    fn progress(&self, _: f64) {}

    fn cancel(&self) -> &Cancel {
        &self.0
    }
}
