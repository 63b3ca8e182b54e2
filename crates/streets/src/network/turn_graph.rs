//! Builds the graph on which paths are found. Its arcs are the streets' edges and the legal turns.

use index_vec::{IndexVec, index_vec};
use petgraph::graph::DiGraph;
use roundsman_base::{Graph, GraphArc, Heading, Node, Weight};
use rustc_hash::FxHashMap;

use super::states::{State, States};
use super::{Driver, Edge, JunctionId, Mode};

/// A strongly connected component whose edges total this many metres counts as large, even if the
/// map holds a far larger one.
const LARGE_NETWORK_M: f64 = 20_000.0;

/// A depot or a tip on the path graph. A vehicle may turn round inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Yard {
    pub junction: JunctionId,
    pub arrival: Node,
    pub departure: Node,
}

impl Yard {
    /// Makes a yard at each of `junctions`. Their nodes are numbered after those of the states.
    pub fn at_each(states: &States, junctions: &[JunctionId]) -> Vec<Self> {
        let yard = |(index, &junction)| {
            let state = State::new(states.count() + index);
            Self { junction, arrival: state.entry(), departure: state.exit() }
        };
        junctions.iter().enumerate().map(yard).collect()
    }
}

/// Returns each legal turn out of `state`, as the next state and the turn's weight.
fn turns(driver: &Driver, states: &States, state: State) -> impl Iterator<Item = (State, Weight)> {
    let edge = states.edge(state);
    let leaving = driver.streets.junctions[driver.streets.head(edge)].leaving.iter();
    leaving.filter_map(move |&onto| states.after_turn(driver, state, onto))
}

fn open_states(driver: &Driver, states: &States) -> impl Iterator<Item = State> {
    states.all().filter(|&state| driver.may_drive(states.edge(state)))
}

/// Builds the graph for one driver. It has two nodes for each state, then two for each yard, and
/// then one hub for each junction that has only free turns.
pub fn path_graph(driver: &Driver, states: &States, yards: &[Yard]) -> Graph {
    let mut arcs = Vec::new();
    let mut add = |from, to, weight| arcs.push(GraphArc { from, to, weight });
    let first_hub = 2 * (states.count() + yards.len());
    let mut hubs: FxHashMap<JunctionId, Node> = FxHashMap::default();
    for junction in driver.streets.junctions.indices() {
        if has_only_free_turns(driver, states, junction) {
            let hub = Node::new(first_hub + hubs.len());
            for &edge in &driver.streets.junctions[junction].leaving {
                add(hub, State::plain(edge).entry(), Weight::ZERO);
            }
            hubs.insert(junction, hub);
        }
    }
    for state in open_states(driver, states) {
        let edge = states.edge(state);
        add(state.entry(), state.exit(), driver.along(edge));
        match hubs.get(&driver.streets.head(edge)) {
            Some(&hub) => add(state.exit(), hub, Weight::ZERO),
            None => turns(driver, states, state)
                .for_each(|(next, weight)| add(state.exit(), next.entry(), weight)),
        }
    }
    for yard in yards {
        for &edge in &driver.streets.junctions[yard.junction].leaving {
            if driver.may_drive(edge) {
                add(yard.departure, State::plain(edge).entry(), driver.setting_off(edge));
            }
            for state in states.of_edge(edge.reversed()) {
                add(state.exit(), yard.arrival, Weight::ZERO);
            }
        }
        // This arc serves a tip that lies at the depot. It cannot be part of a longer path, since
        // no arc leaves an arrival node.
        add(yard.departure, yard.arrival, Weight::ZERO);
    }
    let streets = &driver.streets;
    let ends = |state| [streets.tail(states.edge(state)), streets.head(states.edge(state))];
    let of_yards = yards.iter().flat_map(|yard| [yard.junction; 2]);
    // The hubs were numbered in the order of their junctions.
    let of_hubs = streets.junctions.indices().filter(|junction| hubs.contains_key(junction));
    let junctions = states.all().flat_map(ends).chain(of_yards).chain(of_hubs);
    Graph::new(first_hub + hubs.len(), &arcs).at_junctions(junctions.map(JunctionId::raw).collect())
}

/// Whether the mode is walking and every turn at `junction` is allowed and costs nothing. One hub
/// node then replaces all of its turns, which makes paths several times quicker to prepare.
fn has_only_free_turns(driver: &Driver, states: &States, junction: JunctionId) -> bool {
    let arms = &driver.streets.junctions[junction].leaving;
    let is_free = |from: Edge| {
        !states.may_be_in_ban(from)
            && arms.iter().all(|&onto| driver.turn(&[from], onto) == Some(Weight::ZERO))
    };
    driver.profile.mode == Mode::Foot && arms.iter().all(|arm| is_free(arm.reversed()))
}

/// Returns the edges of the large strongly connected components: those that are at least a quarter
/// as long as the longest, or at least `LARGE_NETWORK_M` long.
pub fn well_connected_edges(driver: &Driver, states: &States) -> Vec<Edge> {
    let mut graph = DiGraph::<(), ()>::with_capacity(states.count(), 0);
    let nodes: IndexVec<State, _> = states.all().map(|_| graph.add_node(())).collect();
    for state in open_states(driver, states) {
        for (next, _) in turns(driver, states, state) {
            graph.add_edge(nodes[state], nodes[next], ());
        }
    }
    let mut networks: Vec<(f64, Vec<Edge>)> = Vec::new();
    for component in petgraph::algo::kosaraju_scc(&graph) {
        if component.len() > 1 || graph.contains_edge(component[0], component[0]) {
            let edges: Vec<Edge> =
                component.iter().map(|node| states.edge(State::new(node.index()))).collect();
            networks
                .push((edges.iter().map(|edge| driver.streets.length(edge.segment)).sum(), edges));
        }
    }
    let longest = networks.iter().map(|&(length, _)| length).fold(0.0, f64::max);
    networks.retain(|&(length, _)| length >= (longest / 4.0).min(LARGE_NETWORK_M));
    networks.into_iter().flat_map(|(_, edges)| edges).collect()
}

/// Returns, for each node, whether it can be reached from one of `starts`. If `heading` is
/// backward, returns whether one of `starts` can be reached from it.
pub fn reachable(graph: &Graph, starts: &[Node], heading: Heading) -> IndexVec<Node, bool> {
    let mut is_reached = index_vec![false; graph.node_count()];
    let mut waiting = starts.to_vec();
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            waiting.extend(graph.arcs(node, heading).iter().map(|&(next, _)| next));
        }
    }
    is_reached
}
