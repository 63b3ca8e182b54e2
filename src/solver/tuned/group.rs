//! Some vehicles and their tasks, numbered afresh so that they can be annealed on their own.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::model::{Job, Model, Pass};
use crate::problem::{Day, Kind, KindId, Roads, Solution, Stop, TaskId};
use crate::units::{Cost, Time};

define_index_type! {
    /// A symbol of the string. First the tasks in map order, then one to open each trip.
    pub struct Symbol = u32;
}
define_index_type! {
    /// The vehicles' first trips come first, then those that follow an unloading.
    pub struct TripId = u32;
}
define_index_type! {
    pub struct VehicleId = u32;
}

pub struct Vehicle<'a> {
    pub kind_id: KindId,
    pub kind: &'a Kind,
    pub roads: &'a Roads,
    pub depot: Pass,
}

pub struct Group<'a> {
    pub model: &'a Model<'a>,
    pub jobs: IndexVec<Symbol, Job>,
    /// Each task's nearest tasks within the group, nearest first.
    pub near: IndexVec<Symbol, Box<[Symbol]>>,
    /// In the order of the days that the group was made from.
    pub vehicles: IndexVec<VehicleId, Vehicle<'a>>,
    pub trip_count: usize,
    symbols: FxHashMap<TaskId, Symbol>,
}

impl<'a> Group<'a> {
    /// An empty day in `share` is a vehicle that the search may put to work.
    pub fn new(model: &'a Model<'a>, share: &Solution) -> Self {
        let served = share.days.iter().flat_map(Day::tasks);
        let mut tasks: IndexVec<Symbol, TaskId> = served.chain(share.unserved.clone()).collect();
        tasks.sort_unstable_by_key(|&task| model.problem.map_order[task]);
        let symbols: FxHashMap<_, _> =
            tasks.iter_enumerated().map(|(symbol, &task)| (task, symbol)).collect();
        let near = |&task: &TaskId| {
            let neighbours = model.problem.neighbours[task].iter();
            neighbours.filter_map(|other| symbols.get(other).copied()).collect()
        };
        let mut group = Self {
            model,
            jobs: tasks.iter().map(|&task| model.jobs[task].clone()).collect(),
            near: tasks.iter().map(near).collect(),
            vehicles: share.days.iter().map(|day| vehicle(model, day.kind)).collect(),
            trip_count: 0,
            symbols,
        };
        group.trip_count = group.vehicles.len() + group.unloadings_needed(share);
        group
    }

    /// Those in use, enough for the unserved tasks, and some to spare.
    fn unloadings_needed(&self, share: &Solution) -> usize {
        let reloading = self.vehicles.iter().filter(|vehicle| vehicle.kind.reloads);
        let fills = |vehicle: &Vehicle| {
            let loads = share.unserved.iter().map(|&task| self.model.jobs[task].load);
            loads.map(|load| load.fills(vehicle.kind.capacity).min(1.0)).sum::<f64>()
        };
        let mut kinds: Vec<&Vehicle> = reloading.collect();
        kinds.dedup_by_key(|vehicle| vehicle.kind_id);
        let Some(unserved) = kinds.into_iter().map(fills).reduce(f64::max) else { return 0 };
        let stops = share.days.iter().flat_map(|day| &day.stops);
        let in_use = stops.filter(|stop| matches!(stop, Stop::Unload(_))).count();
        in_use + in_use / 4 + 2 * unserved.ceil() as usize + 3
    }

    pub fn symbol(&self, task: TaskId) -> Symbol {
        self.symbols[&task]
    }

    #[inline(always)]
    pub fn is_task(&self, symbol: Symbol) -> bool {
        symbol.index() < self.jobs.len()
    }

    /// The depot or the unloading that a trip starts from.
    #[inline(always)]
    pub fn opener(&self, trip: TripId) -> Symbol {
        Symbol::new(self.jobs.len() + trip.index())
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

fn vehicle<'a>(model: &Model<'a>, kind_id: KindId) -> Vehicle<'a> {
    let (kind, travel) = (&model.problem.kinds[kind_id], &model.problem.travel);
    let (entry, exit) = (travel.home(kind_id), travel.exit(kind.depot_exit));
    let depot = Pass { entry, exit, cost: Cost::ZERO, duration: Time::ZERO };
    Vehicle { kind_id, kind, roads: travel.roads(kind.graph), depot }
}
