//! Converts between the linked lists of a `SignedString` and the plain routes of a `Solution`.

use index_vec::IndexVec;

use super::{Aims, Group, ListNode, PenaltyManager, SignedString, Symbol, TripId, TripState};
use crate::problem::{Route, Solution, Stop};

/// A copy of a string's routes, which is quicker to take than a `Solution`.
pub struct Snapshot {
    nodes: IndexVec<Symbol, ListNode>,
    trips: IndexVec<TripId, TripState>,
}

impl Snapshot {
    pub fn of(string: &SignedString) -> Self {
        Self { nodes: string.nodes.values().clone(), trips: string.trips.values().clone() }
    }

    pub fn retake(&mut self, string: &SignedString) {
        self.nodes.raw.clone_from(&string.nodes.values().raw);
        self.trips.raw.clone_from(&string.trips.values().raw);
    }

    /// The routes and the unserved tasks. Vehicles that stay at the depot get no route.
    pub fn solution(&self, group: &Group) -> Solution {
        let mut routes = Vec::new();
        for (id, vehicle) in group.vehicles.iter_enumerated() {
            let mut stops = Vec::new();
            let mut symbol = self.nodes[group.depot(id)].after;
            while symbol != group.depot(id) {
                let node = &self.nodes[symbol];
                match group.chains.get(symbol) {
                    Some(chain) => stops.extend(
                        chain.driven(node.sign).map(|(task, sign)| Stop::Serve(task, sign)),
                    ),
                    None => stops.extend(self.trips[node.trip].tip.map(Stop::Unload)),
                }
                symbol = node.after;
            }
            if !stops.is_empty() {
                routes.push(Route { kind: vehicle.kind_id, number: vehicle.number, stops });
            }
        }
        let unserved = group.chains.iter().zip(&self.nodes).filter(|(_, node)| !node.is_placed());
        Solution { routes, unserved: unserved.flat_map(|(chain, _)| chain.tasks()).collect() }
    }
}

impl<'a> SignedString<'a> {
    /// Builds the string for `share`, which must be the solution that `group` was made from.
    pub fn new(
        group: &'a Group<'a>,
        share: &Solution,
        penalties: PenaltyManager,
        aims: Aims,
    ) -> Self {
        let mut string = Self::empty(group, penalties, aims);
        let mut spare = TripId::new(group.vehicles.len());
        for (vehicle, route) in group.vehicles.indices().zip(&share.routes) {
            let (mut trip, mut last) = (group.first_trip(vehicle), group.depot(vehicle));
            for &stop in &route.stops {
                match stop {
                    Stop::Serve(task, sign) => {
                        let symbol = group.symbol(task);
                        if let Some(sign) = group.chains[symbol].sign_if_led_by(task, sign) {
                            string.attach(symbol, trip, sign);
                            string.join(last, symbol);
                            last = symbol;
                        }
                    }
                    Stop::Unload(tip) => {
                        string.join(last, group.depot(vehicle));
                        string.add_unloading(spare, tip, last);
                        (trip, last) = (spare, group.opener(spare));
                        spare += 1;
                    }
                }
            }
            string.join(last, group.depot(vehicle));
        }
        string.commit();
        string
    }

    pub fn solution(&self) -> Solution {
        Snapshot::of(self).solution(self.group)
    }
}
