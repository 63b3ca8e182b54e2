//! Checks the string's running figures, which every move updates in small steps. Debug builds do
//! so throughout a search, and the tests of the moves after each one.

use roundsman_base::{Cost, Load};

use super::{Group, SignedString, Spread, Symbol, VehicleId};
use crate::problem::{Route, Sign, TaskId};

impl SignedString<'_> {
    /// Panics unless the cost, the times and the loads are those that the plain evaluator gives,
    /// and the penalties are those of a string that is built afresh.
    pub fn assert_consistent(&self) {
        let (model, solution) = (self.group.model, self.solution());
        let at_work = self.group.vehicles.indices().filter(|&vehicle| !self.is_idle(vehicle));
        for (vehicle, route) in at_work.zip(&solution.routes) {
            self.assert_route_is_as_evaluated(vehicle, route);
        }
        // The search leaves out the part of each task's cost that every plan pays.
        let unavoidable = |task: TaskId| {
            model.problem.tasks[task].plus.cost - model.tasks[task].traversal(Sign::Plus).cost
        };
        let left_out: Cost = solution.routes.iter().flat_map(Route::tasks).map(unavoidable).sum();
        assert_eq!(self.total.cost + left_out, model.problem.cost(&solution), "the cost");
        assert_eq!(self.total.unserved, model.unserved_penalty(&solution.unserved), "the unserved");

        // A border is counted from both its sides, so what a stranger pays is counted twice too.
        let borders_of = |task| {
            let vehicle = self.trips[self.nodes[task].trip].vehicle;
            self.borders_of(task, vehicle) + self.group.borders_for_a_stranger(task, vehicle)
        };
        let is_counted = |&task: &Symbol| self.aims.border > 0.0 && self.nodes[task].is_placed();
        let served = self.group.tasks.indices().filter(is_counted);
        assert_eq!(2 * self.total.borders, served.map(borders_of).sum::<i64>(), "the borders");

        let group = Group::new(model, &solution);
        let fresh = SignedString::new(&group, &solution, self.penalties, self.aims);
        assert_eq!(self.total.upset, fresh.total.upset, "the upset");
        assert_eq!(self.violations, fresh.violations, "the broken limits");
        assert_eq!(self.overtime, fresh.overtime, "the overtime");
        assert_eq!(self.overload, fresh.overload, "the overload");
    }

    fn assert_route_is_as_evaluated(&self, vehicle: VehicleId, route: &Route) {
        let (model, kind) = (self.group.model, self.group.vehicles[vehicle].kind);
        let evaluation = model.problem.evaluate(route);
        let trips = self.trips.values().iter_enumerated().filter(|&(id, trip)| {
            trip.vehicle == vehicle && self.nodes[self.group.opener(id)].is_placed()
        });
        let gate_fees: f64 = trips.clone().map(|(_, trip)| self.gate_fee(trip)).sum();
        assert!((gate_fees - evaluation.gate_fees).abs() < 0.1, "a route's gate fees");
        let overload = trips.map(|(_, trip)| -trip.room).fold(Load::ZERO, Load::max);
        assert!(evaluation.excess.has_a_gap || overload == evaluation.excess.load, "a trip's load");
        if model.has_route_rules {
            let state = &self.routes[vehicle];
            let spread: Spread = route.tasks().map(|task| model.tasks[task].spread).sum();
            assert_eq!(state.work, evaluation.work, "a route's work");
            assert_eq!(state.duration(kind), evaluation.timing.duration, "a route's duration");
            assert_eq!(state.lateness, evaluation.timing.lateness, "a route's lateness");
            assert_eq!(state.spread, spread, "a route's area");
            let surcharge = kind.surcharge(state.cost, state.work, state.duration(kind));
            assert_eq!(surcharge, evaluation.surcharge, "a route's surcharge");
        }
    }
}
