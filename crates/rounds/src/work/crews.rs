//! Builds the problem's kinds of vehicle from the fleet, with the places where each may unload.

use index_vec::IndexVec;
use roundsman_base::Time;
use roundsman_engine::problem::{KindId, PoolId, Tariff, TipId, VehicleKind, Visit};
use roundsman_streets::{JunctionId, Network, Objective, Yard};

use super::formulation::DepotTrips;
use super::{Calendar, FleetType, Roster, Terms};

/// The fleet type and the depot behind one of the problem's kinds of vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crew {
    pub of_type: usize,
    /// The vehicle's number, if the kind is a single vehicle that has rows pinned to it.
    pub number: Option<usize>,
    pub depot: JunctionId,
    /// The tip at which the kind must unload last, if gate fees make that a choice.
    pub last_tip: Option<TipId>,
}

/// The site behind one of the problem's tips, and the time that unloading takes there.
#[derive(Clone, Debug)]
pub struct Unloading {
    /// The name of the tip, or `None` for unloading at the depot.
    pub name: Option<String>,
    pub yard: Yard,
    pub time: Time,
    /// The price of unloading one unit of load.
    pub gate_fee: f64,
}

/// The kinds of vehicle and the unloading sites of a problem.
#[derive(Default)]
pub struct Crews {
    pub crews: IndexVec<KindId, Crew>,
    pub kinds: IndexVec<KindId, VehicleKind>,
    pub unloadings: IndexVec<TipId, Unloading>,
}

impl Crews {
    pub fn new(
        network: &Network,
        terms: &Terms,
        roster: &Roster,
        calendar: Calendar,
        depot_trips: DepotTrips,
    ) -> Self {
        let reloads_at_depot = depot_trips == DepotTrips::InRoutes;
        let mut all = Self::default();
        for (of_type, vehicle) in terms.types.iter().enumerate() {
            let at_depot = |&depot: &JunctionId| {
                let mut kind = all.kind(network, terms, vehicle, depot, reloads_at_depot);
                kind.departure = vehicle.start.map(|start| calendar.departure(start));
                for_each_last_tip(kind).into_iter().map(move |kind| (depot, kind))
            };
            let kinds: Vec<_> = vehicle.depots.iter().flat_map(at_depot).collect();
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

    /// Adds a pool of vehicles that are counted together. Each of `kinds` comes with its depot.
    fn add_pool(
        &mut self,
        of_type: usize,
        number: Option<usize>,
        count: Option<usize>,
        kinds: &[(JunctionId, VehicleKind)],
    ) {
        let pool = self.kinds.last().map_or(PoolId::new(0), |last| last.pool + 1);
        for (depot, kind) in kinds {
            let last_tip = kind.tariff.as_ref().and_then(|tariff| tariff.last_tip);
            self.crews.push(Crew { of_type, number, depot: *depot, last_tip });
            self.kinds.push(VehicleKind { pool, count, ..kind.clone() });
        }
    }

    /// Builds the kind for `vehicle` at `depot`, and registers its unloading sites. The caller must
    /// set the kind's pool, count and departure.
    fn kind(
        &mut self,
        network: &Network,
        terms: &Terms,
        vehicle: &FleetType,
        depot: JunctionId,
        reloads_at_depot: bool,
    ) -> VehicleKind {
        let mut add = |name: Option<String>, site: JunctionId, time, gate_fee| {
            self.unloadings.push(Unloading { name, yard: network.yard(site), time, gate_fee })
        };
        let mut tips: Vec<TipId> = terms
            .tips
            .iter()
            .map(|tip| {
                let (name, gate_fee) = (Some(tip.name.clone()), tip.gate_fee.unwrap_or(0.0));
                add(name, tip.junctions[vehicle.size], tip.unloading, gate_fee)
            })
            .collect();
        let collects = terms.service.returns_empty;
        if !vehicle.capacity.is_unlimited() && (tips.is_empty() || !collects) {
            tips.push(add(None, depot, terms.service.depot_unloading, 0.0));
        }
        let fees: Vec<_> = tips.iter().map(|&tip| (tip, self.unloadings[tip].gate_fee)).collect();
        let is_money = network.objective() == Objective::Cost;
        VehicleKind {
            pool: PoolId::new(0),
            count: None,
            capacity: vehicle.capacity,
            shift: vehicle.shift.map(|shift| shift + vehicle.overtime),
            allowed_overtime: vehicle.overtime,
            tariff: is_money.then(|| vehicle.rates.tariff(network.mix(), &fees)),
            departure: None,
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
            cost: network.mix().cost(0.0, each.time),
            duration: each.time,
        };
        self.unloadings.iter().map(visit).collect()
    }

    pub fn pinned_pool(&self, number: usize) -> Option<PoolId> {
        let kind = self.crews.position(|crew| crew.number == Some(number))?;
        Some(self.kinds[kind].pool)
    }
}

/// Returns a copy of `kind` for each tip at which it may unload last, if the tips' fees differ. The
/// best last tip then depends on the load, so the search must choose it, as it chooses a depot.
fn for_each_last_tip(kind: VehicleKind) -> Vec<VehicleKind> {
    let Some(tariff) = kind.tariff.as_ref().filter(|tariff| !tariff.gate_fees.is_empty()) else {
        return vec![kind];
    };
    let ending_at = |&tip: &TipId| {
        let tariff = Some(Tariff { last_tip: Some(tip), ..tariff.clone() });
        VehicleKind { tariff, ..kind.clone() }
    };
    kind.tips.iter().map(ending_at).collect()
}
