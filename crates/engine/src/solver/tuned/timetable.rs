//! Time windows. Each symbol knows the timing of its route before it and after it, so an
//! insertion is judged in constant time.
//!
//! To bring all those up to date takes a walk along the route, which is made only for a trial
//! that is kept. Until then they are estimates, which miss the trial's changes elsewhere.

use index_vec::{IndexVec, index_vec};
use roundsman_base::units::Time;

use super::group::{Group, Symbol, VehicleId};
use super::rings::Rings;
use crate::problem::{RouteClock, TimeSegment};

/// Empty if no task has a window.
#[derive(Default)]
pub struct Timetable {
    timings: IndexVec<Symbol, SymbolTiming>,
    /// What the trial's estimates have replaced.
    replaced: Vec<(Symbol, SymbolTiming)>,
}

#[derive(Clone, Copy)]
struct SymbolTiming {
    /// From leaving the depot until this symbol is done.
    so_far: TimeSegment,
    /// The break, if it is taken after this symbol.
    pause: Time,
    /// From the start of this symbol until the vehicle is home.
    onward: TimeSegment,
}

impl Timetable {
    pub fn new(group: &Group) -> Self {
        if !group.model.has_windows {
            return Self::default();
        }
        let nothing = TimeSegment::anytime(Time::ZERO);
        let timing = SymbolTiming { so_far: nothing, pause: Time::ZERO, onward: nothing };
        let mut timings = index_vec![timing; group.tasks.len() + group.trip_count];
        for (id, vehicle) in group.vehicles.iter_enumerated() {
            timings[group.depot(id)].so_far = RouteClock::at_depot(vehicle.kind).timing;
        }
        Self { timings, replaced: Vec::new() }
    }

    /// The whole route with nothing between two symbols but `travel`.
    pub fn route_across(&self, [before, after]: [Symbol; 2], travel: Time) -> TimeSegment {
        let SymbolTiming { so_far, pause, .. } = self.timings[before];
        so_far.then(pause + travel, self.timings[after].onward)
    }

    /// The whole route with `stop` put between two symbols. The break stays where it is now.
    pub fn route_with(
        &self,
        [before, after]: [Symbol; 2],
        travel: [Time; 2],
        stop: TimeSegment,
    ) -> TimeSegment {
        let SymbolTiming { so_far, pause, .. } = self.timings[before];
        so_far.then(pause + travel[0], stop).then(travel[1], self.timings[after].onward)
    }

    /// For a symbol that has just been inserted, from those on either side.
    pub fn estimate(&mut self, symbol: Symbol, rings: Rings) {
        let (link, own) = (&rings.links[symbol], own_timing(symbol, rings));
        let before = self.timings[link.before];
        let timing = SymbolTiming {
            so_far: before.so_far.then(before.pause + rings.links[link.before].gap_time, own),
            pause: Time::ZERO,
            onward: own.then(link.gap_time, self.timings[link.after].onward),
        };
        self.replaced.push((symbol, std::mem::replace(&mut self.timings[symbol], timing)));
    }

    pub fn drop_estimates(&mut self) {
        while let Some((symbol, timing)) = self.replaced.pop() {
            self.timings[symbol] = timing;
        }
    }

    /// Returns the timing of the whole route.
    pub fn update(&mut self, vehicle: VehicleId, rings: Rings) -> TimeSegment {
        let whole = follow(vehicle, rings, |symbol, so_far, pause| {
            (self.timings[symbol].so_far, self.timings[symbol].pause) = (so_far, pause);
        });
        let depot = rings.group.depot(vehicle);
        let (mut symbol, mut onward) =
            (rings.links[depot].before, TimeSegment::anytime(Time::ZERO));
        while symbol != depot {
            let travel = self.timings[symbol].pause + rings.links[symbol].gap_time;
            onward = own_timing(symbol, rings).then(travel, onward);
            self.timings[symbol].onward = onward;
            symbol = rings.links[symbol].before;
        }
        whole
    }
}

pub fn exact_timing(vehicle: VehicleId, rings: Rings) -> TimeSegment {
    follow(vehicle, rings, |_, _, _| {})
}

/// Tells `visit` of each symbol, the timing until it is done, and the break after it.
fn follow(
    vehicle: VehicleId,
    rings: Rings,
    mut visit: impl FnMut(Symbol, TimeSegment, Time),
) -> TimeSegment {
    let depot = rings.group.depot(vehicle);
    let mut clock = RouteClock::at_depot(rings.group.vehicles[vehicle].kind);
    let mut symbol = depot;
    loop {
        let (link, so_far) = (&rings.links[symbol], clock.timing);
        visit(symbol, so_far, clock.advance(link.gap_time, own_timing(link.after, rings)));
        symbol = link.after;
        if symbol == depot {
            return clock.timing;
        }
    }
}

#[inline]
fn own_timing(symbol: Symbol, rings: Rings) -> TimeSegment {
    let window = rings.group.tasks.get(symbol).and_then(|job| job.window);
    TimeSegment::within(rings.traversal(symbol).duration, window)
}
