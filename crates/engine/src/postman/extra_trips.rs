//! Sends further trips to where evening has left the others overloaded. The programme divides
//! vehicles at will, so a village with work for one and a half may have got only one.

use roundsman_base::paths::Heading;
use roundsman_base::units::Load;
use rustc_hash::FxHashMap;

use super::drive::Drive;
use super::walks::Trip;
use crate::flows::{JunctionSearch, Relaxation};

/// A trip that is no fuller than this is left to the annealer.
const TOLERATED_FILL: f64 = 1.02;
/// A new trip must meet the old one where this share of its load lies on either side.
const LEAST_SHARE: f64 = 0.3;
/// For each load of excess. A new trip takes over work from several others.
const NEW_TRIPS_FOR_A_LOAD: f64 = 0.7;

/// Each goes out to the middle of an overloaded trip and back, and serves nothing yet.
pub fn for_overloads(trips: &[Trip], relaxation: &Relaxation) -> Vec<Trip> {
    let with_fill = |trip| (load_of(trip).fills(relaxation.capacity), trip);
    let mut heavy: Vec<(f64, &Trip)> = trips.iter().map(with_fill).collect();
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

fn load_of(trip: &Trip) -> Load {
    trip.iter().map(|drive| drive.load).sum()
}

fn middle_of(trip: &Trip, relaxation: &Relaxation) -> Vec<usize> {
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
