//! The settings of a job: built in code, or read from a TOML file.
//!
//! `settings` defines each one once. The file reader, the range checks, the record in the summary
//! and the command line are all made from those definitions.

mod checks;
mod choices;
mod definition;
mod file;
mod forms;
mod messages;
mod money;
mod resolved;
mod settings;
mod twins;
mod writing;

pub use choices::{DefaultSide, Method, Preset, ProgressFormat, WorkingSide};
pub use definition::{Definition, SettingGroup};
pub use file::setting_that_takes;
pub use forms::{End, Tip, ValueKind};
pub use messages::{Expected, SettingFault, TypeInFleet, Unsupported};
pub use resolved::FleetEntry;
pub use settings::{Scenario, VehicleType};

pub use roundsman_messages::Setting;
pub use writing::{Written, toml_value};
