//! How many vehicles of each pool a search may use.

use index_vec::{IndexVec, index_vec};

use super::depots::spread_over_depots;
use crate::problem::{PoolId, Problem, Route, Solution};

#[derive(Clone, Debug)]
pub struct Fleet {
    /// `None` for as many as needed.
    limits: IndexVec<PoolId, Option<usize>>,
}

impl Fleet {
    pub fn stated(problem: &Problem) -> Self {
        let mut fleet = Self::unlimited(problem);
        for kind in &problem.kinds {
            fleet.limits[kind.pool] = kind.count;
        }
        fleet
    }

    pub fn unlimited(problem: &Problem) -> Self {
        Self { limits: index_vec![None; problem.pool_count()] }
    }

    pub fn used_by(problem: &Problem, solution: &Solution) -> Self {
        Self { limits: in_use(problem, solution).into_iter().map(Some).collect() }
    }

    /// Those that `solution` uses, but one for each depot where this fleet has as many.
    pub fn hardly_beyond(&self, problem: &Problem, solution: &Solution) -> Self {
        let mut fleet = self.clone();
        for (pool, &used) in in_use(problem, solution).iter_enumerated() {
            let wanted = used.max(problem.kinds_in(pool).count());
            fleet.limits[pool] = Some(self.limits[pool].map_or(wanted, |limit| limit.min(wanted)));
        }
        fleet
    }

    /// Without the vehicles that carry less than `weight`, unless tasks are pinned to them.
    pub fn carrying_at_least(&self, problem: &Problem, weight: i64) -> Self {
        let mut fleet = self.clone();
        for kind in problem.kinds.iter().filter(|kind| kind.capacity.weight() < weight) {
            if problem.tasks.iter().all(|task| task.takers.pinned != Some(kind.pool)) {
                fleet.limits[kind.pool] = Some(0);
            }
        }
        fleet
    }

    /// What is left when `solution` has its vehicles. `None` if there are too few for that.
    pub fn beside(&self, problem: &Problem, solution: &Solution) -> Option<Self> {
        let mut fleet = self.clone();
        for (limit, used) in fleet.limits.iter_mut().zip(in_use(problem, solution)) {
            if let Some(limit) = limit {
                *limit = limit.checked_sub(used)?;
            }
        }
        Some(fleet)
    }

    /// Whether it has more than `count` vehicles in `pool`.
    pub fn has_more_than(&self, count: usize, pool: PoolId) -> bool {
        self.limits[pool].is_none_or(|limit| limit > count)
    }

    pub fn size(&self) -> Option<usize> {
        self.limits.iter().copied().sum()
    }

    /// An empty route for each vehicle that `solution` leaves at home, up to `most` of each kind.
    pub fn idle_routes(&self, problem: &Problem, solution: &Solution, most: usize) -> Vec<Route> {
        let (in_use, mut routes) = (in_use(problem, solution), Vec::new());
        for (pool, limit) in self.limits.iter_enumerated() {
            let most = most * problem.kinds_in(pool).count();
            let idle = limit.map_or(most, |limit| limit.saturating_sub(in_use[pool]).min(most));
            let kinds = spread_over_depots(problem, pool, idle, &solution.unserved);
            routes.extend(kinds.into_iter().map(|kind| Route::new(kind, Vec::new())));
        }
        routes
    }
}

fn in_use(problem: &Problem, solution: &Solution) -> IndexVec<PoolId, usize> {
    let mut counts = index_vec![0; problem.pool_count()];
    for route in &solution.routes {
        counts[problem.kinds[route.kind].pool] += 1;
    }
    counts
}
