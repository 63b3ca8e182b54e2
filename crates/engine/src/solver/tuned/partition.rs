//! Divides a solution into shares, differently each time. A share is a set of neighbouring routes
//! and unserved tasks, which one thread anneals.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::model::Model;
use crate::problem::{Route, Solution};
use crate::solver::Random;
use crate::solver::parameters::MOVES;

/// Returns at most `count` shares with about as many stops each. The `idle` routes are dealt out
/// among them.
pub fn partition(
    model: &Model,
    solution: Solution,
    mut idle: Vec<Route>,
    count: usize,
    random: &mut Random,
) -> Vec<Solution> {
    if count <= 1 || solution.routes.len() <= 1 {
        let mut whole = solution;
        whole.routes.extend(idle);
        return vec![whole];
    }
    let route_of = solution.route_of_each(model.tasks.len());
    let borders = |route: &Route| -> Vec<usize> {
        let near = route.tasks().flat_map(|task| {
            model.problem.neighbours[task].iter().take(MOVES.neighbours_for_grouping)
        });
        near.filter_map(|&other| route_of[other]).collect()
    };
    let share_of = assign_routes(&solution.routes, borders, count, random);
    let mut shares = vec![Solution::default(); share_of.iter().max().map_or(1, |last| last + 1)];
    for task in solution.unserved {
        let route = model.problem.neighbours[task].iter().find_map(|&other| route_of[other]);
        let is_settled = route.is_some() && random.random_bool(0.7);
        let elsewhere = random.random_range(0..shares.len());
        let share = route.filter(|_| is_settled).map_or(elsewhere, |route| share_of[route]);
        shares[share].unserved.push(task);
    }
    for (route, share) in solution.routes.into_iter().zip(share_of) {
        shares[share].routes.push(route);
    }
    idle.shuffle(random);
    shares.shuffle(random);
    for (route, share) in idle.into_iter().zip((0..shares.len()).cycle()) {
        shares[share].routes.push(route);
    }
    shares
}

/// Returns the share of each route. A share starts from a random route, and keeps adding the free
/// route that has the most contact with it.
fn assign_routes(
    routes: &[Route],
    borders: impl Fn(&Route) -> Vec<usize>,
    count: usize,
    random: &mut Random,
) -> Vec<usize> {
    let mut share_of = vec![0; routes.len()];
    let mut free: Vec<usize> = (0..routes.len()).collect();
    free.shuffle(random);
    let mut stops_left: usize = routes.iter().map(|route| route.stops.len()).sum();
    for share in 0..count {
        let mut contact = vec![0_u32; routes.len()];
        let enough = stops_left - stops_left / (count - share);
        while stops_left > enough
            && let Some(position) = (0..free.len()).max_by_key(|&at| contact[free[at]])
        {
            let route = free.swap_remove(position);
            share_of[route] = share;
            stops_left -= routes[route].stops.len();
            for other in borders(&routes[route]) {
                contact[other] += random.random_range(1..4);
            }
        }
    }
    share_of
}
