//! Remembers the paths that an earlier plan drove between tasks. Where several paths are equally
//! short, a crew keeps the one that it knows.

use std::sync::Arc;

use roundsman_base::{Node, PathFinder};
use roundsman_engine::problem::TaskId;
use roundsman_streets::{LonLat, Network, State};
use rustc_hash::{FxHashMap, FxHashSet};

/// The edges that were driven between two tasks. Each is stored as the positions of its two ends,
/// because a newer map may have other ids.
pub struct FamiliarDrive(FxHashSet<[[i64; 2]; 2]>);

/// For each task, the earlier plan's drive to it and the drive away from it.
pub type FamiliarDrives = FxHashMap<TaskId, [Arc<FamiliarDrive>; 2]>;

impl FamiliarDrive {
    pub fn along<'a>(lines: impl Iterator<Item = &'a [LonLat]>) -> Self {
        Self(lines.filter_map(|line| Some([*line.first()?, *line.last()?].map(key))).collect())
    }

    /// Returns a path that keeps to this drive if one is as short as `shortest`, and otherwise
    /// `shortest` itself.
    pub fn preferred_to(
        &self,
        shortest: Vec<Node>,
        network: &Network,
        finder: &mut PathFinder,
    ) -> Vec<Node> {
        let is_familiar = |node: Node| {
            let (state, streets) = (State::of_node(node), &network.streets);
            let is_on_a_street = state.index() < network.states.count();
            let ends = || {
                let edge = network.states.edge(state);
                [streets.tail(edge), streets.head(edge)].map(|end| key(streets.position(end)))
            };
            let is_an_end = [shortest.first(), shortest.last()].contains(&Some(&node));
            is_an_end || !is_on_a_street || self.0.contains(&ends())
        };
        let [from, .., to] = shortest[..] else { return shortest };
        if shortest.iter().all(|&node| is_familiar(node)) {
            return shortest;
        }
        let graph = finder.graph();
        match finder.path_within([from, to], is_familiar) {
            Some(path) if graph.weight_of(&path) == graph.weight_of(&shortest) => path,
            _ => shortest,
        }
    }
}

/// Rounds a position to 1e-7 degrees, the precision of OSM, so that it can be hashed.
fn key(position: LonLat) -> [i64; 2] {
    [position.lon, position.lat].map(|degrees| (degrees * 1e7).round() as i64)
}
