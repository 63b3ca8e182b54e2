//! The default annealer: the signed string, with stronger moves and cheap trials.
//!
//! `strategy` decides how a problem is searched, and this file carries that out. `postman`, `areas`
//! or `start` builds a first solution, and `epochs` cools it. Each epoch divides the solution into
//! `group`s of routes, and `anneal` tries `moves` on each group's `string`. docs/method.md gives
//! the reasons.

mod aims;
mod anneal;
mod areas;
mod borders;
mod chains;
mod checking;
mod conversion;
mod dimensions;
mod epochs;
mod first_pass;
mod fleet;
mod fleet_search;
mod group;
mod heat;
mod islands;
mod journal;
mod kinds;
mod long_drives;
mod mending;
mod model;
mod moves;
mod partition;
mod penalties;
mod population;
mod ranking;
mod relief;
mod revising;
mod rings;
mod route_state;
mod start;
mod strategy;
mod string;
mod timetable;
mod tolerance;
mod trial;
mod unserved;
mod whole_routes;

use rand::SeedableRng;
use rayon::prelude::*;
use roundsman_base::rounded;

use super::report::{CoolingReport, Hindrance, Omission, Part, Scheme, SearchReport, Start};
use super::{Budget, Random};
use crate::postman;
use crate::problem::{KindId, Problem, Solution, TaskId};
use crate::solver::parameters::{EFFORT, START};
use aims::Aims;
use anneal::Cooling;
use borders::Adjoining;
use chains::{Chain, Coarseness};
use conversion::Snapshot;
use dimensions::Dimensions;
use epochs::AnnealingRun;
use fleet::Fleet;
use fleet_search::FleetSearch;
use group::{Group, GroupVehicle, Symbol, TripId, VehicleId};
use heat::Heat;
use islands::Locals;
use journal::Journaled;
use long_drives::LongDrives;
use mending::mended;
use model::{Model, SearchTask, Traversal};
use penalties::{Limit, PenaltyManager, PerLimit};
use ranking::Ranked;
pub use revising::{Revision, revise};
use rings::{ListNode, NO_TRIP, Rings, TripState};
use route_state::{RouteState, Spread};
use strategy::{Construction, FleetRule, Gluing, Occasion, Strategy};
use string::SignedString;
use tolerance::Tolerance;
use unserved::UnservedPenalty;

/// The effort when none is stated: seconds for a district, a minute or two for a region.
pub fn usual_iterations(problem: &Problem) -> u64 {
    iterations_for(problem.tasks.len())
}

fn iterations_for(tasks: usize) -> u64 {
    (5_000.0 * (tasks as f64).powf(0.75)) as u64
}

/// A first solution, and how hot to start from it. Only areas of one day may break limits.
#[derive(Clone)]
struct FirstSolution {
    solution: Solution,
    start: Start,
    heat: Heat,
}

/// Returns one solution for each run that there is time for, best first, and the best run's report.
pub fn solve(
    problem: &Problem,
    given: Option<&Solution>,
    mut budget: Budget,
    runs: usize,
    random: &mut Random,
) -> (Vec<Solution>, SearchReport) {
    let occasion = given.map_or(Occasion::Fresh(budget.time()), |_| Occasion::GivenPlan);
    let mut model = Model::new(problem, occasion);
    let shared =
        shared_first_solution(&model, given, &budget, random).unwrap_or_else(|hindrance| {
            model.strategy.left_out.push(Omission { part: Part::Flows, hindrance });
            None
        });
    let mut results: Vec<(Ranked, SearchReport)> = Vec::new();
    while results.is_empty() || (results.len() < runs && !budget.is_out_of_time()) {
        let even_share = 1.0 / (runs - results.len()) as f64;
        let least_share = match budget.iterations() {
            Some(_) => 0.0,
            None => EFFORT.least_for_a_run / model.effort_in(&budget).max(1e-9),
        };
        let share = even_share.max(least_share).min(1.0);
        results.push(budget.with_part(share, |part| one_run(&model, shared.clone(), part, random)));
    }
    results.sort_by_key(|(ranked, _)| ranked.rank);
    let report = SearchReport { iterations: budget.spent(), ..results[0].1.clone() };
    (results.into_iter().map(|(ranked, _)| ranked.solution).collect(), report)
}

/// The tasks that a first solution, made with no search, leaves unserved.
pub fn left_over_at_first(problem: &Problem) -> Vec<TaskId> {
    let model = Model::new(problem, Occasion::Fresh(None));
    start::grown(&model, &Fleet::stated(problem), &mut Random::seed_from_u64(0)).unserved
}

/// The kinds of the further vehicles that would serve what `solution` leaves out, apart from
/// pinned tasks. Fewer may do.
pub fn vehicles_lacking(problem: &Problem, solution: &Solution) -> Vec<KindId> {
    let mut rest = Solution { routes: Vec::new(), unserved: solution.unserved.clone() };
    rest.unserved.retain(|&task| problem.tasks[task].takers.pinned.is_none());
    let (model, fleet) = (Model::new(problem, Occasion::GivenPlan), Fleet::unlimited(problem));
    let served = start::complete(&model, rest, &fleet, &mut Random::seed_from_u64(0));
    served.routes.iter().map(|route| route.kind).collect()
}

/// The first solution that all runs share: the given one, or one from flows. Returns `None` if the
/// strategy has neither, and an error if flows were tried in vain.
fn shared_first_solution(
    model: &Model,
    given: Option<&Solution>,
    budget: &Budget,
    random: &mut Random,
) -> Result<Option<FirstSolution>, Hindrance> {
    let (problem, stop) = (model.problem, budget.stop_at(START.flow_share));
    let failure =
        || if stop.is_requested() { Hindrance::LittleTime } else { Hindrance::SeparateNetworks };
    let (mut rough, start) = match given {
        Some(given) => (given.clone(), Start::GivenPlan),
        None if !model.strategy.starts_from_flows => return Ok(None),
        None => {
            (postman::rough_solution(problem, &stop, random).ok_or_else(failure)?, Start::Flows)
        }
    };
    rough.list_unserved(problem.tasks.len());
    let fleet = if start == Start::Flows {
        relief::fleet_with_relief(model, &rough)
    } else {
        Fleet::stated(problem)
    };
    let solution = mended(model, &rough, &fleet, random);
    // Flows cannot choose well what to leave out.
    if start == Start::Flows && !solution.unserved.is_empty() {
        return Err(Hindrance::NoBetter);
    }
    let heat = Strategy::heat(model, start, &solution, budget);
    Ok(Some(FirstSolution { solution, start, heat }))
}

/// A report of the strategy, before any effort is spent.
fn report_of(model: &Model, start: Start) -> SearchReport {
    let (moves, left_out) = (model.strategy.moves.listed(), model.strategy.left_out.clone());
    SearchReport { start, iterations: 0, cooling: None, moves, left_out }
}

fn one_run(
    model: &Model,
    shared: Option<FirstSolution>,
    budget: &mut Budget,
    random: &mut Random,
) -> (Ranked, SearchReport) {
    let mut without_areas = None;
    let FirstSolution { solution, start, heat } = shared.unwrap_or_else(|| {
        let (solution, start, hindrance) = areas::constructed(model, budget, random);
        without_areas = hindrance.map(|hindrance| Omission { part: Part::Areas, hindrance });
        FirstSolution { heat: Strategy::heat(model, start, &solution, budget), solution, start }
    });
    let mut report = report_of(model, start);
    report.left_out.extend(without_areas);

    let mut best = relief::called_in(model, solution, random);
    if !model.tasks.is_empty() {
        best = cooled(model, best, heat, &mut report, budget, random);
    }
    best = relief::sent_home(model, best, random);
    if model.strategy.moves.serves_on_first_pass {
        best.routes
            .par_iter_mut()
            .for_each(|route| first_pass::serve_on_first_pass(model.problem, route));
    }
    (Ranked::new(model, best), report)
}

/// Searches from `first`, and returns a solution that keeps every limit.
fn cooled(
    model: &Model,
    first: Solution,
    mut heat: Heat,
    report: &mut SearchReport,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let first_plan = Strategy::cooling(model, &first, heat, budget);
    report.left_out.extend(first_plan.left_out);
    report.cooling = Some(CoolingReport {
        scheme: first_plan.scheme,
        heat: rounded(heat.0, 2),
        chain_length: rounded(first_plan.coarseness.0, 1),
    });
    let mut search = FleetSearch::new(model, first);
    budget.report(model.problem.cost(&search.current));
    if model.strategy.fleet.is_searched() {
        heat = search.settle(heat, budget, random);
    }
    if !model.strategy.keeps_relief_to_the_end {
        search.send_relief_home(random);
    }
    let (start, best) = (search.current.clone(), search.best.clone());
    let plan = Strategy::cooling(model, &start, heat, budget);
    let fleet_for_mending =
        if model.strategy.fleet.is_searched() { &search.fleet } else { &plan.fleet };
    let annealing = AnnealingRun::new(model, &plan, fleet_for_mending, &start);
    let mut best = budget.with_part(1.0, |part| match plan.scheme {
        Scheme::OneCooling => {
            let mut penalties = annealing.first_penalties;
            annealing
                .run(Some(best.clone()), start, &mut penalties, part, random)
                .best
                .unwrap_or(best)
        }
        Scheme::OneOnEachThread | Scheme::Population => {
            population::evolve(&annealing, (&start, best), plan.coolings, part, random)
        }
    });
    if budget.spent() == 0 {
        // No cooling has given back the tasks that were trimmed off the first solution.
        best = Ranked::new(model, mended(model, &best.solution, &search.fleet, random));
    }
    search.finish(best.solution, budget, random)
}
