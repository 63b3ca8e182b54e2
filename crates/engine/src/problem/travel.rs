//! The exact cost and time of travel from where one visit ends to where another starts.

use std::sync::Arc;

use index_vec::{IndexSlice, IndexVec, define_index_type, index_vec};
use roundsman_base::{Cancel, Cancelled, Cost, Graph, Hierarchy, Labels, Node, Time, Weight};

use super::travel_cache::TravelCache;
use super::{Interruptions, KindId, TipId, VehicleKind, Visit};

define_index_type! {
    /// The index of a node where travel begins: the end of a visit, or a depot.
    pub struct Exit = u32;
}
define_index_type! {
    /// The index of a place where travel ends: the start of a visit, or the end of a route.
    pub struct Entry = u32;
}

/// The travel costs of a problem, for all its graphs.
pub struct Travel {
    exits: IndexVec<Node, Option<Exit>>,
    entries: IndexVec<Node, Option<Entry>>,
    homes: IndexVec<KindId, Entry>,
    roads: Vec<Roads>,
    /// The penalties that are included in every travel cost.
    pub interruptions: Arc<Interruptions>,
}

/// The travel costs and times on one graph, which is for one size of vehicle.
pub struct Roads {
    pub graph: Arc<Graph>,
    pub hierarchy: Hierarchy,
    exact: Exact,
    cache: TravelCache,
}

/// Computes travel costs from hub labels, without any cache.
struct Exact {
    graph: Arc<Graph>,
    labels: Labels,
    interruptions: Arc<Interruptions>,
    origins: IndexVec<Exit, Node>,
    destinations: IndexVec<Entry, Destination>,
}

#[derive(Clone)]
enum Destination {
    Direct(Node),
    /// The end of a route, reached by way of the cheapest tip. The search therefore need not place
    /// the last unloading.
    ByATip {
        finish: Option<Node>,
        tips: Vec<(TipId, Visit)>,
    },
    /// The end of a route that may stop after its last task.
    Anywhere,
}

impl Travel {
    pub fn new(
        graphs: &[Hierarchy],
        visits: &[Visit],
        tips: &IndexSlice<TipId, [Visit]>,
        kinds: &IndexSlice<KindId, [VehicleKind]>,
        interruptions: Interruptions,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let visits = || visits.iter().chain(tips);
        let depot_exits = kinds.iter().map(|kind| kind.depot_exit);
        let finishes = kinds.iter().filter_map(|kind| kind.finish);
        let nodes = graphs[0].graph.node_count();
        let (exits, origins) = numbered(visits().map(|visit| visit.end).chain(depot_exits), nodes);
        let (entries, targets) = numbered(visits().map(|visit| visit.start).chain(finishes), nodes);

        let mut destinations: IndexVec<Entry, _> =
            targets.iter().copied().map(Destination::Direct).collect();
        let home = |kind: &VehicleKind| match kind.finish {
            finish if kind.returns_empty => {
                let tips = kind.last_tips().iter().map(|&tip| (tip, tips[tip])).collect();
                destinations.push(Destination::ByATip { finish, tips })
            }
            Some(finish) => entries[finish].expect("every finish was numbered"),
            None => destinations.push(Destination::Anywhere),
        };
        let (homes, interruptions) = (kinds.iter().map(home).collect(), Arc::new(interruptions));

        let roads_on = |hierarchy: &Hierarchy| {
            let labels = Labels::new(hierarchy, &origins.raw, &targets.raw, cancel)?;
            let (origins, destinations) = (origins.clone(), destinations.clone());
            let (graph, interruptions) = (Arc::clone(&hierarchy.graph), Arc::clone(&interruptions));
            let exact = Exact { graph, labels, interruptions, origins, destinations };
            let (graph, hierarchy) = (Arc::clone(&hierarchy.graph), hierarchy.clone());
            Ok(Roads { graph, hierarchy, cache: exact.empty_cache(), exact })
        };
        let roads = graphs.iter().map(roads_on).collect::<Result<_, Cancelled>>()?;
        Ok(Self { exits, entries, homes, roads, interruptions })
    }

    /// Replaces the penalties for interruptions.
    pub fn reprice(&mut self, prices: Arc<Interruptions>) {
        for roads in &mut self.roads {
            roads.exact.interruptions = Arc::clone(&prices);
            roads.cache = roads.exact.empty_cache();
        }
        self.interruptions = prices;
    }

    #[inline]
    pub fn exit(&self, node: Node) -> Exit {
        self.exits[node].expect("travel begins only after a visit or at a depot")
    }

    #[inline]
    pub fn entry(&self, node: Node) -> Entry {
        self.entries[node].expect("travel ends only at a visit or at the end of a route")
    }

    /// The entry at which the routes of `kind` end.
    pub fn home(&self, kind: KindId) -> Entry {
        self.homes[kind]
    }

    pub fn graphs(&self) -> impl Iterator<Item = &Graph> {
        self.roads.iter().map(|roads| &*roads.graph)
    }

    pub fn roads(&self, graph: usize) -> &Roads {
        &self.roads[graph]
    }
}

/// Numbers the distinct `nodes` of a graph that has `node_count`. Returns the number of each node,
/// and the node of each number.
fn numbered<I: index_vec::Idx>(
    nodes: impl Iterator<Item = Node>,
    node_count: usize,
) -> (IndexVec<Node, Option<I>>, IndexVec<I, Node>) {
    let (mut numbers, mut distinct) = (index_vec![None; node_count], IndexVec::new());
    for node in nodes {
        numbers[node].get_or_insert_with(|| distinct.push(node));
    }
    (numbers, distinct)
}

impl Roads {
    /// The cost of the cheapest path, or `Weight::NO_PATH_COST` if there is no path.
    #[inline(always)]
    pub fn cost(&self, from: Exit, to: Entry) -> Cost {
        self.cache.get(from.index(), to.index(), || self.weight(from, to)).0
    }

    /// The time along the cheapest path.
    #[inline(always)]
    pub fn time(&self, from: Exit, to: Entry) -> Time {
        self.cache.get(from.index(), to.index(), || self.weight(from, to)).1
    }

    /// The cost and time of the cheapest path. This is slower than `cost` and `time`, since it uses
    /// no cache.
    #[cold]
    pub fn weight(&self, from: Exit, to: Entry) -> Weight {
        self.exact.cheapest(from, to).0
    }

    /// The tip at which a vehicle unloads on its way to `home`, an entry from `Travel::home`.
    pub fn tip_on_the_way(&self, from: Exit, home: Entry) -> Option<TipId> {
        self.exact.cheapest(from, home).1
    }
}

impl Exact {
    fn empty_cache(&self) -> TravelCache {
        TravelCache::new(self.origins.len(), self.destinations.len())
    }

    /// Returns the weight of the cheapest path, and the tip that it unloads at, if any.
    fn cheapest(&self, from: Exit, to: Entry) -> (Weight, Option<TipId>) {
        let origin = self.origins[from];
        match &self.destinations[to] {
            Destination::Direct(node) => (self.with_interruption(origin, *node), None),
            Destination::ByATip { finish, tips } => {
                let by_tip = |&(id, tip): &(TipId, Visit)| {
                    let onward = finish.map(|finish| self.labels.between(tip.end, finish));
                    let weight = self.with_interruption(origin, tip.start)
                        + Weight::new(tip.cost, tip.duration)
                        + onward.unwrap_or_default();
                    (weight.min(Weight::NO_PATH), Some(id))
                };
                tips.iter().map(by_tip).min().unwrap_or((Weight::NO_PATH, None))
            }
            Destination::Anywhere => {
                (Weight::new(self.interruptions.price_at(&self.graph, origin), Time::ZERO), None)
            }
        }
    }

    fn with_interruption(&self, from: Node, to: Node) -> Weight {
        let path = self.labels.between(from, to);
        let price = self.interruptions.price_of(&self.graph, [from, to], path)
            + self.interruptions.price_of_novelty([from, to]);
        (path + Weight::new(price, Time::ZERO)).min(Weight::NO_PATH)
    }
}
