//! What the rules of the road need to know about a vehicle and its driver.

use roundsman_base::{Cost, Time};
use serde::Serialize;

/// Which traffic rules apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// A heavy goods vehicle.
    Truck,
    /// A light goods vehicle.
    Van,
    /// A bicycle, which may be pushed.
    Bicycle,
    /// A walker.
    Foot,
}

#[doc(hidden)]
impl Mode {
    pub fn is_motor(self) -> bool {
        matches!(self, Self::Truck | Self::Van)
    }

    /// Returns the mode's users as a plural noun, for a message such as "closed to trucks".
    pub fn plural(self) -> &'static str {
        match self {
            Self::Truck => "trucks",
            Self::Van => "vans",
            Self::Bicycle => "bicycles",
            Self::Foot => "walkers",
        }
    }

    /// Returns the size that is assumed when none is stated.
    pub fn usual_size(self) -> Size {
        let [weight, height, width, length] = match self {
            Self::Truck => [18.0, 3.5, 2.5, 9.0],
            Self::Van => [3.5, 2.5, 2.0, 5.5],
            Self::Bicycle | Self::Foot => [0.0; 4],
        };
        Size { weight, height, width, length }
    }
}

/// A vehicle's laden weight in tonnes, and its dimensions in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub weight: f64,
    pub height: f64,
    pub width: f64,
    pub length: f64,
}

impl Size {
    /// Returns the mean axle load in tonnes, assuming as few axles as can carry the weight, and at
    /// least two.
    pub fn axle_load(self) -> f64 {
        const MOST_TONNES_AN_AXLE: f64 = 10.0;
        self.weight / (self.weight / MOST_TONNES_AN_AXLE).ceil().max(2.0)
    }
}

/// Where a truck or a van may turn round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum UTurns {
    /// Only where the street leads no further, and in turning circles.
    DeadEnds,
    /// Also at junctions, with a penalty.
    Junctions,
}

/// The quantity that a plan minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The hours of all vehicles together.
    Time,
    /// The metres of all vehicles together.
    Distance,
    /// The money for all vehicles together, at their rates.
    Cost,
}

/// How time and distance make up the cost that the search minimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostMix {
    /// The cost of a tenth of a second.
    pub per_time: f64,
    pub per_decimetre: f64,
    /// The money that one unit of cost stands for. It is zero unless money is minimised.
    pub money_per_unit: f64,
    /// The part of `per_time` that stands for no money, and only keeps routes short.
    pub tie_break: f64,
}

impl CostMix {
    pub const TIME: Self =
        Self { per_time: 1.0, per_decimetre: 0.0, money_per_unit: 0.0, tie_break: 0.0 };
    pub const DISTANCE: Self = Self { per_time: 0.0, per_decimetre: 1.0, ..Self::TIME };

    /// Returns the cost of a drive.
    pub fn cost(self, metres: f64, time: Time) -> Cost {
        Cost((self.per_time * time.as_f64() + self.per_decimetre * metres * 10.0).round() as i64)
    }
}

/// Left or right, looking along some direction that the context gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Hand {
    /// On the left.
    Left,
    /// On the right.
    Right,
}

#[doc(hidden)]
impl Hand {
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// Returns the same side of the street as seen by someone else, who faces either the same way
    /// or the opposite way.
    pub fn seen(self, is_same_way: bool) -> Self {
        if is_same_way { self } else { self.opposite() }
    }

    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// The properties of a vehicle that a map tag can depend on.
#[derive(Clone, Copy, Debug)]
pub struct Vehicle {
    pub mode: Mode,
    pub size: Size,
}

/// A vehicle and the way it is driven: everything that decides its legal paths and their costs.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    pub mode: Mode,
    pub size: Size,
    /// The side of the road that traffic keeps to.
    pub keeps_to: Hand,
    pub u_turns: UTurns,
    /// The penalty for a U-turn at a junction, on top of the time that it takes.
    pub u_turn_penalty: Time,
    /// The penalty for a turn across oncoming traffic.
    pub turn_across_penalty: Time,
    /// The penalty for turning sharply into another way, whether or not the turn is a U-turn.
    pub sharp_turn_penalty: Time,
    pub objective: Objective,
    pub mix: CostMix,
}

impl Profile {
    pub fn vehicle(&self) -> Vehicle {
        Vehicle { mode: self.mode, size: self.size }
    }

    /// Returns the profile of a vehicle of the usual size in right-hand traffic, for tests.
    pub fn usual(mode: Mode) -> Self {
        Self {
            mode,
            size: mode.usual_size(),
            keeps_to: Hand::Right,
            u_turns: UTurns::Junctions,
            u_turn_penalty: Time::from_seconds(30.0),
            turn_across_penalty: Time::ZERO,
            sharp_turn_penalty: Time::ZERO,
            objective: Objective::Time,
            mix: CostMix::TIME,
        }
    }
}
