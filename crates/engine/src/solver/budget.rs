//! Limits on a search, by time or by a count of iterations, and the tracking of how much is spent.

use std::time::{Duration, Instant};

use roundsman_base::{Cancel, Cost};

use super::parameters::EFFORT;
use super::{Observer, SolverNotice};

/// The limits that a caller sets on a search. If both are set, the first to be reached ends it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub deadline: Option<Instant>,
    /// The number of iterations for each run.
    pub iterations: Option<u64>,
}

impl Effort {
    pub fn sooner_by(self, seconds: f64) -> Self {
        let sooner = |deadline: Instant| {
            deadline.checked_sub(Duration::from_secs_f64(seconds)).unwrap_or(deadline)
        };
        Self { deadline: self.deadline.map(sooner), ..self }
    }

    /// Brings the deadline nearer, so that only `share` of the remaining time is left.
    pub fn with_share_of_time(self, share: f64) -> Self {
        let now = Instant::now();
        let nearer =
            |deadline: Instant| now + deadline.saturating_duration_since(now).mul_f64(share);
        Self { deadline: self.deadline.map(nearer), ..self }
    }

    /// Estimates how many iterations fit from now on, on all threads at the usual pace.
    pub fn likely_iterations(self) -> f64 {
        let in_time = |deadline: Instant| {
            usual_iterations_in(deadline.saturating_duration_since(Instant::now()))
        };
        let counted = self.iterations.map_or(f64::INFINITY, |count| count as f64);
        self.deadline.map_or(counted, |deadline| in_time(deadline).min(counted))
    }

    /// Sets a limit of `usual` iterations if there is no limit at all.
    pub fn or_iterations(self, usual: u64) -> Self {
        match self {
            Self { deadline: None, iterations: None } => Self { iterations: Some(usual), ..self },
            _ => self,
        }
    }
}

/// The time and iterations that a search, or one phase of it, may use. It also reports progress.
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    began: Instant,
    time: Option<Duration>,
    iterations: Option<u64>,
    spent: u64,
    /// The iterations per second of the last part that was spent, if there has been one.
    pace: Option<f64>,
    /// Where this budget starts and ends on the whole search's progress bar, from 0 to 1.
    shown: (f64, f64),
    observer: &'a dyn Observer,
}

impl<'a> Budget<'a> {
    pub fn new(effort: Effort, runs: usize, observer: &'a dyn Observer) -> Self {
        let began = Instant::now();
        Self {
            began,
            time: effort.deadline.map(|deadline| deadline.saturating_duration_since(began)),
            iterations: effort.iterations.map(|each| each.saturating_mul(runs as u64)),
            spent: 0,
            pace: None,
            shown: (0.0, 1.0),
            observer,
        }
    }

    /// Returns a budget that starts now, and holds `fraction` of what is left of this one.
    pub fn part(&self, fraction: f64) -> Self {
        let left = |all: u64| (all.saturating_sub(self.spent) as f64 * fraction).ceil() as u64;
        let from = self.shown_at(self.progress());
        Self {
            began: Instant::now(),
            time: self.time.map(|all| all.saturating_sub(self.began.elapsed()).mul_f64(fraction)),
            iterations: self.iterations.map(left),
            spent: 0,
            pace: self.pace,
            shown: (from, from + (self.shown.1 - from) * fraction),
            observer: self.observer,
        }
    }

    /// Runs `work` on a part of this budget, and counts what it spent.
    pub fn with_part<T>(&mut self, fraction: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = self.part(fraction);
        let result = work(&mut part);
        self.spend(part.spent);
        if part.spent > 0 {
            self.pace = Some(part.spent as f64 / part.began.elapsed().as_secs_f64().max(1e-6));
        }
        result
    }

    /// Returns a budget, starting now, for one of several searches that share this budget among
    /// threads. The shares are of the whole budget, not of what is left.
    pub fn parallel_share(&self, share_of_iterations: f64, share_of_time: f64) -> Self {
        let left = |all: Duration| all.saturating_sub(self.began.elapsed());
        Self {
            began: Instant::now(),
            time: self.time.map(|all| all.mul_f64(share_of_time).min(left(all))),
            iterations: self.iterations.map(|all| (all as f64 * share_of_iterations).ceil() as u64),
            spent: 0,
            ..*self
        }
    }

    /// Returns a token that is requested when the search is cancelled, or once `share` of this
    /// budget's time has passed.
    pub fn stop_at(&self, share: f64) -> Cancel {
        self.observer.cancel().or_at(self.time.map(|all| self.began + all.mul_f64(share)))
    }

    pub fn time(&self) -> Option<Duration> {
        self.time
    }

    pub fn iterations(&self) -> Option<u64> {
        self.iterations
    }

    pub fn with_iterations(self, iterations: u64) -> Self {
        Self { iterations: Some(iterations), ..self }
    }

    pub fn spend(&mut self, iterations: u64) {
        self.spent += iterations;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn is_unlimited(&self) -> bool {
        self.time.is_none() && self.iterations.is_none()
    }

    /// Whether the count of iterations is far more than could be made in the time allowed.
    pub fn has_too_many_iterations(&self) -> bool {
        let most = self.time.map(|all| EFFORT.fastest_pace * usual_iterations_in(all));
        self.iterations
            .zip(most)
            .is_some_and(|(all, most)| all as f64 > most.max(EFFORT.count_always_kept))
    }

    /// The share of the budget that is spent, from 0 to 1. If there is a count of iterations, the
    /// clock matters only once the count falls behind it. Results are therefore repeatable when
    /// there is enough time, and the annealing still cools fully when there is not.
    pub fn progress(&self) -> f64 {
        match self.iterations {
            _ if self.is_out_of_time() => 1.0,
            Some(all) if self.spent >= all => 1.0,
            Some(all) => progress_by_both(self.spent as f64 / all as f64, self.time_used()),
            None => self.time_used(),
        }
    }

    /// The share of the time that has passed, from 0 to 1. It is 0 without a time limit.
    pub fn time_used(&self) -> f64 {
        self.time.map_or(0.0, |all| self.began.elapsed().div_duration_f64(all).min(1.0))
    }

    pub fn is_spent(&self) -> bool {
        self.progress() >= 1.0
    }

    pub fn is_cancelled(&self) -> bool {
        self.observer.cancel().is_requested()
    }

    pub fn is_out_of_time(&self) -> bool {
        self.is_cancelled() || self.time_used() >= 1.0
    }

    /// Whether the search is cancelled or the grace period after the time limit is over, so that
    /// even a repair must be abandoned.
    pub fn is_overdue(&self) -> bool {
        let grace = |all: Duration| all.mul_f64(EFFORT.grace) + Duration::from_millis(20);
        self.observer.cancel().is_requested()
            || self.time.is_some_and(|all| self.began.elapsed() > all + grace(all))
    }

    /// The number of iterations in the whole budget: its count, or else an estimate from the pace
    /// so far. `None` if there is no count and nothing has been spent.
    pub fn expected_iterations(&self) -> Option<f64> {
        let at_this_pace = || self.spent as f64 / self.time_used().max(1e-9);
        self.iterations.map(|all| all as f64).or_else(|| (self.spent > 0).then(at_this_pace))
    }

    /// How many iterations are likely to be left.
    pub fn likely_iterations(&self) -> f64 {
        let at_the_measured_pace = |all: Duration| self.pace.map(|pace| pace * all.as_secs_f64());
        let by_clock = self
            .time
            .map_or(0.0, |all| at_the_measured_pace(all).unwrap_or(usual_iterations_in(all)));
        self.iterations.map_or(by_clock, |all| all as f64) * (1.0 - self.progress())
    }

    /// Whether `likely_iterations` rests on neither a count nor a measured pace.
    pub fn is_a_guess(&self) -> bool {
        self.iterations.is_none() && self.pace.is_none()
    }

    pub fn report(&self, best: Cost) {
        self.report_at(self.progress(), best);
    }

    pub fn report_at(&self, progress: f64, best: Cost) {
        self.observer.progress(self.shown_at(progress), best);
    }

    pub fn warn(&self, notice: &SolverNotice) {
        self.observer.warn(notice);
    }

    fn shown_at(&self, progress: f64) -> f64 {
        self.shown.0 + (self.shown.1 - self.shown.0) * progress
    }
}

/// Combines the used shares of the count and of the time into one share of progress.
fn progress_by_both(by_count: f64, by_clock: f64) -> f64 {
    by_count.max((by_clock - EFFORT.clock_lag) / (1.0 - EFFORT.clock_lag))
}

fn usual_iterations_in(time: Duration) -> f64 {
    EFFORT.usual_pace * rayon::current_num_threads() as f64 * time.as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::tests::Watcher;

    /// A budget of one hour and `iterations` iterations, of which 1,000 are spent.
    fn just_begun(iterations: u64, watcher: &Watcher) -> Budget<'_> {
        let budget =
            Budget::new(Effort { deadline: None, iterations: Some(iterations) }, 1, watcher);
        Budget { time: Some(Duration::from_hours(1)), spent: 1000, ..budget }
    }

    #[test]
    fn a_count_leads_while_there_is_time_and_is_dropped_if_it_could_never_be_reached() {
        let watcher = Watcher::stopping_at(Watcher::NEVER);
        let modest = just_begun(4000, &watcher);
        assert_eq!((modest.progress(), modest.has_too_many_iterations()), (0.25, false));
        assert!(just_begun(u64::MAX, &watcher).has_too_many_iterations());
    }

    #[test]
    fn the_clock_takes_over_once_the_count_has_fallen_behind() {
        assert_eq!(progress_by_both(0.05, 0.1), 0.05);
        assert_eq!(progress_by_both(0.6, 0.55), 0.6);
        assert!((progress_by_both(0.01, 0.55) - 0.5).abs() < 1e-9);
    }
}
