//! The borders between vehicles' areas. A border is a pair of tasks that meet at a junction and are
//! served by different vehicles.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::problem::{Problem, Solution, TaskId};
use crate::solver::parameters::AIMS;

/// For each task, the other tasks that share a junction with it. Empty outside the crew style.
pub struct Adjoining(IndexVec<TaskId, Vec<TaskId>>);

impl Adjoining {
    pub fn new(problem: &Problem) -> Self {
        let mut adjoining = index_vec![Vec::new(); problem.tasks.len()];
        let graph = &problem.widest_roads().graph;
        let mut at_junction: FxHashMap<usize, Vec<TaskId>> = FxHashMap::default();

        for (id, task) in problem.tasks.iter_enumerated().filter(|_| problem.goals.crew) {
            for node in [task.plus.start, task.plus.end] {
                at_junction.entry(graph.junction(node)).or_default().push(id);
            }
        }
        for tasks in at_junction.values().filter(|tasks| tasks.len() <= AIMS.most_tasks_at_a_border)
        {
            for &task in tasks {
                adjoining[task].extend(tasks.iter().filter(|&&other| other != task));
            }
        }
        Self(adjoining)
    }

    pub fn of(&self, task: TaskId) -> &[TaskId] {
        &self.0[task]
    }

    pub fn mean_count(&self) -> f64 {
        self.0.iter().map(Vec::len).sum::<usize>() as f64 / self.0.len().max(1) as f64
    }

    /// Lists each border once, as the positions of its two routes in `solution`.
    pub fn borders(&self, solution: &Solution) -> Vec<[usize; 2]> {
        let route_of = solution.route_of_each(self.0.len());
        let mut borders = Vec::new();
        for (task, others) in self.0.iter_enumerated() {
            let Some(own) = route_of[task] else { continue };
            let routes = others.iter().filter_map(|&other| route_of[other]);
            borders.extend(routes.filter(|&other| other > own).map(|other| [own, other]));
        }
        borders
    }
}
