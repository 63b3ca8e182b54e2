//! Terminal output: notes, warnings and progress go to standard error, and results to standard
//! output. A closed pipe is no error, so every failure to print is ignored.

use std::io::{Write, stderr, stdout};
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::builder::styling::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};
use roundsman_base::rounded;
use serde_json::json;

use crate::planner::{Event, Stage};
use crate::scenario::ProgressFormat;

const BAR_STEPS: u64 = 1000;

pub struct Terminal {
    format: ProgressFormat,
    is_quiet: bool,
    progress: Mutex<ProgressState>,
}

struct ProgressState {
    stage: Stage,
    /// The share of the stage that is done, from 0 to 1.
    done: f64,
    /// The progress bar, which exists only during a search.
    bar: Option<ProgressBar>,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Level {
    Note,
    Warning,
    Error,
}

impl Terminal {
    pub fn new(format: ProgressFormat, is_quiet: bool) -> Self {
        let progress = Mutex::new(ProgressState { stage: Stage::Reading, done: 0.0, bar: None });
        Self { format, is_quiet, progress }
    }

    pub fn print(&self, text: &str) {
        if !self.is_quiet {
            let _ = writeln!(stdout(), "{}", harmless(text));
        }
    }

    pub fn show(&self, event: &Event) {
        match event {
            Event::Progress { stage, done } => self.show_progress(*stage, *done),
            Event::Note(_) if self.is_quiet => {}
            Event::Note(note) => self.say(Level::Note, note.code, &note.text),
            Event::Warning(warning) => self.say(Level::Warning, warning.code, &warning.text),
        }
    }

    pub fn show_error(&self, code: &str, text: &str) {
        self.progress().clear_bar();
        self.say(Level::Error, code, text);
    }

    /// Shows clap's output: the help, the version, or an error in the flags.
    pub fn show_usage(&self, usage: &clap::Error) {
        if self.format == ProgressFormat::Json && usage.use_stderr() {
            let text = usage.render().to_string();
            self.say(Level::Error, "usage", text.trim_start_matches("error: ").trim_end());
        } else {
            let _ = usage.print();
        }
    }

    fn show_progress(&self, stage: Stage, done: f64) {
        let mut progress = self.progress();
        (progress.stage, progress.done) = (stage, done);
        if self.format == ProgressFormat::Json {
            let _ = writeln!(stderr(), "{}", progress.json_line("progress"));
        } else if done >= 1.0 || self.is_quiet {
            progress.clear_bar();
        } else if done == 0.0 {
            progress.clear_bar();
            progress.bar = new_bar(stage);
        } else if let Some(bar) = &progress.bar {
            bar.set_position((done * BAR_STEPS as f64) as u64);
        }
    }

    fn say(&self, level: Level, code: &str, text: &str) {
        let progress = self.progress();
        let line = match self.format {
            ProgressFormat::Json => {
                let mut line = progress.json_line(&level.to_string());
                (line["code"], line["message"]) = (code.into(), text.into());
                line.to_string()
            }
            ProgressFormat::Bar => format!("{}{}", label(level), harmless(text)),
        };
        // `anstream` strips colours where they are unwanted, and adapts them to Windows consoles.
        let write = || drop(writeln!(anstream::stderr(), "{line}"));
        progress.bar.as_ref().map_or_else(write, |bar| bar.suspend(write));
    }

    fn progress(&self) -> MutexGuard<'_, ProgressState> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ProgressState {
    fn json_line(&self, kind: &str) -> serde_json::Value {
        json!({ "type": kind, "stage": self.stage.to_string(), "done": rounded(self.done, 3) })
    }

    fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

/// Makes a progress bar for a stage that searches; other stages are too short to need one. The bar
/// is drawn only if standard error is a terminal.
fn new_bar(stage: Stage) -> Option<ProgressBar> {
    let title = match stage {
        Stage::Searching => "Searching",
        Stage::Comparing => "Comparing",
        _ => return None,
    };
    let template = "{msg} [{bar:30}] {percent}%  {elapsed}  Ctrl-C keeps the best so far";
    let style = ProgressStyle::with_template(template).ok()?.progress_chars("=> ");
    Some(ProgressBar::new(BAR_STEPS).with_style(style).with_message(title))
}

fn label(level: Level) -> String {
    let colour = match level {
        Level::Note => return String::new(),
        Level::Warning => AnsiColor::Yellow,
        Level::Error => AnsiColor::Red,
    };
    let style = colour.on_default().bold();
    format!("{style}{level}:{style:#} ")
}

/// Replaces control characters with spaces, so that text from input files cannot steer the
/// terminal.
fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}
