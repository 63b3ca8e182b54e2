//! Relief crews: imaginary extra vehicles for a fleet that is too small. The work is planned with
//! them, and their routes are then dropped. What is left over is thus whole rounds, and not the
//! awkward streets of every round.

use super::start;
use super::{Fleet, Model};
use crate::problem::{Problem, Solution, VehicleKind};
use crate::solver::Random;

/// The number of relief crews in `solution`: its routes beyond the stated fleet.
pub fn crews_in(problem: &Problem, solution: &Solution) -> usize {
    Fleet::stated(problem).overdrawn_by(problem, solution).iter().sum()
}

/// The stated fleet, with no limit on its most used pool if the strategy allows relief crews. A
/// fleet that has as many vehicles of some type as are needed has no use for them.
pub fn fleet_with_relief(model: &Model, solution: &Solution) -> Fleet {
    let (problem, stated) = (model.problem, Fleet::stated(model.problem));
    let is_open_ended = |kind: &VehicleKind| kind.count.is_none();
    if !model.strategy.calls_in_relief || problem.kinds.iter().any(is_open_ended) {
        return stated;
    }
    let pools = solution.routes.iter().map(|route| problem.kinds[route.kind].pool);
    let open = pools.clone().filter(|&pool| !model.has_pins_to[pool]);
    match open.max_by_key(|&pool| pools.clone().filter(|&other| other == pool).count()) {
        Some(pool) => stated.without_limit_on(pool),
        None => stated,
    }
}

/// Adds as many relief crews as it takes to serve the unserved tasks, if the strategy allows them.
pub fn called_in(model: &Model, solution: Solution, random: &mut Random) -> Solution {
    if !model.strategy.calls_in_relief || solution.unserved.is_empty() {
        return solution;
    }
    let fleet = fleet_with_relief(model, &solution);
    start::complete(model, solution, &fleet, random)
}

/// Drops one route for each relief crew: first the one with the least work, and then those that
/// border most on the dropped ones. Their tasks are inserted elsewhere if there is room.
pub fn sent_home(model: &Model, solution: Solution, random: &mut Random) -> Solution {
    let (problem, crews) = (model.problem, crews_in(model.problem, &solution));
    if crews == 0 {
        return solution;
    }
    let borders = model.adjoining.borders(&solution);
    let works: Vec<_> = solution.routes.iter().map(|route| problem.evaluate(route).work).collect();
    let mut is_relief = vec![false; solution.routes.len()];
    let mut overdrawn = Fleet::stated(problem).overdrawn_by(problem, &solution);
    let pool_of = |route: usize| problem.kinds[solution.routes[route].kind].pool;
    for _ in 0..crews {
        let mut contact = vec![0; is_relief.len()];
        for &[one, other] in &borders {
            contact[one] += usize::from(is_relief[other]);
            contact[other] += usize::from(is_relief[one]);
        }
        let own = (0..is_relief.len())
            .filter(|&route| !is_relief[route] && overdrawn[pool_of(route)] > 0);
        if let Some(next) = own.max_by_key(|&route| (contact[route], -works[route])) {
            is_relief[next] = true;
            overdrawn[pool_of(next)] -= 1;
        }
    }
    let mut kept = Solution { routes: Vec::new(), unserved: solution.unserved };
    for (route, is_relief) in solution.routes.into_iter().zip(is_relief) {
        if is_relief { kept.unserved.extend(route.tasks()) } else { kept.routes.push(route) }
    }
    start::complete(model, kept, &Fleet::stated(problem), random)
}
