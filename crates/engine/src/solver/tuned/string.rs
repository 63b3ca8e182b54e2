//! The signed string that the moves work on: a group's routes as linked lists of symbols, with
//! their running totals. A task's sign is the direction in which it is served.
//!
//! A move changes the string through methods such as `attach`, `detach` and `join`, which keep the
//! costs, loads and times in step. `trial` then judges the change.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use roundsman_base::{Cost, Load, Time, Weight};

use super::timetable::Timetable;
use super::{
    Aims, Dimensions, Group, GroupVehicle, Journaled, ListNode, NO_TRIP, PenaltyManager, PerLimit,
    Rings, RouteState, Spread, Symbol, Traversal, TripId, TripState, VehicleId,
};
use crate::problem::{Entry, Exit, Sign, TipId};
use crate::solver::Random;
use crate::solver::parameters::MOVES;

#[derive(Clone, Copy, Default)]
pub struct StringCost {
    pub cost: Cost,
    /// The penalties for the unserved tasks.
    pub unserved: Cost,
    /// The number of borders between vehicles. They are counted only if they have a penalty.
    pub borders: i64,
    /// The price of the tasks that have another vehicle than in the earlier plan.
    pub upset: Cost,
}

pub struct SignedString<'a> {
    pub group: &'a Group<'a>,
    pub dimensions: Dimensions,
    pub nodes: Journaled<Symbol, ListNode>,
    pub trips: Journaled<TripId, TripState>,
    /// The totals of each route. They are kept up only if `Model::has_route_rules`.
    pub routes: Journaled<VehicleId, RouteState>,
    pub timetable: Timetable,
    pub penalties: PenaltyManager,
    pub aims: Aims,
    pub total: StringCost,
    /// `total` as of the last commit.
    pub committed: StringCost,
    /// The penalty of the aims and the upset, with the surcharges and the gate fees, as
    /// of the last commit.
    pub aims_penalty: f64,
    /// How many trips or routes break each limit, as of the last commit.
    pub violations: PerLimit<i32>,
    /// What all trips together carry beyond their capacities, as of the last commit.
    pub overload: Load,
    /// How far all routes together run past their shifts and any grace, as of the last commit.
    pub overtime: Time,
    /// A counter for each trip, which rises whenever a change to the trip is committed.
    pub versions: IndexVec<TripId, u64>,
}

impl<'a> SignedString<'a> {
    /// A string in which every vehicle stays at its depot and every task is unserved.
    pub fn empty(group: &'a Group<'a>, penalties: PenaltyManager, aims: Aims) -> Self {
        let (nowhere, first) = (Symbol::new(0), TripId::new(0));
        let node = ListNode {
            before: nowhere,
            after: nowhere,
            trip: NO_TRIP,
            sign: Sign::Plus,
            entry: Entry::new(0),
            exit: Exit::new(0),
            gap: Cost::ZERO,
            gap_time: Time::ZERO,
        };
        let (vehicle, room) = (VehicleId::new(0), Load::ZERO);
        let unused = TripState { vehicle, room, tip: None, gate_fee: 0.0, next: first };
        let mut nodes = index_vec![node; group.tasks.len() + group.trip_count];
        let mut trips = index_vec![unused; group.trip_count];
        for (id, vehicle) in group.vehicles.iter_enumerated() {
            let (trip, depot) = (group.first_trip(id), group.depot(id));
            let Traversal { entry, exit, .. } = vehicle.depot;
            nodes[depot] = ListNode { before: depot, after: depot, trip, entry, exit, ..node };
            let (room, gate_fee) = (vehicle.kind.capacity, vehicle.kind.gate_fee(None));
            trips[trip] = TripState { vehicle: id, room, tip: None, gate_fee, next: trip };
        }
        let unserved = group.tasks.iter().map(|task| task.unserved_penalty).sum();
        let total = StringCost { unserved, ..StringCost::default() };
        let idle = |vehicle: &GroupVehicle| aims.penalty(&RouteState::default(), vehicle.kind);
        Self {
            group,
            dimensions: group.model.dimensions,
            timetable: Timetable::new(group),
            nodes: Journaled::new(nodes),
            trips: Journaled::new(trips),
            routes: Journaled::new(index_vec![RouteState::default(); group.vehicles.len()]),
            penalties,
            aims,
            total,
            committed: total,
            aims_penalty: group.vehicles.iter().map(idle).sum(),
            violations: PerLimit::default(),
            overload: Load::ZERO,
            overtime: Time::ZERO,
            versions: index_vec![1; group.trip_count],
        }
    }

    #[inline(always)]
    pub fn vehicle(&self, trip: TripId) -> &'a GroupVehicle<'a> {
        &self.group.vehicles[self.trips[trip].vehicle]
    }

    /// The unloading or the depot that ends a trip.
    #[inline(always)]
    pub fn closer(&self, trip: TripId) -> Symbol {
        self.group.opener(self.trips[trip].next)
    }

    pub fn is_idle(&self, vehicle: VehicleId) -> bool {
        self.nodes[self.group.depot(vehicle)].after == self.group.depot(vehicle)
    }

    pub fn is_feasible(&self) -> bool {
        self.violations.0.iter().all(|&count| count == 0)
    }

    /// The last symbol of the trip that `symbol` is in.
    pub fn last_of_trip(&self, symbol: Symbol) -> Symbol {
        self.nodes[self.closer(self.nodes[symbol].trip)].before
    }

    /// A random one of the task's closest neighbours. `None` if the draw finds no served task.
    #[inline]
    pub fn random_neighbour(&self, task: Symbol, random: &mut Random) -> Option<Symbol> {
        let neighbour =
            *self.group.near[task].get(random.random_range(0..MOVES.close_neighbours))?;
        self.nodes[neighbour].is_placed().then_some(neighbour)
    }

    /// The tasks after `symbol`, to the end of its trip.
    pub fn tasks_after(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let next = |&symbol: &Symbol| Some(self.nodes[symbol].after);
        let symbols = std::iter::successors(next(&symbol), next);
        symbols.take_while(|&symbol| self.group.is_task(symbol))
    }

    #[inline(always)]
    pub fn rings(&self) -> Rings<'a, '_> {
        Rings { group: self.group, nodes: self.nodes.values(), trips: self.trips.values() }
    }

    /// Makes `to` follow `from`. Both must be attached.
    #[inline]
    pub fn join(&mut self, from: Symbol, to: Symbol) {
        let (old, entry) = (self.nodes[from], self.nodes[to].entry);
        let roads = self.vehicle(old.trip).roads;
        let stays_home = from == to;
        let gap = if stays_home { Cost::ZERO } else { roads.cost(old.exit, entry) };
        let is_timed = self.group.model.has_route_rules && !stays_home;
        let gap_time = if is_timed { roads.time(old.exit, entry) } else { Time::ZERO };
        self.nodes.edit(to).before = from;
        let node = self.nodes.edit(from);
        (node.after, node.gap, node.gap_time) = (to, gap, gap_time);
        self.add_to_totals(old.trip, gap - old.gap, gap_time - old.gap_time, Spread::default());
    }

    /// Adds an unserved task's cost and load to `trip`. The caller must `join` it into the ring.
    #[inline]
    pub fn attach(&mut self, symbol: Symbol, trip: TripId, sign: Sign) {
        let figures = &self.group.tasks[symbol];
        self.place(symbol, trip, figures.traversal(sign), figures.spread);
        self.nodes.edit(symbol).sign = sign;
        self.dimensions.subtract(&mut self.trips.edit(trip).room, &figures.load);
        self.total.unserved -= figures.unserved_penalty;
        self.total.upset += figures.upset(self.vehicle(trip).number);
        self.total.borders += self.borders_of(symbol, self.trips[trip].vehicle);
        if !figures.takers.include(self.vehicle(trip).kind, sign) {
            self.total.cost += Weight::NO_PATH_COST;
        }
    }

    /// Takes a task's cost and load off its trip. The caller must `join` its neighbours.
    #[inline]
    pub fn detach(&mut self, symbol: Symbol) {
        let (figures, trip) = (&self.group.tasks[symbol], self.nodes[symbol].trip);
        self.unplace(symbol, figures.spread);
        self.dimensions.add(&mut self.trips.edit(trip).room, &figures.load);
        self.total.unserved += figures.unserved_penalty;
        self.total.upset -= figures.upset(self.vehicle(trip).number);
        self.total.borders -= self.borders_of(symbol, self.trips[trip].vehicle);
    }

    /// How many borders a task makes if `vehicle` serves it, with those that a stranger pays for.
    #[inline]
    pub fn borders_of(&self, task: Symbol, vehicle: VehicleId) -> i64 {
        if self.aims.border == 0.0 {
            return 0;
        }
        let is_anothers = |&&other: &&Symbol| {
            let node = &self.nodes[other];
            node.is_placed() && self.trips[node.trip].vehicle != vehicle
        };
        let borders = self.group.adjoining[task].iter().filter(is_anothers).count() as i64;
        borders + self.group.borders_for_a_stranger(task, vehicle)
    }

    pub fn insert(&mut self, symbol: Symbol, sign: Sign, after: Symbol) {
        let ListNode { trip, after: next, .. } = self.nodes[after];
        self.attach(symbol, trip, sign);
        self.join(after, symbol);
        self.join(symbol, next);
    }

    /// A trip that is not in use.
    pub fn spare_trip(&self) -> Option<TripId> {
        let mut trips = (self.group.vehicles.len()..self.group.trip_count).map(TripId::new);
        trips.find(|&trip| !self.nodes[self.group.opener(trip)].is_placed())
    }

    /// Unloads after the symbol `after`. The rest of its trip becomes the trip `spare`.
    pub fn add_unloading(&mut self, spare: TripId, tip: TipId, after: Symbol) {
        let ListNode { trip, after: next, .. } = self.nodes[after];
        let room = self.vehicle(trip).kind.capacity;
        *self.trips.edit(spare) = TripState { room, tip: Some(tip), ..self.trips[trip] };
        self.trips.edit(trip).next = spare;
        self.trips.edit(trip).gate_fee = self.vehicle(trip).kind.gate_fee(Some(tip));
        self.reassign_tasks_after(after, spare);
        let opener = self.group.opener(spare);
        self.place(opener, spare, &self.group.model.tips[tip], Spread::default());
        self.join(after, opener);
        self.join(opener, next);
    }

    /// Merges `trip`, which is not a first trip, into the one before it.
    pub fn remove_unloading(&mut self, trip: TripId) {
        let opener = self.group.opener(trip);
        let ListNode { before, after, .. } = self.nodes[opener];
        let earlier = self.nodes[before].trip;
        self.reassign_tasks_after(opener, earlier);
        self.trips.edit(earlier).next = self.trips[trip].next;
        self.trips.edit(earlier).gate_fee = self.trips[trip].gate_fee;
        self.unplace(opener, Spread::default());
        self.join(before, after);
    }

    /// Moves the tasks from after `symbol` to the end of their trip into `trip`. Both trips belong
    /// to one vehicle, so only the loads change.
    fn reassign_tasks_after(&mut self, symbol: Symbol, trip: TripId) {
        let mut task = self.nodes[symbol].after;
        while self.group.is_task(task) {
            let load = &self.group.tasks[task].load;
            let old_trip = std::mem::replace(&mut self.nodes.edit(task).trip, trip);
            self.dimensions.add(&mut self.trips.edit(old_trip).room, load);
            self.dimensions.subtract(&mut self.trips.edit(trip).room, load);
            task = self.nodes[task].after;
        }
    }

    #[inline(always)]
    fn place(&mut self, symbol: Symbol, trip: TripId, traversal: &Traversal, spread: Spread) {
        let node = self.nodes.edit(symbol);
        (node.trip, node.entry, node.exit) = (trip, traversal.entry, traversal.exit);
        (node.gap, node.gap_time) = (Cost::ZERO, Time::ZERO);
        self.add_to_totals(trip, traversal.cost, traversal.duration, spread);
    }

    #[inline(always)]
    fn unplace(&mut self, symbol: Symbol, spread: Spread) {
        let (traversal, ListNode { trip, gap, gap_time, .. }) =
            (self.rings().traversal(symbol), self.nodes[symbol]);
        let (cost, work) = (traversal.cost + gap, traversal.duration + gap_time);
        self.add_to_totals(trip, -cost, -work, Spread::default() - spread);
        self.nodes.edit(symbol).trip = NO_TRIP;
    }

    #[inline(always)]
    fn add_to_totals(&mut self, trip: TripId, cost: Cost, work: Time, spread: Spread) {
        self.total.cost += cost;
        if self.group.model.has_route_rules {
            let vehicle = self.trips[trip].vehicle;
            let route = self.routes.edit(vehicle);
            route.cost += cost;
            route.work += work;
            route.spread += spread;
        }
    }
}
