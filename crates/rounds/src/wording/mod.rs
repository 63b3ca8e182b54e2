//! The text of this crate's notes, warnings and errors.

mod closures;
mod revisions;
mod violations;
mod work;

pub use revisions::vehicles_numbered;
