//! The checks of a revision that need a walk along whole routes: the rules on the order of tasks,
//! and the price of retiming, which is serving a task far from its time in the earlier plan. They
//! are slow, so they run last, on the few trials that have passed all else.

use roundsman_base::{Cost, Time};

use super::{SignedString, Symbol, VehicleId};

impl SignedString<'_> {
    /// The tasks and the unloadings of one route.
    fn symbols_of(&self, vehicle: VehicleId) -> impl Iterator<Item = Symbol> {
        let depot = self.group.depot(vehicle);
        let next = move |&symbol: &Symbol| Some(self.nodes[symbol].after).filter(|&to| to != depot);
        std::iter::successors(next(&depot), next)
    }

    /// Whether the routes that the trial has changed keep the rules on the order.
    #[inline]
    pub fn keeps_order(&self) -> bool {
        let (group, order) = (self.group, &self.group.model.problem.order);
        let vehicle_of = |task| {
            let node = &self.nodes[group.symbol_if_here(task)?];
            node.is_placed().then(|| self.trips[node.trip].vehicle)
        };
        let is_in_order = |vehicle| {
            let chains = self.symbols_of(vehicle).filter_map(|symbol| group.chains.get(symbol));
            order.holds_in(chains.map(|chain| chain.ends()[0]))
        };
        !order.has_rules()
            || (order.is_undivided(vehicle_of)
                && self.routes.changes().all(|(vehicle, ..)| is_in_order(vehicle)))
    }

    /// Whether the trial's delta stays below `threshold` once the price of retiming is added.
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

    /// The price of the route's tasks that are not served at their usual times, up to its cap.
    fn retiming(&self, id: VehicleId) -> Cost {
        let (group, vehicle) = (self.group, &self.group.vehicles[id]);
        let (mut work, mut price): (Time, _) = (self.nodes[group.depot(id)].gap_time, Cost::ZERO);
        for symbol in self.symbols_of(id) {
            let duration = self.rings().traversal(symbol).duration;
            if let Some(habit) = group.tasks.get(symbol).and_then(|task| task.habit) {
                let starts = vehicle.kind.route_duration(work + duration) - duration;
                price += habit.price_at(vehicle.number, starts);
            }
            work += duration + self.nodes[symbol].gap_time;
        }
        price.min(group.model.problem.dearest_retiming)
    }
}
