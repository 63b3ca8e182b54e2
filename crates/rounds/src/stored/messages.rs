//! Why a folder cannot be read as a plan.

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum StoredFault {
    NoSuchPlan,
    NotAPlan,
    PlanFileMissing,
    /// With what the parser says.
    PlanFileDamaged(String),
    /// The legs of this vehicle do not add up to what the summary says.
    LegsDisagree {
        vehicle: usize,
    },
    RowsDisagree {
        found: usize,
        stated: usize,
    },
}
