//! What an override can do.

use roundsman_streets::network::Mode;

/// Those for ways come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[derive(strum::Display, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Action {
    Open,
    Close,
    Reverse,
    TwoWay,
    OneWay,
    OneWayBack,
    Limit,
    LiftLimits,
    Barrier,
    LiftBarrier,
    NoTurn,
    LiftRestriction,
    NoUTurn,
    TurningPlace,
}

impl Action {
    /// Whether it changes the tags of a way.
    pub fn is_for_ways(self) -> bool {
        self <= Self::LiftLimits
    }

    /// False if what it adds does not bind this mode.
    pub fn bears_on(self, mode: Mode) -> bool {
        match self {
            Self::OneWay | Self::OneWayBack | Self::NoTurn => mode != Mode::Foot,
            Self::Limit | Self::NoUTurn | Self::TurningPlace => mode.is_motor(),
            _ => true,
        }
    }
}
