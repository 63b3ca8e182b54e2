//! What the solver has to tell the planner.

#[derive(Clone, Copy, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SolverNotice {
    ClassicIsSlow { hours: f64, tasks: usize, is_cut_short: bool },
    IterationsDoNotFit,
    RunsDoNotFit { done: usize, wanted: usize },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SolverFault {
    /// In one trip each. `least` vehicles would be full to the brim, and `enough` are known to do.
    FleetTooSmall { stated: usize, least: usize, enough: usize, is_classic: bool, has_types: bool },
    /// The caller gave the classic method a shift, a window or a tip, which it cannot handle.
    #[strum(serialize = "internal")]
    RulesBeyondClassic,
}
