use petgraph::graph::{DiGraph, NodeIndex};
use proptest::prelude::*;

use super::*;
use crate::cancel::{Cancel, Cancelled};
use crate::units::{Cost, Time};

const NODES: usize = 25;

proptest! {
    #[test]
    fn labels_and_paths_agree_with_floyd_warshall(
        drawn in prop::collection::vec((0..NODES, 0..NODES, 0..9_i64), 0..80),
    ) {
        let mut oracle = DiGraph::<(), i64>::new();
        for _ in 0..NODES {
            oracle.add_node(());
        }
        let mut arcs = Vec::new();
        for &(from, to, cost) in &drawn {
            oracle.add_edge(NodeIndex::new(from), NodeIndex::new(to), cost);
            let weight = Weight::new(Cost(cost), Time(2 * cost));
            arcs.push(GraphArc { from: Node::new(from), to: Node::new(to), weight });
        }
        let expected = petgraph::algo::floyd_warshall(&oracle, |edge| *edge.weight()).unwrap();
        let cancel = Cancel::default();
        let hierarchy = Hierarchy::new(Graph::new(NODES, &arcs), &cancel).unwrap();
        let nodes: Vec<Node> = hierarchy.graph.nodes().collect();
        let labels = Labels::new(&hierarchy, &nodes, &nodes, &cancel).unwrap();
        let mut finder = PathFinder::new(&hierarchy);

        for (&(from, to), &cost) in &expected {
            let (from, to) = (Node::new(from.index()), Node::new(to.index()));
            let path = finder.path(from, to);
            if cost == i64::MAX {
                prop_assert_eq!(labels.between(from, to), Weight::NO_PATH);
                prop_assert_eq!(path, None);
                continue;
            }
            prop_assert_eq!(labels.between(from, to), Weight::new(Cost(cost), Time(2 * cost)));
            let path = path.unwrap();
            let step_cost = |step: &[Node]| {
                let joining = arcs.iter().filter(|arc| [arc.from, arc.to] == step);
                joining.map(|arc| arc.weight.cost().0).min().unwrap()
            };
            prop_assert_eq!((path[0], path[path.len() - 1]), (from, to));
            prop_assert_eq!(path.windows(2).map(step_cost).sum::<i64>(), cost);
        }
    }
}

#[test]
fn contracting_and_labelling_give_up_when_cancelled() {
    let ends = [Node::new(0), Node::new(1)];
    let graph = || Graph::new(2, &[GraphArc { from: ends[0], to: ends[1], weight: Weight::ZERO }]);
    let cancel = Cancel::default();
    let hierarchy = Hierarchy::new(graph(), &cancel).unwrap();
    cancel.request();
    assert_eq!(Hierarchy::new(graph(), &cancel).err(), Some(Cancelled));
    assert_eq!(Labels::new(&hierarchy, &ends, &ends, &cancel).err(), Some(Cancelled));
}
