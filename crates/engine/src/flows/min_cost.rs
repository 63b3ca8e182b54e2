//! Minimum-cost flow, by successive shortest paths with node potentials.

use roundsman_base::Cancel;

use super::JunctionSearch;

/// An arc of the residual graph. Arcs come in pairs: arc `n ^ 1` is the reverse of arc `n`.
struct FlowArc {
    to: usize,
    cost: f64,
    /// The residual capacity.
    room: i64,
}

pub struct MinCostFlow {
    /// The flow that each junction has yet to send. It is negative where flow has yet to arrive.
    pub surplus: Vec<i64>,
    /// The dual value of each junction. No arc with residual capacity costs less than the rise in
    /// potential along it.
    pub potentials: Vec<f64>,
    arcs: Vec<FlowArc>,
    leaving: Vec<Vec<usize>>,
}

impl MinCostFlow {
    /// Makes a network without arcs, with one junction for each of `potentials`. Zeros will do, but
    /// `solve` is quicker the nearer they are to the final potentials.
    pub fn new(potentials: Vec<f64>) -> Self {
        let count = potentials.len();
        Self {
            surplus: vec![0; count],
            potentials,
            arcs: Vec::new(),
            leaving: vec![Vec::new(); count],
        }
    }

    /// Adds an arc of unlimited capacity, and returns its number.
    pub fn add_road(&mut self, ends: [usize; 2], cost: f64) -> usize {
        self.add(ends, cost, i64::MAX / 2)
    }

    /// Adds an arc of capacity `room`, and returns its number. An arc with a negative reduced cost
    /// is saturated at once, which keeps the potentials valid.
    pub fn add_limited(&mut self, [from, to]: [usize; 2], cost: f64, room: i64) -> usize {
        let arc = self.add([from, to], cost, room);
        if cost < self.potentials[to] - self.potentials[from] {
            self.push(arc, room);
        }
        arc
    }

    /// The flow on `arc`.
    pub fn on(&self, arc: usize) -> i64 {
        self.arcs[arc ^ 1].room
    }

    /// Sends the surplus to the junctions that lack flow, and returns whether all of it was sent.
    /// Gives up once its searches have reached `most_steps` junctions in all, or when `stop` is
    /// requested. The potentials are valid even then.
    pub fn solve(&mut self, most_steps: usize, stop: &Cancel) -> bool {
        let (count, mut steps) = (self.surplus.len(), 0);
        let mut frontier = JunctionSearch::new(count);
        // Take the sources in a scattered order, so that no side of the map is left with only
        // distant sinks.
        let mut sources: Vec<usize> = (0..count).filter(|&each| self.surplus[each] > 0).collect();
        sources.sort_by_key(|source| source.reverse_bits());
        for source in sources {
            while self.surplus[source] > 0 {
                let Some(sink) = self.nearest_sink(source, &mut frontier) else { return false };
                self.send(source, sink, &frontier);
                steps += frontier.reached.len();
                if steps > most_steps || stop.is_requested() {
                    return false;
                }
            }
        }
        true
    }

    fn add(&mut self, [from, to]: [usize; 2], cost: f64, room: i64) -> usize {
        let arc = self.arcs.len();
        self.leaving[from].push(arc);
        self.leaving[to].push(arc + 1);
        self.arcs.extend([FlowArc { to, cost, room }, FlowArc { to: from, cost: -cost, room: 0 }]);
        arc
    }

    fn push(&mut self, arc: usize, amount: i64) {
        self.arcs[arc].room -= amount;
        self.arcs[arc ^ 1].room += amount;
        self.surplus[self.arcs[arc].to] += amount;
        self.surplus[self.arcs[arc ^ 1].to] -= amount;
    }

    fn nearest_sink(&self, source: usize, frontier: &mut JunctionSearch) -> Option<usize> {
        frontier.restart([source]);
        loop {
            let (junction, distance) = frontier.settle_next()?;
            if self.surplus[junction] < 0 {
                return Some(junction);
            }
            for &index in &self.leaving[junction] {
                let FlowArc { to, cost, room } = self.arcs[index];
                if room > 0 {
                    let reduced = cost + self.potentials[junction] - self.potentials[to];
                    frontier.offer(to, distance + reduced.max(0.0), Some(index));
                }
            }
        }
    }

    /// Updates the potentials from the finished search, and augments along its path to `sink`.
    fn send(&mut self, source: usize, sink: usize, frontier: &JunctionSearch) {
        for &junction in &frontier.reached {
            self.potentials[junction] +=
                (frontier.distances[junction] - frontier.distances[sink]).min(0.0);
        }
        let (mut way, mut at) = (Vec::new(), sink);
        while let Some(arc) = frontier.arrived_by[at] {
            way.push(arc);
            at = self.arcs[arc ^ 1].to;
        }
        let wanted = self.surplus[source].min(-self.surplus[sink]);
        let amount = way.iter().map(|&arc| self.arcs[arc].room).fold(wanted, i64::min);
        way.into_iter().for_each(|arc| self.push(arc, amount));
    }
}
