//! The states of the path graph. A state is what must be known to judge the next turn: the current
//! edge, and any longer manoeuvre that is partly driven.
//!
//! Most edges have one state. An edge inside a via-way ban, or inside a U-turn through a median,
//! has one more state for each way of having begun that manoeuvre. Thus overlapping bans are all
//! obeyed, even where a vehicle changes between serving and travelling.

use index_vec::define_index_type;
use roundsman_base::{Node, Weight};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Driver, Edge, SegmentId, Streets};

define_index_type! {
    pub struct State = u32;
}

impl State {
    /// Returns the state for being on `edge` with no manoeuvre begun.
    pub fn plain(edge: Edge) -> Self {
        Self::new(2 * edge.segment.index() + edge.direction())
    }

    /// Returns the node of the path graph at the start of the edge, after the turn into it.
    pub fn entry(self) -> Node {
        Node::new(2 * self.index())
    }

    /// Returns the node of the path graph at the end of the edge, before the turn out of it.
    pub fn exit(self) -> Node {
        self.entry() + 1
    }

    pub fn of_node(node: Node) -> Self {
        Self::new(node.index() / 2)
    }
}

/// All states. They are shared by all sizes of vehicle, so that a node has the same number in the
/// graph of each size.
pub struct States {
    /// The number of plain states, one for each edge. They are numbered first.
    plain_count: usize,
    /// For each state that is not plain, the edges that it remembers, ending with the current one.
    memories: Vec<Vec<Edge>>,
    by_memory: FxHashMap<Vec<Edge>, State>,
    /// For each edge, its states other than the plain one.
    by_edge: FxHashMap<Edge, Vec<State>>,
    /// The edges that occur in a banned sequence anywhere but at its end.
    before_end_of_ban: FxHashSet<Edge>,
    /// The edges that occur in a banned sequence between its first edge and its last.
    inside_a_ban: FxHashSet<Edge>,
}

impl States {
    pub fn new(streets: &Streets, drivers: &[Driver]) -> Self {
        let bans = || {
            drivers.iter().flat_map(|driver| driver.bans.sequences.iter()).map(|(edges, _)| edges)
        };
        let medians =
            drivers.iter().flat_map(|driver| driver.medians.iter()).map(|(edges, _)| edges);
        let mut states = Self {
            plain_count: 2 * streets.segments.len(),
            memories: Vec::new(),
            by_memory: FxHashMap::default(),
            by_edge: FxHashMap::default(),
            before_end_of_ban: bans().flat_map(|ban| &ban[..ban.len() - 1]).copied().collect(),
            inside_a_ban: bans().flat_map(|ban| &ban[1..ban.len() - 1]).copied().collect(),
        };
        for run in bans().chain(medians) {
            for begun in (2..run.len()).map(|length| &run[..length]) {
                if !states.by_memory.contains_key(begun) {
                    let state = State::new(states.count());
                    states.memories.push(begun.to_vec());
                    states.by_memory.insert(begun.to_vec(), state);
                    states.by_edge.entry(begun[begun.len() - 1]).or_default().push(state);
                }
            }
        }
        states
    }

    pub fn count(&self) -> usize {
        self.plain_count + self.memories.len()
    }

    pub fn all(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.count()).map(State::new)
    }

    /// Returns all states of `edge`, starting with the plain one.
    pub fn of_edge(&self, edge: Edge) -> impl Iterator<Item = State> {
        std::iter::once(State::plain(edge))
            .chain(self.by_edge.get(&edge).into_iter().flatten().copied())
    }

    pub fn edge(&self, state: State) -> Edge {
        match self.memory(state) {
            Some(memory) => memory[memory.len() - 1],
            None => Edge {
                segment: SegmentId::new(state.index() / 2),
                is_forward: state.index().is_multiple_of(2),
            },
        }
    }

    /// Whether a vehicle at the end of `edge` may be partway through a banned sequence.
    pub fn may_be_in_ban(&self, edge: Edge) -> bool {
        self.before_end_of_ban.contains(&edge)
    }

    /// Whether `edge` lies between the first and the last edge of a banned sequence.
    pub fn is_inside_a_ban(&self, edge: Edge) -> bool {
        self.inside_a_ban.contains(&edge)
    }

    /// Returns the state after turning from `state` onto the edge `onto`, and what the turn costs.
    /// Returns `None` if the turn is illegal.
    pub fn after_turn(&self, driver: &Driver, state: State, onto: Edge) -> Option<(State, Weight)> {
        let edge = [self.edge(state)];
        let driven = self.memory(state).unwrap_or(&edge);
        let weight = driver.turn(driven, onto).filter(|_| !driver.is_banned(driven, onto))?;
        if !self.by_edge.contains_key(&onto) {
            return Some((State::plain(onto), weight));
        }
        let driven = [driven, &[onto]].concat();
        let mut endings = (0..driven.len() - 1).map(|start| &driven[start..]);
        let remembered = endings.find_map(|ending| self.by_memory.get(ending).copied());
        Some((remembered.unwrap_or(State::plain(onto)), weight))
    }

    /// Returns the edges that `state` remembers, or `None` for a plain state.
    fn memory(&self, state: State) -> Option<&[Edge]> {
        Some(&self.memories[state.index().checked_sub(self.plain_count)?])
    }
}
