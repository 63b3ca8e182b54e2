//! The penalties for a route that keeps its limits, but is uneven, scattered or kept waiting.

use roundsman_base::units::{Cost, Time};

use super::model::Model;
use super::relief;
use super::route_state::{RouteState, Spread};
use crate::problem::{Solution, VehicleKind};
use crate::solver::parameters::AIMS;

/// Each field but the first is the penalty for one unit of what it names.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aims {
    mean_duration: Time,
    /// Only a route's hours above the mean are penalised, so padding a short route gains nothing.
    excess_squared: f64,
    /// A vehicle that stays at home.
    idleness: f64,
    scatter: f64,
    /// A pair of tasks that adjoin, and have different vehicles.
    pub border: f64,
    /// Work on a route that is far from full.
    slack: f64,
    /// Waiting and the break.
    pauses: f64,
}

impl Aims {
    /// Scaled to the routes of `solution`.
    pub fn new(model: &Model, solution: &Solution) -> Self {
        let (problem, vehicles) = (model.problem, solution.routes.len().max(1));
        let pauses = if problem.goals.waiting_costs { 1.0 } else { 0.0 };
        let mut aims = Self { pauses, ..Self::default() };
        if problem.goals.balance {
            let lengths =
                solution.routes.iter().map(|route| problem.evaluate(route).timing.duration);
            let total = lengths.sum::<Time>().max(Time(vehicles as i64));
            let cost = problem.cost(solution).as_f64();
            aims.mean_duration = Time(total.0 / vehicles as i64);
            aims.excess_squared =
                AIMS.balance / 2.0 * cost / total.as_f64() / aims.mean_duration.as_f64();
            aims.idleness = if problem.goals.fewest_vehicles { 0.0 } else { cost };
        }
        let has_areas = problem.goals.crew && vehicles > 1;
        let area_unit = if problem.goals.crew { area_unit(model) } else { 0.0 };
        if problem.goals.compact || has_areas {
            let compactness = AIMS.compact * model.typical_cost * f64::from(problem.goals.compact);
            let all: Spread = model.tasks.iter().map(|job| job.spread).sum();
            let radius_squared = all.scatter() / all.count.max(1) as f64 / vehicles as f64;
            aims.scatter = (compactness + AIMS.area * area_unit) / radius_squared.max(1.0);
        }
        if has_areas {
            aims.border = AIMS.border * area_unit / model.adjoining.mean_count().max(1.0);
        }
        if relief::crews_in(problem, solution) > 0 { aims.packing(model, solution) } else { aims }
    }

    /// Drains the routes of the relief crews into those that are nearly full.
    fn packing(self, model: &Model, solution: &Solution) -> Self {
        let problem = model.problem;
        let work: Time = solution.routes.iter().map(|route| problem.evaluate(route).work).sum();
        let cost_of_time = problem.cost(solution).as_f64() / work.as_f64().max(1.0);
        Self { slack: AIMS.packing * cost_of_time, ..self }
    }

    /// For the routes of `solution`, and the borders between them.
    pub fn penalty_of_all(&self, model: &Model, solution: &Solution) -> f64 {
        let (problem, mut penalty) = (model.problem, 0.0);
        for route in solution.routes.iter().filter(|_| model.has_route_rules) {
            let (evaluation, kind) = (problem.evaluate(route), &problem.kinds[route.kind]);
            let spreads = route.tasks().map(|task| model.tasks[task].spread);
            let state = RouteState {
                work: evaluation.work,
                spread: spreads.sum(),
                ..RouteState::default()
            };
            penalty += self.penalty(&state.timed(evaluation.timing, kind), kind);
        }
        if self.border > 0.0 {
            penalty += self.border * model.adjoining.borders(solution).len() as f64;
        }
        penalty
    }

    #[inline]
    pub fn penalty(&self, route: &RouteState, kind: &VehicleKind) -> f64 {
        if route.spread.count == 0 {
            return self.idleness;
        }
        let excess = route.duration(kind).beyond(self.mean_duration).as_f64();
        self.excess_squared
            * excess
            * excess.min(AIMS.steepest_excess * self.mean_duration.as_f64())
            + self.scatter * route.spread.scatter()
            + self.pauses * (route.duration(kind) - route.work).as_f64()
            + if self.slack > 0.0 { self.slack * discounted_work(route, kind) } else { 0.0 }
    }
}

/// A typical task's cost, unless areas would then count for too much beside the work itself.
fn area_unit(model: &Model) -> f64 {
    let tasks = &model.problem.tasks;
    let service: Cost = tasks.iter().map(|task| task.plus.cost).sum();
    let most = AIMS.most_share_of_service * service.as_f64() / tasks.len().max(1) as f64;
    let has_posted_hours = model.problem.has_task_windows();
    model.typical_cost.min(most) * if has_posted_hours { AIMS.firmness_under_windows } else { 1.0 }
}

/// Each minute counts for the share of the shift that is still free when it is added.
fn discounted_work(route: &RouteState, kind: &VehicleKind) -> f64 {
    let Some(shift) = kind.shift else { return 0.0 };
    let work = route.work.min(shift).as_f64();
    work * (1.0 - work / shift.as_f64() / 2.0)
}
