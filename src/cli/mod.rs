//! Arguments and the scenario file into checked settings, and each command from start to end.

mod closing;
mod commands;
mod options;
mod scenario;
mod settings;
mod sites;
mod survey;
mod terminal;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::builder::styling::AnsiColor;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};
use clap_complete::Shell;

pub use terminal::interrupt;

use crate::error::{Error, Result};
use options::{Options, OutputOptions, SearchOptions, with_switches};
use settings::Settings;
use terminal::Terminal;

const FALLS_SHORT: u8 = 3;

const EXAMPLES: &str = "\
Examples:
  roundsman plan samples/refuse.toml
  roundsman plan --osm city.osm.pbf --demands bins.csv --depot 24.95,60.17 --capacity 9000 --out \
                        plan
  roundsman plan --osm city.osm.pbf --all-streets --service sweeping --depot 24.95,60.17 --shift 7h
  roundsman match --osm city.osm.pbf --demands schedule.xlsx --where day=Monday --out check
  roundsman streets --osm city.osm.pbf --out streets.csv
  roundsman solve egl-e1-A.dat --time-limit 5 --out solution.json

Exit status: 0 done, 2 bad input or usage, 3 see --strict, 1 anything else.";

/// How a command ended, if without an error.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Complete,
    /// Some row that asks for service lacks it.
    Short,
}

/// Runs one command line, whose first item is the program's name, and returns its exit status.
///
/// Results go to the files that the command names and to standard output. Notes, warnings and
/// errors go to standard error.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let began = Instant::now();
    let matches =
        match command().try_get_matches_from(arguments.into_iter().map(Into::<OsString>::into)) {
            Ok(matches) => matches,
            Err(usage) => {
                let _ = usage.print();
                return ExitCode::from(usage.exit_code() as u8);
            }
        };
    let status = matches.subcommand().map_or(Ok(0), |(name, flags)| dispatch(name, flags, began));
    ExitCode::from(status.unwrap_or_else(|error| {
        terminal::complain("error", AnsiColor::Red, &error.to_string());
        error.exit_status()
    }))
}

fn dispatch(name: &str, flags: &ArgMatches, began: Instant) -> Result<u8> {
    if let Some(&shell) = flags.try_get_one::<Shell>("shell").ok().flatten() {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command(), "roundsman", &mut script);
        let _ = std::io::stdout().write_all(&script);
        return Ok(0);
    }
    let settings = if name == "solve" { solve_settings(flags)? } else { Settings::new(flags)? };
    let Options { search, output, .. } = &settings.options;
    let terminal = Terminal::new(output.quiet == Some(true));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(search.threads.unwrap_or(0)).build();
    let pool = pool.map_err(|cause| {
        Error::input(
            "--threads",
            format!("the threads cannot be started ({cause})"),
            "Ask for fewer",
        )
    })?;
    let out = |usual: &str| output.out.clone().unwrap_or(usual.into());
    let ending =
        pool.install(|| match flags.try_get_one::<PathBuf>("instance").ok().flatten() {
            Some(instance) => {
                commands::solve(instance, search, &out("solution.json"), began, &terminal)
            }
            None if name == "match" => commands::match_rows(&settings, &out("match"), &terminal),
            None if name == "streets" => {
                commands::streets(&settings, &out("streets.csv"), &terminal)
            }
            None => commands::plan(&settings, &out("plan"), began, &terminal),
        })?;
    Ok(if ending == Ending::Short && output.strict == Some(true) { FALLS_SHORT } else { 0 })
}

fn solve_settings(flags: &ArgMatches) -> Result<Settings> {
    let parsed = SearchOptions::from_arg_matches(flags)
        .and_then(|search| Ok((search, OutputOptions::from_arg_matches(flags)?)));
    let (search, output) = parsed.map_err(|cause| Error::Internal(cause.to_string()))?;
    Ok(Settings { options: Options { search, output, ..Options::default() }, scenario: None })
}

fn command() -> Command {
    use options::{OUTPUT, ROAD, TABLE, WORK};
    let instance = Arg::new("instance")
        .value_name("INSTANCE")
        .required(true)
        .value_parser(value_parser!(PathBuf));
    let solve =
        Command::new("solve").arg(instance.help("A file in the CARPLIB, kw or mixed format"));
    let solve = with_switches(OutputOptions::augment_args(SearchOptions::augment_args(solve)));
    let shell =
        Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    Command::new("roundsman")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Plans street-by-street rounds for refuse, sweeping and mail")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_help(EXAMPLES)
        .subcommands([
            on_a_map("plan", None)
                .about("Plan routes from a map and a demand table")
                .after_help(EXAMPLES),
            on_a_map("match", Some(&[WORK, TABLE, ROAD, OUTPUT]))
                .about("Only show where each row of a demand table lands"),
            on_a_map("streets", Some(&[WORK, ROAD, OUTPUT]))
                .about("Write a demand table to fill in, one row for each segment"),
            solve.about("Solve a published benchmark file").mut_arg("strict", |arg| arg.hide(true)),
            Command::new("completions").about("Print a completion script for a shell").arg(shell),
        ])
}

/// All three take every setting, so that one scenario serves them all. `shown` are the headings
/// that matter to this one.
fn on_a_map(name: &'static str, shown: Option<&[&str]>) -> Command {
    let scenario =
        Arg::new("scenario").value_name("SCENARIO.toml").value_parser(value_parser!(PathBuf));
    let command = Command::new(name)
        .arg(scenario.help("A file of settings; a flag overrides it"))
        .args_override_self(true);
    with_switches(Options::augment_args(command)).mut_args(|arg| {
        let is_hidden = shown
            .zip(arg.get_help_heading())
            .is_some_and(|(shown, heading)| !shown.contains(&heading));
        arg.hide(is_hidden)
    })
}
