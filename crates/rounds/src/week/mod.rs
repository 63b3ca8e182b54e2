//! Chooses the days on which each row is served. This module plans no routes. It estimates the
//! work, and corrects its estimates from days that the caller has planned.
//!
//! `patterns` finds the days that a row may have, and `parcels` groups the rows that get their days
//! together. `zoning` makes the first division into days. `targets` sets how much work each day
//! should have, and `transfers` moves parcels to meet the targets.
//!
//! Days are balanced in two measures, hours and demand. The *leading measure* is the one in which
//! targets and transfers are counted. Days are *known* if residents already have days that the plan
//! could change.

mod estimate;
mod parcels;
mod patterns;
mod score;
mod targets;
mod transfers;
mod zoning;

use index_vec::{IndexVec, index_vec};

pub use estimate::{WorkAmount, estimate};
pub use parcels::{Blocks, Parcel, ParcelId, Parcels, is_moved, parcels};
pub use patterns::{Patterns, Rota};
pub use score::{DayResult, EVEN, WeekScore, spread};

use roundsman_demands::{Cycle, Day, DaySet, RowId};
use targets::{DayLoad, targets};

/// How many times balancing and tidying the zones alternate. Each undoes a little of the other.
const TIDYINGS: usize = 2;

/// The spread in the days' hours per unit of demand above which a week counts as lopsided.
const LOPSIDED: f64 = 0.075;

/// An assignment of days to every parcel.
#[derive(Clone)]
pub struct Division<'a> {
    pub parcels: &'a Parcels,
    pub cycle: Cycle,
    pub days: IndexVec<ParcelId, DaySet>,
    /// The relative amount of work that each day should get. It is 0 for a day that is not planned.
    shares: &'a [f64],
    /// For each parcel, the factor that corrects its estimated hours when zones are cut. It is 1
    /// until `cut_again` sets it.
    weights: IndexVec<ParcelId, f64>,
    /// Whether the days should be even in demand as well as in hours.
    weighs_demand: bool,
    /// Whether any parcel with a choice of days has current days, which residents already know.
    are_days_known: bool,
}

impl<'a> Division<'a> {
    /// Makes the first division. Each parcel keeps its current days if it may, and the other
    /// parcels are cut into zones.
    pub fn new(parcels: &'a Parcels, cycle: Cycle, shares: &'a [f64], weighs_demand: bool) -> Self {
        let kept = |parcel: &Parcel| {
            let mut unmoved =
                parcel.options.iter().filter(|&&days| !parcel.is_free() || !parcel.is_moved(days));
            let first = unmoved.next().copied().unwrap_or_default();
            // Several options can match, as for a fortnightly row whose weekday is known but whose
            // week is not. Zoning then decides.
            if unmoved.next().is_some() { DaySet::default() } else { first }
        };
        let are_days_known =
            parcels.iter().any(|parcel| parcel.is_free() && parcel.current.is_some());
        let days = parcels.iter().map(kept).collect();
        let mut division = Self {
            parcels,
            cycle,
            days,
            weights: index_vec![1.0; parcels.len()],
            shares,
            weighs_demand,
            are_days_known,
        };
        division.zone();
        division
    }

    /// Cuts the free parcels into zones again, with their hours scaled by the `corrections` of the
    /// days that they had. Returns the corrections to expect for the new days.
    pub fn cut_again(&mut self, corrections: &[f64]) -> Vec<f64> {
        for (id, parcel) in self.parcels.iter_enumerated() {
            let days = self.days[id];
            self.weights[id] =
                days.iter().map(|day| corrections[day.0]).sum::<f64>() / days.len() as f64;
            if parcel.is_free() {
                self.days[id] = DaySet::default();
            }
        }
        self.zone();
        let mut expected = vec![DayResult::default(); Day::COUNT];
        for (id, days) in self.days.iter_enumerated() {
            days.iter().for_each(|day| expected[day.0].served.seconds += self.seconds_of(&[id]));
        }
        self.corrections(&expected)
    }

    /// Returns whether the hours per unit of demand differ so much between the days of `results`
    /// that moving borders cannot make both measures even.
    pub fn is_lopsided(&self, results: &[DayResult]) -> bool {
        let served = results.iter().map(|day| day.served).filter(|work| work.demand > 0.0);
        self.weighs_demand && spread(served.map(|work| work.seconds / work.demand)) > LOPSIDED
    }

    pub fn has_choices(&self) -> bool {
        self.parcels.iter().any(Parcel::is_free)
    }

    pub fn are_days_known(&self) -> bool {
        self.are_days_known
    }

    /// Returns the estimated work of each day.
    fn estimates(&self) -> Vec<WorkAmount> {
        let mut estimates = vec![WorkAmount::default(); Day::COUNT];
        for (parcel, days) in self.parcels.iter().zip(&self.days) {
            days.iter().for_each(|day| estimates[day.0] += parcel.work);
        }
        estimates
    }

    /// Returns `work` in the leading measure. Where days are known and demand is balanced, that is
    /// demand, which best shows how many households must be told of a move. Otherwise it is time.
    fn leading_measure(&self, work: WorkAmount) -> f64 {
        if self.are_days_known && self.weighs_demand { work.demand } else { work.seconds }
    }

    /// Returns, for each day, the ratio of its planned hours to its estimated hours. A day that
    /// lacks either gets the ratio of the whole cycle. `results` is indexed by day.
    pub fn corrections(&self, results: &[DayResult]) -> Vec<f64> {
        let planned = |result: &DayResult| (result.served + result.left_over).seconds;
        let estimates = self.estimates();
        let usual = results.iter().map(planned).sum::<f64>()
            / estimates.iter().map(|own| own.seconds).sum::<f64>().max(1e-9);
        let correction = |(result, estimate): (&DayResult, WorkAmount)| {
            let ratio = planned(result) / estimate.seconds;
            if ratio.is_normal() { ratio } else { usual.max(1e-9) }
        };
        results.iter().zip(estimates).map(correction).collect()
    }

    /// Moves parcels until the days are even, judged by their estimates times `corrections`.
    pub fn even_out(&mut self, corrections: &[f64]) {
        let are_days_known = self.are_days_known;
        // Known days are not tidied, because each round would move more rows to another day.
        for _ in (0..TIDYINGS).filter(|_| !are_days_known) {
            self.meet_targets(corrections);
            self.tidy();
            self.follow_sharers();
        }
        self.meet_targets(corrections);
    }

    /// Sets a target for each day, and transfers parcels between days to meet the targets.
    pub fn meet_targets(&mut self, corrections: &[f64]) {
        let (estimates, mut least, mut most) =
            (self.estimates(), [0.0; Day::COUNT], [0.0; Day::COUNT]);
        for parcel in self.parcels {
            let always = parcel.options.iter().fold(self.cycle.days(), |days, &own| days & own);
            let ever = parcel.options.iter().fold(DaySet::default(), |days, &own| days | own);
            always.iter().for_each(|day| least[day.0] += self.leading_measure(parcel.work));
            ever.iter().for_each(|day| most[day.0] += self.leading_measure(parcel.work));
        }
        let whole: WorkAmount = estimates.iter().copied().sum();
        let day_load = |day: Day| {
            let (own, correction) = (estimates[day.0], corrections[day.0]);
            let WorkAmount { seconds, demand } =
                if own.seconds > 0.0 && own.demand > 0.0 { own } else { whole };
            let (share, ratio) = match (self.weighs_demand, self.are_days_known) {
                (true, true) => (self.shares[day.0], correction * seconds / demand),
                (true, false) => (self.shares[day.0] / correction, demand / seconds / correction),
                (false, _) => (self.shares[day.0] / correction, 1.0),
            };
            let ratio = if ratio.is_normal() { ratio } else { 1.0 };
            let now = self.leading_measure(own);
            DayLoad { now, least: least[day.0], most: most[day.0], share, ratio }
        };
        let open: Vec<Day> =
            self.cycle.days().iter().filter(|day| self.shares[day.0] > 0.0).collect();
        let loads: Vec<DayLoad> = open.iter().copied().map(day_load).collect();
        let mut excess = vec![0.0; Day::COUNT];
        let targets = targets(&loads, self.are_days_known);
        for ((day, load), target) in open.iter().zip(&loads).zip(targets) {
            excess[day.0] = load.now - target;
        }
        self.transfer(&mut excess);
    }

    /// Scores this division by its planned days. `results` is indexed by day.
    pub fn score(&self, results: &[DayResult]) -> WeekScore {
        let days: Vec<_> =
            self.cycle.days().iter().map(|day| (results[day.0], self.shares[day.0])).collect();
        let moved =
            self.parcels.iter().zip(&self.days).filter(|&(parcel, &days)| parcel.is_moved(days));
        WeekScore::of(&days, self.weighs_demand, moved.map(|(parcel, _)| parcel.work.demand).sum())
    }

    /// Returns the days of each of the table's `count` rows. A row that is in no parcel has none.
    pub fn days_of_rows(&self, count: usize) -> IndexVec<RowId, DaySet> {
        let mut of_rows = index_vec![DaySet::default(); count];
        for (parcel, &days) in self.parcels.iter().zip(&self.days) {
            parcel.rows.iter().for_each(|&row| of_rows[row] = days);
        }
        of_rows
    }

    /// Returns the rows that are served on `day`, in the order of the table.
    pub fn rows_on(&self, day: Day) -> Vec<RowId> {
        let own = self.parcels.iter().zip(&self.days).filter(|(_, days)| days.has(day));
        let mut rows: Vec<RowId> =
            own.flat_map(|(parcel, _)| parcel.rows.iter().copied()).collect();
        rows.sort_unstable();
        rows
    }

    /// Enumerates all possible divisions. Returns `None` if there are more than `most_parcels` free
    /// parcels, or more than `most_divisions` divisions.
    pub fn all(
        &self,
        [most_parcels, most_divisions]: [usize; 2],
    ) -> Option<impl Iterator<Item = Self> + use<'a>> {
        let free: Vec<ParcelId> =
            self.parcels.indices().filter(|&id| self.parcels[id].is_free()).collect();
        let count = free
            .iter()
            .try_fold(1_usize, |count, &id| count.checked_mul(self.parcels[id].options.len()))?;
        let (first, is_few) = (self.clone(), free.len() <= most_parcels && count <= most_divisions);
        let numbered = move |mut number: usize| {
            let mut division = first.clone();
            for &id in &free {
                let options = &first.parcels[id].options;
                (division.days[id], number) =
                    (options[number % options.len()], number / options.len());
            }
            division
        };
        is_few.then(|| (0..count).map(numbered))
    }
}
