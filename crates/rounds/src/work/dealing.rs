//! Gives a counted fleet the trips that were solved apart.

use roundsman_base::units::Time;
use roundsman_engine::bisection::equal_areas;
use roundsman_engine::problem::{Problem, Route, Stop};

struct Trip {
    route: Route,
    work: Time,
    centre: [i64; 2],
}

/// There are more `trips` than `vehicles`.
pub fn dealt(problem: &Problem, trips: Vec<Route>, vehicles: usize) -> Vec<Route> {
    let measured = |route: Route| {
        let count = route.tasks().count().max(1) as i64;
        let sum = |axis: usize| route.tasks().map(|task| problem.tasks[task].position[axis]).sum();
        let centre = [0, 1].map(sum).map(|sum: i64| sum / count);
        Trip { work: problem.evaluate(&route).work, centre, route }
    };
    let trips: Vec<Trip> = trips.into_iter().map(measured).collect();
    let days = if problem.goals.crew {
        equal_areas(trips, vehicles, |trip| trip.centre, |trip| trip.work.as_f64())
    } else {
        by_hours(trips, vehicles)
    };
    // With no tips in the job, the depot is the one place to unload.
    let then = |mut day: Route, trip: Route| {
        day.stops.push(Stop::Unload(problem.kinds[day.kind].tips[0]));
        day.stops.extend(trip.stops);
        day
    };
    days.into_iter().filter_map(|day| day.into_iter().map(|trip| trip.route).reduce(then)).collect()
}

fn work(trips: &[Trip]) -> Time {
    trips.iter().map(|trip| trip.work).sum()
}

/// The longest first, each to the vehicle with least to do.
fn by_hours(mut trips: Vec<Trip>, vehicles: usize) -> Vec<Vec<Trip>> {
    trips.sort_by_key(|trip| -trip.work);
    let mut days: Vec<Vec<Trip>> = (0..vehicles).map(|_| Vec::new()).collect();
    for trip in trips {
        if let Some(day) = days.iter_mut().min_by_key(|day| work(day)) {
            day.push(trip);
        }
    }
    days
}
