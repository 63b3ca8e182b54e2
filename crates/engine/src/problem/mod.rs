//! The routing problem in integers: tasks, the fleet, and the cost of travel between them.
//! Nothing here knows whether it came from a map or from a benchmark file.

mod evaluation;
mod habits;
mod interruptions;
mod neighbours;
mod order;
mod schedule;
mod solution;
mod tariff;
mod travel;
mod travel_cache;

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type, index_vec};

pub use evaluation::{Excess, RouteEvaluation, RouteEvaluator};
pub use habits::Habit;
pub use interruptions::Interruptions;
pub use order::{Order, PartOfDay, Precedence};
pub use schedule::{Break, BreakHours, RouteClock, TimeSegment, Window};
pub use solution::{Route, Solution, Stop};
pub use tariff::Tariff;
pub use travel::{Entry, Exit, Roads, Travel};

use roundsman_base::{Cancel, Cancelled, Cost, Hierarchy, Load, Node, Time, Weight};

define_index_type! {
    pub struct TaskId = u32;
}
define_index_type! {
    pub struct TipId = u32;
}
define_index_type! {
    pub struct KindId = u32;
}

define_index_type! {
    /// Identifies a pool: vehicles that are counted together. The kinds in a pool differ only in
    /// their depots and their last tips.
    pub struct PoolId = u32;
}

/// A set of a problem's graphs, as a bit mask. A problem has at most `GraphSet::CAPACITY` graphs.
#[derive(Clone, Copy, Debug, Default)]
pub struct GraphSet(u64);

impl GraphSet {
    pub const CAPACITY: usize = 64;

    pub fn of(graphs: impl Iterator<Item = usize>) -> Self {
        Self(graphs.fold(0, |bits, graph| bits | 1 << graph))
    }

    #[inline(always)]
    pub fn contains(self, graph: usize) -> bool {
        self.0 & 1 << graph != 0
    }
}

/// One of the two directions in which a task may be served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub fn flipped(self) -> Self {
        match self {
            Self::Plus => Self::Minus,
            Self::Minus => Self::Plus,
        }
    }
}

/// An activity that starts and ends at nodes of the graph: serving a task in one direction, or
/// unloading.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    pub start: Node,
    pub end: Node,
    pub cost: Cost,
    pub duration: Time,
}

/// The vehicles that may serve a task. The default allows all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Takers {
    /// The only pool that may serve the task, if it is pinned to one.
    pub pinned: Option<PoolId>,
    /// For each sign, the graphs whose vehicles may drive along the task in that direction, but may
    /// not serve it.
    pub barred: [GraphSet; 2],
}

impl Takers {
    #[inline(always)]
    pub fn include(&self, kind: &VehicleKind, sign: Sign) -> bool {
        self.pinned.is_none_or(|pool| pool == kind.pool)
            && !self.barred[sign as usize].contains(kind.graph)
    }
}

#[derive(Clone, Debug)]
pub struct Task {
    pub plus: Visit,
    /// The visit in the opposite direction. `None` if the task can be served in one direction only.
    pub minus: Option<Visit>,
    /// The cost of driving along the task without serving it.
    pub passing: Cost,
    pub load: Load,
    /// The time window within which the visit must both begin and end.
    pub window: Option<Window>,
    pub takers: Takers,
    /// The task's coordinates in metres, on any plane. Only `Goals::compact` and `Goals::crew` use
    /// them.
    pub position: [i64; 2],
    /// How the earlier plan served the task. `None` outside a revision, or if it was not served.
    pub habit: Option<Habit>,
}

impl Task {
    pub fn new(plus: Visit, minus: Option<Visit>, passing: Cost, load: Load) -> Self {
        Self {
            plus,
            minus,
            passing,
            load,
            window: None,
            takers: Takers::default(),
            position: [0, 0],
            habit: None,
        }
    }

    pub fn visit(&self, sign: Sign) -> Visit {
        match sign {
            Sign::Plus => self.plus,
            Sign::Minus => self.minus.unwrap_or(self.plus),
        }
    }

    pub fn signs(&self) -> &'static [Sign] {
        if self.minus.is_some() { &[Sign::Plus, Sign::Minus] } else { &[Sign::Plus] }
    }

    pub fn is_open_to(&self, kind: &VehicleKind, sign: Sign) -> bool {
        self.signs().contains(&sign) && self.takers.include(kind, sign)
    }

    pub fn visits(&self) -> impl Iterator<Item = Visit> + use<> {
        std::iter::once(self.plus).chain(self.minus)
    }
}

/// Identical vehicles that share a depot. A vehicle with pinned tasks is a pool of its own.
#[derive(Clone, Debug)]
pub struct VehicleKind {
    pub pool: PoolId,
    /// The number of vehicles in the whole pool. `None` means as many as are needed.
    pub count: Option<usize>,
    pub capacity: Load,
    /// The longest that a route may last, with its allowed overtime.
    pub shift: Option<Time>,
    /// The last part of `shift`, which is overtime.
    pub allowed_overtime: Time,
    /// The fixed time of leaving the depot. `None` if the vehicle may leave at any time.
    pub departure: Option<Time>,
    pub rest: Option<Break>,
    /// The index of the graph that this size of vehicle drives on.
    pub graph: usize,
    pub depot_exit: Node,
    /// The node where the route ends. `None` if it may end anywhere.
    pub finish: Option<Node>,
    pub tips: Vec<TipId>,
    /// Whether the vehicle may unload and then go on working.
    pub reloads: bool,
    /// Whether the vehicle must unload before its route ends.
    pub returns_empty: bool,
    /// What a route pays on top of its cost. `None` unless money or overtime steers the search.
    pub tariff: Option<Tariff>,
}

/// The objectives that count beside the cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Goals {
    pub fewest_vehicles: bool,
    /// Whether the kinds' tariffs decide how many vehicles go out, and how long they work.
    pub least_money: bool,
    pub balance: bool,
    pub compact: bool,
    /// Whether to plan in the crew style: each vehicle keeps to an area, though no vehicle is added
    /// for that, and work is done the first time that it is passed.
    pub crew: bool,
    /// True when the cost is time, so that waiting and the break are costs too.
    pub waiting_costs: bool,
}

impl Goals {
    /// Whether the user has asked for an *aim*: balanced or compact routes.
    pub fn has_aims(self) -> bool {
        self.balance || self.compact
    }
}

/// A routing problem. A clone shares the cache of travel costs, which must not change meanwhile.
#[derive(Clone)]
pub struct Problem {
    pub tasks: IndexVec<TaskId, Task>,
    pub tips: IndexVec<TipId, Visit>,
    pub kinds: IndexVec<KindId, VehicleKind>,
    pub goals: Goals,
    /// The rules on the order of tasks. Only a revision obeys them.
    pub order: Order,
    /// The cap on one route's penalty for serving tasks at other times than in the earlier plan.
    pub dearest_retiming: Cost,
    /// For each task, the tasks that lie nearest to it, nearest first.
    pub neighbours: IndexVec<TaskId, Vec<TaskId>>,
    /// Each task's position in an ordering that keeps nearby tasks together.
    pub map_order: IndexVec<TaskId, usize>,
    pub travel: Arc<Travel>,
    widest_graph: usize,
}

impl Problem {
    /// Builds the problem and its travel costs. There must be at least one graph, and all graphs
    /// must number their nodes alike.
    pub fn new(
        graphs: &[Hierarchy],
        tasks: IndexVec<TaskId, Task>,
        tips: IndexVec<TipId, Visit>,
        kinds: IndexVec<KindId, VehicleKind>,
        (goals, interruptions): (Goals, Interruptions),
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let arc_count = |&index: &usize| graphs[index].graph.arc_count();
        let widest_graph = (0..graphs.len()).max_by_key(arc_count).unwrap_or_default();
        let neighbours = neighbours::nearest_tasks(&graphs[widest_graph].graph, &tasks, cancel)?;
        let in_clusters = neighbours::clustered(&neighbours);
        let mut map_order = index_vec![0; tasks.len()];
        in_clusters.iter().enumerate().for_each(|(position, &task)| map_order[task] = position);
        let visits: Vec<Visit> =
            in_clusters.iter().flat_map(|&task| tasks[task].visits()).collect();
        let travel = Travel::new(graphs, &visits, &tips, &kinds, interruptions, cancel)?;
        Ok(Self {
            tasks,
            tips,
            kinds,
            goals,
            order: Order::default(),
            dearest_retiming: Cost::ZERO,
            neighbours,
            map_order,
            travel: Arc::new(travel),
            widest_graph,
        })
    }

    fn travel_mut(&mut self) -> &mut Travel {
        Arc::get_mut(&mut self.travel).expect("no clone of a problem outlives its search")
    }

    /// Turns the crew style off, and makes interruptions free. The other goals stay.
    pub fn drop_crew_style(&mut self) {
        self.goals.crew = false;
        self.travel_mut().reprice(Arc::default());
    }

    pub fn has_task_windows(&self) -> bool {
        self.tasks.iter().any(|task| task.window.is_some())
    }

    /// Whether any task or any break has a time window.
    pub fn has_windows(&self) -> bool {
        self.has_task_windows()
            || self.kinds.iter().any(|kind| kind.rest.is_some_and(|rest| rest.hours.is_some()))
    }

    pub fn has_pins(&self) -> bool {
        self.tasks.iter().any(|task| task.takers.pinned.is_some())
    }

    pub fn has_shifts(&self) -> bool {
        self.kinds.iter().any(|kind| kind.shift.is_some())
    }

    /// Whether any limit or objective depends on a vehicle's whole route, and not just on its
    /// trips.
    pub fn has_route_rules(&self) -> bool {
        self.has_clock()
            || self.goals.has_aims()
            || self.goals.crew
            || self.goals.least_money
            || self.order.has_rules()
            || self.has_habitual_times()
    }

    /// Whether a route's timing can make it infeasible.
    pub fn has_clock(&self) -> bool {
        self.has_shifts() || self.has_windows()
    }

    /// Whether a crew that stops at `node` leaves a block half done.
    pub fn is_mid_block(&self, node: Node) -> bool {
        let junction = self.widest_roads().graph.junction(node);
        self.travel.interruptions.mid_block_junctions.contains(&junction)
    }

    /// The fleet's one kind of vehicle, if it has no other.
    pub fn only_kind(&self) -> Option<KindId> {
        self.kinds.indices().next().filter(|_| self.kinds.len() == 1)
    }

    /// The one pool to which no task is pinned, if there is exactly one.
    pub fn only_open_pool(&self) -> Option<PoolId> {
        let is_open =
            |&pool: &PoolId| self.tasks.iter().all(|task| task.takers.pinned != Some(pool));
        let mut open = (0..self.pool_count()).map(PoolId::new).filter(is_open);
        open.next().filter(|_| open.next().is_none())
    }

    pub fn kinds_in(&self, pool: PoolId) -> impl Iterator<Item = KindId> {
        self.kinds.indices().filter(move |&kind| self.kinds[kind].pool == pool)
    }

    pub fn pool_count(&self) -> usize {
        self.kinds.iter().map(|kind| kind.pool.index() + 1).max().unwrap_or(0)
    }

    /// The roads that every vehicle drives on, if all are of one size.
    pub fn shared_roads(&self) -> Option<&Roads> {
        let graph = self.kinds.first()?.graph;
        self.kinds.iter().all(|kind| kind.graph == graph).then(|| self.travel.roads(graph))
    }

    /// The roads of the vehicle size whose graph has the most arcs. Whatever must be the same for
    /// the whole fleet, such as which tasks are neighbours, is measured on these roads.
    pub fn widest_roads(&self) -> &Roads {
        self.travel.roads(self.widest_graph)
    }

    pub fn roads_of(&self, kind: KindId) -> &Roads {
        self.travel.roads(self.kinds[kind].graph)
    }

    pub fn visit(&self, stop: Stop) -> Visit {
        match stop {
            Stop::Serve(task, sign) => self.tasks[task].visit(sign),
            Stop::Unload(tip) => self.tips[tip],
        }
    }

    /// The cheapest travel for a vehicle of `kind`, from the end of one visit to the start of
    /// another.
    pub fn between(&self, kind: KindId, from: Node, to: Node) -> Weight {
        self.roads_of(kind).weight(self.travel.exit(from), self.travel.entry(to))
    }

    /// The cheapest travel from `from` to the end of the route, including the last unloading if
    /// `kind` needs one.
    pub fn homeward(&self, kind: KindId, from: Node) -> Weight {
        self.roads_of(kind).weight(self.travel.exit(from), self.travel.home(kind))
    }
}
