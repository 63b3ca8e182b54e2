//! Discourages islands in the crews' areas: a few tasks of one vehicle, away from the rest of its work.
//!
//! An island has only a short border, so the penalty on borders is too low to remove it, or to keep a
//! full route from making a new one. A task therefore also pays for being served by a *stranger*: a
//! vehicle that has no large piece of work nearby.

use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;

use super::{Group, Symbol, VehicleId};
use crate::problem::Solution;
use crate::solver::parameters::AIMS;

/// For each task of a group, the vehicles that were no strangers to it when the group was made.
#[derive(Default)]
pub struct Locals(IndexVec<Symbol, Vec<VehicleId>>);

impl Locals {
    /// `share` is the solution that `group` was made from.
    pub fn of(group: &Group, share: &Solution) -> Self {
        let mut vehicle_of = index_vec![None; group.tasks.len()];
        for (vehicle, route) in group.vehicles.indices().zip(&share.routes) {
            route.tasks().for_each(|task| vehicle_of[group.symbol(task)] = Some(vehicle));
        }
        let sizes = sizes_of_pieces(group, &vehicle_of);
        let locals = |task: Symbol| {
            let around = group.near[task].iter().take(AIMS.neighbours_of_a_local).chain([&task]);
            let of_large_pieces = around.filter(|&&other| sizes[other] > AIMS.largest_island);
            let mut vehicles: Vec<VehicleId> =
                of_large_pieces.filter_map(|&other| vehicle_of[other]).collect();
            vehicles.sort_unstable();
            vehicles.dedup();
            vehicles
        };
        Self(group.tasks.indices().map(locals).collect())
    }

    /// Where no vehicle has a large piece of work, none is a stranger.
    #[inline]
    pub fn is_a_stranger(&self, task: Symbol, vehicle: VehicleId) -> bool {
        self.0.get(task).is_some_and(|locals| !locals.is_empty() && !locals.contains(&vehicle))
    }
}

/// For each chain, the number of tasks in its piece: the adjoining work of one vehicle.
fn sizes_of_pieces(
    group: &Group,
    vehicle_of: &IndexVec<Symbol, Option<VehicleId>>,
) -> IndexVec<Symbol, usize> {
    let mut pieces: UnionFind<usize> = UnionFind::new(group.tasks.len());
    for (task, adjoining) in group.adjoining.iter_enumerated() {
        for other in adjoining.iter().filter(|&&other| vehicle_of[other] == vehicle_of[task]) {
            pieces.union(task.index(), other.index());
        }
    }
    let piece_of = pieces.into_labeling();
    let mut sizes = vec![0; piece_of.len()];
    for (chain, &piece) in group.chains.iter().zip(&piece_of) {
        sizes[piece] += chain.tasks().count();
    }
    piece_of.iter().map(|&piece| sizes[piece]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tuned::moves::testing::{Street, on_string};

    #[test]
    fn a_vehicle_is_a_stranger_on_its_island_but_not_at_the_edge_of_its_area() {
        let west: Vec<i32> = (1..=40).filter(|&task| task != 15).collect();
        let east: Vec<i32> = [15].into_iter().chain(41..=60).collect();
        on_string(Street::of(60).in_the_crew_style(), &[&west, &east], |fixture| {
            let strangers = |task| {
                let locals = &fixture.string.group.locals;
                [0, 1].map(|vehicle| locals.is_a_stranger(task, VehicleId::new(vehicle)))
            };
            let [island, edge, far_east] = fixture.tasks([15, 40, 60]).map(strangers);
            assert_eq!([island, edge, far_east], [[false, true], [false, false], [true, false]]);
        });
    }
}
