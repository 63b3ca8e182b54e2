//! Why a folder cannot be read as a plan.

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum StoredFault {
    NoSuchPlan,
    NotAPlan,
    PlanFileMissing,
    /// The summary or a layer cannot be read. The text says why.
    PlanFileDamaged(String),
    /// The legs of this vehicle have a gap, or do not add up to its distance in the summary.
    LegsDisagree {
        vehicle: usize,
    },
    /// The layers hold another number of matched rows than the summary states.
    RowsDisagree {
        found: usize,
        stated: usize,
    },
    /// The state file cannot be parsed or contradicts itself. The text says how.
    StateDamaged(String),
    /// A later release wrote the state file.
    StateTooNew {
        format: u64,
    },
    /// The state file was left behind when another plan was put into its folder.
    StateStale,
}
