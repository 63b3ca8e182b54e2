//! Prefix sums along each trip, which give the load and the work of a run of tasks in constant
//! time. A trip is summed only when it is asked for, and only if it has changed since its last sum.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use roundsman_base::Time;

use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::{Group, SignedString, Symbol, TripId};

/// The totals from the start of a trip until a symbol is done.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    /// The number of tasks so far, which is the symbol's position in its trip.
    pub position: u32,
    pub work: Time,
}

pub struct PrefixSums {
    totals: IndexVec<Symbol, Prefix>,
    /// For each dimension in use, the load from the start of the trip until each symbol is done.
    loads: Vec<IndexVec<Symbol, i64>>,
    /// The version of each trip when it was last summed.
    versions: IndexVec<TripId, u64>,
    /// How many symbols have been added up or walked over.
    pub steps: u64,
}

impl PrefixSums {
    pub fn new(group: &Group) -> Self {
        let symbols = group.tasks.len() + group.trip_count;
        Self {
            totals: index_vec![Prefix::default(); symbols],
            loads: vec![index_vec![0; symbols]; group.model.dimensions.count()],
            versions: index_vec![0; group.trip_count],
            steps: 0,
        }
    }

    #[inline]
    pub fn totals(&mut self, string: &SignedString, symbol: Symbol) -> Prefix {
        let trip = string.nodes[symbol].trip;
        if self.versions[trip] != string.versions[trip] {
            self.add_up(string, trip);
        }
        self.totals[symbol]
    }

    /// The load in one dimension, from the start of the trip until `symbol` is done.
    #[inline]
    pub fn load(&mut self, string: &SignedString, symbol: Symbol, dimension: usize) -> i64 {
        self.totals(string, symbol);
        self.loads[dimension][symbol]
    }

    pub fn position(&mut self, string: &SignedString, symbol: Symbol) -> u32 {
        self.totals(string, symbol).position
    }

    /// Sorts two symbols of one trip, the earlier first.
    pub fn in_order(&mut self, string: &SignedString, [one, other]: [Symbol; 2]) -> [Symbol; 2] {
        if self.position(string, one) < self.position(string, other) {
            [one, other]
        } else {
            [other, one]
        }
    }

    /// A random task after `before`, but not beyond `last`, which is later in the same trip.
    pub fn random_task_between(
        &mut self,
        string: &SignedString,
        [before, last]: [Symbol; 2],
        random: &mut Random,
    ) -> Symbol {
        let length = self.position(string, last) - self.position(string, before);
        let steps = random.random_range(0..MOVES.longest_walk.min(length as usize));
        self.steps += steps as u64;
        string.tasks_after(before).nth(steps).unwrap_or(last)
    }

    fn add_up(&mut self, string: &SignedString, trip: TripId) {
        let (mut totals, mut gap_time) = (Prefix::default(), Time::ZERO);
        for task in string.tasks_after(string.group.opener(trip)) {
            let (figures, node) = (&string.group.tasks[task], &string.nodes[task]);
            totals.position += 1;
            string.dimensions.each(|dimension| {
                let loads = &mut self.loads[dimension];
                loads[task] = loads[node.before] + figures.load.0[dimension];
            });
            totals.work += gap_time + figures.traversal(node.sign).duration;
            gap_time = node.gap_time;
            self.totals[task] = totals;
        }
        self.versions[trip] = string.versions[trip];
        self.steps += u64::from(totals.position);
    }
}
