//! Finds which vehicles can drive to a pass and back, and in which directions they can serve it. If
//! none can, it finds the reason.

use std::cmp::Reverse;

use index_vec::IndexVec;
use roundsman_base::{Heading, Node};
use roundsman_demands::Reason;
use roundsman_engine::problem::GraphSet;
use roundsman_messages::{Error, Result};
use roundsman_streets::{
    Driver, Edge, JunctionId, Network, Obstacle, State, first_obstacle, reachable,
};

use super::crews::{Crews, Unloading};
use super::messages::WorkFault;
use super::passes::PassKey;
use super::{FleetType, Service, Terms};

/// The part of the graph that one type of vehicle can use from one depot.
struct Range {
    depot: JunctionId,
    /// Whether each node can be reached from the depot.
    inward: IndexVec<Node, bool>,
    /// Whether the end of the day can be reached from each node.
    outward: IndexVec<Node, bool>,
}

pub struct Reach<'a> {
    network: &'a Network,
    terms: &'a Terms,
    /// The ranges of each vehicle type, one for each of its depots.
    ranges: Vec<Vec<Range>>,
}

/// The directions in which a pass can be served, and the vehicle types that can serve it.
pub struct Approach {
    /// One state for each usable direction, with the vehicle sizes that may not serve the pass in
    /// that direction.
    pub states: Vec<(State, GraphSet)>,
    pub types: Vec<usize>,
}

impl<'a> Reach<'a> {
    pub fn new(network: &'a Network, terms: &'a Terms) -> Self {
        let range = |vehicle: &FleetType, depot: JunctionId| {
            let (graph, yard) = (&network.graphs[vehicle.size].graph, network.yard(depot));
            // A vehicle that may finish anywhere must still be able to return to its depot.
            let finish = network.yard(vehicle.finish.junction(depot).unwrap_or(depot));
            Range {
                depot,
                inward: reachable(graph, &[yard.departure], Heading::Forward),
                outward: reachable(graph, &[finish.arrival], Heading::Backward),
            }
        };
        let ranges = terms
            .types
            .iter()
            .map(|each| each.depots.iter().map(|&depot| range(each, depot)).collect());
        Self { network, terms, ranges: ranges.collect() }
    }

    /// Fails if a vehicle cannot reach the end of its day, or cannot get to a tip and back.
    pub fn check_sites(&self, crews: &Crews) -> Result<()> {
        for (crew, kind) in crews.crews.iter().zip(&crews.kinds) {
            for range in self.ranges[crew.of_type].iter().filter(|range| range.depot == crew.depot)
            {
                if kind.finish.is_some_and(|finish| !range.inward[finish]) {
                    return Err(Error::new(WorkFault::EndUnreachable));
                }
                let mut tips = kind.tips.iter().map(|&tip| &crews.unloadings[tip]);
                let is_cut_off = |tip: &&Unloading| {
                    !range.inward[tip.yard.arrival] || !range.outward[tip.yard.departure]
                };
                if let Some(tip) = tips.find(is_cut_off) {
                    return Err(Error::new(WorkFault::TipUnreachable { name: tip.name.clone() }));
                }
            }
        }
        Ok(())
    }

    /// Returns how the given vehicle `types` can serve the pass, or `None` if none of them can.
    pub fn approach(&self, key: &PassKey, types: &[usize]) -> Option<Approach> {
        let suits = |driver: &Driver, edge: Edge| {
            directions(driver, key, &self.terms.service).contains(&edge)
        };
        let serves = |of_type: usize, state: State| {
            suits(self.driver(of_type), self.network.states.edge(state))
                && self.connects(of_type, state)
        };
        let takers = |state: State| types.iter().filter(|&&of_type| serves(of_type, state)).count();
        // An edge within a multi-edge manoeuvre has several states, but a task can use only one.
        // Prefer the state that the most types can serve.
        let best_state = |edge: Edge| {
            let states = self.network.states.of_edge(edge).filter(|&state| takers(state) > 0);
            let drivers = &self.network.drivers;
            let barred =
                GraphSet::of((0..drivers.len()).filter(|&size| !suits(&drivers[size], edge)));
            let rank = |&state: &State| (takers(state), self.is_driven_into(types[0], state));
            Some((states.min_by_key(|state| Reverse(rank(state)))?, barred))
        };
        let states: Vec<_> = Edge::both(key.segment).into_iter().filter_map(best_state).collect();
        let is_able = |&of_type: &usize| states.iter().any(|&(state, _)| serves(of_type, state));
        let types: Vec<usize> = types.iter().copied().filter(is_able).collect();
        (!types.is_empty()).then_some(Approach { states, types })
    }

    /// Explains why `approach` found nothing, for the first of `types` to which the street is open,
    /// or else for the first of all.
    pub fn reason(&self, key: &PassKey, types: &[usize]) -> Reason {
        let is_open = |&of_type: &usize| self.driver(of_type).passage(key.segment).is_open();
        let of_type = types.iter().copied().find(is_open).unwrap_or(types[0]);
        let driver = self.driver(of_type);
        if let Some(refusal) = driver.refusal(key.segment) {
            return Reason::Closed(refusal);
        }
        let states = |edge| self.network.states.of_edge(edge);
        let is_connected = |edge: Edge| states(edge).any(|state| self.connects(of_type, state));
        let is_entered =
            |state: State| self.ranges[of_type].iter().any(|range| range.inward[state.entry()]);
        let mut edges = directions(driver, key, &self.terms.service).into_iter();
        let can_enter = edges.any(|edge| states(edge).any(is_entered));
        let heading = if can_enter { Heading::Backward } else { Heading::Forward };
        let obstacle = if Edge::both(key.segment).into_iter().any(is_connected) {
            Obstacle::KerbDirection
        } else {
            first_obstacle(driver, key.segment, heading, &is_connected)
        };
        if can_enter { Reason::NoWayOut(obstacle) } else { Reason::NoWayIn(obstacle) }
    }

    /// Returns whether a vehicle can enter `state` from another street, and not only by a U-turn.
    fn is_driven_into(&self, of_type: usize, state: State) -> bool {
        let (streets, states) = (&self.network.streets, &self.network.states);
        let edge = states.edge(state);
        let others =
            streets.junctions[streets.tail(edge)].leaving.iter().filter(|&&arm| arm != edge);
        let mut arrivals = others.flat_map(|arm| states.of_edge(arm.reversed()));
        arrivals.any(|from| {
            let entered = states.after_turn(self.driver(of_type), from, edge);
            self.connects(of_type, from) && entered.is_some_and(|(entered, _)| entered == state)
        })
    }

    /// Returns whether this type can drive from a depot through `state` to the end of its day.
    fn connects(&self, of_type: usize, state: State) -> bool {
        self.ranges[of_type]
            .iter()
            .any(|range| range.inward[state.entry()] && range.outward[state.exit()])
    }

    fn driver(&self, of_type: usize) -> &Driver {
        &self.network.drivers[self.terms.types[of_type].size]
    }
}

/// Returns the directions in which `driver` may serve the pass.
fn directions(driver: &Driver, key: &PassKey, service: &Service) -> Vec<Edge> {
    let passage = driver.passage(key.segment);
    let most_open = passage.access[0].min(passage.access[1]);
    let mut edges = Edge::both(key.segment).to_vec();
    edges.retain(|&edge| passage.is_servable() && driver.may_drive(edge));
    match key.kerb.zip(key.walking_side.or(service.working_side)) {
        // The working side matters only on a two-way street. A one-way street can be served on
        // either kerb.
        Some((kerb, working)) if edges.len() == 2 => {
            edges.retain(|edge| kerb.seen(edge.is_forward) == working)
        }
        _ => edges.retain(|&edge| driver.access(edge) == most_open),
    }
    edges
}
