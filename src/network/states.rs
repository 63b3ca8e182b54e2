//! What a driver must remember to obey the bans: the edge, and any ban that is part driven.
//!
//! Most edges have one state. An edge inside a via-way ban has one more for each way of having
//! begun the ban, so overlapping bans hold, and they hold between serving and travelling.

use index_vec::define_index_type;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bans, Edge, SegmentId, Streets};
use crate::paths::Node;

define_index_type! {
    pub struct State = u32;
}

impl State {
    /// Remembers nothing but the edge.
    pub fn plain(edge: Edge) -> Self {
        Self::new(2 * edge.segment.index() + edge.direction())
    }

    /// The node of the path graph at the start of the edge, after the turn into it.
    pub fn entry(self) -> Node {
        Node::new(2 * self.index())
    }

    /// The node at the end of the edge, before the turn out of it.
    pub fn exit(self) -> Node {
        self.entry() + 1
    }

    pub fn of_node(node: Node) -> Self {
        Self::new(node.index() / 2)
    }
}

pub struct States {
    plain_count: usize,
    /// The edges that each further state remembers, the present one last.
    memories: Vec<Vec<Edge>>,
    by_memory: FxHashMap<Vec<Edge>, State>,
    by_edge: FxHashMap<Edge, Vec<State>>,
    banned: FxHashSet<Vec<Edge>>,
    ban_starts: FxHashSet<Edge>,
}

impl States {
    pub fn new(streets: &Streets, bans: &Bans) -> Self {
        let mut states = Self {
            plain_count: 2 * streets.segments.len(),
            memories: Vec::new(),
            by_memory: FxHashMap::default(),
            by_edge: FxHashMap::default(),
            banned: bans.sequences.iter().cloned().collect(),
            ban_starts: bans.sequences.iter().map(|ban| ban[0]).collect(),
        };
        for ban in &bans.sequences {
            for begun in (2..ban.len()).map(|length| &ban[..length]) {
                if !states.by_memory.contains_key(begun) {
                    let state = State::new(states.len());
                    states.memories.push(begun.to_vec());
                    states.by_memory.insert(begun.to_vec(), state);
                    states.by_edge.entry(begun[begun.len() - 1]).or_default().push(state);
                }
            }
        }
        states
    }

    pub fn len(&self) -> usize {
        self.plain_count + self.memories.len()
    }

    pub fn all(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.len()).map(State::new)
    }

    /// The plain state first.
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

    /// Whether some ban may be part driven at the end of `edge`.
    pub fn is_watched(&self, edge: Edge) -> bool {
        self.ban_starts.contains(&edge) || self.is_inside_a_ban(edge)
    }

    pub fn is_inside_a_ban(&self, edge: Edge) -> bool {
        self.by_edge.contains_key(&edge)
    }

    /// `None` if the turn completes a ban.
    pub fn after_turn(&self, state: State, onto: Edge) -> Option<State> {
        let edge = [self.edge(state)];
        if !self.is_watched(edge[0]) {
            return Some(State::plain(onto));
        }
        let driven = [self.memory(state).unwrap_or(&edge), &[onto]].concat();
        let endings = || (0..driven.len() - 1).map(|start| &driven[start..]);
        if endings().any(|ending| self.banned.contains(ending)) {
            return None;
        }
        let remembered = endings().find_map(|ending| self.by_memory.get(ending).copied());
        Some(remembered.unwrap_or(State::plain(onto)))
    }

    fn memory(&self, state: State) -> Option<&[Edge]> {
        Some(&self.memories[state.index().checked_sub(self.plain_count)?])
    }
}
