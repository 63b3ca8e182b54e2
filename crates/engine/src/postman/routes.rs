//! Deals the trips out to vehicles. Where a shift ends within a trip, another vehicle does the rest.

use roundsman_base::paths::Node;
use roundsman_base::units::Time;

use super::drive::{Drive, Purpose};
use super::walks::Trip;
use crate::flows::Relaxation;
use crate::problem::{KindId, Problem, Route, Solution, Stop, TipId};

struct OpenRoute<'a> {
    problem: &'a Problem,
    route: Route,
    at: Node,
    work: Time,
}

pub fn solution(problem: &Problem, relaxation: &Relaxation, trips: &[Trip]) -> Solution {
    let mut trips: Vec<&Trip> = trips.iter().collect();
    trips.sort_by_key(|trip| trip[0].ends[0]);
    let (mut solution, mut open) = (Solution::default(), OpenRoute::new(problem, KindId::new(0)));
    for trip in trips {
        let kind = relaxation.depots.position(|&depot| depot == trip[0].ends[0]);
        for (position, stop) in trip.iter().filter_map(stop_of).enumerate() {
            if open.route.stops.is_empty() || !open.take_on(stop, position == 0) {
                let next = OpenRoute::new(problem, kind.unwrap_or(open.route.kind));
                solution.routes.push(std::mem::replace(&mut open, next).route);
                open.add(stop);
            }
        }
    }
    solution.routes.push(open.route);
    solution.routes.retain(|route| !route.stops.is_empty());
    let route_of = solution.route_of_each(problem.tasks.len());
    solution.unserved.extend(route_of.indices().filter(|&task| route_of[task].is_none()));
    solution
}

fn stop_of(drive: &Drive) -> Option<Stop> {
    match drive.purpose {
        Purpose::Serve(task, sign) => Some(Stop::Serve(task, sign)),
        Purpose::Travel | Purpose::Unload => None,
    }
}

impl<'a> OpenRoute<'a> {
    fn new(problem: &'a Problem, kind: KindId) -> Self {
        let route = Route::new(kind, Vec::new());
        Self { problem, route, at: problem.kinds[kind].depot_exit, work: Time::ZERO }
    }

    /// False if the vehicle cannot. The route must then end.
    fn take_on(&mut self, stop: Stop, begins_a_trip: bool) -> bool {
        let stops_before = self.route.stops.len();
        if begins_a_trip {
            let Some(tip) = self.tip_before(stop) else { return false };
            self.add(Stop::Unload(tip));
        }
        self.add(stop);
        let kind = &self.problem.kinds[self.route.kind];
        let homeward = || self.problem.homeward(self.route.kind, self.at).time();
        let fits =
            kind.shift.is_none_or(|shift| kind.route_duration(self.work + homeward()) <= shift);
        if !fits {
            self.route.stops.truncate(stops_before);
        }
        fits
    }

    fn add(&mut self, stop: Stop) {
        let visit = self.problem.visit(stop);
        if self.problem.kinds[self.route.kind].shift.is_some() {
            let travel = self.problem.between(self.route.kind, self.at, visit.start);
            self.work += travel.time() + visit.duration;
        }
        self.at = visit.end;
        self.route.stops.push(stop);
    }

    /// The one that is least out of the way. `None` if the vehicle makes only one trip.
    fn tip_before(&self, stop: Stop) -> Option<TipId> {
        let (problem, kind) = (self.problem, &self.problem.kinds[self.route.kind]);
        let detour = |&tip: &TipId| {
            let tip = problem.tips[tip];
            problem.between(self.route.kind, self.at, tip.start).cost()
                + tip.cost
                + problem.between(self.route.kind, tip.end, problem.visit(stop).start).cost()
        };
        kind.tips.iter().copied().filter(|_| kind.reloads).min_by_key(detour)
    }
}
