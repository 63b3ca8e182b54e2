//! Finds the long drives that pass each task, such as the hauls to and from the depot.
//!
//! The moves look for a task's new place beside its neighbours. A vehicle that only drives past
//! could serve the task for nothing, but none of its own tasks need be near, so the moves would
//! never think of it.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use roundsman_base::{Graph, Node, PathFinder};
use rustc_hash::FxHashMap;

use super::{Group, SignedString, Symbol};
use crate::problem::{Problem, Route, Solution, Stop};
use crate::solver::Random;
use crate::solver::parameters::MOVES;

/// For each task of a group, the long drives that passed it when the group was made.
#[derive(Default)]
pub struct LongDrives(IndexVec<Symbol, Vec<LongDrive>>);

/// A drive is known by the tasks at its ends. An end at a depot or a tip has none.
#[derive(Clone, Copy, PartialEq)]
pub struct LongDrive {
    from: Option<Symbol>,
    to: Option<Symbol>,
}

impl LongDrives {
    /// The drives of `share`, which is the solution that `group` was made from.
    pub fn of(group: &Group, share: &Solution) -> Self {
        let (model, problem) = (group.model, group.model.problem);
        let roads = problem.widest_roads();
        let tasks_at = tasks_at_junctions(group, &roads.graph);
        let mut finder = PathFinder::new(&roads.hierarchy);
        let mut passing = index_vec![Vec::new(); group.tasks.len()];
        for route in share.routes.iter().filter(|route| !route.stops.is_empty()) {
            for stops in (0..=route.stops.len()).map(|position| route.around(position)) {
                let cost = problem.link_cost(route.kind, stops).as_f64();
                if cost < MOVES.long_drive * model.typical_step {
                    continue;
                }
                let [from, to] = stops.map(|stop| Some(group.symbol(stop?.task()?)));
                let drive = LongDrive { from, to };
                let path = path_between(problem, route, stops, &mut finder).unwrap_or_default();
                let passed =
                    path.iter().filter_map(|&node| tasks_at.get(&roads.graph.junction(node)));
                for &task in passed.flatten().filter(|&&task| ![from, to].contains(&Some(task))) {
                    if passing[task].last() != Some(&drive) {
                        passing[task].push(drive);
                    }
                }
            }
        }
        Self(passing)
    }

    pub fn are_known(&self) -> bool {
        !self.0.is_empty()
    }

    #[inline]
    pub fn past(&self, task: Symbol) -> &[LongDrive] {
        self.0.get(task).map_or(&[], Vec::as_slice)
    }
}

impl LongDrive {
    /// The symbol before the gap in which this drive is made. Moves may have cut the drive in two, so
    /// one of its ends is drawn. `None` if neither end is served now.
    #[inline]
    pub fn gap(self, string: &SignedString, random: &mut Random) -> Option<Symbol> {
        let is_served = |task: &Symbol| string.nodes[*task].is_placed();
        let at_the_start = self.from.filter(is_served);
        let at_the_end = self.to.filter(is_served).map(|task| string.nodes[task].before);
        if random.random() { at_the_start.or(at_the_end) } else { at_the_end.or(at_the_start) }
    }
}

impl SignedString<'_> {
    /// With this `chance`, the gap of a random long drive past `task`, if there is any.
    #[inline]
    pub fn random_drive_past(
        &self,
        task: Symbol,
        chance: f64,
        random: &mut Random,
    ) -> Option<Symbol> {
        let drives = self.group.long_drives.past(task);
        if drives.is_empty() || !random.random_bool(chance) {
            return None;
        }
        drives[random.random_range(0..drives.len())].gap(self, random)
    }
}

/// The chains of `group` that begin or end at each junction.
fn tasks_at_junctions(group: &Group, graph: &Graph) -> FxHashMap<usize, Vec<Symbol>> {
    let mut tasks_at: FxHashMap<usize, Vec<Symbol>> = FxHashMap::default();
    for (symbol, chain) in group.chains.iter_enumerated() {
        for node in chain.end_nodes(group.model.problem) {
            tasks_at.entry(graph.junction(node)).or_default().push(symbol);
        }
    }
    tasks_at
}

/// The nodes of the drive between two stops of `route`. The last drive is followed only as far as
/// its tip, since no task can be served after that.
fn path_between(
    problem: &Problem,
    route: &Route,
    [from, to]: [Option<Stop>; 2],
    finder: &mut PathFinder,
) -> Option<Vec<Node>> {
    let kind = &problem.kinds[route.kind];
    let start = from.map_or(kind.depot_exit, |stop| problem.visit(stop).end);
    let next_stop = to.or_else(|| problem.last_tip(route).map(Stop::Unload));
    let end = next_stop.map(|stop| problem.visit(stop).start).or(kind.finish)?;
    finder.path(start, end)
}

#[cfg(test)]
mod tests {
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn a_task_is_passed_by_the_hauls_of_a_trip_that_lies_beyond_it() {
        on_string(Street::of(60).surveyed(), &[&[50, 51], &[2, 30], &[58]], |fixture| {
            let [near, far, first, last] = fixture.tasks([30, 58, 50, 51]);
            let string = &fixture.string;
            let mut gaps_past = |task| -> Vec<_> {
                let drives = string.group.long_drives.past(task).iter();
                drives.filter_map(|drive| drive.gap(string, &mut fixture.random)).collect()
            };
            let (out, home) = (string.nodes[first].before, last);
            assert_eq!(gaps_past(near), [out, home, string.nodes[far].before, far]);
            assert!(gaps_past(far).is_empty());
        });
    }
}
