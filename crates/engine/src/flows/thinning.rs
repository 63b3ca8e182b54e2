//! Takes out junctions that have no work, and joins the roads that met there. No distance between
//! the others changes. A district on a city's map keeps a tenth of the junctions.

use std::collections::VecDeque;

use super::Road;

/// A junction stays if taking it out would add more roads than this.
const MOST_ADDED_ROADS: usize = 2;
/// Or if it has so many that it is not worth weighing.
const MOST_ROADS: usize = 24;

struct Thinning {
    leaving: Vec<Vec<Road>>,
    /// For each junction, those that have a road to it.
    reached_from: Vec<Vec<usize>>,
}

pub fn thinned(roads: Vec<Road>, is_kept: &[bool]) -> Vec<Road> {
    let count = is_kept.len();
    let mut map =
        Thinning { leaving: vec![Vec::new(); count], reached_from: vec![Vec::new(); count] };
    roads.into_iter().for_each(|road| map.add(road));
    // Those that cost nothing go first.
    for most_added in 0..=MOST_ADDED_ROADS {
        let mut is_waiting: Vec<bool> = is_kept.iter().map(|is_kept| !is_kept).collect();
        let mut waiting: VecDeque<usize> = (0..count).filter(|&each| is_waiting[each]).collect();
        while let Some(junction) = waiting.pop_front() {
            is_waiting[junction] = false;
            for neighbour in map.try_to_remove(junction, most_added) {
                if !is_kept[neighbour] && !std::mem::replace(&mut is_waiting[neighbour], true) {
                    waiting.push_back(neighbour);
                }
            }
        }
    }
    map.leaving.concat()
}

impl Thinning {
    fn road(&self, from: usize, to: usize) -> Option<&Road> {
        self.leaving[from].iter().find(|road| road.ends[1] == to)
    }

    fn add(&mut self, road: Road) {
        let [from, to] = road.ends;
        match self.leaving[from].iter_mut().find(|known| known.ends[1] == to) {
            Some(known) if road.cost < known.cost => *known = road,
            Some(_) => {}
            None => {
                self.leaving[from].push(road);
                self.reached_from[to].push(from);
            }
        }
    }

    /// Returns its neighbours, if it was removed.
    fn try_to_remove(&mut self, junction: usize, most_added: usize) -> Vec<usize> {
        let removed = self.leaving[junction].len() + self.reached_from[junction].len();
        if removed > MOST_ROADS {
            return Vec::new();
        }
        let shortcuts = self.shortcuts(junction);
        let is_new = |road: &&Road| self.road(road.ends[0], road.ends[1]).is_none();
        if shortcuts.iter().filter(is_new).count() > removed + most_added {
            return Vec::new();
        }
        let mut neighbours = std::mem::take(&mut self.reached_from[junction]);
        for &from in &neighbours {
            self.leaving[from].retain(|road| road.ends[1] != junction);
        }
        for road in std::mem::take(&mut self.leaving[junction]) {
            self.reached_from[road.ends[1]].retain(|&from| from != junction);
            neighbours.push(road.ends[1]);
        }
        shortcuts.into_iter().for_each(|road| self.add(road));
        neighbours
    }

    /// The ways through `junction` that no way by one other junction is as good as.
    fn shortcuts(&self, junction: usize) -> Vec<Road> {
        let mut shortcuts = Vec::new();
        for inward in
            self.reached_from[junction].iter().filter_map(|&from| self.road(from, junction))
        {
            for outward in &self.leaving[junction] {
                let ([from, _], [_, to]) = (inward.ends, outward.ends);
                let cost = inward.cost + outward.cost;
                let is_as_good = |first: &Road| {
                    let second = self.road(first.ends[1], to).filter(|_| first.ends[1] != junction);
                    second.is_some_and(|second| first.cost + second.cost <= cost)
                };
                if from != to && !self.leaving[from].iter().any(is_as_good) {
                    shortcuts.push(Road {
                        ends: [from, to],
                        cost,
                        duration: inward.duration + outward.duration,
                        nodes: [inward.nodes[0], outward.nodes[1]],
                    });
                }
            }
        }
        shortcuts
    }
}
