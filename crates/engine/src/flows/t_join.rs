//! A minimum-weight T-join: the cheapest set of roads that gives every junction an even degree. It
//! is found by matching the odd junctions in pairs, and joining each pair by a shortest path.

use roundsman_base::{Cancel, Cancelled};

use super::matching::{MatchingEdge, mates};
use super::{JunctionSearch, Road, RoadMap};

/// The number of nearest odd junctions that each one gets a matching edge to. A farther mate is
/// seldom better.
const PARTNERS: usize = 12;
/// The factor by which distances are scaled before rounding, since the matching needs integer
/// weights.
const PARTS_OF_A_UNIT: f64 = 16.0;

/// Returns a set of roads of least weight that has an odd degree at exactly the junctions marked in
/// `is_odd`. Directions are ignored. Each connected component of the map must hold an even number
/// of odd junctions.
pub fn t_join(
    map: &RoadMap,
    weights: &[f64],
    is_odd: &[bool],
    stop: &Cancel,
) -> Result<Vec<usize>, Cancelled> {
    let mut search =
        UndirectedSearch { map, weights, frontier: JunctionSearch::new(map.junctions()) };
    let mut is_taken = vec![false; map.roads.len()];
    let mut odd: Vec<usize> = (0..is_odd.len()).filter(|&junction| is_odd[junction]).collect();
    // Junctions that find no mate among their candidates are matched in a further round.
    loop {
        let mates = mates(odd.len(), &search.candidates(&odd), stop)?;
        for (vertex, mate) in mates.iter().enumerate() {
            if let Some(mate) = mate.filter(|&mate| mate > vertex) {
                search.way(odd[vertex], odd[mate]).iter().for_each(|&road| is_taken[road] ^= true);
            }
        }
        if mates.iter().all(Option::is_none) {
            return Ok((0..is_taken.len()).filter(|&road| is_taken[road]).collect());
        }
        odd = odd.iter().zip(mates).filter(|(_, mate)| mate.is_none()).map(|(&at, _)| at).collect();
    }
}

fn matching_edge([one, other]: [usize; 2], distance: f64) -> MatchingEdge {
    let weight = (distance * PARTS_OF_A_UNIT).round() as i64;
    MatchingEdge { vertices: [one.min(other), one.max(other)], weight }
}

/// Dijkstra's algorithm on the roads, with the given weights and ignoring directions.
struct UndirectedSearch<'a> {
    map: &'a RoadMap,
    weights: &'a [f64],
    frontier: JunctionSearch,
}

impl UndirectedSearch<'_> {
    fn settle_next(&mut self) -> Option<(usize, f64)> {
        let (junction, distance) = self.frontier.settle_next()?;
        for (index, road) in self.map.touching(junction) {
            let onward = distance + self.weights[index];
            self.frontier.offer(road.other_end(junction), onward, Some(index));
        }
        Some((junction, distance))
    }

    /// Returns the candidate edges for the matching. Their vertices are positions in `odd`, which
    /// must be sorted.
    fn candidates(&mut self, odd: &[usize]) -> Vec<MatchingEdge> {
        let mut candidates = Vec::new();
        for (vertex, &source) in odd.iter().enumerate() {
            self.frontier.restart([source]);
            let edge = |(junction, distance): (usize, f64)| {
                let other = odd.binary_search(&junction).ok().filter(|&other| other != vertex)?;
                Some(matching_edge([vertex, other], distance))
            };
            candidates
                .extend(std::iter::from_fn(|| self.settle_next()).filter_map(edge).take(PARTNERS));
        }
        candidates.extend(self.across_borders(odd));
        candidates.sort_by_key(|edge| (edge.vertices, edge.weight));
        candidates.dedup_by_key(|edge| edge.vertices);
        candidates
    }

    /// Returns an edge for each road between the Voronoi regions of two odd junctions. These edges
    /// connect a remote village to the rest of the map, which nearest neighbours alone would not.
    fn across_borders(&mut self, odd: &[usize]) -> Vec<MatchingEdge> {
        let mut nearest = vec![None; self.map.junctions()];
        self.frontier.restart(odd.iter().copied());
        while let Some((junction, _)) = self.settle_next() {
            nearest[junction] = match self.frontier.arrived_by[junction] {
                Some(road) => nearest[self.map.roads[road].other_end(junction)],
                None => odd.binary_search(&junction).ok(),
            };
        }
        let across = |(road, weight): (&Road, &f64)| {
            let [one, other] = road.ends;
            let distance = self.frontier.distances[one] + weight + self.frontier.distances[other];
            let vertices = [nearest[one]?, nearest[other]?];
            (vertices[0] != vertices[1]).then(|| matching_edge(vertices, distance))
        };
        self.map.roads.iter().zip(self.weights).filter_map(across).collect()
    }

    /// The roads of a shortest path between two junctions.
    fn way(&mut self, source: usize, target: usize) -> Vec<usize> {
        self.frontier.restart([source]);
        while self.settle_next().is_some_and(|(junction, _)| junction != target) {}
        self.map.way_back(&self.frontier, target)
    }
}
