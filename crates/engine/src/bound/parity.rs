//! A lower bound on the travel that junctions of odd degree make unavoidable.
//!
//! A closed route crosses the border of any set of junctions an even number of times. So where an
//! odd number of tasks cross a border, some travel crosses it too. A *moat* is the dual value of
//! such an odd set, pictured as a band around it. All moats grow at the same rate until they
//! *cover* a road, that is use up its cost, and the sets at its ends then merge (Goemans and
//! Williamson, 1995). The widths of the moats add up to the bound.

use std::collections::BinaryHeap;

use roundsman_base::Queued;

use crate::flows::{Road, RoadMap};

/// The limit on scheduled events, for each road of the map. Stopping early gives a weaker bound
/// that is still valid.
const MOST_EVENTS_PER_ROAD: usize = 20;

/// A set of junctions whose moats have met. Its own moat grows only while the set is odd.
#[derive(Clone, Default)]
struct Cluster {
    is_odd: bool,
    /// The width that the cluster's moats had reached at the time `since`.
    grown: f64,
    since: f64,
    members: Vec<usize>,
    /// The roads that touch the cluster. After a merge, some may lie wholly inside it.
    roads: Vec<usize>,
}

impl Cluster {
    fn grown_at(&self, time: f64) -> f64 {
        self.grown + if self.is_odd { time - self.since } else { 0.0 }
    }
}

struct Moats<'a> {
    roads: &'a [Road],
    costs: &'a [f64],
    clusters: Vec<Cluster>,
    cluster_of: Vec<usize>,
    /// For each junction, the total width of the moats around it, less its cluster's growth.
    head_start: Vec<f64>,
    /// The times at which roads may become covered. An entry may be too early, but never too late.
    events: BinaryHeap<Queued<usize, f64>>,
    scheduled: usize,
    now: f64,
}

/// Returns the bound for the junctions marked in `is_odd`. `costs` holds the cost of each road.
pub fn bound(map: &RoadMap, costs: &[f64], is_odd: &[bool]) -> f64 {
    let mut moats = Moats::new(map, costs, is_odd);
    let mut odd = moats.clusters.iter().filter(|cluster| cluster.is_odd).count();
    let mut bound = 0.0;
    while odd > 0
        && moats.scheduled <= MOST_EVENTS_PER_ROAD * costs.len()
        && let Some(Queued { distance: due, item: road, .. }) = moats.events.pop()
    {
        let time = due.max(moats.now);
        bound += odd as f64 * (time - moats.now);
        moats.now = time;
        match moats.covered_at(road) {
            Some(due) if due <= time + 1e-9 => odd -= moats.merge(road),
            Some(due) => moats.events.push(event(due, road)),
            None => {}
        }
    }
    bound
}

impl<'a> Moats<'a> {
    fn new(map: &'a RoadMap, costs: &'a [f64], is_odd: &[bool]) -> Self {
        let alone = |(junction, &is_odd)| {
            let roads = map.touching(junction).map(|(index, _)| index).collect();
            Cluster { is_odd, members: vec![junction], roads, ..Cluster::default() }
        };
        let clusters: Vec<Cluster> = is_odd.iter().enumerate().map(alone).collect();
        let (cluster_of, head_start) = ((0..clusters.len()).collect(), vec![0.0; clusters.len()]);
        let mut moats = Self {
            roads: &map.roads,
            costs,
            clusters,
            cluster_of,
            head_start,
            events: BinaryHeap::new(),
            scheduled: 0,
            now: 0.0,
        };
        (0..map.roads.len()).for_each(|road| moats.schedule(road));
        moats
    }

    /// The time at which moats will cover `road`, or `None` if no moat is growing over it.
    fn covered_at(&self, road: usize) -> Option<f64> {
        let (ends, cost) = (self.roads[road].ends, self.costs[road]);
        let clusters = ends.map(|end| self.cluster_of[end]);
        let width = |end: usize| {
            self.head_start[end] + self.clusters[self.cluster_of[end]].grown_at(self.now)
        };
        let growing = clusters.iter().filter(|&&cluster| self.clusters[cluster].is_odd).count();
        (clusters[0] != clusters[1] && growing > 0)
            .then(|| self.now + (cost - width(ends[0]) - width(ends[1])) / growing as f64)
    }

    fn schedule(&mut self, road: usize) {
        self.scheduled += 1;
        self.events.extend(self.covered_at(road).map(|due| event(due, road)));
    }

    /// Merges the clusters at the ends of `road`. Returns the fall in the number of odd clusters.
    fn merge(&mut self, road: usize) -> usize {
        let mut pair = self.roads[road].ends.map(|end| self.cluster_of[end]);
        pair.sort_by_key(|&cluster| self.clusters[cluster].members.len());
        let (small, now) = (std::mem::take(&mut self.clusters[pair[0]]), self.now);
        // An even cluster that joins an odd one starts to grow, so its roads are rescheduled.
        let waking = match (small.is_odd, self.clusters[pair[1]].is_odd) {
            (true, true) => Vec::new(),
            (false, _) => small.roads.clone(),
            (_, false) => self.border_roads(pair[1]),
        };
        let large = &mut self.clusters[pair[1]];
        (large.grown, large.since) = (large.grown_at(now), now);
        for &member in &small.members {
            self.head_start[member] += small.grown_at(now) - large.grown;
            self.cluster_of[member] = pair[1];
        }
        let settled = if small.is_odd && large.is_odd { 2 } else { 0 };
        large.is_odd ^= small.is_odd;
        large.members.extend(small.members);
        large.roads.extend(small.roads);
        waking.into_iter().for_each(|road| self.schedule(road));
        settled
    }

    /// Drops the inner roads from the list of `cluster`, and returns the roads that leave it.
    fn border_roads(&mut self, cluster: usize) -> Vec<usize> {
        let is_border = |&road: &usize| {
            self.roads[road].ends.iter().any(|&end| self.cluster_of[end] != cluster)
        };
        self.clusters[cluster].roads.retain(is_border);
        self.clusters[cluster].roads.clone()
    }
}

/// The event that `road` is covered at the time `due`. In a tie, the higher-numbered road is first.
fn event(due: f64, road: usize) -> Queued<usize, f64> {
    Queued { distance: due, serial: u32::MAX - road as u32, item: road }
}
