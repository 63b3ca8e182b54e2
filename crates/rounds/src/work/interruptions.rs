//! The crew style's penalties for interrupting service, and the places where each one applies.
//!
//! A *scrap* is a very short block that is served on its own. A *hole* is a drive along a street,
//! past work that is not served then, to more work on the same street.

use roundsman_base::{Cost, Node};
use roundsman_engine::problem::{Interruptions, Task};
use roundsman_streets::{Edge, Network, SegmentId, State};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Duty;

/// The penalty for any interruption. This and the next three are multiples of the mean cost of
/// driving along a task.
const PRICE: f64 = 2.0;
/// The extra penalty for starting or stopping at a scrap.
const SCRAP_PRICE: f64 = 1.5;
/// The extra penalty for starting or stopping in the middle of a block.
const MID_BLOCK_PRICE: f64 = 2.0;
/// The extra penalty for a hole.
const HOLE_PRICE: f64 = 8.0;
/// The factor on all penalties when the work consists only of stops. Such a crew starts and stops
/// all day, so the penalties only break ties.
const SHARE_FOR_STOPS: f64 = 0.2;
/// The length in metres below which a block counts as a scrap.
const SCRAP_M: f64 = 50.0;
/// The number of segments at which a search along a street gives up. A longer drive is ordinary
/// travel, not a hole.
const LONGEST_HOLE: usize = 24;

/// Returns the penalties for interruptions, with the junctions and nodes at which they apply.
pub fn priced(network: &Network, tasks: &[Task], duties: &[Duty]) -> Interruptions {
    let passing: Cost = tasks.iter().map(|task| task.passing).sum();
    let is_a_line = |duty: &Duty| duty.pass.claims.iter().any(|claim| !claim.is_stop);
    let share = if duties.iter().any(is_a_line) { 1.0 } else { SHARE_FOR_STOPS };
    let mean_drive = passing.as_f64() / tasks.len().max(1) as f64;
    let price = |drives: f64| Cost((share * drives * mean_drive) as i64);
    let mid_block_junctions = ServedEdges::new(network, tasks.iter()).mid_block_junctions();
    // A crew travels between stops in any case, so only line rows can make scraps and holes.
    let lines = tasks.iter().zip(duties).filter(|(_, duty)| is_a_line(duty));
    let lines = ServedEdges::new(network, lines.map(|(task, _)| task));
    Interruptions {
        scrap_price: price(SCRAP_PRICE),
        ends_of_scraps: lines.ends_of_scraps(&mid_block_junctions),
        price: price(PRICE),
        mid_block_price: price(MID_BLOCK_PRICE),
        mid_block_junctions,
        hole_price: price(HOLE_PRICE),
        holes: lines.holes(),
        ..Interruptions::default()
    }
}

/// The edges on which a set of tasks can be served.
struct ServedEdges<'a> {
    network: &'a Network,
    /// For each such edge, the graph nodes at which its tasks start.
    starts: FxHashMap<Edge, Vec<Node>>,
}

impl<'a> ServedEdges<'a> {
    fn new<'t>(network: &'a Network, tasks: impl Iterator<Item = &'t Task>) -> Self {
        let mut starts: FxHashMap<Edge, Vec<Node>> = FxHashMap::default();
        for visit in tasks.flat_map(Task::visits) {
            let on_edge =
                starts.entry(network.states.edge(State::of_node(visit.start))).or_default();
            if !on_edge.contains(&visit.start) {
                on_edge.push(visit.start);
            }
        }
        Self { network, starts }
    }

    fn lies_on(&self, segment: SegmentId) -> bool {
        Edge::both(segment).iter().any(|edge| self.starts.contains_key(edge))
    }

    /// Returns the junctions at which the work continues along a block and no other work branches
    /// off.
    fn mid_block_junctions(&self) -> FxHashSet<usize> {
        let streets = &self.network.streets;
        let goes_on = |&&edge: &&Edge| {
            let arms = streets.junctions[streets.head(edge)].leaving.iter();
            streets.next_in_block(edge).is_some_and(|next| self.lies_on(next.segment))
                && arms.filter(|arm| self.lies_on(arm.segment)).count() == 2
        };
        self.starts.keys().filter(goes_on).map(|&edge| streets.head(edge).index()).collect()
    }

    /// Returns the nodes at which service enters or leaves a block shorter than `SCRAP_M`.
    fn ends_of_scraps(&self, mid_block: &FxHashSet<usize>) -> FxHashSet<Node> {
        let streets = &self.network.streets;
        let metres_from = |first: Edge| {
            let next = |&edge: &Edge| {
                streets
                    .next_in_block(edge)
                    .filter(|_| mid_block.contains(&streets.head(edge).index()))
            };
            let edges = std::iter::successors(Some(first), next).take(LONGEST_HOLE);
            edges.map(|edge| streets.length(edge.segment)).sum::<f64>()
        };
        let mut ends = FxHashSet::default();
        for (&edge, starts) in &self.starts {
            if metres_from(edge) < SCRAP_M {
                ends.extend(starts);
            }
            if metres_from(edge.reversed()) < SCRAP_M {
                ends.extend(starts.iter().map(|&start| State::of_node(start).exit()));
            }
        }
        ends
    }

    /// Returns each hole as the node where service stops and the node where it resumes.
    fn holes(&self) -> FxHashSet<[Node; 2]> {
        let mut holes = FxHashSet::default();
        for (&edge, starts) in &self.starts {
            let mut reached = self.along_the_street(edge);
            let mut passed: Vec<Edge> = reached.clone();
            while !reached.is_empty() && passed.len() <= LONGEST_HOLE {
                reached =
                    reached.into_iter().flat_map(|edge| self.along_the_street(edge)).collect();
                reached.retain(|edge| !passed.contains(edge));
                for &resumed in reached.iter().flat_map(|edge| &self.starts[edge]) {
                    holes.extend(
                        starts.iter().map(|&start| [State::of_node(start).exit(), resumed]),
                    );
                }
                passed.extend(&reached);
            }
        }
        holes
    }

    /// Returns the edges with work that continue the street of `edge` beyond its head.
    fn along_the_street(&self, edge: Edge) -> Vec<Edge> {
        let streets = &self.network.streets;
        let carries_on = |&next: &Edge| {
            next != edge.reversed()
                && self.starts.contains_key(&next)
                && streets.is_one_street(edge.segment, next.segment)
        };
        streets.junctions[streets.head(edge)].leaving.iter().copied().filter(carries_on).collect()
    }
}
