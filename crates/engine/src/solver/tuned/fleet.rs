//! How many vehicles of each pool a search may use.

use index_vec::{IndexVec, index_vec};

use super::kinds::spread_over_depots;
use crate::problem::{PoolId, Problem, Route, Solution};

#[derive(Clone, Debug)]
pub struct Fleet {
    /// The most vehicles of each pool. `None` means as many as are needed.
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

    /// This fleet, cut down to the vehicles that `solution` uses, but to no fewer than one for each
    /// depot.
    pub fn capped_at_use_by(&self, problem: &Problem, solution: &Solution) -> Self {
        let mut fleet = self.clone();
        for (pool, &used) in in_use(problem, solution).iter_enumerated() {
            let wanted = used.max(problem.kinds_in(pool).count());
            fleet.limits[pool] = Some(self.limits[pool].map_or(wanted, |limit| limit.min(wanted)));
        }
        fleet
    }

    /// This fleet without the pools that carry less than `weight`, unless tasks are pinned to them.
    pub fn carrying_at_least(&self, problem: &Problem, weight: i64) -> Self {
        let mut fleet = self.clone();
        for kind in problem.kinds.iter().filter(|kind| kind.capacity.weight() < weight) {
            if problem.tasks.iter().all(|task| task.takers.pinned != Some(kind.pool)) {
                fleet.limits[kind.pool] = Some(0);
            }
        }
        fleet
    }

    /// The vehicles that `solution` leaves unused. `None` if it uses more than this fleet has.
    pub fn left_after(&self, problem: &Problem, solution: &Solution) -> Option<Self> {
        let mut fleet = self.clone();
        for (limit, used) in fleet.limits.iter_mut().zip(in_use(problem, solution)) {
            if let Some(limit) = limit {
                *limit = limit.checked_sub(used)?;
            }
        }
        Some(fleet)
    }

    /// For each pool, how many more vehicles `solution` uses than this fleet has.
    pub fn overdrawn_by(&self, problem: &Problem, solution: &Solution) -> IndexVec<PoolId, usize> {
        let beyond = |(limit, used): (&Option<usize>, usize)| {
            limit.map_or(0, |limit| used.saturating_sub(limit))
        };
        self.limits.iter().zip(in_use(problem, solution)).map(beyond).collect()
    }

    pub fn without_limit_on(mut self, pool: PoolId) -> Self {
        self.limits[pool] = None;
        self
    }

    /// Whether the fleet has more than `count` vehicles in `pool`.
    pub fn has_more_than(&self, count: usize, pool: PoolId) -> bool {
        self.limits[pool].is_none_or(|limit| limit > count)
    }

    /// The number of vehicles. `None` if any pool is unlimited.
    pub fn size(&self) -> Option<usize> {
        self.limits.iter().copied().sum()
    }

    /// Empty routes for the vehicles that `solution` leaves unused. A pool gets at most `most`
    /// times its number of depots.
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
