//! The timing of routes under time windows. Each symbol holds the time segments of its route before
//! and after it, so an insertion is evaluated in constant time.
//!
//! Updating the segments takes a walk along the route, which is made only for a trial that is
//! accepted. During a trial they are estimates, which miss its changes elsewhere in the route.

use index_vec::{IndexVec, index_vec};
use roundsman_base::Time;

use super::{Group, Rings, Symbol, VehicleId};
use crate::problem::{RouteClock, TimeSegment};

/// The timing of each symbol. Empty if the problem has no time windows.
#[derive(Default)]
pub struct Timetable {
    timings: IndexVec<Symbol, SymbolTiming>,
    /// For each vehicle, whether its timings were kept up to date at the last commit.
    pub is_kept: IndexVec<VehicleId, bool>,
    /// The entries that this trial's estimates have replaced, so that they can be restored.
    replaced: Vec<(Symbol, SymbolTiming)>,
}

#[derive(Clone, Copy)]
struct SymbolTiming {
    /// The segment from leaving the depot until this symbol is done.
    so_far: TimeSegment,
    /// The length of the break if it is taken after this symbol, and otherwise zero.
    pause: Time,
    /// The segment from the start of this symbol until the end of the route.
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
        let is_kept =
            index_vec![group.model.strategy.moves.times_every_route; group.vehicles.len()];
        Self { timings, is_kept, replaced: Vec::new() }
    }

    /// The timing of the whole route if only `travel` lies between the two symbols.
    pub fn route_across(&self, [before, after]: [Symbol; 2], travel: Time) -> TimeSegment {
        let SymbolTiming { so_far, pause, .. } = self.timings[before];
        so_far.then(pause + travel, self.timings[after].onward)
    }

    /// The timing of the whole route with `stop` inserted between the two symbols. `travel` is the
    /// time to the stop and from it. The break is assumed to stay where it is.
    pub fn route_with(
        &self,
        [before, after]: [Symbol; 2],
        travel: [Time; 2],
        stop: TimeSegment,
    ) -> TimeSegment {
        let SymbolTiming { so_far, pause, .. } = self.timings[before];
        so_far.then(pause + travel[0], stop).then(travel[1], self.timings[after].onward)
    }

    /// Estimates the timing of a symbol that has just been inserted from that of its two
    /// neighbours.
    pub fn estimate(&mut self, symbol: Symbol, rings: Rings) {
        let (node, own) = (&rings.nodes[symbol], own_timing(symbol, rings));
        let before = self.timings[node.before];
        let timing = SymbolTiming {
            so_far: before.so_far.then(before.pause + rings.nodes[node.before].gap_time, own),
            pause: Time::ZERO,
            onward: own.then(node.gap_time, self.timings[node.after].onward),
        };
        self.replaced.push((symbol, std::mem::replace(&mut self.timings[symbol], timing)));
    }

    pub fn drop_estimates(&mut self) {
        while let Some((symbol, timing)) = self.replaced.pop() {
            self.timings[symbol] = timing;
        }
    }

    /// Recomputes the timing of each symbol of the vehicle's route, and returns that of the route.
    pub fn update(&mut self, vehicle: VehicleId, rings: Rings) -> TimeSegment {
        let whole = follow(vehicle, rings, |symbol, so_far, pause| {
            (self.timings[symbol].so_far, self.timings[symbol].pause) = (so_far, pause);
        });
        let depot = rings.group.depot(vehicle);
        let (mut symbol, mut onward) =
            (rings.nodes[depot].before, TimeSegment::anytime(Time::ZERO));
        while symbol != depot {
            let travel = self.timings[symbol].pause + rings.nodes[symbol].gap_time;
            onward = own_timing(symbol, rings).then(travel, onward);
            self.timings[symbol].onward = onward;
            symbol = rings.nodes[symbol].before;
        }
        whole
    }
}

/// The lateness and the waiting if `stop` is reached `travel` after the symbol `after`, on a route
/// that has no other window.
pub fn timing_of_only_window(
    after: Symbol,
    travel: Time,
    stop: TimeSegment,
    rings: Rings,
) -> [Time; 2] {
    let vehicle = rings.trips[rings.nodes[after].trip].vehicle;
    let (kind, depot) = (rings.group.vehicles[vehicle].kind, rings.group.depot(vehicle));
    let (mut work, mut symbol) = (travel, after);
    // A vehicle that may leave when it suits is never early or late for one window.
    while kind.departure.is_some() && symbol != depot {
        let before = rings.nodes[symbol].before;
        work += rings.traversal(symbol).duration + rings.nodes[before].gap_time;
        symbol = before;
    }
    let unhindered = kind.route_duration(work + stop.duration);
    let so_far = RouteClock::at_depot(kind).timing.then(unhindered - stop.duration, stop);
    [so_far.lateness, so_far.duration - unhindered]
}

pub fn exact_timing(vehicle: VehicleId, rings: Rings) -> TimeSegment {
    follow(vehicle, rings, |_, _, _| {})
}

/// Walks the vehicle's route and returns its timing. `visit` is called with each symbol, the timing
/// until it is done, and the break after it.
fn follow(
    vehicle: VehicleId,
    rings: Rings,
    mut visit: impl FnMut(Symbol, TimeSegment, Time),
) -> TimeSegment {
    let depot = rings.group.depot(vehicle);
    let mut clock = RouteClock::at_depot(rings.group.vehicles[vehicle].kind);
    let mut symbol = depot;
    loop {
        let (node, so_far) = (&rings.nodes[symbol], clock.timing);
        visit(symbol, so_far, clock.advance(node.gap_time, own_timing(node.after, rings)));
        symbol = node.after;
        if symbol == depot {
            return clock.timing;
        }
    }
}

#[inline]
fn own_timing(symbol: Symbol, rings: Rings) -> TimeSegment {
    let window = rings.group.tasks.get(symbol).and_then(|task| task.window);
    TimeSegment::within(rings.traversal(symbol).duration, window)
}
