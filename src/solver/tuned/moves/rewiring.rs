//! Trials that give a task a near neighbour as its successor by moving whole runs: tail
//! exchanges, reversals, exchanges of middles, and closed loops moved to another junction.

use rand::RngExt;

use super::ledger::Ledger;
use super::splice::{Bridge, Placement, Run, Splice};
use super::unloading::remove_empty_trips;
use crate::solver::Random;
use crate::solver::tuned::group::{Group, Symbol};
use crate::solver::tuned::string::SignedString;

const NEIGHBOURS: usize = 10;
/// How far along a run the search for a second meeting point goes.
const LONGEST_WALK: usize = 30;
/// Where a run costs something else backwards, only one this short is worth trying.
const LONGEST_UNEVEN_REVERSAL: u32 = 16;
/// Effort is counted in steps along a list. These are what the other work is worth.
const STEPS_PER_TRIAL: u64 = 12;
const STEPS_PER_MOVED_TASK: u64 = 8;

pub struct Rewirer {
    ledger: Ledger,
    moved: Vec<Placement>,
    steps: u64,
}

impl Rewirer {
    pub fn new(group: &Group) -> Self {
        Self { ledger: Ledger::new(group), moved: Vec::new(), steps: 0 }
    }

    /// The effort so far. The annealer rations it, so that long routes do not slow the search.
    pub fn steps(&self) -> u64 {
        self.steps + self.ledger.steps
    }

    pub fn try_at(
        &mut self,
        string: &mut SignedString,
        task: Symbol,
        threshold: f64,
        random: &mut Random,
    ) -> bool {
        self.steps += STEPS_PER_TRIAL;
        let Some(splice) = self.propose(string, task, threshold, random) else { return false };
        let travel = splice.added_travel(string);
        let trips = splice.trips(string);
        let relief: f64 =
            trips.iter().map(|&trip| string.prices.overload(string.trips[trip].room)).sum();
        let hopeless = travel.as_f64() - relief >= threshold && !string.group.model.has_day_rules;
        if hopeless || travel.as_f64() + splice.added_price(string, &mut self.ledger) >= threshold {
            return false;
        }
        let is_exact = cfg!(debug_assertions) && splice.is_predicted_exactly(string);
        let is_legal = splice.apply(string, &mut self.moved);
        self.steps += STEPS_PER_TRIAL + STEPS_PER_MOVED_TASK * self.moved.len() as u64;
        if !is_legal {
            string.roll_back();
            return false;
        }
        debug_assert!(!is_exact || string.added_cost() == travel, "{splice:?} was mispredicted");
        remove_empty_trips(string, &trips);
        string.settle(threshold)
    }

    fn propose(
        &mut self,
        string: &SignedString,
        task: Symbol,
        threshold: f64,
        random: &mut Random,
    ) -> Option<Splice> {
        let other = random_neighbour(string, task, random)?;
        let (link, other_link) = (&string.links[task], &string.links[other]);
        if !link.is_placed() {
            return None;
        }
        let is_one_trip = link.trip == other_link.trip;
        let may_reverse = string.group.model.reversible
            || (is_one_trip && string.group.jobs[other].is_two_way() && random.random_bool(0.3));
        if may_reverse && random.random_bool(0.5) {
            // Join the two tasks' ends, or else their starts.
            let cuts =
                if random.random() { [task, other] } else { [link.before, other_link.before] };
            return if is_one_trip {
                self.reversal(string, cuts)
            } else {
                head_exchange(string, cuts)
            };
        }
        let cuts = [task, other_link.before];
        let new_gap = string.vehicle(link.trip).roads.cost(link.exit, other_link.entry);
        let least_loss = new_gap - link.gap - string.links[other_link.before].gap;
        if cuts[0] == cuts[1] || (least_loss.as_f64() >= threshold && string.is_feasible()) {
            None
        } else if is_one_trip {
            self.loop_move(string, cuts, random)
        } else if random.random() {
            Some(exchange(string, cuts, cuts.map(|cut| last_of_trip(string, cut))))
        } else {
            self.middle_exchange(string, cuts, random)
        }
    }

    fn in_order(&mut self, string: &SignedString, [one, other]: [Symbol; 2]) -> [Symbol; 2] {
        let is_in_order = self.ledger.rank(string, one) < self.ledger.rank(string, other);
        if is_in_order { [one, other] } else { [other, one] }
    }

    /// Serves the tasks between two cuts of one trip backwards.
    fn reversal(&mut self, string: &SignedString, cuts: [Symbol; 2]) -> Option<Splice> {
        let [before, last] = self.in_order(string, cuts);
        let length = self.ledger.rank(string, last) - self.ledger.rank(string, before);
        if length > LONGEST_UNEVEN_REVERSAL && !string.group.model.reversible {
            return None;
        }
        let run = Run::after(string, before, last).map(Run::reversed);
        let bridge = Bridge::new(before, [run], string.links[last].after);
        Some(Splice { bridges: [bridge].into_iter().collect() })
    }

    /// Takes the tasks between two cuts of one trip as a closed loop, opens the loop elsewhere,
    /// and lays it into a route that passes there.
    fn loop_move(
        &mut self,
        string: &SignedString,
        cuts: [Symbol; 2],
        random: &mut Random,
    ) -> Option<Splice> {
        let [before, last] = self.in_order(string, cuts);
        let inside = self.ledger.rank(string, before) + 1..=self.ledger.rank(string, last);
        let new_last = if random.random() { last } else { self.walk(string, before, last, random) };
        let to = random_neighbour(string, new_last, random)?;
        let beyond = string.links[last].after;
        let is_same_trip = string.links[to].trip == string.links[last].trip;
        if to == beyond || (is_same_trip && inside.contains(&self.ledger.rank(string, to))) {
            return None;
        }
        let runs = [Run::after(string, new_last, last), Run::after(string, before, new_last)];
        let shortcut = Bridge::new(before, [], beyond);
        Some(Splice { bridges: [shortcut, Bridge::new(string.links[to].before, runs, to)].into() })
    }

    /// Two trips that meet twice trade what they do in between.
    fn middle_exchange(
        &mut self,
        string: &SignedString,
        [cut, other_cut]: [Symbol; 2],
        random: &mut Random,
    ) -> Option<Splice> {
        let other_last = self.walk(string, other_cut, last_of_trip(string, other_cut), random);
        let (trip, rank) = (string.links[cut].trip, self.ledger.rank(string, cut));
        let mut near = string.group.near[other_last].iter().copied().take(NEIGHBOURS);
        let rejoin = near.find(|&task| {
            string.links[task].trip == trip && self.ledger.rank(string, task) > rank
        })?;
        Some(exchange(string, [cut, other_cut], [string.links[rejoin].before, other_last]))
    }

    /// A task some way after `before`, but not beyond `last`.
    fn walk(
        &mut self,
        string: &SignedString,
        before: Symbol,
        last: Symbol,
        random: &mut Random,
    ) -> Symbol {
        let length = self.ledger.rank(string, last) - self.ledger.rank(string, before);
        let steps = random.random_range(0..LONGEST_WALK.min(length as usize));
        self.steps += steps as u64;
        string.tasks_after(before).nth(steps).unwrap_or(last)
    }
}

fn random_neighbour(string: &SignedString, task: Symbol, random: &mut Random) -> Option<Symbol> {
    let neighbour = *string.group.near[task].get(random.random_range(0..NEIGHBOURS))?;
    string.links[neighbour].is_placed().then_some(neighbour)
}

fn last_of_trip(string: &SignedString, symbol: Symbol) -> Symbol {
    string.links[string.closer(string.links[symbol].trip)].before
}

/// Two trips trade the tasks after their `cuts`, up to their `lasts`.
fn exchange(string: &SignedString, cuts: [Symbol; 2], lasts: [Symbol; 2]) -> Splice {
    let bridge = |own: usize, other: usize| {
        let run = Run::after(string, cuts[other], lasts[other]);
        Bridge::new(cuts[own], [run], string.links[lasts[own]].after)
    };
    Splice { bridges: [bridge(0, 1), bridge(1, 0)].into() }
}

/// One trip's tail and another's head trade places, each served backwards.
fn head_exchange(string: &SignedString, [cut, other_cut]: [Symbol; 2]) -> Option<Splice> {
    let last = last_of_trip(string, cut);
    let opener = string.group.opener(string.links[other_cut].trip);
    let tail = Run::after(string, cut, last).map(Run::reversed);
    let head = Run::after(string, opener, other_cut).map(Run::reversed);
    let bridges = [
        Bridge::new(cut, [head], string.links[last].after),
        Bridge::new(opener, [tail], string.links[other_cut].after),
    ];
    (head.is_some() || tail.is_some()).then(|| Splice { bridges: bridges.into() })
}
