//! One call of the library: its thread pool, its progress, and the events that it sends.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use roundsman_base::{Cancel, Cost};
use roundsman_engine::bound::Bound;
use roundsman_engine::flows::Measure;
use roundsman_engine::problem::{Problem, Solution};
use roundsman_engine::solver::{
    self, Effort, Observer, Revision, Search, SearchResult, SolverNotice,
};
use roundsman_messages::{Error, Listener, Message, Remark, Result, Spellings};

use super::control::{Control, Event, Stage};
use super::messages::PlanningFault;
use crate::scenario::Scenario;
use crate::wording::Worded;

/// The smallest advance that is reported as progress, as a share of a stage.
const LEAST_STEP: f64 = 0.01;
/// The largest share of a search's time that one thread may spend on the lower bound.
const BOUND_SHARE: f64 = 0.3;

/// Samples of a search's progress: the share of it that was done, and the best cost by then.
pub type History = Vec<(f64, f64)>;

/// What a search has found, and how its best cost fell on the way.
#[derive(Clone)]
pub struct Searched {
    pub result: SearchResult,
    pub history: History,
}

/// A call in progress. As a [`Listener`], it passes messages on to the caller's [`Control`].
pub struct Call<'a> {
    pub began: Instant,
    control: &'a Control,
    spellings: &'a Spellings,
    /// The lock is held while an event is sent, so that events arrive one at a time and in order.
    state: Mutex<CallState>,
}

struct CallState {
    stage: Stage,
    done: f64,
    /// The start and end of the part of the stage that the current piece of work takes up.
    span: [f64; 2],
    warnings: Vec<Remark>,
}

impl Call<'_> {
    /// Checks the ranges of the settings, and runs `work` on a thread pool of its own. Messages
    /// name the settings as `scenario` spells them.
    pub fn run<T: Send>(
        scenario: &Scenario,
        control: &Control,
        work: impl FnOnce(&Call) -> Result<T> + Send,
    ) -> Result<T> {
        let call = Call {
            began: control.began.unwrap_or_else(Instant::now),
            control,
            spellings: &scenario.spellings,
            state: Mutex::new(CallState {
                stage: Stage::Reading,
                done: 0.0,
                span: [0.0, 1.0],
                warnings: Vec::new(),
            }),
        };
        let result = scenario.check_ranges().and_then(|()| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(scenario.threads.unwrap_or(0));
            let no_threads = |cause: rayon::ThreadPoolBuildError| {
                Error::new(PlanningFault::NoThreads(cause.to_string()))
            };
            pool.build().map_err(no_threads)?.install(|| work(&call))
        });
        result.map_err(|error| error.spelt(&scenario.spellings))
    }

    pub fn begin(&self, stage: Stage) {
        let mut state = locked(&self.state);
        (state.stage, state.done, state.span) = (stage, 0.0, [0.0, 1.0]);
        self.control.send(&Event::Progress { stage, done: 0.0 });
    }

    /// Maps further progress onto the `span` of the current stage, for a stage that has several
    /// searches.
    pub fn narrow_to(&self, span: [f64; 2]) {
        locked(&self.state).span = span;
    }

    pub fn warnings(&self) -> Vec<Remark> {
        locked(&self.state).warnings.clone()
    }

    /// Adds the warnings of an earlier call to this call's list, without sending them again.
    pub fn recall(&self, warnings: &[Remark]) {
        locked(&self.state).warnings.extend_from_slice(warnings);
    }

    pub fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }

    /// Computes the lower bound in parallel with `work`, and returns both results. A search leaves
    /// a thread idle while it builds its first plan.
    pub fn with_bound<'p, T: Send>(
        &self,
        problem: &'p Problem,
        measure: Measure,
        effort: Effort,
        work: impl FnOnce() -> T + Send,
    ) -> (Bound<'p>, T) {
        let stop = self.stop_for_bounds(effort);
        rayon::join(|| Bound::new(problem, measure, &stop), work)
    }

    /// Returns the token that ends the work on a lower bound beside a search with this `effort`.
    pub fn stop_for_bounds(&self, effort: Effort) -> Cancel {
        self.cancel().or_at(effort.with_share_of_time(BOUND_SHARE).deadline)
    }

    /// Runs the solver, and reports its progress as that of the current stage.
    pub fn search(
        &self,
        problem: &Problem,
        search: &Search,
        start: Option<&Solution>,
    ) -> Result<Searched> {
        let watch = SearchWatch { call: self, history: Mutex::default() };
        let result = solver::solve(problem, search, start, &watch)
            .map_err(|fault| Error::new(Worded(fault)))?;
        Ok(Searched { result, history: watch.finish() })
    }

    pub fn revise(&self, problem: &Problem, revision: &Revision, search: &Search) -> SearchResult {
        let watch = SearchWatch { call: self, history: Mutex::default() };
        let result = solver::revise(problem, revision, search, &watch);
        self.progress(1.0);
        result
    }
}

impl Listener for Call<'_> {
    fn note(&self, message: &dyn Message) {
        let _in_turn = locked(&self.state);
        self.control.send(&Event::Note(Remark::new(message, self.spellings)));
    }

    fn warn(&self, message: &dyn Message) {
        let (mut state, remark) = (locked(&self.state), Remark::new(message, self.spellings));
        state.warnings.push(remark.clone());
        self.control.send(&Event::Warning(remark));
    }

    fn progress(&self, done: f64) {
        let mut state = locked(&self.state);
        let done = state.span[0] + done * (state.span[1] - state.span[0]);
        if done >= (state.done + LEAST_STEP).min(1.0) && done > state.done {
            state.done = done;
            self.control.send(&Event::Progress { stage: state.stage, done });
        }
    }

    fn cancel(&self) -> &Cancel {
        &self.control.cancel
    }
}

/// Observes one search: passes its progress and warnings on to the call, and records its history.
struct SearchWatch<'a> {
    call: &'a Call<'a>,
    history: Mutex<History>,
}

impl SearchWatch<'_> {
    /// Returns the history in order of progress, with costs that never rise.
    fn finish(self) -> History {
        self.call.progress(1.0);
        // Runs on several threads report in any order.
        let mut history = locked(&self.history).clone();
        history.sort_by(|one, other| one.0.total_cmp(&other.0).then(other.1.total_cmp(&one.1)));
        let mut lowest = f64::INFINITY;
        for (_, cost) in &mut history {
            lowest = lowest.min(*cost);
            *cost = lowest;
        }
        history
    }
}

impl Observer for SearchWatch<'_> {
    fn progress(&self, done: f64, best: Cost) {
        self.call.progress(done.min(1.0));
        locked(&self.history).push((done, best.as_f64()));
    }

    /// Gives each kind of warning once, and none while comparing. The search of a comparison or of
    /// another day would only repeat what the first search has said.
    fn warn(&self, notice: &SolverNotice) {
        let notice = &Worded(*notice);
        let (code, state) = (notice.code(), locked(&self.call.state));
        let is_new =
            state.stage != Stage::Comparing && state.warnings.iter().all(|said| said.code != code);
        drop(state);
        if is_new {
            self.call.warn(notice);
        }
    }

    fn cancel(&self) -> &Cancel {
        self.call.cancel()
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
