//! Time windows: each day's spans up to and from every symbol, so an insertion is judged at once.

use index_vec::{IndexVec, index_vec};

use super::group::{Group, Symbol, VehicleId};
use super::string::SignedString;
use crate::problem::{DayClock, Span};
use crate::units::Time;

/// Empty if no task has a window.
pub struct Timetable {
    entries: IndexVec<Symbol, Entry>,
    is_outdated: IndexVec<VehicleId, bool>,
    outdated: Vec<VehicleId>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// From leaving the depot until this symbol is done.
    so_far: Span,
    /// The break, if it is taken after this symbol.
    pause: Time,
    /// From the start of this symbol until the vehicle is home.
    onward: Span,
}

impl Timetable {
    pub fn new(group: &Group) -> Self {
        if !group.model.has_windows {
            return Self {
                entries: IndexVec::new(),
                is_outdated: IndexVec::new(),
                outdated: vec![],
            };
        }
        let nothing = Span::anytime(Time::ZERO);
        let entry = Entry { so_far: nothing, pause: Time::ZERO, onward: nothing };
        Self {
            entries: index_vec![entry; group.jobs.len() + group.trip_count],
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

    /// The whole day with `stop` put between two symbols. The break stays where it is now.
    pub fn day_with(&self, [before, after]: [Symbol; 2], travel: [Time; 2], stop: Span) -> Span {
        let Entry { so_far, pause, .. } = self.entries[before];
        so_far.then(pause + travel[0], stop).then(travel[1], self.entries[after].onward)
    }
}

impl SignedString<'_> {
    /// Brings the waiting and the lateness of every changed day up to date.
    #[inline]
    pub fn update_timetables(&mut self) {
        while let Some(vehicle) = self.timetable.outdated.pop() {
            self.timetable.is_outdated[vehicle] = false;
            let whole = self.fill_spans_so_far(vehicle);
            self.fill_spans_onward(vehicle);
            let old = self.days[vehicle];
            let waiting = whole.duration - self.group.vehicles[vehicle].kind.day_length(old.work);
            if (old.waiting, old.lateness) != (waiting, whole.lateness) {
                let day = self.days.edit(vehicle);
                (day.waiting, day.lateness) = (waiting, whole.lateness);
            }
        }
    }

    fn span(&self, symbol: Symbol) -> Span {
        let window = self.group.jobs.get(symbol).and_then(|job| job.window);
        Span::within(self.pass(symbol).duration, window)
    }

    fn fill_spans_so_far(&mut self, vehicle: VehicleId) -> Span {
        let depot = self.group.depot(vehicle);
        let mut clock = DayClock::at_depot(self.group.vehicles[vehicle].kind);
        let mut symbol = depot;
        loop {
            let (link, so_far) = (self.links[symbol], clock.span);
            let pause = clock.advance(link.gap_time, self.span(link.after));
            let entry = &mut self.timetable.entries[symbol];
            (entry.so_far, entry.pause) = (so_far, pause);
            symbol = link.after;
            if symbol == depot {
                return clock.span;
            }
        }
    }

    fn fill_spans_onward(&mut self, vehicle: VehicleId) {
        let depot = self.group.depot(vehicle);
        let (mut symbol, mut onward) = (self.links[depot].before, Span::anytime(Time::ZERO));
        while symbol != depot {
            let travel = self.timetable.entries[symbol].pause + self.links[symbol].gap_time;
            onward = self.span(symbol).then(travel, onward);
            self.timetable.entries[symbol].onward = onward;
            symbol = self.links[symbol].before;
        }
    }
}
