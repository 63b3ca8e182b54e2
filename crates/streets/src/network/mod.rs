//! The streets as a vehicle may legally drive them. Nothing here knows of demands.
//!
//! `Streets` is the same for every vehicle. A `Driver` applies the `rules` for one size of
//! vehicle, and with the `States` that its longer manoeuvres call for it yields the graph for paths.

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
pub use vehicle::{Hand, Mode, Objective, Profile, Size, UTurns, Vehicle};

use std::sync::Arc;

use rayon::prelude::*;
use roundsman_base::cancel::{Cancel, Cancelled};
use roundsman_base::paths::Hierarchy;

/// Everything that routes are found on. Its streets are final: the sites have been cut in.
pub struct Network {
    pub streets: Arc<Streets>,
    pub states: States,
    /// One driver, and one graph, for each size of vehicle. The graphs number their nodes alike.
    pub drivers: Vec<Driver>,
    pub graphs: Vec<Hierarchy>,
    yards: Vec<Yard>,
}

impl Network {
    /// The profiles differ only in size. `sites` are the junctions of the depots and the tips.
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

    /// `site` is one of those that the network was made with.
    pub fn yard(&self, site: JunctionId) -> Yard {
        self.yards[self.yards.partition_point(|yard| yard.junction < site)]
    }
}
