//! The aims: penalties on routes that keep their limits but are unbalanced, scattered or kept
//! waiting. They express the goals of balance, compactness and the crew style.

use roundsman_base::{Cost, Time};

use super::relief;
use super::{Model, RouteState, Spread};
use crate::problem::{Solution, VehicleKind};
use crate::solver::parameters::AIMS;

/// The weights of the aims. Each field but `level` is the penalty for one unit of
/// something.
#[derive(Clone, Copy, Debug, Default)]
pub struct Aims {
    /// With balance, the length of the shortest day, to which the others are pulled down.
    level: Time,
    /// Per squared unit of a route's time above `level`. A shorter route pays nothing, so padding
    /// it gains nothing.
    excess_squared: f64,
    /// Per vehicle that stays at the depot.
    idleness: f64,
    /// Per unit of squared distance between a task and the centre of its route.
    scatter: f64,
    /// Per pair of tasks that meet at a junction and are served by different vehicles.
    pub border: f64,
    /// Per unit of work, weighted by how much of the route's shift is still free.
    slack: f64,
    /// Per unit of time spent waiting or on the break.
    pauses: f64,
}

impl Aims {
    /// The weights for the problem's goals, scaled to the cost and the routes of `solution`.
    pub fn new(model: &Model, solution: &Solution) -> Self {
        let (problem, vehicles) = (model.problem, solution.routes.len().max(1));
        let pauses = if problem.goals.waiting_costs { 1.0 } else { 0.0 };
        let mut aims = Self { pauses, ..Self::default() };
        if problem.goals.balance {
            let length = |route| problem.evaluate(route).timing.duration;
            let lengths: Vec<Time> = solution.routes.iter().map(length).collect();
            let total = lengths.iter().copied().sum::<Time>().max(Time(vehicles as i64)).as_f64();
            let (cost, mean) = (problem.cost(solution).as_f64(), total / vehicles as f64);
            let shortest = lengths.into_iter().min().unwrap_or_default();
            aims.level = shortest.max(Time((mean * (1.0 - AIMS.lowest_level)) as i64));
            aims.excess_squared = AIMS.balance / 2.0 * cost / total / mean;
            let may_idle = problem.goals.fewest_vehicles || problem.goals.least_money;
            aims.idleness = if may_idle { 0.0 } else { cost };
        }
        let has_areas = problem.goals.crew && vehicles > 1;
        let area_unit = if problem.goals.crew { area_unit(model) } else { 0.0 };
        if problem.goals.compact || has_areas {
            let compactness = AIMS.compact * model.typical_cost * f64::from(problem.goals.compact);
            let all: Spread = model.tasks.iter().map(|task| task.spread).sum();
            let radius_squared = all.scatter() / all.count.max(1) as f64 / vehicles as f64;
            aims.scatter = (compactness + AIMS.area * area_unit) / radius_squared.max(1.0);
        }
        if has_areas {
            aims.border = AIMS.border * area_unit / model.adjoining.mean_count().max(1.0);
        }
        if relief::crews_in(problem, solution) > 0 { aims.packing(model, solution) } else { aims }
    }

    /// These weights for an epoch that ends at this `progress`. Balance starts soft, since routes
    /// that must stay even at every step cannot exchange much.
    pub fn at(self, progress: f64) -> Self {
        let firmness = AIMS.first_share_of_balance.powf(1.0 - progress);
        Self { excess_squared: self.excess_squared * firmness, ..self }
    }

    /// Adds the weight that drains work from the relief crews' routes into nearly full ones.
    fn packing(self, model: &Model, solution: &Solution) -> Self {
        let problem = model.problem;
        let work: Time = solution.routes.iter().map(|route| problem.evaluate(route).work).sum();
        let cost_of_time = problem.cost(solution).as_f64() / work.as_f64().max(1.0);
        Self { slack: AIMS.packing * cost_of_time, ..self }
    }

    /// The total penalty for the routes of `solution` and for the borders between them. It
    /// includes the surcharges and the gate fees.
    pub fn penalty_of_all(&self, model: &Model, solution: &Solution) -> f64 {
        let (problem, mut penalty) = (model.problem, 0.0);
        for route in solution.routes.iter().filter(|_| model.has_route_rules) {
            let (evaluation, kind) = (problem.evaluate(route), &problem.kinds[route.kind]);
            let spread = route.tasks().map(|task| model.tasks[task].spread).sum();
            let (cost, work) = (evaluation.cost, evaluation.work);
            let state = RouteState { cost, work, spread, ..RouteState::default() };
            penalty += self.penalty(&state.timed(evaluation.timing, kind), kind);
            penalty += evaluation.gate_fees;
        }
        if self.border > 0.0 {
            penalty += self.border * model.adjoining.borders(solution).len() as f64;
        }
        penalty
    }

    /// The rise in the penalty on scatter if a route with the `spread` takes on the `added` tasks.
    #[inline]
    pub fn added_scatter(&self, spread: Spread, added: Spread) -> f64 {
        self.scatter * ((spread + added).scatter() - spread.scatter())
    }

    #[inline]
    pub fn penalty(&self, route: &RouteState, kind: &VehicleKind) -> f64 {
        if route.spread.count == 0 {
            return self.idleness;
        }
        let excess = route.duration(kind).beyond(self.level).as_f64();
        self.excess_squared * excess * excess.min(AIMS.steepest_excess * self.level.as_f64())
            + kind.surcharge(route.cost, route.work, route.duration(kind))
            + self.scatter * route.spread.scatter()
            + self.pauses * (route.duration(kind) - route.work).as_f64()
            + if self.slack > 0.0 { self.slack * discounted_work(route, kind) } else { 0.0 }
    }
}

/// The unit of the area and border penalties: a typical task's cost, capped at a share of the mean
/// cost of service, and reduced under time windows.
fn area_unit(model: &Model) -> f64 {
    let tasks = &model.problem.tasks;
    let service: Cost = tasks.iter().map(|task| task.plus.cost).sum();
    let most = AIMS.most_share_of_service * service.as_f64() / tasks.len().max(1) as f64;
    model.typical_cost.min(most)
        * if model.strategy.has_rare_windows { 1.0 } else { AIMS.firmness_under_windows }
}

/// A route's work, with each minute weighted by the share of the shift that is still free when it
/// is added. Further work is thus cheapest on the fullest routes.
fn discounted_work(route: &RouteState, kind: &VehicleKind) -> f64 {
    let Some(shift) = kind.shift else { return 0.0 };
    let work = route.work.min(shift).as_f64();
    work * (1.0 - work / shift.as_f64() / 2.0)
}
