//! How the stages of the work speak to the planner without knowing about the terminal.

pub trait Listener: Sync {
    /// Something that was found or assumed.
    fn note(&self, message: &str);
    /// Something that may make the plan wrong.
    fn warn(&self, message: &str);
}

/// Hears nothing.
pub struct Deaf;

impl Listener for Deaf {
    fn note(&self, _: &str) {}
    fn warn(&self, _: &str) {}
}
