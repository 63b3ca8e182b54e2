//! One vehicle's day, leg by leg.

use roundsman_base::{Load, Time, rounded};
use roundsman_demands::RowId;
use roundsman_engine::problem::{TaskId, TipId};
use roundsman_streets::{Edge, Hand, JunctionId, Streets, Stretch, UTurn};

use super::steps::Step;

/// The shortest wait that the crew is told about: one minute.
const NOTABLE_WAIT: Time = Time(600);

/// A route as it is driven, with its clock times and its steps.
pub struct Itinerary {
    /// The vehicle's number, from 1.
    pub vehicle: usize,
    /// The vehicle's name in the demand table or in an earlier plan, if it has one.
    pub name: Option<String>,
    pub of_type: usize,
    pub depot: JunctionId,
    pub departure: Time,
    /// The vehicle's shift, without overtime.
    pub shift: Option<Time>,
    pub break_starts: Option<Time>,
    pub legs: Vec<Leg>,
    pub steps: Vec<Step>,
}

/// A drive along part or all of one segment.
#[derive(Clone, Debug)]
pub struct Leg {
    pub stretch: Stretch,
    pub is_forward: bool,
    /// The number of the leg's trip, from 1. It goes up after each unloading.
    pub trip: usize,
    /// The number of the leg's step, from 1.
    pub step: usize,
    /// The task that this leg is part of. It is also set on the parts of a pass that are only
    /// driven.
    pub task: Option<TaskId>,
    pub service: Option<Served>,
    /// The load that has been served since the last unloading, including this leg's.
    pub load: Load,
    /// The length of a break that is taken before the leg.
    pub rest: Time,
    /// The time spent before the leg waiting for a window to open.
    pub wait: Time,
    pub starts: Time,
    /// The time from `starts` to the end of the leg, including the turn into it.
    pub duration: Time,
    /// The length of a break that is taken after the leg, because it could not come before.
    pub rest_after: Time,
    /// The tip at which the vehicle unloads after the leg and any break, and the time that takes.
    pub unloading: Option<(TipId, Time)>,
    /// The U-turn that the vehicle makes or completes at the end of the leg, if any.
    pub u_turn: Option<UTurn>,
}

/// What is served along one leg.
#[derive(Clone, Debug)]
pub struct Served {
    pub demand: Load,
    /// The side that is served, as the driver sees it. `None` if the pass serves the whole street.
    pub side: Option<Hand>,
    pub rows: Vec<RowId>,
}

impl Leg {
    pub fn edge(&self) -> Edge {
        Edge { segment: self.stretch.segment, is_forward: self.is_forward }
    }

    pub fn ends(&self) -> Time {
        self.starts + self.duration
    }

    pub fn unloading_time(&self) -> Time {
        self.unloading.map_or(Time::ZERO, |(_, time)| time)
    }

    /// Returns the leg's time including its pauses, so that the legs of a day add up to the day.
    pub fn total_time(&self) -> Time {
        self.rest + self.wait + self.duration + self.rest_after + self.unloading_time()
    }

    pub fn has_a_notable_wait(&self) -> bool {
        self.wait >= NOTABLE_WAIT
    }

    pub fn has_a_pause_before(&self) -> bool {
        self.rest > Time::ZERO || self.has_a_notable_wait()
    }

    pub fn has_a_pause_after(&self) -> bool {
        self.rest_after > Time::ZERO || self.unloading.is_some()
    }

    pub fn has_a_pause(&self) -> bool {
        self.has_a_pause_before() || self.has_a_pause_after()
    }

    pub fn demand(&self) -> Load {
        self.service.as_ref().map_or(Load::ZERO, |served| served.demand)
    }

    /// Returns whether the leg ends at a junction, and not part of the way along its segment.
    pub fn reaches_junction(&self, streets: &Streets) -> bool {
        let end = |stretch: Stretch| stretch.span(self.is_forward)[1];
        end(self.stretch) == end(streets.whole(self.stretch.segment))
    }
}

/// The totals of a route or of a whole plan.
#[derive(Clone, Copy, Debug, Default, derive_more::Add, derive_more::Sum)]
pub struct Totals {
    pub service_m: f64,
    pub travel_m: f64,
    pub time: Time,
    pub waiting: Time,
    /// The time past the shifts.
    pub overtime: Time,
    /// The length of the shifts of the vehicles that have one.
    pub shifts: Time,
    /// The part of `shifts` that is left when the vehicles return.
    pub idle: Time,
    pub demand: Load,
    /// The number of trips that serve something. The drive home from the tip does not count.
    pub trips: usize,
    pub u_turns: usize,
}

impl Totals {
    /// Returns the share of the shifts that is idle, or `None` if no vehicle has a shift.
    pub fn idle_percent(&self) -> Option<f64> {
        let percent = || rounded(100.0 * self.idle.as_f64() / self.shifts.as_f64(), 1);
        (self.shifts > Time::ZERO).then(percent)
    }
}

impl Itinerary {
    /// Returns the stem of the vehicle's file names, such as "vehicle-01".
    pub fn stem(&self) -> String {
        format!("vehicle-{:02}", self.vehicle)
    }

    pub fn totals(&self) -> Totals {
        let mut totals = Totals::default();
        for leg in &self.legs {
            if leg.service.is_some() {
                totals.service_m += leg.stretch.length();
                totals.trips = leg.trip;
            } else {
                totals.travel_m += leg.stretch.length();
            }
            totals.time += leg.total_time();
            totals.waiting += leg.wait;
            totals.demand += leg.demand();
        }
        if let Some(shift) = self.shift {
            (totals.overtime, totals.idle) = (totals.time.beyond(shift), shift.beyond(totals.time));
            totals.shifts = shift;
        }
        totals.u_turns = self.u_turns().count();
        totals
    }

    /// Returns the number of the step that describes the turn at the end of `leg`: the step of the
    /// next leg, if there is one.
    pub fn step_after(&self, leg: &Leg) -> usize {
        let next = self.legs.element_offset(leg).and_then(|position| self.legs.get(position + 1));
        next.unwrap_or(leg).step
    }

    /// Returns the legs at whose end the vehicle makes a U-turn.
    pub fn u_turns(&self) -> impl Iterator<Item = &Leg> {
        self.legs.iter().filter(|leg| leg.u_turn.is_some())
    }

    /// Calls `visit` for every turn from one edge into another. Its arguments are the index of the
    /// leg that ends at the turn, the edges driven since the last unloading, and the next edge.
    pub fn visit_turns(&self, streets: &Streets, mut visit: impl FnMut(usize, &[Edge], Edge)) {
        let mut driven = Vec::new();
        for (position, pair) in self.legs.windows(2).enumerate() {
            if pair[0].unloading.is_some() {
                driven.clear();
            } else if pair[0].reaches_junction(streets) {
                driven.push(pair[0].edge());
                visit(position, &driven, pair[1].edge());
            }
        }
    }
}
