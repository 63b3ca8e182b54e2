//! The actions that an override can take.

use roundsman_streets::Mode;

/// The `action` of an override. Those that retag a way must come first, for `is_for_ways`.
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
    /// Whether the action changes the tags of a way.
    pub fn is_for_ways(self) -> bool {
        self <= Self::LiftLimits
    }

    /// Whether the action has any effect on this mode of travel.
    pub fn bears_on(self, mode: Mode) -> bool {
        match self {
            Self::OneWay | Self::OneWayBack | Self::NoTurn => mode != Mode::Foot,
            Self::Limit | Self::NoUTurn | Self::TurningPlace => mode.is_motor(),
            _ => true,
        }
    }
}
