//! Between the linked string and a solution's plain lists.

use index_vec::IndexVec;

use super::aims::Aims;
use super::group::{Group, Symbol, TripId};
use super::penalties::PenaltyManager;
use super::rings::{Link, Trip};
use super::string::SignedString;
use crate::problem::{Route, Solution, Stop};

/// A copy of the string, quick to take.
pub struct Snapshot {
    links: IndexVec<Symbol, Link>,
    trips: IndexVec<TripId, Trip>,
}

impl Snapshot {
    pub fn of(string: &SignedString) -> Self {
        Self { links: string.links.values().clone(), trips: string.trips.values().clone() }
    }

    pub fn retake(&mut self, string: &SignedString) {
        self.links.raw.clone_from(&string.links.values().raw);
        self.trips.raw.clone_from(&string.trips.values().raw);
    }

    /// Without the vehicles that stay at home.
    pub fn solution(&self, group: &Group) -> Solution {
        let mut routes = Vec::new();
        for (id, vehicle) in group.vehicles.iter_enumerated() {
            let mut stops = Vec::new();
            let mut symbol = self.links[group.depot(id)].after;
            while symbol != group.depot(id) {
                let link = &self.links[symbol];
                match group.chains.get(symbol) {
                    Some(chain) => stops.extend(
                        chain.driven(link.sign).map(|(task, sign)| Stop::Serve(task, sign)),
                    ),
                    None => stops.extend(self.trips[link.trip].tip.map(Stop::Unload)),
                }
                symbol = link.after;
            }
            if !stops.is_empty() {
                routes.push(Route { kind: vehicle.kind_id, number: vehicle.number, stops });
            }
        }
        let unserved = group.chains.iter().zip(&self.links).filter(|(_, link)| !link.is_placed());
        Solution { routes, unserved: unserved.flat_map(|(chain, _)| chain.tasks()).collect() }
    }
}

impl<'a> SignedString<'a> {
    /// `share` is the solution that `group` was made from.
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
