//! Which vehicles can get to a pass and back, in which directions; and if none can, why not.

use index_vec::IndexVec;

use super::crews::Crews;
use super::messages::WorkFault;
use super::passes::PassKey;
use super::{Service, Terms};
use crate::error::{Error, Result};
use crate::network::{Driver, Edge, Network, Obstacle, State, first_obstacle, reachable};
use crate::paths::{Heading, Node};
use crate::reason::Reason;

/// The nodes that one type of vehicle can get to from its depot, and get back from.
struct Range {
    inward: IndexVec<Node, bool>,
    outward: IndexVec<Node, bool>,
}

pub struct Reach<'a> {
    network: &'a Network,
    terms: &'a Terms,
    /// For each type.
    ranges: Vec<Range>,
}

/// How a pass can be driven.
pub struct Approach {
    /// One for each direction that is allowed.
    pub states: Vec<State>,
    pub types: Vec<usize>,
}

impl<'a> Reach<'a> {
    pub fn new(network: &'a Network, terms: &'a Terms, crews: &Crews) -> Result<Self> {
        let mut ranges = Vec::new();
        for vehicle in &terms.types {
            let (graph, depot) = (&network.graphs[vehicle.size].graph, network.yard(vehicle.depot));
            ranges.push(Range {
                inward: reachable(graph, &[depot.departure], Heading::Forward),
                outward: reachable(graph, &[depot.arrival], Heading::Backward),
            });
        }
        for (crew, kind) in crews.crews.iter().zip(&crews.kinds) {
            let range = &ranges[crew.of_type];
            let mut tips = kind.tips.iter().map(|&tip| &crews.unloadings[tip]);
            if let Some(tip) = tips
                .find(|tip| !range.inward[tip.yard.arrival] || !range.outward[tip.yard.departure])
            {
                return Err(Error::new(WorkFault::TipUnreachable { name: tip.name.clone() }));
            }
        }
        Ok(Self { network, terms, ranges })
    }

    /// `types` are those that may serve the pass. The error is the reason for its rows.
    pub fn approach(&self, key: &PassKey, types: &[usize]) -> Result<Approach, Reason> {
        let drives = |of_type: usize, state: State| {
            let (range, driver) = (&self.ranges[of_type], self.driver(of_type));
            let is_fit = directions(driver, key, &self.terms.service)
                .contains(&self.network.states.edge(state));
            is_fit && range.inward[state.entry()] && range.outward[state.exit()]
        };
        let takers = |state: State| types.iter().filter(|&&of_type| drives(of_type, state)).count();
        // An edge inside a via-way ban has several states, and a task must settle on one.
        let best_state = |edge: Edge| {
            let states: Vec<State> =
                self.network.states.of_edge(edge).filter(|&state| takers(state) > 0).collect();
            states.into_iter().rev().max_by_key(|&state| takers(state))
        };
        let states: Vec<State> =
            Edge::both(key.segment).into_iter().filter_map(best_state).collect();
        let able = types
            .iter()
            .copied()
            .filter(|&of_type| states.iter().any(|&state| drives(of_type, state)));
        match states.is_empty() {
            true => Err(self.reason(key, types)),
            false => Ok(Approach { types: able.collect(), states }),
        }
    }

    fn driver(&self, of_type: usize) -> &Driver {
        &self.network.drivers[self.terms.types[of_type].size]
    }

    /// For the type that comes closest to serving it.
    fn reason(&self, key: &PassKey, types: &[usize]) -> Reason {
        let is_open = |&of_type: &usize| self.driver(of_type).passage(key.segment).is_open();
        let of_type = types.iter().copied().find(is_open).unwrap_or(types[0]);
        let (driver, range) = (self.driver(of_type), &self.ranges[of_type]);
        if let Some(refusal) = driver.refusal(key.segment) {
            return Reason::Closed(refusal);
        }
        let states = |edge| self.network.states.of_edge(edge);
        let is_connected = |edge: Edge| {
            states(edge).any(|state| range.inward[state.entry()] && range.outward[state.exit()])
        };
        let has_way_in = |&edge: &Edge| states(edge).any(|state| range.inward[state.entry()]);
        let can_enter = directions(driver, key, &self.terms.service).iter().any(has_way_in);
        let heading = if can_enter { Heading::Backward } else { Heading::Forward };
        let obstacle = if Edge::both(key.segment).into_iter().any(is_connected) {
            Obstacle::KerbDirection
        } else {
            first_obstacle(driver, key.segment, heading, &is_connected)
        };
        if can_enter { Reason::NoWayOut(obstacle) } else { Reason::NoWayIn(obstacle) }
    }
}

/// The directions in which this vehicle may serve the pass.
pub fn directions(driver: &Driver, key: &PassKey, service: &Service) -> Vec<Edge> {
    let passage = driver.passage(key.segment);
    let most_open = passage.access[0].min(passage.access[1]);
    let mut edges = Edge::both(key.segment).to_vec();
    edges.retain(|&edge| passage.is_servable() && driver.may_drive(edge));
    match key.kerb.zip(service.working_side) {
        // A one-way street can be served on either kerb.
        Some((kerb, working)) if edges.len() == 2 => {
            edges.retain(|edge| kerb.seen(edge.is_forward) == working)
        }
        _ => edges.retain(|&edge| driver.access(edge) == most_open),
    }
    edges
}
