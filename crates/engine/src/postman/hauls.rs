//! Rounds the fractional load flow to *hauls*: the whole drives that bring empty vehicles to the
//! work and full ones back.

use index_vec::IndexVec;

use super::drive::Drive;
use crate::flows::{LoadFlow, Relaxation};
use crate::problem::TaskId;

/// The highest mean load, as a share of capacity, that is expected of several trips.
const FULLEST: f64 = 0.995;

/// Returns the number of trips to plan, and each task's share of one trip. With several trips, the
/// shares are scaled up so that they fill them all exactly.
pub fn whole_trips(relaxation: &Relaxation) -> (usize, IndexVec<TaskId, f64>) {
    let fills = relaxation.fills();
    let loads: f64 = fills.iter().sum();
    if loads <= 1.0 {
        return (1, fills);
    }
    let trips = (loads / FULLEST).ceil();
    (trips as usize, fills.iter().map(|fill| fill * trips / loads).collect())
}

/// Returns the hauls, and one unloading for each of the `trips`. A single trip gets no hauls: all
/// its travel is chosen later.
pub fn hauls(relaxation: &Relaxation, flow: &LoadFlow, trips: usize) -> Vec<Drive> {
    let bases = apportioned(trips, &flow.unloadings).map(|index| relaxation.trip_ends[index]);
    let mut drives: Vec<Drive> = bases.map(Drive::unloading_at).collect();
    for (road, times) in relaxation.map.roads.iter().zip(&flow.drives).filter(|_| trips > 1) {
        let times = (times.round() as usize).min(relaxation.tasks.len());
        drives.extend(std::iter::repeat_n(Drive::along(road), times));
    }
    drives
}

/// Yields `count` indices into `shares`, each about in proportion to its share (the Sainte-Laguë
/// method).
fn apportioned(count: usize, shares: &[f64]) -> impl Iterator<Item = usize> {
    let mut given = vec![0.5; shares.len()];
    (0..count).filter_map(move |_| {
        let need = |index: usize| shares[index] / given[index];
        let neediest =
            (0..shares.len()).max_by(|&one, &other| need(one).total_cmp(&need(other)))?;
        given[neediest] += 1.0;
        Some(neediest)
    })
}
