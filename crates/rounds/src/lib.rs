//! Between the streets and the engine: matched rows become a problem, and a solution becomes legs.
//!
//! [`work`] states the problem, and [`week`] chooses each row's days. [`plan`] drives a solution over
//! the streets and verifies it. [`stored`] reads an earlier plan, and [`revision`] sets it against
//! today's work.

pub mod plan;
pub mod revision;
pub mod stored;
pub mod week;
pub mod wording;
pub mod work;
