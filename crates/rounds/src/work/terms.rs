//! The planner's terms for the work: the fleet, the tips, and how the service is done.

use std::collections::BTreeMap;

use roundsman_base::units::{Hours, Load, Time};
use roundsman_engine::problem::Break;
use roundsman_streets::network::{Hand, JunctionId};
use serde::Serialize;

#[derive(Clone, Debug)]
pub struct Terms {
    pub types: Vec<FleetType>,
    pub tips: Vec<SitedTip>,
    pub service: Service,
    /// Absent if each vehicle may leave when its windows make it best.
    pub start: Option<Time>,
    /// Whether a vehicle may unload and go out again.
    pub reloads: bool,
    pub balance: bool,
    pub compact: bool,
    pub style: Style,
    /// The break starts within these, in place of after some hours of work.
    pub break_hours: Option<Hours>,
    /// Whether some rows must be served in a certain order.
    pub is_ordered: bool,
    /// In a revision, the vehicles of the earlier plan.
    pub kept: Vec<KeptVehicle>,
    /// In a week, the type of each number that another day has used.
    pub numbered: BTreeMap<usize, usize>,
}

/// A vehicle that keeps its number from an earlier plan.
#[derive(Clone, Debug)]
pub struct KeptVehicle {
    pub number: usize,
    /// Empty if it has none.
    pub name: String,
    pub type_name: String,
    /// Its type's position among those in use, if that is known.
    pub type_position: Option<usize>,
    pub reloads: bool,
}

impl Terms {
    /// The junctions of every depot, tip and end of a day.
    pub fn sites(&self) -> Vec<JunctionId> {
        let tips = self.tips.iter().flat_map(|tip| tip.junctions.iter().copied());
        self.depots().into_iter().chain(tips).chain(self.ends()).collect()
    }

    /// The positions of those that have a vehicle on this day.
    pub fn types_at_work(&self) -> Vec<usize> {
        (0..self.types.len()).filter(|&of_type| self.types[of_type].count != Some(0)).collect()
    }

    /// The places at which a day ends, other than at a depot of its own.
    pub fn ends(&self) -> impl Iterator<Item = JunctionId> {
        self.types.iter().filter_map(|each| match each.finish {
            Finish::At(junction) => Some(junction),
            Finish::Depot | Finish::Anywhere => None,
        })
    }

    /// Without repeats, in the order in which they are given.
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
    pub count: Option<usize>,
    /// How many numbers it owns: its count on the day that has most.
    pub numbers: Option<usize>,
    pub capacity: Load,
    pub shift: Option<Time>,
    pub rest: Option<Break>,
    /// Which of the network's drivers and graphs is its own.
    pub size: usize,
    /// Each vehicle starts at one of these. There is at least one.
    pub depots: Vec<JunctionId>,
    pub finish: Finish,
}

/// Where a day ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Depot,
    At(JunctionId),
    Anywhere,
}

impl Finish {
    /// For a vehicle that started at `depot`. `None` for anywhere.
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
    /// For each size of vehicle.
    pub junctions: Vec<JunctionId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Service {
    /// Metres a second.
    pub working_speed: f64,
    pub stop_time: Time,
    pub seconds_per_unit: f64,
    pub depot_unloading: Time,
    /// True for what is collected, and false for what is delivered.
    pub returns_empty: bool,
    pub both_kerbs: BothKerbs,
    /// Whether a line that states no side means both kerbs, or just one pass.
    pub unstated_is_both: bool,
    /// Absent if a kerb can be served in either direction.
    pub working_side: Option<Hand>,
    /// Whether the planner stated that side, as for a vehicle with an arm on it.
    pub is_working_side_stated: bool,
    /// To cross a residential street. Present for a walker who may serve either side.
    pub crossing_time: Option<Time>,
}

/// What a round should be like, beside short.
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
