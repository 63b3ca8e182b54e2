//! The streets as a vehicle may legally drive them. Nothing here knows of demands.
//!
//! [`Streets`] is the same for every size of vehicle. A [`Driver`] applies the rules of the road
//! for one size. [`States`] track manoeuvres that span several edges. From these three, [`Network`]
//! builds the graphs on which shortest paths are found.

mod bans;
mod blocks;
mod driver;
mod index;
mod obstacle;
mod rules;
mod sequences;
mod siting;
mod states;
mod streets;
#[cfg(test)]
mod tests;
mod traffic_side;
mod turn_graph;
mod turning_round;
mod turns;
mod vehicle;

pub use driver::{Driver, Refusal};
pub use index::SegmentIndex;
pub use obstacle::{Obstacle, first_obstacle};
pub use rules::{
    ADDED_BARRIER, Access, Class, Passage, TimedBan, implying_tag, is_limit_key, metres,
    runs_as_drawn, tonnes,
};
pub use siting::{Cut, Site, Surveyor, is_off_the_ground};
pub use states::{State, States};
pub use streets::{Edge, JunctionId, SegmentId, Streets, Stretch, WayIndex};
pub use traffic_side::{country_codes, traffic_side};
pub use turn_graph::{Yard, reachable, well_connected_edges};
pub use turning_round::{TurningPlace, UTurn};
pub use vehicle::{CostMix, Hand, Mode, Objective, Profile, Size, UTurns, Vehicle};

use std::sync::Arc;

use rayon::prelude::*;
use roundsman_base::{Cancel, Cancelled, Hierarchy};

/// Everything that is needed to find paths. Its streets are final: segments have already been split
/// at the depots and the tips.
pub struct Network {
    pub streets: Arc<Streets>,
    pub states: States,
    /// One driver for each size of vehicle.
    pub drivers: Vec<Driver>,
    /// The path graph of each driver. A node has the same number in all of the graphs.
    pub graphs: Vec<Hierarchy>,
    /// The depots and the tips, in order of junction.
    yards: Vec<Yard>,
}

impl Network {
    /// Builds a graph for each of `profiles`. There must be at least one, and they may differ only
    /// in size. `sites` are the junctions of the depots and the tips.
    pub fn new(
        streets: Arc<Streets>,
        profiles: &[Profile],
        mut sites: Vec<JunctionId>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        sites.sort_unstable();
        sites.dedup();
        let drivers: Vec<Driver> =
            profiles.iter().map(|&profile| Driver::new(&streets, profile)).collect();
        let states = States::new(&streets, &drivers);
        let yards = Yard::at_each(&states, &sites);
        let graph =
            |driver| Hierarchy::new(turn_graph::path_graph(driver, &states, &yards), cancel);
        let graphs = drivers.par_iter().map(graph).collect::<Result<_, _>>()?;
        Ok(Self { streets, states, drivers, graphs, yards })
    }

    pub fn mode(&self) -> Mode {
        self.drivers[0].profile.mode
    }

    pub fn objective(&self) -> Objective {
        self.drivers[0].profile.objective
    }

    pub fn mix(&self) -> CostMix {
        self.drivers[0].profile.mix
    }

    /// Returns the yard at `site`, which must be one of the sites given to [`Self::new`].
    pub fn yard(&self, site: JunctionId) -> Yard {
        self.yards[self.yards.partition_point(|yard| yard.junction < site)]
    }
}
