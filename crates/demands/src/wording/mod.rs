//! The text of this crate's reasons, notes, warnings and errors.

mod days;
mod edits;
mod overrides;
mod reasons;
mod tables;
