//! The planner's terms for the work: the fleet, the tips, and how the service is done.

use std::collections::BTreeMap;

use roundsman_base::{Hours, Load, Time};
use roundsman_engine::problem::Break;
use roundsman_streets::{Hand, JunctionId};
use serde::Serialize;

use super::Rates;

/// The settings that shape one day's problem, with all sites already placed on junctions.
#[derive(Clone, Debug)]
pub struct Terms {
    pub types: Vec<FleetType>,
    pub tips: Vec<SitedTip>,
    pub service: Service,
    /// Whether a vehicle may unload and go out again.
    pub reloads: bool,
    pub balance: bool,
    pub compact: bool,
    pub style: Style,
    /// The hours within which the break must start. They replace the limit on work before a break.
    pub break_hours: Option<Hours>,
    /// Whether some rows must be served in a certain order.
    pub is_ordered: bool,
    /// In a revision, the vehicles of the earlier plan.
    pub kept: Vec<KeptVehicle>,
    /// In a week, the type of each vehicle number that another day has already used.
    pub numbered: BTreeMap<usize, usize>,
}

/// A vehicle that keeps its number from an earlier plan.
#[derive(Clone, Debug)]
pub struct KeptVehicle {
    pub number: usize,
    /// The vehicle's name, or an empty string.
    pub name: String,
    pub type_name: String,
    /// The index of its type among the earlier plan's types, if that is known.
    pub type_position: Option<usize>,
    pub reloads: bool,
}

impl Terms {
    /// Returns the junctions of all depots, tips and places where a day ends.
    pub fn sites(&self) -> Vec<JunctionId> {
        let tips = self.tips.iter().flat_map(|tip| tip.junctions.iter().copied());
        self.depots().into_iter().chain(tips).chain(self.ends()).collect()
    }

    /// Returns the indices of the types that have at least one vehicle on this day.
    pub fn types_at_work(&self) -> Vec<usize> {
        (0..self.types.len()).filter(|&of_type| self.types[of_type].count != Some(0)).collect()
    }

    /// Returns the junctions that are given as the end of a day in place of the depot.
    pub fn ends(&self) -> impl Iterator<Item = JunctionId> {
        self.types.iter().filter_map(|each| match each.finish {
            Finish::At(junction) => Some(junction),
            Finish::Depot | Finish::Anywhere => None,
        })
    }

    /// Returns the distinct depots, in the order in which they are given.
    pub fn depots(&self) -> Vec<JunctionId> {
        let mut depots = Vec::new();
        for &depot in self.types.iter().flat_map(|each| &each.depots) {
            if !depots.contains(&depot) {
                depots.push(depot);
            }
        }
        depots
    }
}

#[derive(Clone, Debug)]
pub struct FleetType {
    pub name: String,
    /// The most vehicles of this type on this day, or `None` for as many as are needed.
    pub count: Option<usize>,
    /// How many vehicle numbers the type owns: its highest count on any day of the week.
    pub numbers: Option<usize>,
    /// The most that one trip may carry: the share of the vehicle's capacity that may be filled.
    pub capacity: Load,
    pub shift: Option<Time>,
    /// How far a day may run past the shift.
    pub overtime: Time,
    /// The fixed time of day to leave, or `None` if each vehicle may leave when it best suits its
    /// windows.
    pub start: Option<Time>,
    pub rates: Rates,
    pub rest: Option<Break>,
    /// The index of the type's driver and graph in the network.
    pub size: usize,
    /// The depots at which a vehicle of this type may start. There is at least one.
    pub depots: Vec<JunctionId>,
    pub finish: Finish,
}

/// Where a vehicle's day ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Depot,
    At(JunctionId),
    Anywhere,
}

impl Finish {
    /// Returns where a vehicle that started at `depot` must finish, or `None` if anywhere will do.
    pub fn junction(self, depot: JunctionId) -> Option<JunctionId> {
        match self {
            Self::Depot => Some(depot),
            Self::At(junction) => Some(junction),
            Self::Anywhere => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct SitedTip {
    pub name: String,
    pub unloading: Time,
    /// The price of unloading one unit of load, if one is given.
    pub gate_fee: Option<f64>,
    /// The junction at which each size of vehicle reaches the tip.
    pub junctions: Vec<JunctionId>,
}

/// How streets and stops are served, and how long that takes.
#[derive(Clone, Copy, Debug)]
pub struct Service {
    /// The speed while serving, in metres a second.
    pub working_speed: f64,
    pub stop_time: Time,
    pub seconds_per_unit: f64,
    pub depot_unloading: Time,
    /// Whether the load is collected, and so must be unloaded at the end. False for deliveries.
    pub returns_empty: bool,
    pub both_kerbs: BothKerbs,
    /// Whether a line that states no side means both kerbs. If not, it means a single pass.
    pub unstated_is_both: bool,
    /// The side of the vehicle on which it serves, or `None` if a kerb can be served in either
    /// direction.
    pub working_side: Option<Hand>,
    /// Whether the user stated the working side, as for a vehicle with a lifting arm.
    pub is_working_side_stated: bool,
    /// The time to cross a residential street. It is set only for a walker who may serve either
    /// side.
    pub crossing_time: Option<Time>,
}

/// What a round should be like, apart from being short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Style {
    /// Each vehicle keeps to an area, and serves streets whole.
    Crew,
    /// Only the time or the distance counts.
    Shortest,
}

/// How a street is served on both kerbs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum BothKerbs {
    /// One pass serves both.
    OnePass,
    /// One pass on a quiet street, and two on a tertiary road or a busier one.
    ByClass,
    /// One pass for each.
    TwoPasses,
}
