//! One file for each command.

mod advice;
mod comparisons;
mod match_rows;
mod plan;
mod solve;
mod streets;

pub use match_rows::match_rows;
pub use plan::plan;
pub use solve::solve;
pub use streets::streets;

use crate::error::Error;

fn classic_lacks(feature: &str) -> Error {
    Error::input(
        "--method classic",
        format!("the published method does not support {feature}"),
        "Leave that out, or use --method tuned",
    )
}
