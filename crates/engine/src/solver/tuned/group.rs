//! A group: some vehicles and their tasks, renumbered so that one thread can anneal them alone.
//!
//! The part of a solution that a group is made from is called its share. A symbol is one element of
//! the group's string: a chain of tasks, or the opener of a trip, which is the depot or the
//! unloading that the trip starts from.

use index_vec::{IndexVec, define_index_type, index_vec};
use roundsman_base::{Cost, Time};

use super::{Chain, Locals, LongDrives, Model, SearchTask, Traversal};
use crate::problem::{KindId, Roads, Route, Solution, TaskId, VehicleKind};
use crate::solver::parameters::AIMS;

define_index_type! {
    /// A symbol of the string. The chains are numbered first, in map order, and then the opener of
    /// each trip.
    pub struct Symbol = u32;
}
define_index_type! {
    /// A trip of a group. The vehicles' first trips are numbered first, and then the trips that
    /// follow an unloading.
    pub struct TripId = u32;
}
define_index_type! {
    pub struct VehicleId = u32;
}

type Chains = IndexVec<Symbol, Chain>;
/// A list of other chains for each chain.
type SymbolLists = IndexVec<Symbol, Box<[Symbol]>>;
/// The chain that holds each task of the problem, if the task is in the group.
type SymbolOfTask = IndexVec<TaskId, Option<Symbol>>;

pub struct GroupVehicle<'a> {
    pub kind_id: KindId,
    pub number: Option<usize>,
    pub kind: &'a VehicleKind,
    pub roads: &'a Roads,
    pub depot: Traversal,
    /// The cached result of `VehicleKind::least_share_of_cost`.
    pub least_share: f64,
}

pub struct Group<'a> {
    pub model: &'a Model<'a>,
    pub chains: Chains,
    /// The figures of each chain, which the moves treat as one task.
    pub tasks: IndexVec<Symbol, SearchTask>,
    /// Each task's nearest tasks within the group, nearest first.
    pub near: SymbolLists,
    /// The tasks that each one meets at a junction, once for each meeting.
    pub adjoining: SymbolLists,
    /// Empty unless the group is `surveyed`.
    pub long_drives: LongDrives,
    /// Empty unless the group is `surveyed`.
    pub locals: Locals,
    /// The vehicles, in the order of the share's routes.
    pub vehicles: IndexVec<VehicleId, GroupVehicle<'a>>,
    /// How many trips there can be, spare ones included.
    pub trip_count: usize,
    symbols: SymbolOfTask,
}

impl<'a> Group<'a> {
    /// A group in which nothing is glued. An empty route in `share` is an idle vehicle that the
    /// search may put to work.
    pub fn new(model: &'a Model<'a>, share: &Solution) -> Self {
        Self::of_chains(model, share, share.tasks().map(Chain::single).collect())
    }

    /// A group for `share`, whose tasks have been divided into `chains`.
    pub fn of_chains(model: &'a Model<'a>, share: &Solution, mut chains: Vec<Chain>) -> Self {
        chains.sort_by_cached_key(|chain| model.problem.map_order[chain.ends()[0]]);
        let chains = IndexVec::from_vec(chains);
        let mut symbols = index_vec![None; model.tasks.len()];
        for (symbol, chain) in chains.iter_enumerated() {
            chain.tasks().for_each(|task| symbols[task] = Some(symbol));
        }
        let mut group = Self {
            model,
            tasks: chains.iter().map(|chain| chain.search_task(model)).collect(),
            near: nearest_chains(model, &chains, &symbols),
            adjoining: adjoining_chains(model, &chains, &symbols),
            long_drives: LongDrives::default(),
            locals: Locals::default(),
            chains,
            vehicles: share.routes.iter().map(|route| vehicle(model, route)).collect(),
            trip_count: 0,
            symbols,
        };
        group.trip_count = group.vehicles.len() + group.unloadings_needed(share);
        group
    }

    /// Adds what the strategy wants the moves to know of the routes of `share`: where they drive, and
    /// where their areas lie.
    pub fn surveyed(mut self, share: &Solution) -> Self {
        if self.model.strategy.moves.follows_long_drives {
            self.long_drives = LongDrives::of(&self, share);
        }
        if self.model.strategy.moves.removes_islands {
            self.locals = Locals::of(&self, share);
        }
        self
    }

    /// Removes the spare trips, so that the search cannot unload more often than `share` does.
    pub fn without_spare_trips(self, share: &Solution) -> Self {
        Self { trip_count: self.vehicles.len() + share.unloading_count(), ..self }
    }

    /// How many unloadings to provide for: those in `share`, enough for its unserved tasks, and
    /// some to spare.
    fn unloadings_needed(&self, share: &Solution) -> usize {
        let reloading = self.vehicles.iter().filter(|vehicle| vehicle.kind.reloads);
        let fills = |vehicle: &GroupVehicle| {
            let loads = share.unserved.iter().map(|&task| self.model.tasks[task].load);
            loads.map(|load| load.fills(vehicle.kind.capacity).min(1.0)).sum::<f64>()
        };
        let mut kinds: Vec<&GroupVehicle> = reloading.collect();
        kinds.dedup_by_key(|vehicle| vehicle.kind_id);
        let Some(unserved) = kinds.into_iter().map(fills).reduce(f64::max) else { return 0 };
        let in_use = share.unloading_count();
        in_use + in_use / 4 + 2 * unserved.ceil() as usize + 3
    }

    /// The further borders that `vehicle` pays for if it serves `task` as a stranger. See `islands`.
    #[inline]
    pub fn borders_for_a_stranger(&self, task: Symbol, vehicle: VehicleId) -> i64 {
        if self.locals.is_a_stranger(task, vehicle) { AIMS.borders_for_a_stranger } else { 0 }
    }

    pub fn symbol(&self, task: TaskId) -> Symbol {
        self.symbols[task].expect("the task is in the share that the group was made from")
    }

    /// The symbol of the chain that holds `task`. `None` if the task is not in this group.
    pub fn symbol_if_here(&self, task: TaskId) -> Option<Symbol> {
        self.symbols[task]
    }

    #[inline(always)]
    pub fn is_task(&self, symbol: Symbol) -> bool {
        symbol.index() < self.tasks.len()
    }

    /// The depot or the unloading that a trip starts from.
    #[inline(always)]
    pub fn opener(&self, trip: TripId) -> Symbol {
        Symbol::new(self.tasks.len() + trip.index())
    }

    pub fn first_trip(&self, vehicle: VehicleId) -> TripId {
        TripId::new(vehicle.index())
    }

    pub fn is_first(&self, trip: TripId) -> bool {
        trip.index() < self.vehicles.len()
    }

    pub fn depot(&self, vehicle: VehicleId) -> Symbol {
        self.opener(self.first_trip(vehicle))
    }
}

/// For each chain, the chains nearest to it, taken in turn from the neighbours of its two ends.
fn nearest_chains(model: &Model, chains: &Chains, symbols: &SymbolOfTask) -> SymbolLists {
    let mut last_listed_by: IndexVec<Symbol, Option<Symbol>> = index_vec![None; chains.len()];
    let nearest = |(symbol, chain): (Symbol, &Chain)| {
        let lists = chain.ends().map(|end| &model.problem.neighbours[end]);
        let mut near = Vec::with_capacity(lists[0].len());
        for rank in 0..lists[0].len().max(lists[1].len()) {
            for other in lists.iter().filter_map(|list| symbols[*list.get(rank)?]) {
                if other != symbol && last_listed_by[other].replace(symbol) != Some(symbol) {
                    near.push(other);
                }
            }
        }
        near.into_boxed_slice()
    };
    chains.iter_enumerated().map(nearest).collect()
}

fn adjoining_chains(model: &Model, chains: &Chains, symbols: &SymbolOfTask) -> SymbolLists {
    let adjoining = |(symbol, chain): (Symbol, &Chain)| {
        let tasks = chain.tasks().flat_map(|task| model.adjoining.of(task));
        tasks.filter_map(|&task| symbols[task]).filter(|&other| other != symbol).collect()
    };
    chains.iter_enumerated().map(adjoining).collect()
}

fn vehicle<'a>(model: &Model<'a>, route: &Route) -> GroupVehicle<'a> {
    let Route { kind: kind_id, number, .. } = *route;
    let (kind, travel) = (&model.problem.kinds[kind_id], &model.problem.travel);
    let (entry, exit) = (travel.home(kind_id), travel.exit(kind.depot_exit));
    let depot = Traversal { entry, exit, cost: Cost::ZERO, duration: Time::ZERO };
    let least_share = kind.least_share_of_cost();
    GroupVehicle { kind_id, number, kind, roads: travel.roads(kind.graph), depot, least_share }
}
