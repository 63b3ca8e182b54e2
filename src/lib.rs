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

#![warn(missing_docs)]

mod cli;
mod planner;
mod scenario;
mod wording;

pub use cli::{interrupt, run};
pub use planner::{
    Comparison, Control, Event, MatchReport, Plan, Planner, RouteLeg, RowOutcome, Stage,
    VehicleRoute, Week,
};
pub use roundsman_export::{ComparedPlan, Figures};
pub use roundsman_messages::{Error, ErrorKind, Remark};
pub use roundsman_rounds::plan::Status;
pub use roundsman_rounds::revision::{ChangeKind, RowChange};
pub use roundsman_rounds::work::CostParts;
pub use scenario::Scenario;

pub mod settings {
    //! The types of a [`Scenario`](crate::Scenario)'s fields.

    pub use crate::scenario::{DefaultSide, End, Method, Preset, Tip, VehicleType, WorkingSide};
    pub use roundsman_demands::{Decimal, Filter, Role, Weekdays};
    pub use roundsman_export::BookUnits;
    pub use roundsman_rounds::work::{BothKerbs, Style};
    pub use roundsman_streets::{Hand, LonLat, Mode, Objective, UTurns};
}
