//! Finds each task's nearest neighbours, by travel cost on the graph.

use std::collections::VecDeque;

use index_vec::{IndexSlice, IndexVec, index_vec};
use rayon::prelude::*;
use roundsman_base::{Cancel, Cancelled, Frontier, Graph, Heading, Node, Weight};

use super::{Task, TaskId};

/// The number of neighbours that are listed for each task.
const NEIGHBOURS: usize = 32;
/// The most tasks that `clustered` lists from one breadth-first search.
const CLUSTER_SIZE: usize = 64;

type Tasks = IndexSlice<TaskId, [Task]>;

/// For each task, lists the tasks that could most cheaply come just before or just after it,
/// nearest first.
pub fn nearest_tasks(
    graph: &Graph,
    tasks: &Tasks,
    cancel: &Cancel,
) -> Result<IndexVec<TaskId, Vec<TaskId>>, Cancelled> {
    let onward = NeighbourSearch::new(graph, tasks, Heading::Forward);
    let back = NeighbourSearch::new(graph, tasks, Heading::Backward);
    let nearest = |frontier: &mut Frontier, index: usize| {
        cancel.check()?;
        let task = TaskId::new(index);
        let mut found = onward.nearest(task, frontier);
        found.extend(back.nearest(task, frontier));
        found.sort_by_key(|&(distance, _)| distance);
        let mut nearest = Vec::with_capacity(NEIGHBOURS);
        for (_, other) in found {
            if nearest.len() < NEIGHBOURS && !nearest.contains(&other) {
                nearest.push(other);
            }
        }
        Ok(nearest)
    };
    // Use few, large batches, because each allocates a frontier as large as the graph.
    let indices = (0..tasks.len()).into_par_iter().with_min_len(512);
    let lists = indices.map_init(|| Frontier::new(graph.node_count()), nearest);
    lists.collect::<Result<Vec<_>, _>>().map(IndexVec::from_vec)
}

struct NeighbourSearch<'a> {
    graph: &'a Graph,
    tasks: &'a Tasks,
    heading: Heading,
    tasks_met_at: IndexVec<Node, Vec<TaskId>>,
}

impl<'a> NeighbourSearch<'a> {
    fn new(graph: &'a Graph, tasks: &'a Tasks, heading: Heading) -> Self {
        let mut tasks_met_at = index_vec![Vec::new(); graph.node_count()];
        for (id, task) in tasks.iter_enumerated() {
            for node in ends(task, heading.opposite()) {
                tasks_met_at[node].push(id);
            }
        }
        Self { graph, tasks, heading, tasks_met_at }
    }

    fn nearest(&self, task: TaskId, frontier: &mut Frontier) -> Vec<(Weight, TaskId)> {
        let mut found: Vec<(Weight, TaskId)> = Vec::new();
        frontier.restart(ends(&self.tasks[task], self.heading));
        while let Some((node, distance)) = frontier.settle_next() {
            for &other in &self.tasks_met_at[node] {
                if other != task && found.iter().all(|&(_, known)| known != other) {
                    found.push((distance, other));
                }
                if found.len() == NEIGHBOURS {
                    return found;
                }
            }
            for &(next, weight) in self.graph.arcs(node, self.heading) {
                frontier.offer(next, distance + weight, ());
            }
        }
        found
    }
}

/// The nodes at which a search with this `heading` leaves `task`.
fn ends(task: &Task, heading: Heading) -> impl Iterator<Item = Node> {
    task.visits().map(move |visit| match heading {
        Heading::Forward => visit.end,
        Heading::Backward => visit.start,
    })
}

/// Lists all tasks so that neighbours are mostly close together in the list. Travel costs that are
/// numbered in this order share cache lines.
pub fn clustered(neighbours: &IndexSlice<TaskId, [Vec<TaskId>]>) -> Vec<TaskId> {
    let mut order = Vec::with_capacity(neighbours.len());
    let mut listed = index_vec![false; neighbours.len()];
    let mut seeds: Vec<TaskId> = neighbours.indices().rev().collect();
    while let Some(seed) = seeds.pop() {
        let mut queue = VecDeque::from([seed]);
        let full = order.len() + CLUSTER_SIZE;
        while order.len() < full
            && let Some(task) = queue.pop_front()
        {
            if !std::mem::replace(&mut listed[task], true) {
                order.push(task);
                queue.extend(neighbours[task].iter().take(8));
            }
        }
        seeds.extend(queue.into_iter().rev().filter(|&task| !listed[task]));
    }
    order
}
