//! Rounds the load flow to the whole drives that the plan must make for the sake of its loads.

use index_vec::IndexVec;

use super::drive::Drive;
use crate::flows::{LoadFlow, Relaxation};
use crate::problem::TaskId;

/// Many trips cannot all be filled beyond this.
const FULLEST: f64 = 0.995;

/// How many trips there are to be, and the share of one that each task then takes up.
pub fn whole_trips(relaxation: &Relaxation) -> (usize, IndexVec<TaskId, f64>) {
    let fills = relaxation.fills();
    let loads: f64 = fills.iter().sum();
    if loads <= 1.0 {
        return (1, fills);
    }
    let trips = (loads / FULLEST).ceil();
    (trips as usize, fills.iter().map(|fill| fill * trips / loads).collect())
}

/// With an unloading for each trip. A single trip has no hauls: all its travel is chosen later.
pub fn hauls(relaxation: &Relaxation, flow: &LoadFlow, trips: usize) -> Vec<Drive> {
    let bases = apportioned(trips, &flow.unloadings).map(|index| relaxation.trip_ends[index]);
    let mut drives: Vec<Drive> = bases.map(Drive::unloading_at).collect();
    for (road, times) in relaxation.map.roads.iter().zip(&flow.drives).filter(|_| trips > 1) {
        let times = (times.round() as usize).min(relaxation.tasks.len());
        drives.extend(std::iter::repeat_n(Drive::along(road), times));
    }
    drives
}

/// `count` positions among `shares`, each about as often as its share asks.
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
