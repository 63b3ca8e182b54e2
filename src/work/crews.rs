//! The fleet as the problem sees it: kinds of vehicle, and the places where each may unload.

use index_vec::IndexVec;

use super::formulation::DepotTrips;
use super::{FleetType, Roster, Terms};
use crate::network::{JunctionId, Network, Yard};
use crate::problem::{KindId, TipId, VehicleKind, Visit};
use crate::units::Time;

/// What a kind of the problem stands for.
#[derive(Clone, Copy, Debug)]
pub struct Crew {
    pub of_type: usize,
    /// Present if it is one vehicle, with rows pinned to it.
    pub number: Option<usize>,
}

/// What a tip of the problem stands for.
#[derive(Clone, Debug)]
pub struct Unloading {
    pub name: String,
    pub yard: Yard,
    pub time: Time,
}

#[derive(Default)]
pub struct Crews {
    pub crews: IndexVec<KindId, Crew>,
    pub kinds: IndexVec<KindId, VehicleKind>,
    pub unloadings: IndexVec<TipId, Unloading>,
}

impl Crews {
    pub fn new(network: &Network, terms: &Terms, roster: &Roster, depot_trips: DepotTrips) -> Self {
        let reloads_at_depot = depot_trips == DepotTrips::InRoutes;
        let mut all = Self::default();
        for (of_type, vehicle) in terms.types.iter().enumerate() {
            let kind = all.kind(network, terms, vehicle, reloads_at_depot);
            let pinned: Vec<usize> = roster
                .pinned_numbers()
                .into_iter()
                .filter(|&number| roster.type_of(number) == Some(of_type))
                .collect();
            for &number in &pinned {
                all.crews.push(Crew { of_type, number: Some(number) });
                all.kinds.push(VehicleKind { count: Some(1), ..kind.clone() });
            }
            let count = match depot_trips {
                DepotTrips::DealtAmong(_) => None,
                _ => vehicle.count.map(|count| count - pinned.len()),
            };
            if count != Some(0) {
                all.crews.push(Crew { of_type, number: None });
                all.kinds.push(VehicleKind { count, ..kind });
            }
        }
        all
    }

    fn kind(
        &mut self,
        network: &Network,
        terms: &Terms,
        vehicle: &FleetType,
        reloads_at_depot: bool,
    ) -> VehicleKind {
        let mut add = |name: &str, site: JunctionId, time| {
            self.unloadings.push(Unloading { name: name.into(), yard: network.yard(site), time })
        };
        let mut tips: Vec<TipId> = terms
            .tips
            .iter()
            .map(|tip| add(&tip.name, tip.junctions[vehicle.size], tip.unloading))
            .collect();
        let collects = terms.service.returns_empty;
        if !vehicle.capacity.is_unlimited() && (tips.is_empty() || !collects) {
            tips.push(add("the depot", vehicle.depot, terms.service.depot_unloading));
        }
        let depot = network.yard(vehicle.depot);
        VehicleKind {
            count: vehicle.count,
            capacity: vehicle.capacity,
            shift: vehicle.shift,
            departure: terms.start,
            rest: vehicle.rest,
            graph: vehicle.size,
            depot_exit: depot.departure,
            depot_entry: depot.arrival,
            reloads: terms.reloads
                && !vehicle.capacity.is_unlimited()
                && (!terms.tips.is_empty() || reloads_at_depot),
            returns_empty: collects && !tips.is_empty(),
            tips,
        }
    }

    pub fn tip_visits(&self, network: &Network) -> IndexVec<TipId, Visit> {
        let visit = |each: &Unloading| Visit {
            start: each.yard.arrival,
            end: each.yard.departure,
            cost: network.objective().cost(0.0, each.time),
            duration: each.time,
        };
        self.unloadings.iter().map(visit).collect()
    }

    pub fn pinned_kind(&self, number: usize) -> Option<KindId> {
        self.crews.position(|crew| crew.number == Some(number))
    }
}
