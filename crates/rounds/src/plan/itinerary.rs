//! One vehicle's day, leg by leg.

use roundsman_base::units::{Load, Time};
use roundsman_demands::demand::RowId;
use roundsman_engine::problem::{TaskId, TipId};
use roundsman_streets::network::{Edge, Hand, JunctionId, Streets, Stretch, UTurn};

use super::steps::Step;

/// A shorter wait is nothing to tell the crew of.
const NOTABLE_WAIT: Time = Time(600);

pub struct Itinerary {
    /// From 1.
    pub vehicle: usize,
    /// What the demand table calls this vehicle, if not by its number.
    pub name: Option<String>,
    pub of_type: usize,
    pub depot: JunctionId,
    pub departure: Time,
    pub break_starts: Option<Time>,
    pub legs: Vec<Leg>,
    pub steps: Vec<Step>,
}

/// A drive along part or all of one segment.
#[derive(Clone, Debug)]
pub struct Leg {
    pub stretch: Stretch,
    pub is_forward: bool,
    /// From 1. It goes up after each unloading.
    pub trip: usize,
    /// The number of its step, from 1.
    pub step: usize,
    /// The pass that this leg is part of, whether or not it is a part that is served.
    pub task: Option<TaskId>,
    pub service: Option<Served>,
    /// Since the last unloading, with this leg's own.
    pub load: Load,
    /// Before it: the break, and waiting for a window to open.
    pub rest: Time,
    pub wait: Time,
    pub starts: Time,
    /// With the turn into it.
    pub duration: Time,
    /// After it: the break, where it could not come before, and then unloading.
    pub rest_after: Time,
    pub unloading: Option<(TipId, Time)>,
    /// Present if the turn at its end is one, or completes one.
    pub u_turn: Option<UTurn>,
}

#[derive(Clone, Debug)]
pub struct Served {
    pub demand: Load,
    /// As the driver sees it. Absent if the pass does the whole street.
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

    /// With its pauses, so that a day's legs add up to the day.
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

    /// Whether it ends at a junction, and not in mid-block.
    pub fn reaches_junction(&self, streets: &Streets) -> bool {
        let end = |stretch: Stretch| stretch.span(self.is_forward)[1];
        end(self.stretch) == end(streets.whole(self.stretch.segment))
    }
}

/// The figures of a route, or of a plan.
#[derive(Clone, Copy, Debug, Default, derive_more::Add, derive_more::Sum)]
pub struct Totals {
    pub service_m: f64,
    pub travel_m: f64,
    pub time: Time,
    pub waiting: Time,
    pub demand: Load,
    /// Those that serve something. The drive home from the tip is not one.
    pub trips: usize,
    pub u_turns: usize,
}

impl Itinerary {
    /// "vehicle-01"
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
        totals.u_turns = self.u_turns().count();
        totals
    }

    /// The step of the leg that follows `leg`, which tells of the turn between the two.
    pub fn step_after(&self, leg: &Leg) -> usize {
        let next = self.legs.element_offset(leg).and_then(|position| self.legs.get(position + 1));
        next.unwrap_or(leg).step
    }

    /// The legs at whose end the vehicle turns round.
    pub fn u_turns(&self) -> impl Iterator<Item = &Leg> {
        self.legs.iter().filter(|leg| leg.u_turn.is_some())
    }

    /// Calls `visit` for every turn from one edge into another, with the position of the leg that
    /// ends there, the edges driven since the last unloading, and the next edge.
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
