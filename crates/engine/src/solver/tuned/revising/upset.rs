//! Judges a revised solution by its cost plus its upset: the price of all that differs from the
//! earlier plan. Of a new solution, only the changes that pay for themselves are taken.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;
use roundsman_base::{Cost, Weight};

use super::Revision;
use crate::problem::{Route, RouteEvaluator, Solution, TaskId};
use crate::solver::tuned::{Aims, Fleet, Model};

pub struct Judge<'a> {
    pub model: &'a Model<'a>,
    pub revision: &'a Revision,
    pub aims: Aims,
}

/// The penalty for unserved tasks, and then the cost with the aims and the upset. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RevisionScore {
    pub unserved: Cost,
    pub cost: Cost,
}

/// Some routes of one solution, and the routes that do their work in another. One side can replace
/// the other without touching any further route.
#[derive(Default)]
struct Exchange {
    old: Solution,
    new: Solution,
}

impl Judge<'_> {
    pub fn score(&self, share: &Solution) -> RevisionScore {
        let model = self.model;
        let upset: Cost = share.routes.iter().map(|route| self.upset(route)).sum();
        let aims = Cost(self.aims.penalty_of_all(model, share) as i64);
        // Tasks that the planner has pinned or ordered count twice, so they are served first.
        let is_placed = |&&task: &&TaskId| {
            model.tasks[task].takers.pinned.is_some() || model.problem.order.rank(task).is_some()
        };
        let placed: Vec<TaskId> = share.unserved.iter().filter(is_placed).copied().collect();
        RevisionScore {
            unserved: model.unserved_penalty(&share.unserved) + model.unserved_penalty(&placed),
            cost: model.problem.cost(share) + aims + upset,
        }
    }

    fn upset(&self, route: &Route) -> Cost {
        let revision = self.revision;
        let Some(earlier) = route.number.and_then(|number| revision.route(number)) else {
            return revision.vehicle_price + self.upset_of_tasks(route);
        };
        if revision.affects(route) {
            return self.upset_of_tasks(route);
        } else if route == earlier {
            return Cost::ZERO;
        }
        let own: BTreeSet<TaskId> = earlier.tasks().collect();
        let may_change = revision.seeks_savings || route.tasks().any(|task| !own.contains(&task));
        self.upset_of_tasks(route)
            + if may_change { revision.book_price } else { Weight::NO_PATH_COST }
    }

    /// The price of the route's tasks that have changed vehicle or time.
    fn upset_of_tasks(&self, route: &Route) -> Cost {
        let (problem, mut upset, mut retiming) = (self.model.problem, Cost::ZERO, Cost::ZERO);
        let mut so_far = RouteEvaluator::at_depot(problem, route.kind);
        for &stop in &route.stops {
            so_far = so_far.then(stop);
            let Some(habit) = stop.task().and_then(|task| problem.tasks[task].habit) else {
                continue;
            };
            let starts = so_far.elapsed() - problem.visit(stop).duration;
            upset += habit.price_for(route.number);
            retiming += habit.price_at(route.number, starts);
        }
        upset + retiming.min(problem.dearest_retiming)
    }

    /// Returns `best` with each exchange from `found` that improves it. Both hold the same tasks.
    pub fn merged(&self, mut best: Solution, found: Solution, fleet: &Fleet) -> Solution {
        let problem = self.model.problem;
        for Exchange { old, new } in exchanges(problem.tasks.len(), &best, found) {
            if old.routes == new.routes || self.score(&new) >= self.score(&old) {
                continue;
            }
            let (mut trial, served) = (best.clone(), BTreeSet::from_iter(&old.unserved));
            trial.routes.retain(|route| !old.routes.contains(route));
            trial.unserved.retain(|task| !served.contains(task));
            trial.absorb(new);
            if fleet.left_after(problem, &trial).is_some() && problem.order.holds(&trial) {
                best = trial;
            }
        }
        best
    }
}

/// Divides two solutions into independent exchanges. An old and a new route belong to the same
/// exchange if they share a task or a number.
fn exchanges(tasks: usize, old: &Solution, new: Solution) -> Vec<Exchange> {
    let (old_route_of, new_route_of) = (old.route_of_each(tasks), new.route_of_each(tasks));
    let first_new = old.routes.len();
    let mut sets = UnionFind::new(first_new + new.routes.len());
    for (position, route) in (first_new..).zip(&new.routes) {
        let is_namesake = |other: &Route| other.number.is_some() && other.number == route.number;
        let sharing = route.tasks().filter_map(|task| old_route_of[task]);
        for other in sharing.chain(old.routes.iter().position(is_namesake)) {
            sets.union(position, other);
        }
    }
    let mut all: BTreeMap<usize, Exchange> = BTreeMap::new();
    for (position, route) in old.routes.iter().enumerate() {
        let exchange = all.entry(sets.find(position)).or_default();
        exchange.new.unserved.extend(route.tasks().filter(|&task| new_route_of[task].is_none()));
        exchange.old.routes.push(route.clone());
    }
    for (position, route) in (first_new..).zip(new.routes) {
        let exchange = all.entry(sets.find(position)).or_default();
        exchange.old.unserved.extend(route.tasks().filter(|&task| old_route_of[task].is_none()));
        exchange.new.routes.push(route);
    }
    all.into_values().collect()
}
