//! What roundsman tells its user: errors, notes and warnings, and the text tools that they need.
//!
//! A message stays a value of plain data until it is shown. Each crate defines its own messages as
//! enums, and puts them into words in its `wording` module. Code branches on the value, never on
//! the words.
//!
//! An error says what is wrong and what to do. A note is a whole sentence. A warning, and the
//! reason for a row's outcome, start in lower case, because they follow a label or fill a table
//! cell.

mod error;
mod listener;
mod location;
mod message;
mod setting;
mod spelling;
mod text;
mod text_file;

pub use error::*;
pub use listener::*;
pub use location::*;
pub use message::*;
pub use setting::*;
pub use text::*;
pub use text_file::*;
