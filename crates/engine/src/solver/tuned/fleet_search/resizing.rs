//! Changes the number of routes in one step. The result may break limits: a cooling then passes the
//! surplus work from neighbour to neighbour until it meets room.

use std::collections::BTreeSet;

use super::day::Day;
use crate::problem::{Route, Solution, TaskId};
use crate::solver::Random;
use crate::solver::parameters::{FLEET, MOVES};
use crate::solver::tuned::start::absorbed;
use crate::solver::tuned::{Fleet, Model};

/// The room that each route of a solution has for more productive time.
pub struct Room {
    days: Vec<Day>,
    /// Negative for a route that is over a limit, and less a reserve.
    of_routes: Vec<f64>,
}

impl Room {
    /// Measures the room as if a search will save this share of the travel between tasks.
    pub fn of(model: &Model, solution: &Solution, saving: f64) -> Self {
        Self::with_reserve(model, solution, saving, FLEET.reserve)
    }

    /// The most room that a search could find: it may also shorten the drives to the depot and tips.
    pub fn hopeful(model: &Model, solution: &Solution, saving: f64) -> Self {
        Self::with_reserve(model, solution, saving, -FLEET.most_gain_on_hauls)
    }

    fn with_reserve(model: &Model, solution: &Solution, saving: f64, reserve: f64) -> Self {
        let problem = model.problem;
        let days: Vec<Day> = solution.routes.iter().map(|route| Day::of(problem, route)).collect();
        let room = |(route, day): (&crate::problem::Route, &Day)| {
            let (kind, day) = (&problem.kinds[route.kind], day.with_saving(saving));
            let (now, most) = (day.room(kind), day.most(kind));
            // The search does not always find the best number of trips.
            let with_other_trips =
                FLEET.trust_in_other_trips * (most - day.productive - now).max(0.0);
            now + with_other_trips - reserve * most
        };
        let of_routes = solution.routes.iter().zip(&days).map(room).collect();
        Self { days, of_routes }
    }

    pub fn total(&self) -> f64 {
        self.of_routes.iter().sum()
    }

    /// The productive time that the fleet loses with the route at `position`.
    fn capacity(&self, position: usize) -> f64 {
        (self.days[position].productive + self.of_routes[position]).max(1.0)
    }

    /// The room of all routes, in mean days.
    pub fn in_days(&self) -> f64 {
        let capacity: f64 = (0..self.days.len()).map(|position| self.capacity(position)).sum();
        self.total() * self.days.len() as f64 / capacity
    }
}

/// Hands the work of up to `most` routes to their neighbours, as far as `room` allows. Routes with
/// little work and much room around them go first, and one that serves a `spared` task never does.
/// Returns the smaller solution and one task of each dissolved route, or `None` if none can go.
pub fn dissolved(
    model: &Model,
    solution: &Solution,
    (room, most): (&Room, usize),
    spared: &[TaskId],
    random: &mut Random,
) -> Option<(Solution, Vec<TaskId>)> {
    let neighbours = neighbouring_routes(model, solution);
    let (mut room_of, mut left) = (room.of_routes.clone(), room.total());
    let mut candidates: Vec<usize> = (0..solution.routes.len()).collect();
    candidates.retain(|&route| solution.routes[route].tasks().all(|task| !spared.contains(&task)));
    let mut gone = BTreeSet::new();
    while gone.len() < most {
        let difficulty = |&route: &usize| {
            let around: f64 = neighbours[route].iter().map(|&other| room_of[other]).sum();
            room.days[route].productive - FLEET.weight_of_room_nearby * around
        };
        candidates.retain(|&route| room.capacity(route) <= left);
        let easiest =
            candidates.iter().min_by(|one, other| difficulty(one).total_cmp(&difficulty(other)));
        let Some(&route) = easiest else { break };
        candidates.retain(|&other| other != route);
        if others_can_serve(model, solution, route, &gone) {
            gone.insert(route);
            (left, room_of[route]) = (left - room.capacity(route), 0.0);
            let share = room.days[route].productive / neighbours[route].len() as f64;
            neighbours[route].iter().for_each(|&other| room_of[other] -= share);
        }
    }
    let (mut smaller, mut marks) = (solution.clone(), Vec::new());
    for &route in gone.iter().rev() {
        let route = smaller.routes.remove(route);
        marks.extend(route.tasks().nth(route.tasks().count() / 2));
        smaller.unserved.extend(route.tasks());
    }
    (!gone.is_empty()).then(|| (absorbed(model, &smaller, random), marks))
}

/// Whether each task of a route could go to some other route that is not `gone`.
fn others_can_serve(
    model: &Model,
    solution: &Solution,
    route: usize,
    gone: &BTreeSet<usize>,
) -> bool {
    let others =
        (0..solution.routes.len()).filter(|other| *other != route && !gone.contains(other));
    let kinds: BTreeSet<_> = others.map(|other| solution.routes[other].kind).collect();
    let can_go = |task: TaskId| {
        kinds.iter().any(|&kind| model.tasks[task].can_go_to(&model.problem.kinds[kind]))
    };
    solution.routes[route].tasks().all(can_go)
}

/// Splits up to `count` of the routes with the least room in two, as far as `fleet` has vehicles.
pub fn split(
    model: &Model,
    solution: &Solution,
    room: &Room,
    count: usize,
    fleet: &Fleet,
) -> Solution {
    let (neighbours, mut room_of) = (neighbouring_routes(model, solution), room.of_routes.clone());
    let mut larger = solution.clone();
    let mut candidates: Vec<usize> = (0..solution.routes.len()).collect();
    while larger.routes.len() < solution.routes.len() + count {
        let around = |&route: &usize| {
            room_of[route] + neighbours[route].iter().map(|&other| room_of[other]).sum::<f64>()
        };
        let fullest = candidates.iter().min_by(|one, other| around(one).total_cmp(&around(other)));
        let Some(&position) = fullest else { break };
        candidates.retain(|&other| other != position);
        let route = &solution.routes[position];
        let pool = model.problem.kinds[route.kind].pool;
        let has_a_spare = fleet
            .left_after(model.problem, &larger)
            .is_some_and(|idle| idle.has_more_than(0, pool));
        if has_a_spare && route.tasks().count() > 1 {
            let (first, second) = route.stops.split_at(route.stops.len() / 2);
            let mut halves = [first, second].map(|stops| route.with_stops(stops.to_vec()));
            halves.iter_mut().for_each(|half| half.drop_needless_unloadings());
            let [first, second] = halves;
            larger.routes[position] = first;
            larger.routes.push(second);
            let share = room.capacity(position) / neighbours[position].len() as f64;
            neighbours[position].iter().for_each(|&other| room_of[other] += share);
        }
    }
    larger
}

/// For each route, the other routes that serve the nearest neighbours of its tasks.
fn neighbouring_routes(model: &Model, solution: &Solution) -> Vec<BTreeSet<usize>> {
    let route_of = solution.route_of_each(model.tasks.len());
    let near =
        |task: TaskId| model.problem.neighbours[task].iter().take(MOVES.neighbours_for_grouping);
    let neighbours = |(position, route): (usize, &Route)| {
        let routes = route.tasks().flat_map(near).filter_map(|&other| route_of[other]);
        routes.filter(|&other| other != position).collect()
    };
    solution.routes.iter().enumerate().map(neighbours).collect()
}
