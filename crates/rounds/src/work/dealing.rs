//! Shares trips that were solved separately among a fixed number of vehicles.

use roundsman_base::Time;
use roundsman_engine::bisection::equal_areas;
use roundsman_engine::problem::{Problem, Route, Stop};

/// A trip with its working time and the mean position of its tasks.
struct SolvedTrip {
    route: Route,
    work: Time,
    centre: [i64; 2],
}

/// Joins `trips` into at most `vehicles` routes: by area in the crew style, and otherwise so as to
/// even out the hours. There must be more trips than vehicles.
pub fn dealt(problem: &Problem, trips: Vec<Route>, vehicles: usize) -> Vec<Route> {
    let measured = |route: Route| {
        let count = route.tasks().count().max(1) as i64;
        let sum = |axis: usize| route.tasks().map(|task| problem.tasks[task].position[axis]).sum();
        let centre = [0, 1].map(sum).map(|sum: i64| sum / count);
        SolvedTrip { work: problem.evaluate(&route).work, centre, route }
    };
    let trips: Vec<SolvedTrip> = trips.into_iter().map(measured).collect();
    let days = if problem.goals.crew {
        equal_areas(trips, vehicles, |trip| trip.centre, |trip| trip.work.as_f64())
    } else {
        by_hours(trips, vehicles)
    };
    // Trips are solved separately only in a job without tips, so `tips[0]` is the depot.
    let then = |mut day: Route, trip: Route| {
        day.stops.push(Stop::Unload(problem.kinds[day.kind].tips[0]));
        day.stops.extend(trip.stops);
        day
    };
    days.into_iter().filter_map(|day| day.into_iter().map(|trip| trip.route).reduce(then)).collect()
}

/// Assigns the trips, longest first, each to the vehicle that has the least work so far.
fn by_hours(mut trips: Vec<SolvedTrip>, vehicles: usize) -> Vec<Vec<SolvedTrip>> {
    trips.sort_by_key(|trip| -trip.work);
    let mut days: Vec<Vec<SolvedTrip>> = (0..vehicles).map(|_| Vec::new()).collect();
    let work = |day: &[SolvedTrip]| day.iter().map(|trip| trip.work).sum::<Time>();
    for trip in trips {
        if let Some(day) = days.iter_mut().min_by_key(|day| work(day)) {
            day.push(trip);
        }
    }
    days
}
