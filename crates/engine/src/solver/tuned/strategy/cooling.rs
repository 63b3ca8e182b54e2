//! The choices that also depend on the solution at hand: how hot a cooling starts, and how it runs.

use roundsman_base::{Cost, Graph, Heading, Node, Time, Weight};

use super::conditions::total_service;
use super::{FleetRule, Strategy};
use crate::problem::Solution;
use crate::solver::Budget;
use crate::solver::parameters::{COOLING, FLEET, PENALTIES};
use crate::solver::report::{Hindrance, Omission, Part, Scheme, Start};
use crate::solver::tuned::epochs::group_count;
use crate::solver::tuned::{Coarseness, Fleet, Heat, Model, Tolerance, relief};

/// How one cooling runs.
pub struct CoolingPlan {
    pub heat: Heat,
    pub fleet: Fleet,
    pub coarseness: Coarseness,
    pub tolerance: Tolerance,
    /// How long before the end of its shift a route should end, under a soft shift.
    pub margin: Time,
    pub scheme: Scheme,
    /// How many coolings the scheme makes.
    pub coolings: usize,
    pub left_out: Option<Omission>,
}

impl Strategy {
    /// How hot the cooling starts from `solution`, which came from `start`.
    pub fn heat(model: &Model, start: Start, solution: &Solution, budget: &Budget) -> Heat {
        // The flows knew nothing of the shift, so a plan that it has cut up is not worth keeping.
        let is_cut_up = model.problem.has_shifts() && solution.routes.len() > 1;
        let is_scattered = model.typical_step > COOLING.scattered * model.typical_cost;
        let heat = match start {
            Start::GivenPlan => return Self::heat_for_effort(model.effort_in(budget)),
            Start::Flows if !is_cut_up && !is_scattered => {
                let for_short_trips = (COOLING.trip_to_keep - solution.tasks_per_trip())
                    / (COOLING.trip_to_keep - COOLING.trip_to_melt);
                for_short_trips.max(heat_for_turns(model, budget))
            }
            Start::AreasOfOneDay => FLEET.first_heat,
            _ => return Heat::FULL,
        };
        Heat(heat.clamp(0.0, 1.0))
    }

    /// The heat for a solution that is good already. Melting it pays only if there are enough
    /// iterations for each task to build a better one.
    pub fn heat_for_effort(effort: f64) -> Heat {
        Heat((effort / COOLING.effort_to_melt).min(1.0))
    }

    /// How `solution` is cooled within what is left of `budget`.
    pub fn cooling(model: &Model, solution: &Solution, heat: Heat, budget: &Budget) -> CoolingPlan {
        let (problem, effort) = (model.problem, model.effort_in(budget));
        let fleet = match model.strategy.fleet {
            FleetRule::Fewest => Fleet::used_by(problem, solution),
            FleetRule::AsAtTheStart if solution.unserved.is_empty() => {
                Fleet::stated(problem).capped_at_use_by(problem, solution)
            }
            FleetRule::Cheapest if relief::crews_in(problem, solution) > 0 => {
                Fleet::used_by(problem, solution)
            }
            FleetRule::Cheapest | FleetRule::AsAtTheStart | FleetRule::Stated => {
                Fleet::stated(problem)
            }
        };
        let (mut tolerance, mut left_out) = (Tolerance::for_trips_of(solution, heat), None);
        if tolerance != Tolerance::NONE && effort < PENALTIES.least_effort_for_tolerance {
            tolerance = Tolerance::NONE;
            left_out =
                Some(Omission { part: Part::OverloadTolerance, hindrance: Hindrance::LittleTime });
        }
        let mut margin = Time::ZERO;
        if model.strategy.fleet.is_searched() && problem.has_shifts() {
            if model.effort_on_whole_days(budget) < FLEET.effort_for_a_margin {
                let mean_task = total_service(problem).as_f64() / model.tasks.len() as f64;
                margin = Time((FLEET.margin_in_tasks * mean_task) as i64);
            }
            tolerance.overtime =
                FLEET.overtime_tolerance * heat.between(FLEET.gentle_share_of_tolerance, 1.0);
            if solution.routes.len() >= FLEET.small_fleet {
                tolerance.overload *= FLEET.share_of_overload_tolerance;
            }
        }
        // The larger the job, the more one long cooling gains over several short ones.
        let tasks = model.tasks.len() as f64;
        let one_cooling = tasks * (tasks * tasks / 200.0).max(100.0);
        let possible = (budget.likely_iterations() / one_cooling) as usize;
        let threads = rayon::current_num_threads();
        let (scheme, coolings) =
            if possible >= COOLING.fewest_for_a_population && solution.routes.len() > 1 {
                (Scheme::Population, possible.min(COOLING.most_for_a_population))
            } else if group_count(model, solution) > 1 || threads == 1 {
                (Scheme::OneCooling, 1)
            } else {
                (Scheme::OneOnEachThread, threads)
            };
        let coarseness = Coarseness::for_effort(model, effort);
        CoolingPlan { heat, fleet, coarseness, tolerance, margin, scheme, coolings, left_out }
    }
}

/// The heat that a plan from flows needs because they were blind to the costs of turns. The more
/// effort there is, the more of the plan can be built again.
fn heat_for_turns(model: &Model, budget: &Budget) -> f64 {
    if !has_turn_costs(&model.problem.widest_roads().graph) {
        return 0.0;
    }
    let doublings = (model.effort_on_whole_days(budget) / COOLING.effort_to_keep_turns).log2();
    (COOLING.heat_per_doubling * doublings).min(COOLING.most_heat_for_turns)
}

fn has_turn_costs(graph: &Graph) -> bool {
    graph.nodes().any(|from| {
        let is_a_dear_turn = |&(to, weight): &(Node, Weight)| {
            to != from && graph.junction(to) == graph.junction(from) && weight.cost() > Cost::ZERO
        };
        graph.arcs(from, Heading::Forward).iter().any(is_a_dear_turn)
    })
}
