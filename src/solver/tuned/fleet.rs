//! How many vehicles of each kind a search may use.

use index_vec::{IndexVec, index_vec};

use crate::problem::{KindId, Problem, Route, Solution};

#[derive(Clone, Debug)]
pub struct Fleet {
    /// `None` for as many as needed.
    limits: IndexVec<KindId, Option<usize>>,
}

impl Fleet {
    pub fn stated(problem: &Problem) -> Self {
        Self { limits: problem.kinds.iter().map(|kind| kind.count).collect() }
    }

    pub fn unlimited(problem: &Problem) -> Self {
        Self { limits: index_vec![None; problem.kinds.len()] }
    }

    pub fn used_by(problem: &Problem, solution: &Solution) -> Self {
        Self { limits: in_use(problem.kinds.len(), solution).into_iter().map(Some).collect() }
    }

    pub fn size(&self) -> Option<usize> {
        self.limits.iter().copied().sum()
    }

    /// An empty route for each vehicle that `solution` leaves at home, up to `most` of each kind.
    pub fn idle_routes(&self, solution: &Solution, most: usize) -> Vec<Route> {
        let in_use = in_use(self.limits.len(), solution);
        let mut routes = Vec::new();
        for (kind, limit) in self.limits.iter_enumerated() {
            let idle = limit.map_or(most, |limit| limit.saturating_sub(in_use[kind]).min(most));
            routes.extend(vec![Route { kind, stops: Vec::new() }; idle]);
        }
        routes
    }
}

fn in_use(kinds: usize, solution: &Solution) -> IndexVec<KindId, usize> {
    let mut counts = index_vec![0; kinds];
    for route in &solution.routes {
        counts[route.kind] += 1;
    }
    counts
}
