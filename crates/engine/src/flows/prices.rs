//! The dual of the load-flow programme: what it is worth to have a vehicle at each junction.

use roundsman_base::paths::Heading;

use super::{Homecoming, JunctionSearch, Relaxation, RelaxedTask, Road, RoadMap};
use crate::problem::Sign;

/// No road costs less than the rise in either price along it, with the moats at its two ends.
pub struct DualPrices {
    pub empty: Vec<f64>,
    /// Never below the price of an empty vehicle at a place where it can unload.
    pub full: Vec<f64>,
    /// What is charged for travel to or from each junction.
    pub moats: Vec<f64>,
}

impl DualPrices {
    /// Lowers prices that nearly keep the rules until they do. So they prove a bound however
    /// roughly the programme was solved.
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

    /// The greater of the rises in the two prices.
    pub fn rise(&self, [from, to]: [usize; 2]) -> f64 {
        (self.empty[to] - self.empty[from]).max(self.full[to] - self.full[from])
    }

    /// By how much more an empty vehicle is worth than a full one at the end than at the start.
    pub fn rise_of_room(&self, [from, to]: [usize; 2]) -> f64 {
        (self.empty[to] - self.full[to]) - (self.empty[from] - self.full[from])
    }

    /// What the prices leave of a road's cost.
    pub fn left_of(&self, road: &Road) -> f64 {
        let moats = self.moats[road.ends[0]] + self.moats[road.ends[1]];
        (road.cost - self.rise(road.ends) - moats).max(0.0)
    }

    pub fn left_of_homecoming(&self, homecoming: &Homecoming) -> f64 {
        let [tip, depot] = homecoming.ends;
        (homecoming.cost - (self.empty[depot] - self.empty[tip])).max(0.0)
    }

    /// The least that a task which takes up `fill` of a vehicle adds to the turns and the travel.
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
