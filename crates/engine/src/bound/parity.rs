//! The travel that odd junctions make unavoidable.
//!
//! A closed route crosses the border of any set of junctions an even number of times. So where
//! an odd number of tasks cross a border, some travel crosses it too. Moats grow round all such
//! sets until they touch (Goemans and Williamson, 1995), and their widths add up to the bound.

use std::collections::BinaryHeap;

use roundsman_base::paths::Queued;

use crate::flows::{Road, RoadMap};

/// Stopping early gives a weaker bound that is still valid.
const MOST_EVENTS_PER_ROAD: usize = 20;

/// Junctions whose moats have met.
#[derive(Clone, Default)]
struct Cluster {
    is_odd: bool,
    /// The width that it had grown by at the time `since`.
    grown: f64,
    since: f64,
    members: Vec<usize>,
    /// The roads that touch it. Some may have come to lie inside it.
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
    /// With its cluster's growth, this gives the width of all the moats round a junction.
    head_start: Vec<f64>,
    /// When each road may be covered by moats. An entry is never later than the truth.
    events: BinaryHeap<Queued<usize, f64>>,
    scheduled: usize,
    now: f64,
}

/// `costs` has one for each road.
pub fn bound(map: &RoadMap, costs: &[f64], is_odd: &[bool]) -> f64 {
    let mut moats = Moats::new(&map.roads, costs, is_odd);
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
    fn new(roads: &'a [Road], costs: &'a [f64], is_odd: &[bool]) -> Self {
        let alone =
            |(junction, &is_odd)| Cluster { is_odd, members: vec![junction], ..Cluster::default() };
        let mut clusters: Vec<Cluster> = is_odd.iter().enumerate().map(alone).collect();
        for (index, road) in roads.iter().enumerate() {
            road.ends.iter().for_each(|&end| clusters[end].roads.push(index));
        }
        let (cluster_of, head_start) = ((0..clusters.len()).collect(), vec![0.0; clusters.len()]);
        let mut moats = Self {
            roads,
            costs,
            clusters,
            cluster_of,
            head_start,
            events: BinaryHeap::new(),
            scheduled: 0,
            now: 0.0,
        };
        (0..roads.len()).for_each(|road| moats.schedule(road));
        moats
    }

    /// `None` if no moat is growing over the road.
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

    /// Returns by how many the odd clusters have become fewer.
    fn merge(&mut self, road: usize) -> usize {
        let mut pair = self.roads[road].ends.map(|end| self.cluster_of[end]);
        pair.sort_by_key(|&cluster| self.clusters[cluster].members.len());
        let (small, now) = (std::mem::take(&mut self.clusters[pair[0]]), self.now);
        // The roads of an even cluster are due sooner once it grows again.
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

    fn border_roads(&mut self, cluster: usize) -> Vec<usize> {
        let is_border = |&road: &usize| {
            self.roads[road].ends.iter().any(|&end| self.cluster_of[end] != cluster)
        };
        self.clusters[cluster].roads.retain(is_border);
        self.clusters[cluster].roads.clone()
    }
}

/// The moment at which the moats will cover a road. Of two at one moment, the later road is first.
fn event(due: f64, road: usize) -> Queued<usize, f64> {
    Queued { distance: due, serial: u32::MAX - road as u32, item: road }
}
