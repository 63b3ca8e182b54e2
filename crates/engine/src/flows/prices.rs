//! The dual prices of the load-flow programme (see `load_flow`): the value of having an empty
//! vehicle, or a full one, at each junction.
//!
//! A *moat* is the dual value of the rule that some travel must touch a junction where an odd
//! number of tasks end.

use roundsman_base::Heading;

use super::{Homecoming, JunctionSearch, Relaxation, RelaxedTask, Road, RoadMap};
use crate::problem::Sign;

/// A solution of the dual programme. It is feasible if each road costs at least the rise in either
/// price along it, plus the moats at its two ends.
pub struct DualPrices {
    /// The price of an empty vehicle at each junction.
    pub empty: Vec<f64>,
    /// The price of a full vehicle at each junction. Where a vehicle can unload, it is at least the
    /// price of an empty one.
    pub full: Vec<f64>,
    /// The width of each junction's moat, which is charged to all travel to or from the junction.
    pub moats: Vec<f64>,
}

impl DualPrices {
    /// Lowers nearly feasible prices until they are feasible. They then prove a lower bound,
    /// however roughly the programme was solved.
    pub fn made_feasible(self, relaxation: &Relaxation) -> Self {
        let (map, Self { mut empty, full, moats }) = (&relaxation.map, self);
        let full = no_steeper_than_roads(map, &full);
        for &junction in &relaxation.trip_ends {
            empty[junction] = empty[junction].min(full[junction]);
        }
        let moats = moats.into_iter().map(|moat| finite_or_zero(moat).max(0.0)).collect();
        let mut prices = Self { empty: no_steeper_than_roads(map, &empty), full, moats };
        for road in &map.roads {
            let room = (road.cost - prices.rise(road.ends)).max(0.0);
            let width = prices.moats[road.ends[0]] + prices.moats[road.ends[1]];
            if width > room {
                road.ends.iter().for_each(|&end| prices.moats[end] *= room / width);
            }
        }
        prices
    }

    /// The rise in the empty price or in the full price from `from` to `to`, whichever is greater.
    pub fn rise(&self, [from, to]: [usize; 2]) -> f64 {
        (self.empty[to] - self.empty[from]).max(self.full[to] - self.full[from])
    }

    /// The rise in the value of free capacity (empty price less full price) from `from` to `to`.
    pub fn rise_of_room(&self, [from, to]: [usize; 2]) -> f64 {
        (self.empty[to] - self.full[to]) - (self.empty[from] - self.full[from])
    }

    /// The reduced cost of `road`: its cost less the rise in price and the moats.
    pub fn left_of(&self, road: &Road) -> f64 {
        let moats = self.moats[road.ends[0]] + self.moats[road.ends[1]];
        (road.cost - self.rise(road.ends) - moats).max(0.0)
    }

    /// The reduced cost of `homecoming`: its cost less the rise in the price of an empty vehicle.
    pub fn left_of_homecoming(&self, homecoming: &Homecoming) -> f64 {
        let [tip, depot] = homecoming.ends;
        (homecoming.cost - (self.empty[depot] - self.empty[tip])).max(0.0)
    }

    /// A lower bound on the turns and travel that `task` causes, if it takes up the share `fill` of
    /// a vehicle.
    pub fn of_task(&self, task: &RelaxedTask, fill: f64) -> f64 {
        let at = |junction: usize, level: f64| {
            level * self.full[junction] + (1.0 - level) * self.empty[junction]
        };
        let with_sign = |&sign: &Sign| {
            let [from, to] = task.ends_with(sign);
            let fall = |level: f64| at(from, level) - at(to, level + fill);
            task.turns[sign as usize] + fall(0.0).min(fall(1.0 - fill))
        };
        task.signs.iter().map(with_sign).fold(f64::INFINITY, f64::min)
    }
}

/// Lowers `prices` until none rises along a road by more than the road's cost.
fn no_steeper_than_roads(map: &RoadMap, prices: &[f64]) -> Vec<f64> {
    let mut frontier = JunctionSearch::new(map.junctions());
    for (junction, &price) in prices.iter().enumerate() {
        frontier.offer(junction, finite_or_zero(price), None);
    }
    map.spread(&mut frontier, Some(Heading::Forward));
    frontier.distances
}

fn finite_or_zero(price: f64) -> f64 {
    if price.is_finite() { price } else { 0.0 }
}
