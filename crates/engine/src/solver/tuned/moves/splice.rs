//! The general form of an edge exchange. A splice cuts runs of tasks out of their trips and lays
//! them between other symbols. Its cost can be predicted before the string is changed.

use arrayvec::ArrayVec;
use roundsman_base::{Cost, Load, Time};

use super::prefix_sums::PrefixSums;
use crate::problem::{Entry, Exit, Sign};
use crate::solver::tuned::{RouteState, SignedString, Symbol, TripId};

/// Consecutive tasks of one trip. `first` and `last` refer to their order before the splice.
#[derive(Clone, Copy, Debug)]
pub struct TaskRun {
    first: Symbol,
    last: Symbol,
    is_reversed: bool,
}

impl TaskRun {
    /// The tasks after `before`, up to and including `last`. `None` if the two are the same.
    pub fn after(string: &SignedString, before: Symbol, last: Symbol) -> Option<Self> {
        let first = string.nodes[before].after;
        (before != last).then_some(Self { first, last, is_reversed: false })
    }

    pub fn reversed(self) -> Self {
        Self { is_reversed: true, ..self }
    }

    fn ends(&self, string: &SignedString) -> (Entry, Exit) {
        let (first, last) = (&string.nodes[self.first], &string.nodes[self.last]);
        if !self.is_reversed {
            return (first.entry, last.exit);
        }
        let tasks = &string.group.tasks;
        let entry = tasks[self.last].traversal(last.sign.flipped()).entry;
        (entry, tasks[self.first].traversal(first.sign.flipped()).exit)
    }
}

/// One part of a splice: the runs that will lie between `from` and `to`, which stay in place.
#[derive(Clone, Debug)]
pub struct Bridge {
    from: Symbol,
    runs: ArrayVec<TaskRun, 2>,
    to: Symbol,
}

impl Bridge {
    pub fn new(from: Symbol, runs: impl IntoIterator<Item = Option<TaskRun>>, to: Symbol) -> Self {
        Self { from, runs: runs.into_iter().flatten().collect(), to }
    }

    /// The cost of the travel that the bridge adds, less that of the travel that it cuts.
    fn added_travel(&self, string: &SignedString) -> Cost {
        let from = &string.nodes[self.from];
        if self.runs.is_empty() && self.from == self.to {
            return -from.gap;
        }
        let roads = string.vehicle(from.trip).roads;
        let (mut added, mut at) = (-from.gap, from.exit);
        for run in &self.runs {
            let (entry, exit) = run.ends(string);
            added += roads.cost(at, entry) - string.nodes[run.last].gap;
            at = exit;
        }
        added + roads.cost(at, string.nodes[self.to].entry)
    }
}

#[derive(Debug)]
pub struct Splice {
    pub bridges: ArrayVec<Bridge, 2>,
}

/// The trip and the sign that a moved task will have.
#[derive(Clone, Copy)]
pub struct Placement {
    symbol: Symbol,
    trip: TripId,
    sign: Sign,
}

impl Splice {
    /// The trips of the first and the last bridge, which may be the same.
    pub fn trips(&self, string: &SignedString) -> [TripId; 2] {
        let trip = |bridge: usize| string.nodes[self.bridges[bridge].from].trip;
        [trip(0), trip(self.bridges.len() - 1)]
    }

    /// The change in the cost of travel. It is exact unless a run's own cost changes, because it is
    /// reversed or goes to another size of vehicle.
    pub fn added_travel(&self, string: &SignedString) -> Cost {
        self.bridges.iter().map(|bridge| bridge.added_travel(string)).sum()
    }

    pub fn is_predicted_exactly(&self, string: &SignedString) -> bool {
        let [one, other] = self.trips(string).map(|trip| string.vehicle(trip).kind_id);
        one == other && self.bridges.iter().flat_map(|each| &each.runs).all(|run| !run.is_reversed)
    }

    /// The change in the penalties: exact for overload and gate fees, and estimated for the routes'
    /// durations.
    pub fn added_penalty(&self, string: &SignedString, prefix_sums: &mut PrefixSums) -> f64 {
        let [one, other] = self.trips(string);
        if one == other {
            return 0.0;
        }
        let mut penalty = string.dimensions.sum(|dimension| {
            let load = self.gained_by(one, string, |at| prefix_sums.load(string, at, dimension));
            let added = |trip: TripId, gained| {
                string.penalties.added_overload(dimension, &string.trips[trip].room, gained)
            };
            added(one, load) + added(other, -load)
        });
        let dearer_by = string.trips[one].gate_fee - string.trips[other].gate_fee;
        if dearer_by != 0.0 {
            let weight = |at| prefix_sums.load(string, at, Load::WEIGHT);
            penalty += dearer_by * self.gained_by(one, string, weight) as f64;
        }
        let route = |trip: TripId, gained: Time| {
            let vehicle = string.trips[trip].vehicle;
            let old = &string.routes[vehicle];
            let cost = old.cost + string.vehicle(trip).kind.cost_of_work(gained);
            let new = RouteState { cost, work: old.work + gained, ..*old };
            string.route_penalty(vehicle, &new) - string.route_penalty(vehicle, old)
        };
        let is_one_route = string.trips[one].vehicle == string.trips[other].vehicle;
        if string.group.model.has_route_rules && !is_one_route {
            let work =
                Time(self.gained_by(one, string, |at| prefix_sums.totals(string, at).work.0));
            penalty += route(one, work) + route(other, -work);
        }
        penalty
    }

    /// How much of some quantity `trip` gains. `so_far` gives that quantity's total from the start
    /// of a trip until a symbol is done.
    #[inline(always)]
    fn gained_by(
        &self,
        trip: TripId,
        string: &SignedString,
        mut so_far: impl FnMut(Symbol) -> i64,
    ) -> i64 {
        let mut gained = 0;
        for bridge in &self.bridges {
            for run in &bridge.runs {
                let in_run = so_far(run.last) - so_far(string.nodes[run.first].before);
                if string.nodes[bridge.from].trip == trip {
                    gained += in_run;
                }
                if string.nodes[run.first].trip == trip {
                    gained -= in_run;
                }
            }
        }
        gained
    }

    /// Changes the string, and leaves in `moved` the tasks that changed trip or direction. Returns
    /// false if a one-way task would be reversed; the caller must then roll back.
    pub fn apply(&self, string: &mut SignedString, moved: &mut Vec<Placement>) -> bool {
        moved.clear();
        let mut new_links: ArrayVec<(Symbol, Symbol), 6> = ArrayVec::new();
        let mut moved_runs: ArrayVec<_, 4> = ArrayVec::new();
        for bridge in &self.bridges {
            let (trip, mut at) = (string.nodes[bridge.from].trip, bridge.from);
            // Marks the trip as changed, even if no task leaves or enters it.
            string.trips.edit(trip);
            for run in &bridge.runs {
                let (head, tail) =
                    if run.is_reversed { (run.last, run.first) } else { (run.first, run.last) };
                new_links.push((std::mem::replace(&mut at, tail), head));
                if run.is_reversed || string.nodes[head].trip != trip {
                    let start = moved.len();
                    if !list_run(string, run, trip, moved) {
                        return false;
                    }
                    moved_runs.push(start..moved.len());
                }
            }
            new_links.push((at, bridge.to));
        }
        for &Placement { symbol, trip, sign } in moved.iter() {
            string.detach(symbol);
            string.attach(symbol, trip, sign);
        }
        for pair in moved_runs.into_iter().flat_map(|run| moved[run].windows(2)) {
            string.join(pair[0].symbol, pair[1].symbol);
        }
        for (from, to) in new_links {
            string.join(from, to);
        }
        true
    }
}

/// Appends the tasks of `run` to `moved` in their new order. Returns false if a one-way task would
/// be reversed.
fn list_run(
    string: &SignedString,
    run: &TaskRun,
    trip: TripId,
    moved: &mut Vec<Placement>,
) -> bool {
    let start = moved.len();
    for symbol in string.tasks_after(string.nodes[run.first].before) {
        let mut sign = string.nodes[symbol].sign;
        if run.is_reversed {
            if !string.group.tasks[symbol].is_two_way() {
                return false;
            }
            sign = sign.flipped();
        }
        moved.push(Placement { symbol, trip, sign });
        if symbol == run.last {
            break;
        }
    }
    if run.is_reversed {
        moved[start..].reverse();
    }
    true
}
