//! Compares the shortest paths on a grid with random restrictions against a plain Dijkstra search.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use proptest::prelude::*;
use proptest::sample::select;
use roundsman_base::{Labels, Weight};

use super::*;
use crate::geometry::LonLat;
use crate::osm::{Map, NodeId, RelationId, Restriction, Tags, Way, WayId};

/// 0 - 1 - 2
/// |   |   |
/// 3 - 4 - 5
/// |   |   |
/// 6 - 7 - 8
const GRID: [[i64; 2]; 12] = [
    [0, 1],
    [1, 2],
    [3, 4],
    [4, 5],
    [6, 7],
    [7, 8],
    [0, 3],
    [3, 6],
    [1, 4],
    [4, 7],
    [2, 5],
    [5, 8],
];

/// A turn restriction, given as the nodes that its manoeuvre passes through.
#[derive(Clone, Debug)]
struct Rule {
    nodes: Vec<i64>,
    is_only: bool,
}

impl Rule {
    fn forbids(&self, driven: &[i64]) -> bool {
        if !self.is_only {
            return driven.ends_with(&self.nodes);
        }
        let (last, before) = driven.split_last().unwrap();
        (2..self.nodes.len())
            .any(|begun| before.ends_with(&self.nodes[..begun]) && *last != self.nodes[begun])
    }
}

fn way_between(one: i64, other: i64) -> Option<WayId> {
    GRID.iter()
        .position(|&ends| ends == [one, other] || ends == [other, one])
        .map(|index| WayId(index as i64))
}

/// Generates a restriction along three to five adjacent nodes, none of them repeated.
fn rule() -> impl Strategy<Value = Rule> {
    (
        0..9_i64,
        prop::collection::vec(any::<prop::sample::Index>(), 2..=4),
        prop::bool::weighted(0.3),
    )
        .prop_map(|(start, choices, is_only)| {
            let mut nodes = vec![start];
            for choice in choices {
                let is_next = |next: &i64| {
                    way_between(nodes[nodes.len() - 1], *next).is_some() && !nodes.contains(next)
                };
                let onward: Vec<i64> = (0..9).filter(is_next).collect();
                nodes.extend((!onward.is_empty()).then(|| *choice.get(&onward)));
            }
            Rule { nodes, is_only }
        })
}

fn grid_map(one_ways: &[&str], barrier: i64, rules: &[Rule]) -> Map {
    let mut map = Map::default();
    for node in 0..9 {
        let position = LonLat { lon: (node % 3) as f64 * 0.001, lat: (node / 3) as f64 * -0.0013 };
        map.positions.insert(NodeId(node), position);
    }
    map.barriers.insert(NodeId(barrier), Tags::parse("barrier=bollard"));
    for ((id, ends), one_way) in (0..).zip(GRID).zip(one_ways) {
        let tags = Tags::parse(&format!("highway=residential, oneway={one_way}"));
        map.ways.push(Way { id: WayId(id), nodes: ends.map(NodeId).into(), tags });
    }
    for rule in rules {
        let ways: Vec<WayId> =
            rule.nodes.windows(2).filter_map(|pair| way_between(pair[0], pair[1])).collect();
        let kind = if rule.is_only { "only_straight_on" } else { "no_left_turn" };
        map.restrictions.push(Restriction {
            id: RelationId(1),
            tags: Tags::parse(&format!("type=restriction, restriction={kind}")),
            from: vec![ways[0]],
            via_nodes: if ways.len() == 2 { vec![NodeId(rule.nodes[1])] } else { vec![] },
            via_ways: ways[1..ways.len() - 1].to_vec(),
            to: vec![ways[ways.len() - 1]],
        });
    }
    map
}

/// Returns the least weight from `start` to each edge. It runs Dijkstra's algorithm on the last
/// five nodes driven, and checks the rules directly against those nodes.
fn oracle(driver: &Driver, rules: &[Rule], start: Edge) -> BTreeMap<Edge, Weight> {
    let streets = &*driver.streets;
    let node = |junction: JunctionId| streets.junctions[junction].node.unwrap().0;
    let (mut shortest, mut seen) = (BTreeMap::new(), BTreeSet::new());
    let first = vec![node(streets.tail(start)), node(streets.head(start))];
    let mut waiting = BinaryHeap::from([Reverse((driver.along(start), start, first))]);
    while let Some(Reverse((weight, edge, history))) = waiting.pop() {
        if !seen.insert(history.clone()) {
            continue;
        }
        shortest.entry(edge).or_insert(weight);
        for &onto in &streets.junctions[streets.head(edge)].leaving {
            let driven =
                [&history[history.len().saturating_sub(4)..], &[node(streets.head(onto))]].concat();
            if let Some(turn) = driver
                .turn(&[edge], onto)
                .filter(|_| !rules.iter().any(|rule| rule.forbids(&driven)))
            {
                waiting.push(Reverse((weight + turn + driver.along(onto), onto, driven)));
            }
        }
    }
    shortest
}

fn check_against_oracle(one_ways: &[&str], barrier: i64, rules: &[Rule]) {
    let streets = Arc::new(Streets::new(Arc::new(grid_map(one_ways, barrier, rules)), Mode::Truck));
    let cancel = Cancel::default();
    let network =
        Network::new(Arc::clone(&streets), &[Profile::usual(Mode::Truck)], Vec::new(), &cancel)
            .unwrap();
    assert_eq!(network.drivers[0].bans.skipped, 0);
    let (driver, nodes) =
        (&network.drivers[0], network.graphs[0].graph.nodes().collect::<Vec<_>>());
    let labels = Labels::new(&network.graphs[0], &nodes, &nodes, &cancel).unwrap();
    let edges = || streets.segments.indices().flat_map(Edge::both);
    for start in edges().filter(|&edge| driver.may_drive(edge)) {
        let expected = oracle(driver, rules, start);
        for end in edges() {
            let weights = network
                .states
                .of_edge(end)
                .map(|state| labels.between(State::plain(start).entry(), state.exit()));
            assert_eq!(
                weights.min().filter(|&weight| weight < Weight::NO_PATH),
                expected.get(&end).copied()
            );
        }
    }
}

proptest! {
    #[test]
    fn paths_cost_what_a_plain_search_says(
        one_ways in prop::collection::vec(select(&["no", "no", "no", "yes", "-1"]), GRID.len()),
        barrier in 0..20_i64,
        rules in prop::collection::vec(rule(), 0..6),
    ) {
        check_against_oracle(&one_ways, barrier, &rules);
    }
}
