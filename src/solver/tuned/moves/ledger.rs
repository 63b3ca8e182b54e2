//! Running totals along each trip, so that a long run of tasks is weighed at once.
//! A trip is added up only when it is asked for, and only if it has changed since.

use index_vec::{IndexVec, index_vec};

use crate::solver::tuned::group::{Group, Symbol, TripId};
use crate::solver::tuned::string::SignedString;
use crate::units::{Load, Time};

/// From the start of the trip until this symbol is done.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub rank: u32,
    pub load: Load,
    pub work: Time,
}

pub struct Ledger {
    totals: IndexVec<Symbol, Totals>,
    editions: IndexVec<TripId, u64>,
    /// How many symbols have been added up.
    pub steps: u64,
}

impl Ledger {
    pub fn new(group: &Group) -> Self {
        Self {
            totals: index_vec![Totals::default(); group.jobs.len() + group.trip_count],
            editions: index_vec![0; group.trip_count],
            steps: 0,
        }
    }

    #[inline]
    pub fn totals(&mut self, string: &SignedString, symbol: Symbol) -> Totals {
        let trip = string.links[symbol].trip;
        if self.editions[trip] != string.editions[trip] {
            self.add_up(string, trip);
        }
        self.totals[symbol]
    }

    pub fn rank(&mut self, string: &SignedString, symbol: Symbol) -> u32 {
        self.totals(string, symbol).rank
    }

    fn add_up(&mut self, string: &SignedString, trip: TripId) {
        let (mut totals, mut gap_time) = (Totals::default(), Time::ZERO);
        for task in string.tasks_after(string.group.opener(trip)) {
            let (job, link) = (&string.group.jobs[task], &string.links[task]);
            totals.rank += 1;
            totals.load += job.load;
            totals.work += gap_time + job.pass(link.sign).duration;
            gap_time = link.gap_time;
            self.totals[task] = totals;
        }
        self.editions[trip] = string.editions[trip];
        self.steps += u64::from(totals.rank);
    }
}
