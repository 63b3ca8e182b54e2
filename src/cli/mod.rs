//! The command line: parses flags, calls the library, and prints to the terminal.

mod closing;
mod commands;
mod flags;
mod interruption;
mod terminal;
mod week_table;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use clap::ArgMatches;
use clap_complete::Shell;

pub use interruption::interrupt;

use crate::planner::{Control, Event, Stage};
use crate::scenario::{ProgressFormat, Scenario};
use commands::{Ending, Invocation};
use interruption::Interruptible;
use roundsman_messages::{ErrorKind, Result};
use terminal::Terminal;

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
/// The exit status under `--strict` when some row that asks for service does not get it.
const FALLS_SHORT: u8 = 3;

/// Runs one command line, whose first item is the program's name, and returns its exit status.
///
/// Results go to the files that the command names and to standard output. Notes, warnings and
/// errors go to standard error.
///
/// ```
/// use std::process::ExitCode;
///
/// let folder = tempfile::tempdir()?;
/// let out = folder.path().to_string_lossy();
/// let line = ["roundsman", "plan", "samples/refuse.toml", "--iterations", "1000", "--out", &out];
/// assert_eq!(roundsman::run(line), ExitCode::SUCCESS);
/// assert!(folder.path().join("summary.json").exists());
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let began = Instant::now();
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    // Until the scenario is read, only the flags can say how to show an error.
    let first_terminal = Terminal::new(flags::progress_format(&arguments), false);
    let matches = match flags::command().try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(usage) => {
            first_terminal.show_usage(&usage);
            return ExitCode::from(usage.exit_code() as u8);
        }
    };
    let Some((name, matches)) = matches.subcommand() else { return ExitCode::SUCCESS };
    if let Some(&shell) = matches.try_get_one::<Shell>(flags::SHELL).ok().flatten() {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut flags::command(), "roundsman", &mut script);
        let _ = std::io::stdout().write_all(&script);
        return ExitCode::SUCCESS;
    }
    match flags::scenario(matches) {
        Ok(scenario) => run_command(name, matches, &scenario, began),
        Err(error) => exit_status(Err(error), &first_terminal),
    }
}

fn run_command(name: &str, matches: &ArgMatches, scenario: &Scenario, began: Instant) -> ExitCode {
    let format = scenario.progress.unwrap_or(ProgressFormat::Bar);
    let terminal = Arc::new(Terminal::new(format, scenario.quiet == Some(true)));
    let control = Control::new().counting_from(began);
    if scenario.stop_on_eof == Some(true) {
        interruption::cancel_when_input_ends(control.clone());
    }
    let (interruptible, shown_on) = (Interruptible::new(control.clone()), Arc::clone(&terminal));
    let control = control.on_event(move |event| {
        if matches!(event, Event::Progress { stage: Stage::Searching, .. }) {
            interruptible.enable();
        }
        shown_on.show(event);
    });
    let invocation = Invocation { scenario, control: &control, terminal: &terminal };
    let ending = invocation.save_scenario().and_then(|()| dispatch(name, matches, invocation));
    let fails = ending.map(|ending| ending == Ending::Short && scenario.strict == Some(true));
    exit_status(fails.map_err(|error| error.spelt(&scenario.spellings)), &terminal)
}

fn dispatch(name: &str, matches: &ArgMatches, invocation: Invocation) -> Result<Ending> {
    match matches.try_get_one::<PathBuf>(flags::INSTANCE).ok().flatten() {
        Some(instance) => invocation.solve(instance),
        None if name == "compare" => {
            let plans = matches.get_many::<PathBuf>(flags::PLANS).into_iter().flatten();
            invocation.compare(&plans.collect::<Vec<_>>())
        }
        None if name == "init" => invocation.init(),
        None if name == "match" => invocation.match_rows(),
        None if name == "streets" => invocation.streets(),
        None => invocation.plan(),
    }
}

/// Shows the error, if any, and returns the exit status. `Ok(true)` means that the command fell
/// short under `--strict`.
fn exit_status(result: Result<bool>, terminal: &Terminal) -> ExitCode {
    match result {
        Ok(false) => ExitCode::SUCCESS,
        Ok(true) => ExitCode::from(FALLS_SHORT),
        Err(error) => {
            terminal.show_error(error.code(), &error.to_string());
            ExitCode::from(if error.kind() == ErrorKind::Input { BAD_INPUT } else { FAILED })
        }
    }
}
