//! The signed string as linked rings, one for each vehicle: depot, tasks, unloadings, depot.
//!
//! Every change goes through `enlist`, `delist` and `join`, which keep the costs, loads and
//! hours in step. A trial ends with `commit` or `roll_back`.

use index_vec::{IndexVec, index_vec};

use super::group::{Group, Symbol, TripId, Vehicle, VehicleId};
use super::journal::Journaled;
use super::model::Pass;
use super::prices::{Aims, LIMITS, Prices, Spread, Workday};
use super::timetable::Timetable;
use crate::paths::Weight;
use crate::problem::{Entry, Exit, Sign, TipId};
use crate::units::{Cost, Load, Time};

const NO_TRIP: TripId = TripId::from_raw_unchecked(u32::MAX);

#[derive(Clone, Copy)]
pub struct Link {
    pub before: Symbol,
    pub after: Symbol,
    pub trip: TripId,
    pub sign: Sign,
    pub entry: Entry,
    pub exit: Exit,
    /// The travel to the next symbol.
    pub gap: Cost,
    /// Kept only under day rules.
    pub gap_time: Time,
}

impl Link {
    #[inline(always)]
    pub fn is_placed(&self) -> bool {
        self.trip != NO_TRIP
    }
}

#[derive(Clone, Copy)]
pub struct Trip {
    pub vehicle: VehicleId,
    /// Negative when it is overloaded.
    pub room: Load,
    /// Where the vehicle unloaded before it. Absent on a first trip.
    pub tip: Option<TipId>,
    /// The vehicle's next trip, or its first again.
    pub next: TripId,
}

impl Trip {
    fn overload(&self) -> Load {
        Load { weight: (-self.room.weight).max(0), volume: (-self.room.volume).max(0) }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub cost: Cost,
    /// The price of the unserved tasks.
    pub dropped: Cost,
}

pub struct SignedString<'a> {
    pub group: &'a Group<'a>,
    pub links: Journaled<Symbol, Link>,
    pub trips: Journaled<TripId, Trip>,
    /// Kept only under day rules.
    pub days: Journaled<VehicleId, Workday>,
    pub timetable: Timetable,
    pub prices: Prices,
    pub aims: Aims,
    pub tally: Tally,
    committed: Tally,
    /// As committed: the price of the aims, and how many trips or days break each limit.
    pub aims_price: f64,
    pub breaches: [i32; LIMITS],
    /// As committed: what all trips together carry beyond their capacities.
    pub overload: Load,
    /// Rises whenever a change to the trip is committed.
    pub editions: IndexVec<TripId, u64>,
}

impl<'a> SignedString<'a> {
    /// Every vehicle stays at home, and every task is unserved.
    pub fn empty(group: &'a Group<'a>, prices: Prices, aims: Aims) -> Self {
        let (nowhere, first) = (Symbol::new(0), TripId::new(0));
        let link = Link {
            before: nowhere,
            after: nowhere,
            trip: NO_TRIP,
            sign: Sign::Plus,
            entry: Entry::new(0),
            exit: Exit::new(0),
            gap: Cost::ZERO,
            gap_time: Time::ZERO,
        };
        let unused = Trip { vehicle: VehicleId::new(0), room: Load::ZERO, tip: None, next: first };
        let mut links = index_vec![link; group.jobs.len() + group.trip_count];
        let mut trips = index_vec![unused; group.trip_count];
        for (id, vehicle) in group.vehicles.iter_enumerated() {
            let (trip, depot) = (group.first_trip(id), group.depot(id));
            let Pass { entry, exit, .. } = vehicle.depot;
            links[depot] = Link { before: depot, after: depot, trip, entry, exit, ..link };
            trips[trip] = Trip { vehicle: id, room: vehicle.kind.capacity, tip: None, next: trip };
        }
        let dropped = group.jobs.iter().map(|job| job.drop_price).sum();
        let tally = Tally { cost: Cost::ZERO, dropped };
        let idle = |vehicle: &Vehicle| aims.price(&Workday::default(), vehicle.kind);
        Self {
            group,
            timetable: Timetable::new(group),
            links: Journaled::new(links),
            trips: Journaled::new(trips),
            days: Journaled::new(index_vec![Workday::default(); group.vehicles.len()]),
            prices,
            aims,
            tally,
            committed: tally,
            aims_price: group.vehicles.iter().map(idle).sum(),
            breaches: [0; LIMITS],
            overload: Load::ZERO,
            editions: index_vec![1; group.trip_count],
        }
    }

    #[inline(always)]
    pub fn vehicle(&self, trip: TripId) -> &'a Vehicle<'a> {
        &self.group.vehicles[self.trips[trip].vehicle]
    }

    /// The unloading or the depot that ends a trip.
    #[inline(always)]
    pub fn closer(&self, trip: TripId) -> Symbol {
        self.group.opener(self.trips[trip].next)
    }

    pub fn is_idle(&self, vehicle: VehicleId) -> bool {
        self.links[self.group.depot(vehicle)].after == self.group.depot(vehicle)
    }

    pub fn is_feasible(&self) -> bool {
        self.breaches == [0; LIMITS]
    }

    /// The tasks after `symbol`, to the end of its trip.
    pub fn tasks_after(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let next = |&symbol: &Symbol| Some(self.links[symbol].after);
        let symbols = std::iter::successors(next(&symbol), next);
        symbols.take_while(|&symbol| self.group.is_task(symbol))
    }

    /// How a placed symbol is done.
    pub fn pass(&self, symbol: Symbol) -> &'a Pass {
        let link = &self.links[symbol];
        if self.group.is_task(symbol) {
            return self.group.jobs[symbol].pass(link.sign);
        }
        match self.trips[link.trip].tip {
            Some(tip) => &self.group.model.tips[tip],
            None => &self.vehicle(link.trip).depot,
        }
    }

    /// Makes `to` follow `from`. Both must be enlisted.
    #[inline]
    pub fn join(&mut self, from: Symbol, to: Symbol) {
        let (old, entry) = (self.links[from], self.links[to].entry);
        let roads = self.vehicle(old.trip).roads;
        let stays_home = from == to;
        let gap = if stays_home { Cost::ZERO } else { roads.cost(old.exit, entry) };
        let is_timed = self.group.model.has_day_rules && !stays_home;
        let gap_time = if is_timed { roads.time(old.exit, entry) } else { Time::ZERO };
        self.links.edit(to).before = from;
        let link = self.links.edit(from);
        (link.after, link.gap, link.gap_time) = (to, gap, gap_time);
        self.book(old.trip, gap - old.gap, gap_time - old.gap_time, Spread::default());
    }

    /// Counts an unserved task into `trip`. The caller joins it up.
    #[inline]
    pub fn enlist(&mut self, symbol: Symbol, trip: TripId, sign: Sign) {
        let job = &self.group.jobs[symbol];
        self.place(symbol, trip, job.pass(sign), job.spread);
        self.links.edit(symbol).sign = sign;
        self.trips.edit(trip).room -= job.load;
        self.tally.dropped -= job.drop_price;
        if !job.allows(self.vehicle(trip).kind_id) {
            self.tally.cost += Weight::NO_PATH_COST;
        }
    }

    /// Counts a task out of its trip. The caller closes the hole.
    #[inline]
    pub fn delist(&mut self, symbol: Symbol) {
        let (job, trip) = (&self.group.jobs[symbol], self.links[symbol].trip);
        self.unplace(symbol, job.spread);
        self.trips.edit(trip).room += job.load;
        self.tally.dropped += job.drop_price;
    }

    pub fn insert(&mut self, symbol: Symbol, sign: Sign, after: Symbol) {
        let Link { trip, after: next, .. } = self.links[after];
        self.enlist(symbol, trip, sign);
        self.join(after, symbol);
        self.join(symbol, next);
    }

    /// A trip that is not in use.
    pub fn spare_trip(&self) -> Option<TripId> {
        let mut trips = (self.group.vehicles.len()..self.group.trip_count).map(TripId::new);
        trips.find(|&trip| !self.links[self.group.opener(trip)].is_placed())
    }

    /// Unloads after the symbol `after`. The rest of its trip becomes the trip `spare`.
    pub fn add_unloading(&mut self, spare: TripId, tip: TipId, after: Symbol) {
        let Link { trip, after: next, .. } = self.links[after];
        let room = self.vehicle(trip).kind.capacity;
        *self.trips.edit(spare) = Trip { room, tip: Some(tip), ..self.trips[trip] };
        self.trips.edit(trip).next = spare;
        self.reassign_tasks_after(after, spare);
        let opener = self.group.opener(spare);
        self.place(opener, spare, &self.group.model.tips[tip], Spread::default());
        self.join(after, opener);
        self.join(opener, next);
    }

    /// Merges `trip`, which is not a first trip, into the one before it.
    pub fn remove_unloading(&mut self, trip: TripId) {
        let opener = self.group.opener(trip);
        let Link { before, after, .. } = self.links[opener];
        let earlier = self.links[before].trip;
        self.reassign_tasks_after(opener, earlier);
        self.trips.edit(earlier).next = self.trips[trip].next;
        self.unplace(opener, Spread::default());
        self.join(before, after);
    }

    /// Between trips of one vehicle, so only the loads change.
    fn reassign_tasks_after(&mut self, symbol: Symbol, trip: TripId) {
        let mut task = self.links[symbol].after;
        while self.group.is_task(task) {
            let load = self.group.jobs[task].load;
            let old_trip = std::mem::replace(&mut self.links.edit(task).trip, trip);
            self.trips.edit(old_trip).room += load;
            self.trips.edit(trip).room -= load;
            task = self.links[task].after;
        }
    }

    #[inline(always)]
    fn place(&mut self, symbol: Symbol, trip: TripId, pass: &Pass, spread: Spread) {
        let link = self.links.edit(symbol);
        (link.trip, link.entry, link.exit) = (trip, pass.entry, pass.exit);
        (link.gap, link.gap_time) = (Cost::ZERO, Time::ZERO);
        self.book(trip, pass.cost, pass.duration, spread);
    }

    #[inline(always)]
    fn unplace(&mut self, symbol: Symbol, spread: Spread) {
        let (pass, Link { trip, gap, gap_time, .. }) = (self.pass(symbol), self.links[symbol]);
        self.book(trip, -pass.cost - gap, -pass.duration - gap_time, Spread::default() - spread);
        self.links.edit(symbol).trip = NO_TRIP;
    }

    #[inline(always)]
    fn book(&mut self, trip: TripId, cost: Cost, work: Time, spread: Spread) {
        self.tally.cost += cost;
        if self.group.model.has_day_rules {
            let vehicle = self.trips[trip].vehicle;
            let day = self.days.edit(vehicle);
            day.work += work;
            day.spread += spread;
            self.timetable.outdate(vehicle);
        }
    }

    #[inline]
    pub fn day_price(&self, vehicle: VehicleId, day: &Workday) -> f64 {
        let kind = self.group.vehicles[vehicle].kind;
        self.prices.delay(day, kind) + self.aims.price(day, kind)
    }

    /// How much the trial has added to the cost of travel and service.
    pub fn added_cost(&self) -> Cost {
        self.tally.cost - self.committed.cost
    }

    /// How much worse the trial has made the string, all prices included.
    pub fn loss(&mut self) -> f64 {
        if self.added_cost().0 >= Weight::NO_PATH_COST.0 / 2 {
            return f64::INFINITY;
        }
        self.update_timetables();
        let mut loss = (self.added_cost() + self.tally.dropped - self.committed.dropped).as_f64();
        for (_, old, new) in self.trips.changes() {
            loss += self.prices.overload(new.room) - self.prices.overload(old.room);
        }
        for (vehicle, old, new) in self.days.changes() {
            loss += self.day_price(vehicle, new) - self.day_price(vehicle, old);
        }
        loss
    }

    /// Keeps the trial if its loss is below `threshold`, and undoes it otherwise.
    pub fn settle(&mut self, threshold: f64) -> bool {
        let is_accepted = self.loss() < threshold;
        if is_accepted {
            self.commit()
        } else {
            self.roll_back()
        }
        is_accepted
    }

    pub fn commit(&mut self) {
        self.update_timetables();
        let newly = |old: i64, new: i64| i32::from(new > 0) - i32::from(old > 0);
        for (trip, old, new) in self.trips.changes() {
            self.breaches[0] += newly(-old.room.weight, -new.room.weight);
            self.breaches[1] += newly(-old.room.volume, -new.room.volume);
            self.overload += new.overload() - old.overload();
            self.editions[trip] += 1;
        }
        for (vehicle, old, new) in self.days.changes() {
            let kind = self.group.vehicles[vehicle].kind;
            self.breaches[2] += newly(old.overtime(kind).0, new.overtime(kind).0);
            self.breaches[3] += newly(old.lateness.0, new.lateness.0);
            self.aims_price += self.aims.price(new, kind) - self.aims.price(old, kind);
        }
        self.links.commit();
        self.trips.commit();
        self.days.commit();
        self.committed = self.tally;
    }

    pub fn roll_back(&mut self) {
        for (vehicle, ..) in self.days.changes() {
            self.timetable.outdate(vehicle);
        }
        self.links.roll_back();
        self.trips.roll_back();
        self.days.roll_back();
        self.tally = self.committed;
    }
}
