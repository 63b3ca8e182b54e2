//! Turns a balanced set of drives into trips, by deciding which drive follows which at each
//! junction. A drive's *level* is how full the dual prices suggest that its vehicle is, from 0 to
//! 1.

use petgraph::unionfind::UnionFind;
use rand::Rng;
use rand::seq::SliceRandom;

use super::drive::{Drive, Turns};
use crate::flows::{DualPrices, Relaxation};

/// The number of other drives that each drive tries to swap successors with. This limits the work
/// at a busy junction.
const MOST_PARTNERS: usize = 8;
/// The penalty, in mean road costs, when consecutive drives differ in level by a whole load. It
/// grows with the square of the difference.
const STEP_IN_ROADS: f64 = 8.0;

/// The drives of one trip. The first and the last are unloadings.
pub type TripDrives = Vec<Drive>;

/// Chains `drives` into trips. As many drives must leave each junction as reach it. Drives that are
/// not connected to any unloading are dropped.
pub fn trips(
    drives: &[Drive],
    relaxation: &Relaxation,
    prices: &DualPrices,
    turns: &Turns,
    random: &mut impl Rng,
) -> Vec<TripDrives> {
    let (junctions, mean_road) = (relaxation.map.junctions(), relaxation.map.mean_cost());

    let levels: Vec<[f64; 2]> =
        drives.iter().map(|drive| levels(drive, prices, mean_road)).collect();
    let (mut leaving, mut arriving) = (vec![Vec::new(); junctions], vec![Vec::new(); junctions]);
    for (index, drive) in drives.iter().enumerate() {
        leaving[drive.ends[0]].push(index);
        arriving[drive.ends[1]].push(index);
    }
    let mut walks = Walks {
        drives,
        turns,
        levels: &levels,
        step_price: STEP_IN_ROADS * mean_road,
        next: vec![0; drives.len()],
    };
    for (arriving, leaving) in arriving.iter_mut().zip(&mut leaving) {
        arriving.shuffle(random);
        arriving.sort_by(|&one, &other| levels[one][1].total_cmp(&levels[other][1]));
        leaving.sort_by(|&one, &other| levels[one][0].total_cmp(&levels[other][0]));
        arriving.iter().zip(leaving).for_each(|(&from, &mut onto)| walks.next[from] = onto);
        walks.cheapen_turns(arriving);
    }
    walks.take_in_loops(&arriving);
    (0..drives.len())
        .filter(|&index| drives[index].divides_trips())
        .map(|first| walks.trip(first))
        .collect()
}

/// The level at the start and at the end of `drive`. A vehicle should be empty while it drives
/// towards dearer free capacity, and full on the way back.
fn levels(drive: &Drive, prices: &DualPrices, mean_road: f64) -> [f64; 2] {
    if drive.divides_trips() {
        return [1.0, 0.0];
    }
    [0.5 - 0.5 * (prices.rise_of_room(drive.ends) / mean_road).clamp(-1.0, 1.0); 2]
}

struct Walks<'a> {
    levels: &'a [[f64; 2]],
    step_price: f64,
    drives: &'a [Drive],
    turns: &'a Turns<'a>,
    /// The successor of each drive.
    next: Vec<usize>,
}

impl Walks<'_> {
    /// The change in cost if two drives that end at one junction swap their successors.
    fn swap_cost(&self, [one, other]: [usize; 2]) -> f64 {
        let turn = |from: usize, after: usize| {
            let onto = self.next[after];
            let step = self.levels[from][1] - self.levels[onto][0];
            self.turns.cost(&self.drives[from], &self.drives[onto]) + self.step_price * step.powi(2)
        };
        turn(one, other) + turn(other, one) - turn(one, one) - turn(other, other)
    }

    /// Swaps successors among the drives `arriving` at one junction, until no swap lowers the cost.
    fn cheapen_turns(&mut self, arriving: &[usize]) {
        let mut has_gained = true;
        while std::mem::take(&mut has_gained) {
            for pair in pairs(arriving) {
                if self.swap_cost(pair) < -1e-6 {
                    self.next.swap(pair[0], pair[1]);
                    has_gained = true;
                }
            }
        }
    }

    /// Splices each cycle that has no unloading into another cycle or a trip, where that costs
    /// least.
    fn take_in_loops(&mut self, arriving: &[Vec<usize>]) {
        let mut walks = UnionFind::new(self.drives.len());
        let first_base = self.drives.iter().position(Drive::divides_trips).unwrap_or(0);
        for (index, drive) in self.drives.iter().enumerate() {
            walks.union(index, self.next[index]);
            if drive.divides_trips() {
                walks.union(index, first_base);
            }
        }
        let meetings = arriving.iter().flat_map(|arriving| pairs(arriving));
        let mut splices: Vec<(f64, [usize; 2])> = meetings
            .filter(|&[one, other]| !walks.equiv(one, other))
            .map(|pair| (self.swap_cost(pair), pair))
            .collect();
        splices.sort_by(|one, other| one.0.total_cmp(&other.0));
        // A splice that an earlier splice has made dearer is put off until the second pass.
        for takes_any in [false, true] {
            for &(cost, [one, other]) in &splices {
                if (takes_any || self.swap_cost([one, other]) <= cost) && walks.union(one, other) {
                    self.next.swap(one, other);
                }
            }
        }
    }

    fn trip(&self, first: usize) -> TripDrives {
        let (mut trip, mut at) = (vec![self.drives[first]], first);
        loop {
            at = self.next[at];
            trip.push(self.drives[at]);
            if self.drives[at].divides_trips() {
                return trip;
            }
        }
    }
}

/// Pairs each of `drives` with the next `MOST_PARTNERS` in the list.
fn pairs(drives: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    drives.iter().enumerate().flat_map(move |(position, &one)| {
        drives[position + 1..].iter().take(MOST_PARTNERS).map(move |&other| [one, other])
    })
}
