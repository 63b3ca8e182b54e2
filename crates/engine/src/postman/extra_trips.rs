//! Adds trips where load balancing has left others overloaded. The load-flow programme divides
//! vehicles at will, so after rounding, a village with one and a half loads may have only one trip.

use roundsman_base::{Heading, Load};
use rustc_hash::FxHashMap;

use super::drive::Drive;
use super::walks::TripDrives;
use crate::flows::{JunctionSearch, Relaxation};

/// The load, as a share of capacity, up to which an overload is left for the annealer to repair.
const TOLERATED_FILL: f64 = 1.02;
/// The share of an overloaded trip's load that must lie both before and after the junction where a
/// new trip meets it.
const LEAST_SHARE: f64 = 0.3;
/// The number of new trips for each vehicle load of total excess. One new trip takes over work from
/// several others.
const NEW_TRIPS_FOR_A_LOAD: f64 = 0.7;

/// Returns new trips that serve nothing yet. Each drives to the middle of an overloaded trip and
/// back, so that load balancing can move work onto it.
pub fn for_overloads(trips: &[TripDrives], relaxation: &Relaxation) -> Vec<TripDrives> {
    let with_fill = |trip| (load_of(trip).fills(relaxation.capacity), trip);
    let mut heavy: Vec<(f64, &TripDrives)> = trips.iter().map(with_fill).collect();
    heavy.retain(|&(fill, _)| fill > TOLERATED_FILL);
    heavy.sort_by(|one, other| other.0.total_cmp(&one.0));
    let excess: f64 = heavy.iter().map(|(fill, _)| fill - 1.0).sum();
    let wanted = (excess * NEW_TRIPS_FOR_A_LOAD).ceil() as usize;

    let (map, mut new_trips) = (&relaxation.map, Vec::new());
    let mut has_an_extra_trip = vec![false; map.junctions()];
    let mut ways: FxHashMap<usize, [JunctionSearch; 2]> = FxHashMap::default();
    for (_, trip) in heavy {
        let (base, middle) = (trip[0].ends[0], middle_of(trip, relaxation));
        let has_help = middle.iter().any(|&junction| has_an_extra_trip[junction]);
        if new_trips.len() == wanted || has_help {
            continue;
        }
        let [out, back] = ways.entry(base).or_insert_with(|| {
            [Heading::Forward, Heading::Backward].map(|heading| map.search([base], Some(heading)))
        });
        let round_trip = |junction: usize| out.distances[junction] + back.distances[junction];
        let nearest =
            middle.iter().min_by(|&&one, &&other| round_trip(one).total_cmp(&round_trip(other)));
        let Some(&meeting) = nearest.filter(|&&junction| round_trip(junction).is_finite()) else {
            continue;
        };
        let roads = map.way_back(out, meeting).into_iter().rev().chain(map.way_back(back, meeting));
        let drives = roads.map(|road| Drive::along(&map.roads[road]));
        let unloading = Drive::unloading_at(base);
        new_trips.push([unloading].into_iter().chain(drives).chain([unloading]).collect());
        middle.iter().for_each(|&junction| has_an_extra_trip[junction] = true);
    }
    new_trips
}

fn load_of(trip: &TripDrives) -> Load {
    trip.iter().map(|drive| drive.load).sum()
}

/// The junctions of `trip` that have at least `LEAST_SHARE` of its load on either side.
fn middle_of(trip: &TripDrives, relaxation: &Relaxation) -> Vec<usize> {
    let whole = load_of(trip).fills(relaxation.capacity);
    let (mut load, mut junctions) = (Load::ZERO, Vec::new());
    for drive in trip {
        load += drive.load;
        let share = load.fills(relaxation.capacity) / whole;
        if (LEAST_SHARE..=1.0 - LEAST_SHARE).contains(&share) {
            junctions.push(drive.ends[1]);
        }
    }
    junctions
}
