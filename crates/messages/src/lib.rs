//! How roundsman speaks to its user: errors, notes and warnings, and the text tools that they need.
//!
//! A message is a value of plain data until the last moment. Each crate defines its own as enums,
//! and puts them into words in its `wording` module. Code branches on the value, never on the words.
//!
//! An error says what is wrong and what to do. A note is a sentence. A warning and a reason start in
//! lower case, because they follow a label or stand in a cell.

pub mod error;
pub mod listener;
pub mod location;
pub mod message;
pub mod setting;
mod spelling;
pub mod text;
pub mod text_file;
