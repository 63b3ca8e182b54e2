//! What a revision asks of a trial, and only a walk along its routes can tell: the order of the
//! tasks, and their times. So it is asked last, of the few trials that have passed all else.

use roundsman_base::units::{Cost, Time};

use super::group::{Symbol, VehicleId};
use super::string::SignedString;

impl SignedString<'_> {
    /// The tasks and the unloadings of one route.
    fn symbols_of(&self, vehicle: VehicleId) -> impl Iterator<Item = Symbol> {
        let depot = self.group.depot(vehicle);
        let next = move |&symbol: &Symbol| Some(self.links[symbol].after).filter(|&to| to != depot);
        std::iter::successors(next(&depot), next)
    }

    #[inline]
    pub fn keeps_order(&self) -> bool {
        let (group, order) = (self.group, &self.group.model.problem.order);
        let vehicle_of = |task| {
            let link = &self.links[group.symbol_if_here(task)?];
            link.is_placed().then(|| self.trips[link.trip].vehicle)
        };
        let is_in_order = |vehicle| {
            let chains = self.symbols_of(vehicle).filter_map(|symbol| group.chains.get(symbol));
            order.holds_in(chains.map(|chain| chain.ends()[0]))
        };
        !order.has_rules()
            || (order.is_undivided(vehicle_of)
                && self.routes.changes().all(|(vehicle, ..)| is_in_order(vehicle)))
    }

    #[inline]
    pub fn is_worth_retiming(&self, threshold: f64) -> bool {
        let added = || {
            let changed = self.routes.changes();
            changed.map(|(vehicle, old, _)| self.retiming(vehicle) - old.retiming).sum::<Cost>()
        };
        !self.group.model.strategy.moves.weighs_usual_times
            || (self.is_changed() && self.delta() + added().as_f64() < threshold)
    }

    pub fn update_retiming(&mut self) {
        let changed: Vec<VehicleId> = self.routes.changes().map(|(vehicle, ..)| vehicle).collect();
        for vehicle in changed {
            self.routes.edit(vehicle).retiming = self.retiming(vehicle);
        }
    }

    fn retiming(&self, id: VehicleId) -> Cost {
        let (group, vehicle) = (self.group, &self.group.vehicles[id]);
        let (mut work, mut price): (Time, _) = (self.links[group.depot(id)].gap_time, Cost::ZERO);
        for symbol in self.symbols_of(id) {
            let duration = self.rings().traversal(symbol).duration;
            if let Some(habit) = group.tasks.get(symbol).and_then(|job| job.habit) {
                let starts = vehicle.kind.route_duration(work + duration) - duration;
                price += habit.price_at(vehicle.number, starts);
            }
            work += duration + self.links[symbol].gap_time;
        }
        price.min(group.model.problem.dearest_retiming)
    }
}
