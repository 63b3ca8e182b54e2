//! Builds the problem's kinds of vehicle from the fleet, with the places where each may unload.

use index_vec::IndexVec;
use roundsman_base::Time;
use roundsman_engine::problem::{KindId, PoolId, TipId, VehicleKind, Visit};
use roundsman_streets::{JunctionId, Network, Yard};

use super::formulation::DepotTrips;
use super::{FleetType, Roster, Terms};

/// The fleet type and the depot behind one of the problem's kinds of vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crew {
    pub of_type: usize,
    /// The vehicle's number, if the kind is a single vehicle that has rows pinned to it.
    pub number: Option<usize>,
    pub depot: JunctionId,
}

/// The site behind one of the problem's tips, and the time that unloading takes there.
#[derive(Clone, Debug)]
pub struct Unloading {
    /// The name of the tip, or `None` for unloading at the depot.
    pub name: Option<String>,
    pub yard: Yard,
    pub time: Time,
}

/// The kinds of vehicle and the unloading sites of a problem.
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
            let at_depot = |&depot: &JunctionId| {
                (depot, all.kind(network, terms, vehicle, depot, reloads_at_depot))
            };
            let kinds: Vec<_> = vehicle.depots.iter().map(at_depot).collect();
            let mut pinned = roster.pinned.clone();
            pinned.retain(|&number| roster.type_of(number) == Some(of_type));
            for &number in &pinned {
                all.add_pool(of_type, Some(number), Some(1), &kinds);
            }
            let count = match depot_trips {
                DepotTrips::DealtAmong(_) => None,
                _ => vehicle.count.map(|count| count - pinned.len()),
            };
            if count != Some(0) {
                all.add_pool(of_type, None, count, &kinds);
            }
        }
        all
    }

    /// Adds a pool of vehicles that are counted together. `kinds` has one entry for each depot.
    fn add_pool(
        &mut self,
        of_type: usize,
        number: Option<usize>,
        count: Option<usize>,
        kinds: &[(JunctionId, VehicleKind)],
    ) {
        let pool = self.kinds.last().map_or(PoolId::new(0), |last| last.pool + 1);
        for (depot, kind) in kinds {
            self.crews.push(Crew { of_type, number, depot: *depot });
            self.kinds.push(VehicleKind { pool, count, ..kind.clone() });
        }
    }

    /// Builds the kind for `vehicle` at `depot`, and registers its unloading sites. The caller must
    /// set the kind's pool and count.
    fn kind(
        &mut self,
        network: &Network,
        terms: &Terms,
        vehicle: &FleetType,
        depot: JunctionId,
        reloads_at_depot: bool,
    ) -> VehicleKind {
        let mut add = |name: Option<String>, site: JunctionId, time| {
            self.unloadings.push(Unloading { name, yard: network.yard(site), time })
        };
        let mut tips: Vec<TipId> = terms
            .tips
            .iter()
            .map(|tip| add(Some(tip.name.clone()), tip.junctions[vehicle.size], tip.unloading))
            .collect();
        let collects = terms.service.returns_empty;
        if !vehicle.capacity.is_unlimited() && (tips.is_empty() || !collects) {
            tips.push(add(None, depot, terms.service.depot_unloading));
        }
        VehicleKind {
            pool: PoolId::new(0),
            count: None,
            capacity: vehicle.capacity,
            shift: vehicle.shift,
            departure: terms.start,
            rest: vehicle.rest,
            graph: vehicle.size,
            depot_exit: network.yard(depot).departure,
            finish: vehicle.finish.junction(depot).map(|finish| network.yard(finish).arrival),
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

    pub fn pinned_pool(&self, number: usize) -> Option<PoolId> {
        let kind = self.crews.position(|crew| crew.number == Some(number))?;
        Some(self.kinds[kind].pool)
    }
}
