//! Connects separate components of work by a spanning tree of shortest paths, which approximates a
//! Steiner tree (Mehlhorn, 1988).

use petgraph::unionfind::UnionFind;

use crate::flows::RoadMap;

/// Returns roads that join all `links` (pairs of junctions) into one component, as far as the map
/// allows. Directions are ignored.
pub fn connecting_roads(map: &RoadMap, links: &[[usize; 2]]) -> Vec<usize> {
    let mut pieces = UnionFind::new(map.junctions());
    for &[one, other] in links {
        pieces.union(one, other);
    }
    // Assign every other junction to the nearest component.
    let nearest = map.search(links.iter().flatten().copied(), None);
    for &junction in &nearest.reached {
        if let Some(index) = nearest.arrived_by[junction] {
            pieces.union(junction, map.roads[index].other_end(junction));
        }
    }
    let mut borders: Vec<(f64, usize)> = Vec::new();
    for (index, road) in map.roads.iter().enumerate() {
        let [from, to] = road.ends;
        let length = nearest.distances[from] + road.cost + nearest.distances[to];
        if length.is_finite() && !pieces.equiv(from, to) {
            borders.push((length, index));
        }
    }
    borders.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut roads = Vec::new();
    for (_, index) in borders {
        let [from, to] = map.roads[index].ends;
        if pieces.union(from, to) {
            roads.push(index);
            roads.extend([from, to].into_iter().flat_map(|end| map.way_back(&nearest, end)));
        }
    }
    roads.sort_unstable();
    roads.dedup();
    roads
}
