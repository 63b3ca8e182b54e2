//! [`Control`], through which a caller follows the progress of a call and cancels it.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use roundsman_base::Cancel;
use roundsman_messages::Remark;

type Handler = dyn Fn(&Event) + Send + Sync;

/// Receives the events of a call, and can cancel the call.
///
/// Clones share their cancellation, so a clone can be handed to another thread. A control stays
/// cancelled once it is cancelled: make a new one for the next call.
///
/// ```
/// use roundsman::{Control, ErrorKind, Event, Planner, Scenario};
///
/// let control = Control::new();
/// let handle = control.clone();
/// let control = control.on_event(move |event| {
///     if matches!(event, Event::Progress { done, .. } if *done > 0.1) {
///         handle.cancel();
///     }
/// });
/// let scenario = Scenario::load("samples/refuse.toml")?;
/// let error = Planner::read(&scenario, &control).err().unwrap();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), roundsman::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control {
    pub(super) cancel: Cancel,
    handler: Option<Arc<Handler>>,
    /// The moment from which the time limit counts, if the job began before this call.
    pub(super) began: Option<Instant>,
}

/// Something that happens in the course of a call.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Progress within a stage. Each stage starts with `done` at 0, and `done` never falls.
    #[non_exhaustive]
    Progress {
        /// What is being done.
        stage: Stage,
        /// The share of that stage that is done, from 0 to 1.
        done: f64,
    },
    /// Something that was found or assumed.
    Note(Remark),
    /// Something that may make the plan wrong.
    Warning(Remark),
}

/// A part of the work. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Stage {
    /// Reading the map.
    Reading,
    /// Reading the table, and finding its rows on the map.
    Matching,
    /// Preparing the shortest paths.
    Paths,
    /// Searching for routes.
    Searching,
    /// Searching for a plan to compare with. There may be several such stages.
    Comparing,
    /// Writing the results.
    Writing,
}

impl Control {
    /// Returns a control that has no event handler and is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the `handler` that is called for each event. The handler runs on the threads that do
    /// the work, for one event of a call at a time, so it should be quick.
    #[must_use]
    pub fn on_event(self, handler: impl Fn(&Event) + Send + Sync + 'static) -> Self {
        Self { handler: Some(Arc::new(handler)), ..self }
    }

    /// Asks the calls that were given this control to end soon.
    pub fn cancel(&self) {
        self.cancel.request();
    }

    /// Returns whether [`cancel`](Self::cancel) has been called on this control or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_requested()
    }

    /// Makes the time limit count from `began`, for a job that consists of several calls.
    pub(crate) fn counting_from(self, began: Instant) -> Self {
        Self { began: Some(began), ..self }
    }

    pub(super) fn send(&self, event: &Event) {
        if let Some(handler) = &self.handler {
            handler(event);
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Control").field("is_cancelled", &self.is_cancelled()).finish()
    }
}
