//! What the planner sees: notes, warnings and progress on standard error, results on standard
//! output. A closed pipe is no error, so every failure to print is ignored.

use std::io::{IsTerminal, Write, stderr, stdout};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

use crate::error::Result;
use crate::listener::Listener;
use crate::problem::Problem;
use crate::solver::{self, Observer, Search, SearchResult};
use crate::units::Cost;

const BAR_STEPS: u64 = 1000;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// How many runs have begun to search, and so have a result to write.
static SEARCHING: AtomicUsize = AtomicUsize::new(0);

/// Asks every running search to stop and write the best plan that it has, as Ctrl-C does.
///
/// Returns false if that is of no use: no search has begun, or they were asked already.
pub fn interrupt() -> bool {
    SEARCHING.load(Ordering::SeqCst) > 0 && !INTERRUPTED.swap(true, Ordering::SeqCst)
}

/// Seconds into a search, and the best cost by then.
pub type History = Vec<(f64, f64)>;

pub struct Terminal {
    is_quiet: bool,
    has_searched: AtomicBool,
    warnings: Mutex<Vec<String>>,
}

impl Terminal {
    pub fn new(is_quiet: bool) -> Self {
        Self { is_quiet, has_searched: AtomicBool::new(false), warnings: Mutex::default() }
    }

    pub fn print(&self, text: &str) {
        if !self.is_quiet {
            let _ = writeln!(stdout(), "{}", harmless(text));
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        locked(&self.warnings).clone()
    }

    pub fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::SeqCst)
    }

    /// Runs a search behind a progress bar.
    pub fn search(
        &self,
        title: &'static str,
        problem: &Problem,
        search: &Search,
    ) -> Result<(SearchResult, History)> {
        if !self.has_searched.swap(true, Ordering::SeqCst) {
            SEARCHING.fetch_add(1, Ordering::SeqCst);
        }
        // indicatif draws nothing unless standard error is a terminal.
        let bar = if self.is_quiet { ProgressBar::hidden() } else { ProgressBar::new(BAR_STEPS) };
        let style = ProgressStyle::with_template(
            "{msg} [{bar:30}] {percent}%  {elapsed}  Ctrl-C keeps the best so far",
        );
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "));
        let watch = Watch {
            terminal: self,
            bar: bar.with_message(title),
            began: Instant::now(),
            history: Mutex::default(),
        };
        let outcome = solver::solve(problem, search, &watch);
        watch.bar.finish_and_clear();
        Ok((outcome?, locked(&watch.history).clone()))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if *self.has_searched.get_mut() && SEARCHING.fetch_sub(1, Ordering::SeqCst) == 1 {
            INTERRUPTED.store(false, Ordering::SeqCst);
        }
    }
}

impl Listener for Terminal {
    fn note(&self, message: &str) {
        if !self.is_quiet {
            let _ = writeln!(stderr(), "{}", harmless(message));
        }
    }

    fn warn(&self, message: &str) {
        complain("warning", AnsiColor::Yellow, message);
        locked(&self.warnings).push(message.into());
    }
}

pub fn complain(label: &str, colour: AnsiColor, message: &str) {
    let is_coloured =
        stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let style = if is_coloured { colour.on_default().bold() } else { Style::new() };
    let _ = writeln!(stderr(), "{style}{label}:{style:#} {}", harmless(message));
}

/// Users' text must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Watch<'a> {
    terminal: &'a Terminal,
    bar: ProgressBar,
    began: Instant,
    history: Mutex<History>,
}

impl Observer for Watch<'_> {
    fn progress(&self, done: f64, best: Cost) {
        self.bar.set_position(self.bar.position().max((done * BAR_STEPS as f64) as u64));
        let mut history = locked(&self.history);
        let lowest =
            history.last().map_or(best.as_f64(), |&(_, earlier)| earlier.min(best.as_f64()));
        history.push((self.began.elapsed().as_secs_f64(), lowest));
    }

    fn warn(&self, message: &str) {
        self.bar.suspend(|| Listener::warn(self.terminal, message));
    }

    fn stop_flag(&self) -> &AtomicBool {
        &INTERRUPTED
    }
}
