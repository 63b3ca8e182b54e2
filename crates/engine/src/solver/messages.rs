//! The warnings and errors that the solver reports to the user.

#[derive(Clone, Copy, Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SolverNotice {
    ClassicIsSlow {
        hours: f64,
        tasks: usize,
        is_cut_short: bool,
    },
    IterationsDoNotFit,
    /// The routes have room for the work of this many whole crews.
    FleetUnsettled {
        spare_crews: usize,
    },
    RunsDoNotFit {
        done: usize,
        wanted: usize,
    },
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SolverFault {
    /// The `stated` vehicles cannot carry the load in one trip each. `least` is a lower bound on
    /// the number needed, and `enough` is a number that is known to suffice.
    FleetTooSmall { stated: usize, least: usize, enough: usize, is_classic: bool, has_types: bool },
    /// The caller gave the classic method a shift, a window or a tip, which it cannot handle.
    #[strum(serialize = "internal")]
    RulesBeyondClassic,
}
