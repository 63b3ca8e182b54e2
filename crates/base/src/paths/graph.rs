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
    leaving: NodeLists<(Node, Weight)>,
    arriving: NodeLists<(Node, Weight)>,
    junctions: IndexVec<Node, u32>,
}

impl Graph {
    pub fn new(node_count: usize, arcs: &[GraphArc]) -> Self {
        let lists = |entry: fn(&GraphArc) -> (Node, (Node, Weight))| {
            let mut entries: Vec<_> = arcs.iter().map(entry).collect();
            entries.sort_unstable();
            NodeLists::new(node_count, arcs.len(), entries.into_iter())
        };
        Self {
            leaving: lists(|arc| (arc.from, (arc.to, arc.weight))),
            arriving: lists(|arc| (arc.to, (arc.from, arc.weight))),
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
        self.leaving.items.len()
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
        match heading {
            Heading::Forward => self.leaving.of(node),
            Heading::Backward => self.arriving.of(node),
        }
    }
}

/// A list for each node, packed into one array.
pub(super) struct NodeLists<T> {
    /// The list of `node` is `items[starts[node]..starts[node + 1]]`.
    starts: IndexVec<Node, u32>,
    items: Vec<T>,
}

impl<T> NodeLists<T> {
    /// Packs `sorted`, which yields `item_count` items in the order of their nodes.
    pub fn new(
        node_count: usize,
        item_count: usize,
        sorted: impl Iterator<Item = (Node, T)>,
    ) -> Self {
        let mut starts = index_vec::index_vec![0; node_count + 1];
        let mut items = Vec::with_capacity(item_count);
        for (node, item) in sorted {
            starts[node + 1] += 1;
            items.push(item);
        }
        for node in (0..node_count).map(Node::new) {
            starts[node + 1] += starts[node];
        }
        Self { starts, items }
    }

    pub fn of(&self, node: Node) -> &[T] {
        &self.items[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}
