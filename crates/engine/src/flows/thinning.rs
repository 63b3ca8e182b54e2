//! Shrinks the road map by contraction: a junction without work is removed, and shortcuts replace
//! the roads that met there. The distances between the other junctions do not change. A district on
//! a city's map keeps about a tenth of the junctions.

use std::collections::VecDeque;

use super::Road;

/// The greatest net number of roads that the removal of one junction may add.
const MOST_ADDED_ROADS: usize = 2;
/// A junction with more roads than this is kept without its shortcuts being counted.
const MOST_ROADS: usize = 24;

struct Thinning {
    leaving: Vec<Vec<Road>>,
    /// For each junction, the junctions that have a road to it.
    reached_from: Vec<Vec<usize>>,
}

/// Returns the roads that remain after contraction. Junctions marked in `is_kept` always remain.
pub fn thinned(roads: Vec<Road>, is_kept: &[bool]) -> Vec<Road> {
    let count = is_kept.len();
    let mut map =
        Thinning { leaving: vec![Vec::new(); count], reached_from: vec![Vec::new(); count] };
    roads.into_iter().for_each(|road| map.add(road));
    // Junctions whose removal adds no roads go first.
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

    /// Removes `junction` unless that adds more than `most_added` roads on balance. Returns its
    /// former neighbours, or an empty list if it stays.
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

    /// The shortcuts that removing `junction` needs: one for each path of two roads through it,
    /// unless a path of two roads through another junction is as cheap.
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
