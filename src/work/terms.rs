//! The planner's terms for the work: the fleet, the tips, and how the service is done.

use serde::Serialize;

use crate::network::{Hand, JunctionId};
use crate::problem::Break;
use crate::units::{Load, Time};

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
}

impl Terms {
    /// The junctions of every depot and tip.
    pub fn sites(&self) -> Vec<JunctionId> {
        let tips = self.tips.iter().flat_map(|tip| tip.junctions.iter().copied());
        self.depots().into_iter().chain(tips).collect()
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
    pub capacity: Load,
    pub shift: Option<Time>,
    pub rest: Option<Break>,
    /// Which of the network's drivers and graphs is its own.
    pub size: usize,
    /// Each vehicle starts and ends at one of these. There is at least one.
    pub depots: Vec<JunctionId>,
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
