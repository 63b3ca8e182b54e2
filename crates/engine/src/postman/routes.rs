//! Assigns the trips to vehicles. If a shift ends during a trip, another vehicle does the rest.

use roundsman_base::Time;

use super::drive::{Drive, Purpose};
use super::walks::TripDrives;
use crate::flows::Relaxation;
use crate::problem::{KindId, Problem, Route, RouteEvaluator, Solution, Stop};

/// The route that stops are being added to.
struct OpenRoute<'a> {
    problem: &'a Problem,
    route: Route,
    so_far: RouteEvaluator<'a>,
}

/// All trips go to the one open pool, even if a task in them is pinned to another. Returns `None` if
/// there is no such pool.
pub fn solution(
    problem: &Problem,
    relaxation: &Relaxation,
    trips: &[TripDrives],
) -> Option<Solution> {
    let kinds: Vec<KindId> = problem.kinds_in(problem.only_open_pool()?).collect();
    let mut trips: Vec<&TripDrives> = trips.iter().collect();
    trips.sort_by_key(|trip| trip[0].ends[0]);
    let (mut solution, mut open) = (Solution::default(), OpenRoute::new(problem, kinds[0]));
    for trip in trips {
        let kind = kinds.iter().copied().find(|&kind| relaxation.depots[kind] == trip[0].ends[0]);
        for (position, stop) in trip.iter().filter_map(stop_of).enumerate() {
            if !open.take_on(stop, position == 0) {
                let next = OpenRoute::new(problem, kind.unwrap_or(open.route.kind));
                solution.routes.push(std::mem::replace(&mut open, next).route);
                open.add(stop);
            }
        }
    }
    solution.routes.push(open.route);
    solution.routes.retain(|route| !route.stops.is_empty());
    solution.list_unserved(problem.tasks.len());
    Some(solution)
}

fn stop_of(drive: &Drive) -> Option<Stop> {
    match drive.purpose {
        Purpose::Serve(task, sign) => Some(Stop::Serve(task, sign)),
        Purpose::Travel | Purpose::Unload => None,
    }
}

impl<'a> OpenRoute<'a> {
    fn new(problem: &'a Problem, kind: KindId) -> Self {
        let so_far = RouteEvaluator::at_depot(problem, kind);
        Self { problem, route: Route::new(kind, Vec::new()), so_far }
    }

    /// Adds `stop`, after an unloading if it begins a trip. Returns false if the vehicle cannot
    /// take it on; the route must then end.
    fn take_on(&mut self, stop: Stop, begins_a_trip: bool) -> bool {
        let Some(&last) = self.route.stops.last() else { return false };
        let stops_before = self.route.stops.len();
        if begins_a_trip {
            let unloading = self.problem.cheapest_unloading(self.route.kind, [last, stop]);
            let Some((_, unloading)) = unloading else { return false };
            self.add(unloading);
        }
        self.add(stop);
        let fits = !self.problem.has_shifts() || self.so_far.finish().excess.overtime == Time::ZERO;
        if !fits {
            self.route.stops.truncate(stops_before);
        }
        fits
    }

    fn add(&mut self, stop: Stop) {
        self.so_far = self.so_far.then(stop);
        self.route.stops.push(stop);
    }
}
