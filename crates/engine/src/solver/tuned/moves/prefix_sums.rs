//! Running totals along each trip, so that a run's load and work take constant time to find.
//! A trip is added up only when it is asked for, and only if it has changed since.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use roundsman_base::units::Time;

use crate::solver::Random;
use crate::solver::parameters::MOVES;
use crate::solver::tuned::group::{Group, Symbol, TripId};
use crate::solver::tuned::string::SignedString;

/// From the start of the trip until this symbol is done.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    pub rank: u32,
    pub work: Time,
}

pub struct PrefixSums {
    totals: IndexVec<Symbol, Prefix>,
    /// For each dimension in use, the load from the start of the trip until each symbol is done.
    loads: Vec<IndexVec<Symbol, i64>>,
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
        let trip = string.links[symbol].trip;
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

    pub fn rank(&mut self, string: &SignedString, symbol: Symbol) -> u32 {
        self.totals(string, symbol).rank
    }

    /// Two symbols of one trip, the earlier first.
    pub fn in_order(&mut self, string: &SignedString, [one, other]: [Symbol; 2]) -> [Symbol; 2] {
        if self.rank(string, one) < self.rank(string, other) { [one, other] } else { [other, one] }
    }

    /// A random task after `before`, but not beyond `last`, which is later in the same trip.
    pub fn random_task_between(
        &mut self,
        string: &SignedString,
        [before, last]: [Symbol; 2],
        random: &mut Random,
    ) -> Symbol {
        let length = self.rank(string, last) - self.rank(string, before);
        let steps = random.random_range(0..MOVES.longest_walk.min(length as usize));
        self.steps += steps as u64;
        string.tasks_after(before).nth(steps).unwrap_or(last)
    }

    fn add_up(&mut self, string: &SignedString, trip: TripId) {
        let (mut totals, mut gap_time) = (Prefix::default(), Time::ZERO);
        for task in string.tasks_after(string.group.opener(trip)) {
            let (job, link) = (&string.group.tasks[task], &string.links[task]);
            totals.rank += 1;
            string.dimensions.each(|dimension| {
                let loads = &mut self.loads[dimension];
                loads[task] = loads[link.before] + job.load.0[dimension];
            });
            totals.work += gap_time + job.traversal(link.sign).duration;
            gap_time = link.gap_time;
            self.totals[task] = totals;
        }
        self.versions[trip] = string.versions[trip];
        self.steps += u64::from(totals.rank);
    }
}
