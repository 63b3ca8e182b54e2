//! Chooses each row's days. It plans no routes, but learns from the days that have been planned.
//!
//! `patterns` says which days a row may have, and `parcels` which rows go together. `zoning` makes
//! the first division. `targets` says what each day should have, and `transfers` brings that about.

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
pub use score::{DayResult, EVEN, Score, spread};

use roundsman_demands::days::{Cycle, Day, DaySet};
use roundsman_demands::demand::RowId;
use targets::{DayLoad, targets};

/// Evening out and tidying undo a little of each other, so they take this many turns.
const TIDYINGS: usize = 2;

const LOPSIDED: f64 = 0.075;

/// The days of every parcel.
#[derive(Clone)]
pub struct Division<'a> {
    pub parcels: &'a Parcels,
    pub cycle: Cycle,
    pub days: IndexVec<ParcelId, DaySet>,
    /// For each day, its part of the work beside the others'. It is 0 for a day that is not planned.
    shares: &'a [f64],
    /// For each parcel, what its hours were found to be beside its estimate. Zones are cut by these.
    weights: IndexVec<ParcelId, f64>,
    /// Whether the demand should be even too, and not only the hours.
    weighs_demand: bool,
    /// Whether residents have days already.
    are_days_known: bool,
}

impl<'a> Division<'a> {
    /// Each parcel keeps its current days where it may. The others are cut into zones.
    pub fn new(parcels: &'a Parcels, cycle: Cycle, shares: &'a [f64], weighs_demand: bool) -> Self {
        let kept = |parcel: &Parcel| {
            let mut unmoved =
                parcel.options.iter().filter(|&&days| !parcel.is_free() || !parcel.is_moved(days));
            let first = unmoved.next().copied().unwrap_or_default();
            // A fortnightly row may know its weekday and not its week.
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

    /// Cuts the free days afresh, now that `corrections` show where the work is slow. Returns the
    /// corrections for the new days.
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
        let mut seconds = vec![DayResult::default(); Day::COUNT];
        for id in self.parcels.indices() {
            self.days[id]
                .iter()
                .for_each(|day| seconds[day.0].effort.seconds += self.seconds_of(&[id]));
        }
        self.corrections(&seconds)
    }

    /// Whether the hours for each unit of demand differ so much between the days of `results` that
    /// no moving of borders could make both even.
    pub fn is_lopsided(&self, results: &[DayResult]) -> bool {
        let efforts = results.iter().map(|day| day.effort).filter(|effort| effort.demand > 0.0);
        self.weighs_demand
            && spread(efforts.map(|effort| effort.seconds / effort.demand)) > LOPSIDED
    }

    pub fn has_choices(&self) -> bool {
        self.parcels.iter().any(Parcel::is_free)
    }

    pub fn are_days_known(&self) -> bool {
        self.are_days_known
    }

    /// The estimate for each day.
    fn efforts(&self) -> Vec<WorkAmount> {
        let mut efforts = vec![WorkAmount::default(); Day::COUNT];
        for (parcel, days) in self.parcels.iter().zip(&self.days) {
            days.iter().for_each(|day| efforts[day.0] += parcel.effort);
        }
        efforts
    }

    /// What a letter to a household is counted in is demand, so that leads where days are known.
    fn lead(&self, effort: WorkAmount) -> f64 {
        if self.are_days_known && self.weighs_demand { effort.demand } else { effort.seconds }
    }

    /// For each day, its hours as planned over its hours as estimated. `results` has one for each day.
    pub fn corrections(&self, results: &[DayResult]) -> Vec<f64> {
        let planned = |result: &DayResult| (result.effort + result.left_over).seconds;
        let efforts = self.efforts();
        let usual = results.iter().map(planned).sum::<f64>()
            / efforts.iter().map(|own| own.seconds).sum::<f64>().max(1e-9);
        let correction = |(result, estimate): (&DayResult, WorkAmount)| match planned(result)
            / estimate.seconds
        {
            ratio if ratio.is_normal() => ratio,
            _ => usual.max(1e-9),
        };
        results.iter().zip(efforts).map(correction).collect()
    }

    /// Moves parcels until the days are even, by estimates that `corrections` bring nearer the truth.
    pub fn even_out(&mut self, corrections: &[f64]) {
        let are_days_known = self.are_days_known;
        // Where days are known, each turn would move further rows.
        for _ in (0..TIDYINGS).filter(|_| !are_days_known) {
            self.meet_targets(corrections);
            self.tidy();
            self.follow_sharers();
        }
        self.meet_targets(corrections);
    }

    pub fn meet_targets(&mut self, corrections: &[f64]) {
        let (efforts, mut least, mut most) = (self.efforts(), [0.0; Day::COUNT], [0.0; Day::COUNT]);
        for parcel in self.parcels {
            let always = parcel.options.iter().fold(self.cycle.days(), |days, &own| days & own);
            let ever = parcel.options.iter().fold(DaySet::default(), |days, &own| days | own);
            always.iter().for_each(|day| least[day.0] += self.lead(parcel.effort));
            ever.iter().for_each(|day| most[day.0] += self.lead(parcel.effort));
        }
        let whole: WorkAmount = efforts.iter().copied().sum();
        let day_load = |day: Day| {
            let (own, correction) = (efforts[day.0], corrections[day.0]);
            let WorkAmount { seconds, demand } =
                if own.seconds > 0.0 && own.demand > 0.0 { own } else { whole };
            let (share, ratio) = match (self.weighs_demand, self.are_days_known) {
                (true, true) => (self.shares[day.0], correction * seconds / demand),
                (true, false) => (self.shares[day.0] / correction, demand / seconds / correction),
                (false, _) => (self.shares[day.0] / correction, 1.0),
            };
            let ratio = if ratio.is_normal() { ratio } else { 1.0 };
            DayLoad { now: self.lead(own), least: least[day.0], most: most[day.0], share, ratio }
        };
        let open: Vec<Day> =
            self.cycle.days().iter().filter(|day| self.shares[day.0] > 0.0).collect();
        let loads: Vec<DayLoad> = open.iter().copied().map(day_load).collect();
        let mut excess = vec![0.0; Day::COUNT];
        for ((day, load), target) in
            open.iter().zip(&loads).zip(targets(&loads, self.are_days_known))
        {
            excess[day.0] = load.now - target;
        }
        self.transfer(&mut excess);
    }

    /// `results` has one for each day.
    pub fn score(&self, results: &[DayResult]) -> Score {
        let days: Vec<_> =
            self.cycle.days().iter().map(|day| (results[day.0], self.shares[day.0])).collect();
        let moved =
            self.parcels.iter().zip(&self.days).filter(|&(parcel, &days)| parcel.is_moved(days));
        Score::of(&days, self.weighs_demand, moved.map(|(parcel, _)| parcel.effort.demand).sum())
    }

    /// For each of a table's `count` rows. Empty for one that is in no parcel.
    pub fn days_of_rows(&self, count: usize) -> IndexVec<RowId, DaySet> {
        let mut of_rows = index_vec![DaySet::default(); count];
        for (parcel, &days) in self.parcels.iter().zip(&self.days) {
            parcel.rows.iter().for_each(|&row| of_rows[row] = days);
        }
        of_rows
    }

    /// In the order of the table.
    pub fn rows_on(&self, day: Day) -> Vec<RowId> {
        let own = self.parcels.iter().zip(&self.days).filter(|(_, days)| days.has(day));
        let mut rows: Vec<RowId> =
            own.flat_map(|(parcel, _)| parcel.rows.iter().copied()).collect();
        rows.sort_unstable();
        rows
    }

    /// Every division that there is, unless the free parcels or the divisions are more than `most`.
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
