//! What roundsman tells its user: errors, notes and warnings, and the text tools that they need.
//!
//! A message stays a value of plain data until it is shown. Each crate defines its own messages as
//! enums, and puts them into words in its `wording` module. Code branches on the value, never on
//! the words.
//!
//! An error says what is wrong and what to do. A note is a whole sentence. A warning, and the
//! reason for a row's outcome, start in lower case, because they follow a label or fill a table
//! cell.

pub mod error;
pub mod listener;
pub mod location;
pub mod message;
pub mod setting;
mod spelling;
pub mod text;
pub mod text_file;
