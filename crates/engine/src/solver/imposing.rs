//! Forces the user's rules on a solution, even if that breaks limits: each pinned task is put on
//! its vehicle, and the tasks are brought into the order that the rules require.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;
use roundsman_base::Cost;

use crate::problem::{Problem, Route, Solution, Stop, TaskId};

/// Imposes the pins and the rules on the order. Unserved tasks that a pin or a rule names are
/// inserted, unless they are `waiting`, but not into routes whose numbers are `locked`.
pub fn impose(
    problem: &Problem,
    solution: &mut Solution,
    locked: &BTreeSet<usize>,
    waiting: &[TaskId],
) {
    let waiting: BTreeSet<TaskId> = waiting.iter().copied().collect();
    for task in std::mem::take(&mut solution.unserved) {
        let is_bound =
            problem.tasks[task].takers.pinned.is_some() || problem.order.rank(task).is_some();
        if !is_bound || waiting.contains(&task) || !place(problem, solution, locked, task) {
            solution.unserved.push(task);
        }
    }
    for tasks in tasks_that_go_together(problem) {
        gather(problem, solution, &tasks);
    }
    for route in &mut solution.routes {
        if !problem.order.holds_in(route.tasks()) {
            solution.unserved.extend(reorder(problem, route));
        }
        route.drop_needless_unloadings();
    }
    solution.routes.retain(|route| !route.stops.is_empty());
}

/// Inserts the task `id` where it costs least, first adding a route for its pinned vehicle if that
/// has none. Returns whether some vehicle could take the task.
fn place(problem: &Problem, solution: &mut Solution, locked: &BTreeSet<usize>, id: TaskId) -> bool {
    let task = &problem.tasks[id];
    if let Some(pool) = task.takers.pinned
        && solution.routes.iter().all(|route| problem.kinds[route.kind].pool != pool)
    {
        let idle = problem.kinds_in(pool).map(|kind| Route::new(kind, Vec::new()));
        let alone = |route: &Route| cheapest_place(problem, route, id, [0, 0]).map(|at| at.cost);
        solution.routes.extend(idle.min_by_key(|route| alone(route).unwrap_or(Cost(i64::MAX))));
    }
    let is_free = |route: &&mut Route| route.number.is_none_or(|number| !locked.contains(&number));
    let places = solution.routes.iter_mut().filter(is_free).filter_map(|route| {
        let place = cheapest_place(problem, route, id, [0, route.stops.len()])?;
        let upset = task.habit.map_or(Cost::ZERO, |habit| habit.price_for(route.number));
        Some((place.cost + upset, place, route))
    });
    let Some((_, place, route)) = places.min_by_key(|&(cost, ..)| cost) else { return false };
    route.stops.insert(place.position, place.stop);
    true
}

/// A way to insert a task into a route, and the travel cost that it adds.
struct TaskInsertion {
    cost: Cost,
    position: usize,
    stop: Stop,
}

/// Finds the cheapest insertion of the task `id` at a position from `first` to `last` inclusive.
/// Returns `None` if the vehicle cannot serve the task, or if the range is empty.
fn cheapest_place(
    problem: &Problem,
    route: &Route,
    id: TaskId,
    [first, last]: [usize; 2],
) -> Option<TaskInsertion> {
    let (task, kind) = (&problem.tasks[id], &problem.kinds[route.kind]);
    let link = |from, to| problem.link_cost(route.kind, [from, to]);
    let is_open = |&&sign: &&_| task.is_open_to(kind, sign) && task.load.fits(kind.capacity);
    let mut places = Vec::new();
    for stop in task.signs().iter().filter(is_open).map(|&sign| Stop::Serve(id, sign)) {
        for position in first..=last {
            let [from, to] = route.around(position);
            let cost = link(from, Some(stop)) + link(Some(stop), to) - link(from, to);
            places.push(TaskInsertion { cost, position, stop });
        }
    }
    places.into_iter().min_by_key(|place| place.cost)
}

/// Returns the groups of tasks that precedences tie to one vehicle.
fn tasks_that_go_together(problem: &Problem) -> Vec<Vec<TaskId>> {
    let (mut sets, mut named) = (UnionFind::new(problem.tasks.len()), BTreeSet::new());
    for precedence in &problem.order.precedences {
        let tasks: Vec<TaskId> = precedence.tasks().collect();
        for pair in tasks.windows(2) {
            sets.union(pair[0].index(), pair[1].index());
        }
        named.extend(tasks);
    }
    let mut named: Vec<TaskId> = named.into_iter().collect();
    named.sort_by_key(|task| sets.find(task.index()));
    named.chunk_by(|one, other| sets.equiv(one.index(), other.index())).map(Vec::from).collect()
}

/// Moves `tasks` onto one route: the one that any of them is pinned to, or else the one that has
/// most of them. A task that this route cannot take becomes unserved.
fn gather(problem: &Problem, solution: &mut Solution, tasks: &[TaskId]) {
    let route_of = solution.route_of_each(problem.tasks.len());
    let claim = |&position: &usize| {
        let own = || tasks.iter().filter(|&&task| route_of[task] == Some(position));
        (own().any(|&task| problem.tasks[task].takers.pinned.is_some()), own().count())
    };
    let Some(target) = (0..solution.routes.len()).max_by_key(claim) else { return };
    for &task in tasks {
        let Some(source) = route_of[task].filter(|&source| source != target) else { continue };
        solution.routes[source].stops.retain(|stop| stop.task() != Some(task));
        let route = &mut solution.routes[target];
        match cheapest_place(problem, route, task, [0, route.stops.len()]) {
            Some(place) => route.stops.insert(place.position, place.stop),
            None => solution.unserved.push(task),
        }
    }
}

/// Removes from `route` every task that a rule names, and reinserts each where the rules allow.
/// Returns the tasks that could not be reinserted.
fn reorder(problem: &Problem, route: &mut Route) -> Vec<TaskId> {
    let order = &problem.order;
    let mut named: Vec<TaskId> = route.tasks().filter(|&task| order.rank(task).is_some()).collect();
    route.stops.retain(|stop| stop.task().is_none_or(|task| order.rank(task).is_none()));
    route.drop_needless_unloadings();
    named.sort_by_key(|&task| order.rank(task));
    named.retain(|&task| {
        let must_precede = |other: TaskId| {
            let mut rules = order.precedences.iter();
            order.part_of_day(other) < order.part_of_day(task)
                || rules.any(|rule| rule.later.contains(&task) && rule.earlier.contains(&other))
        };
        let must_follow = |other: TaskId| order.part_of_day(other) > order.part_of_day(task);
        let stops = || route.stops.iter();
        let first = stops().rposition(|stop| stop.task().is_some_and(must_precede));
        let last = stops().position(|stop| stop.task().is_some_and(must_follow));
        let gaps = [first.map_or(0, |position| position + 1), last.unwrap_or(route.stops.len())];
        let place = cheapest_place(problem, route, task, gaps);
        place.map(|place| route.stops.insert(place.position, place.stop)).is_none()
    });
    named
}
