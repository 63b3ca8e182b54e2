//! A directed graph whose arcs carry a cost and a travel time.

use derive_more::{Add, AddAssign};
use index_vec::{IndexVec, define_index_type};

use crate::units::{Cost, Time};

define_index_type! {
    pub struct Node = u32;
}

/// A cost and a time packed into one integer, so that a search for the cheapest path also adds up
/// its time. The cost is the upper half, so weights compare by cost and then by time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Add, AddAssign)]
pub struct Weight(u64);

impl Weight {
    pub const ZERO: Self = Self(0);
    /// The cost, and also the time, of a path that does not exist. Three such weights can be added
    /// without overflow.
    pub const NO_PATH_COST: Cost = Cost(1 << 30);
    pub const NO_PATH: Self = Self((1 << 62) | (1 << 30));

    pub fn new(cost: Cost, time: Time) -> Self {
        let half = |value: i64| value.clamp(0, Self::NO_PATH_COST.0) as u64;
        Self(half(cost.0) << 32 | half(time.0))
    }

    pub fn cost(self) -> Cost {
        Cost((self.0 >> 32) as i64)
    }

    pub fn time(self) -> Time {
        Time(i64::from(self.0 as u32))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct GraphArc {
    pub from: Node,
    pub to: Node,
    pub weight: Weight,
}

/// Whether a search follows arcs or goes against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Forward,
    Backward,
}

impl Heading {
    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

pub struct Graph {
    leaving: Adjacency,
    arriving: Adjacency,
    junctions: IndexVec<Node, u32>,
}

impl Graph {
    pub fn new(node_count: usize, arcs: &[GraphArc]) -> Self {
        let leaving = arcs.iter().map(|arc| (arc.from, arc.to, arc.weight));
        let arriving = arcs.iter().map(|arc| (arc.to, arc.from, arc.weight));
        Self {
            leaving: Adjacency::new(node_count, leaving.collect()),
            arriving: Adjacency::new(node_count, arriving.collect()),
            junctions: (0..node_count as u32).collect(),
        }
    }

    /// Assigns each node to a junction. By default, each node is a junction of its own.
    pub fn at_junctions(self, junctions: IndexVec<Node, u32>) -> Self {
        Self { junctions, ..self }
    }

    /// The junction that `node` belongs to. An arc between two nodes of one junction is a turn.
    pub fn junction(&self, node: Node) -> usize {
        self.junctions[node] as usize
    }

    pub fn node_count(&self) -> usize {
        self.leaving.starts.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.leaving.ends.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// The weight of the lightest arc from `from` to `to`, or `None` if no arc joins them.
    pub fn arc(&self, from: Node, to: Node) -> Option<Weight> {
        let arcs = self.arcs(from, Heading::Forward).iter().filter(|&&(head, _)| head == to);
        arcs.map(|&(_, weight)| weight).min()
    }

    /// The total weight of `path`, or `None` if no arc joins two consecutive nodes of it.
    pub fn weight_of(&self, path: &[Node]) -> Option<Weight> {
        path.windows(2).try_fold(Weight::ZERO, |sum, pair| Some(sum + self.arc(pair[0], pair[1])?))
    }

    /// The far end and the weight of each arc that leaves `node` (forward) or enters it (backward),
    /// in sorted order.
    pub fn arcs(&self, node: Node, heading: Heading) -> &[(Node, Weight)] {
        let side = match heading {
            Heading::Forward => &self.leaving,
            Heading::Backward => &self.arriving,
        };
        &side.ends[side.starts[node] as usize..side.starts[node + 1] as usize]
    }
}

/// Adjacency lists in one array. A node's arcs are `ends[starts[node]..starts[node + 1]]`.
struct Adjacency {
    starts: IndexVec<Node, u32>,
    ends: Vec<(Node, Weight)>,
}

impl Adjacency {
    fn new(node_count: usize, mut arcs: Vec<(Node, Node, Weight)>) -> Self {
        arcs.sort_unstable();
        let mut starts = index_vec::index_vec![0; node_count + 1];
        for &(node, _, _) in &arcs {
            starts[node + 1] += 1;
        }
        for node in (0..node_count).map(Node::new) {
            starts[node + 1] += starts[node];
        }
        let ends = arcs.into_iter().map(|(_, end, weight)| (end, weight)).collect();
        Self { starts, ends }
    }
}
