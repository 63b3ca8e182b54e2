//! Plans street-by-street rounds for refuse, sweeping and mail.
//!
//! Load a [`Scenario`] or build one, and let a [`Planner`] read its map once. The planner can then
//! match and plan any number of scenarios. A [`Plan`] shows its routes and what became of each row,
//! and writes the folder that the command line writes. A [`Control`] hears how one call is going,
//! and can cancel it.
//!
//! ```
//! use roundsman::{Control, Event, Planner, Scenario};
//!
//! let mut scenario = Scenario::load("samples/refuse.toml")?;
//! scenario.iterations = Some(1000);
//! let control = Control::new().on_event(|event| {
//!     if let Event::Warning(warning) = event {
//!         eprintln!("warning: {warning}");
//!     }
//! });
//!
//! let planner = Planner::read(&scenario, &control)?;
//! let plan = planner.plan(&scenario, &control)?;
//! for route in plan.routes() {
//!     println!("vehicle {} serves {:.0} m", route.vehicle, route.figures.service_m);
//! }
//! assert!(plan.totals().service_m > 10_000.0);
//! # Ok::<(), roundsman::Error>(())
//! ```
//!
//! [`run`] is the command line as a function. All that is public here keeps working in every later
//! release.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod benchmark;
mod bound;
mod cancel;
mod cli;
mod days;
mod demand;
mod edits;
mod error;
mod export;
mod flows;
mod geometry;
mod listener;
mod location;
mod matching;
mod message;
mod network;
mod osm;
mod overrides;
mod paths;
mod plan;
mod planner;
mod postman;
mod problem;
mod reason;
mod revision;
mod scenario;
mod solver;
mod stored;
mod text;
mod text_file;
mod units;
mod week;
mod wording;
mod work;

pub use cli::{interrupt, run};
pub use error::{Error, ErrorKind};
pub use export::{ComparedPlan, Figures};
pub use message::Remark;
pub use plan::Status;
pub use planner::{
    Comparison, Control, Event, MatchReport, Plan, Planner, RouteLeg, RowOutcome, Stage,
    VehicleRoute, Week,
};
pub use revision::{ChangeKind, RowChange};
pub use scenario::Scenario;

pub mod settings {
    //! The types of a [`Scenario`](crate::Scenario)'s fields.

    pub use crate::days::Weekdays;
    pub use crate::demand::{Decimal, Filter, Role};
    pub use crate::export::BookUnits;
    pub use crate::geometry::LonLat;
    pub use crate::network::{Hand, Mode, Objective, UTurns};
    pub use crate::scenario::{DefaultSide, End, Method, Preset, Tip, VehicleType, WorkingSide};
    pub use crate::work::{BothKerbs, Style};
}
