//! Tests of the matching, the T-join, the thinning and the minimum-cost flow.

use proptest::prelude::*;
use roundsman_base::{Cancel, Heading, Node, Time};

use super::matching::{MatchingEdge, mates};
use super::thinning::thinned;
use super::*;

/// Generates edges, each as its ends and its weight. Small weights cause ties, which make blossoms.
fn edges(vertices: usize, most: usize) -> impl Strategy<Value = Vec<([usize; 2], i64)>> {
    let edge = ([0..vertices, 0..vertices], prop_oneof![0..4_i64, 0..100_i64]);
    let without_loops = |mut edges: Vec<([usize; 2], i64)>| {
        edges.retain(|([one, other], _)| one != other);
        edges
    };
    prop::collection::vec(edge, 0..most).prop_map(without_loops)
}

fn roads(edges: &[([usize; 2], i64)]) -> Vec<Road> {
    let road = |&(ends, cost): &([usize; 2], i64)| Road {
        ends,
        cost: cost as f64,
        duration: Time::ZERO,
        nodes: ends.map(Node::new),
    };
    edges.iter().map(road).collect()
}

/// Finds by brute force the fewest unmatched vertices in the bit set `set`, and the least weight of
/// a matching that leaves so few.
fn best_matching(set: u32, edges: &[MatchingEdge]) -> (u32, i64) {
    if set == 0 {
        return (0, 0);
    }
    let first = 1 << set.trailing_zeros();
    let (single, weight) = best_matching(set ^ first, edges);
    let with_edge = |edge: &MatchingEdge| {
        let ends = 1 << edge.vertices[0] | 1 << edge.vertices[1];
        (ends & first != 0 && ends & set == ends).then(|| {
            let (single, weight) = best_matching(set ^ ends, edges);
            (single, weight + edge.weight)
        })
    };
    edges.iter().filter_map(with_edge).fold((single + 1, weight), Ord::min)
}

fn odd_ends(map: &RoadMap, taken: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut is_odd = vec![false; map.junctions()];
    taken.flat_map(|road| map.roads[road].ends).for_each(|end| is_odd[end] ^= true);
    is_odd
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1000))]

    #[test]
    fn a_matching_is_as_large_as_any_and_if_perfect_as_light(edges in edges(12, 45)) {
        let edge = |(vertices, weight)| MatchingEdge { vertices, weight };
        let edges: Vec<_> = edges.into_iter().map(edge).collect();
        let mates = mates(12, &edges, &Cancel::default()).unwrap();
        let (mut single, mut twice_the_weight) = (0, 0);
        for (vertex, &mate) in mates.iter().enumerate() {
            let Some(mate) = mate else {
                single += 1;
                continue;
            };
            prop_assert_eq!(mates[mate], Some(vertex));
            let joins = |edge: &&MatchingEdge| {
                [[vertex, mate], [mate, vertex]].contains(&edge.vertices)
            };
            twice_the_weight += edges.iter().filter(joins).map(|edge| edge.weight).min().unwrap();
        }
        let (fewest_single, least_weight) = best_matching((1 << 12) - 1, &edges);
        prop_assert_eq!(single, fewest_single);
        prop_assert!(single > 0 || twice_the_weight == 2 * least_weight);
    }

    #[test]
    fn a_t_join_is_the_lightest_set_of_roads_with_those_odd_ends(edges in edges(7, 10)) {
        let map = RoadMap::new(7, roads(&edges));
        let weights: Vec<f64> = map.roads.iter().map(|road| road.cost).collect();
        let is_odd = odd_ends(&map, 0..edges.len());
        let members = |set: u32| (0..edges.len()).filter(move |road| set & 1 << road != 0);
        let joins = (0..1 << edges.len()).filter(|&set| odd_ends(&map, members(set)) == is_odd);
        let least = joins.map(|set| members(set).map(|road| edges[road].1).sum::<i64>()).min();
        let found = t_join(&map, &weights, &is_odd, &Cancel::default()).unwrap();
        prop_assert_eq!(odd_ends(&map, found.iter().copied()), is_odd);
        prop_assert_eq!(Some(found.iter().map(|&road| edges[road].1).sum::<i64>()), least);
    }

    #[test]
    fn thinning_keeps_the_distances_between_the_junctions_that_stay(edges in edges(12, 30)) {
        let is_kept: Vec<bool> = (0..12).map(|junction| junction < 4).collect();
        let maps = [roads(&edges), thinned(roads(&edges), &is_kept)];
        let maps = maps.map(|roads| RoadMap::new(12, roads));
        for source in 0..4 {
            let [before, after] =
                maps.each_ref().map(|map| map.search([source], Some(Heading::Forward)));
            prop_assert_eq!(&before.distances[..4], &after.distances[..4]);
        }
    }
}

#[test]
fn a_flow_undoes_an_early_choice_that_turns_out_dear() {
    let mut flow = MinCostFlow::new(vec![0.0; 4]);
    let costs = [([0, 2], 1.0), ([0, 3], 2.0), ([1, 2], 2.0), ([1, 3], 9.0)];
    let arcs = costs.map(|(ends, cost)| flow.add_road(ends, cost));
    flow.surplus = vec![1, 1, -1, -1];
    assert!(flow.solve(usize::MAX, &Cancel::default()));
    assert_eq!(arcs.map(|arc| flow.on(arc)), [0, 1, 1, 0]);
}

#[test]
fn a_matching_can_be_cancelled() {
    let stop = Cancel::default();
    stop.request();
    assert!(mates(2, &[MatchingEdge { vertices: [0, 1], weight: 1 }], &stop).is_err());
}
