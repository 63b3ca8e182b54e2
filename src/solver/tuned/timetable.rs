//! Time windows. Each symbol knows the timing of its route before it and after it, so an
//! insertion is judged in constant time.

use index_vec::{IndexVec, index_vec};

use super::group::{Group, Symbol, VehicleId};
use super::rings::Rings;
use crate::problem::{RouteClock, TimeSegment};
use crate::units::Time;

/// Empty if no task has a window.
#[derive(Default)]
pub struct Timetable {
    timings: IndexVec<Symbol, SymbolTiming>,
    is_outdated: IndexVec<VehicleId, bool>,
    outdated: Vec<VehicleId>,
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
        Self {
            timings: index_vec![timing; group.jobs.len() + group.trip_count],
            is_outdated: index_vec![true; group.vehicles.len()],
            outdated: group.vehicles.indices().collect(),
        }
    }

    #[inline]
    pub fn outdate(&mut self, vehicle: VehicleId) {
        if let Some(flag) = self.is_outdated.get_mut(vehicle)
            && !std::mem::replace(flag, true)
        {
            self.outdated.push(vehicle);
        }
    }

    /// A vehicle whose route has changed. The caller must `update` it.
    #[inline]
    pub fn take_outdated(&mut self) -> Option<VehicleId> {
        let vehicle = self.outdated.pop()?;
        self.is_outdated[vehicle] = false;
        Some(vehicle)
    }

    /// Returns the timing of the whole route.
    pub fn update(&mut self, vehicle: VehicleId, rings: Rings) -> TimeSegment {
        let whole = self.fill_so_far(vehicle, rings);
        self.fill_onward(vehicle, rings);
        whole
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

    fn fill_so_far(&mut self, vehicle: VehicleId, rings: Rings) -> TimeSegment {
        let depot = rings.group.depot(vehicle);
        let mut clock = RouteClock::at_depot(rings.group.vehicles[vehicle].kind);
        let mut symbol = depot;
        loop {
            let (link, so_far) = (rings.links[symbol], clock.timing);
            let pause = clock.advance(link.gap_time, own_timing(link.after, rings));
            let timing = &mut self.timings[symbol];
            (timing.so_far, timing.pause) = (so_far, pause);
            symbol = link.after;
            if symbol == depot {
                return clock.timing;
            }
        }
    }

    fn fill_onward(&mut self, vehicle: VehicleId, rings: Rings) {
        let depot = rings.group.depot(vehicle);
        let (mut symbol, mut onward) =
            (rings.links[depot].before, TimeSegment::anytime(Time::ZERO));
        while symbol != depot {
            let travel = self.timings[symbol].pause + rings.links[symbol].gap_time;
            onward = own_timing(symbol, rings).then(travel, onward);
            self.timings[symbol].onward = onward;
            symbol = rings.links[symbol].before;
        }
    }
}

#[inline]
fn own_timing(symbol: Symbol, rings: Rings) -> TimeSegment {
    let window = rings.group.jobs.get(symbol).and_then(|job| job.window);
    TimeSegment::within(rings.traversal(symbol).duration, window)
}
