//! Where a crew would rather not stop serving, and what the search pays for that.

use roundsman_base::paths::Node;
use roundsman_base::units::Cost;
use roundsman_engine::problem::{Interruptions, Task};
use roundsman_streets::network::{Edge, Network, SegmentId, State};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Duty;

/// Each is in drives along a task of the mean length.
const PRICE: f64 = 2.0;
const SCRAP_PRICE: f64 = 1.5;
const MID_BLOCK_PRICE: f64 = 2.0;
const HOLE_PRICE: f64 = 8.0;
/// Where all the work is stops, the crew starts and stops all day, and the prices only break ties.
const SHARE_FOR_STOPS: f64 = 0.2;
/// A block that is shorter than this is a scrap, if it is served on its own.
const SCRAP_M: f64 = 50.0;
/// A drive past more segments than this is travel, and no hole in a run of service.
const LONGEST_HOLE: usize = 24;

pub fn priced(network: &Network, tasks: &[Task], duties: &[Duty]) -> Interruptions {
    let passing: Cost = tasks.iter().map(|task| task.passing).sum();
    let is_a_line = |duty: &Duty| duty.pass.claims.iter().any(|claim| !claim.is_stop);
    let share = if duties.iter().any(is_a_line) { 1.0 } else { SHARE_FOR_STOPS };
    let mean_drive = passing.as_f64() / tasks.len().max(1) as f64;
    let price = |drives: f64| Cost((share * drives * mean_drive) as i64);
    let mid_block_junctions = Work::new(network, tasks.iter()).mid_block_junctions();
    // Between stops a crew only travels in any case, so they make no scraps and no holes.
    let lines = tasks.iter().zip(duties).filter(|(_, duty)| is_a_line(duty));
    let lines = Work::new(network, lines.map(|(task, _)| task));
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

struct Work<'a> {
    network: &'a Network,
    /// For each edge that can be served, where its visits start.
    starts: FxHashMap<Edge, Vec<Node>>,
}

impl<'a> Work<'a> {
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

    /// The work goes on along the block there, and none branches off.
    fn mid_block_junctions(&self) -> FxHashSet<usize> {
        let streets = &self.network.streets;
        let goes_on = |&&edge: &&Edge| {
            let arms = streets.junctions[streets.head(edge)].leaving.iter();
            streets.next_in_block(edge).is_some_and(|next| self.lies_on(next.segment))
                && arms.filter(|arm| self.lies_on(arm.segment)).count() == 2
        };
        self.starts.keys().filter(goes_on).map(|&edge| streets.head(edge).index()).collect()
    }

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

    /// The edges with work that carry on the street of `edge`.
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
