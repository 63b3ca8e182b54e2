//! Between the linked string and a solution's plain lists.

use index_vec::IndexVec;

use super::group::{Group, Symbol, TripId};
use super::prices::{Aims, Prices};
use super::string::{Link, SignedString, Trip};
use crate::problem::{Day, Solution, Stop};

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
        let mut days = Vec::new();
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
                days.push(Day { kind: vehicle.kind_id, stops });
            }
        }
        let unserved = group.chains.iter().zip(&self.links).filter(|(_, link)| !link.is_placed());
        Solution { days, unserved: unserved.flat_map(|(chain, _)| chain.tasks()).collect() }
    }
}

impl<'a> SignedString<'a> {
    /// `share` is the solution that `group` was made from.
    pub fn new(group: &'a Group<'a>, share: &Solution, prices: Prices, aims: Aims) -> Self {
        let mut string = Self::empty(group, prices, aims);
        let mut spare = TripId::new(group.vehicles.len());
        for (vehicle, day) in group.vehicles.indices().zip(&share.days) {
            let (mut trip, mut last) = (group.first_trip(vehicle), group.depot(vehicle));
            for &stop in &day.stops {
                match stop {
                    Stop::Serve(task, sign) => {
                        let symbol = group.symbol(task);
                        if let Some(sign) = group.chains[symbol].sign_if_led_by(task, sign) {
                            string.enlist(symbol, trip, sign);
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

    /// Panics unless the running figures equal those of a string built afresh.
    pub fn assert_consistent(&self) {
        let solution = self.solution();
        let group = Group::new(self.group.model, &solution);
        let fresh = SignedString::new(&group, &solution, self.prices, self.aims);
        assert_eq!(self.tally.cost, fresh.tally.cost, "the cost has drifted");
        assert_eq!(self.tally.dropped, fresh.tally.dropped, "the unserved tasks have drifted");
        assert_eq!(self.breaches, fresh.breaches, "the broken limits have drifted");
        assert_eq!(self.overload, fresh.overload, "the overload has drifted");
        let working = self.days.values().iter().filter(|day| day.spread.count > 0);
        let fresh_working = fresh.days.values().iter().filter(|day| day.spread.count > 0);
        assert!(working.eq(fresh_working), "the days have drifted");
    }
}
