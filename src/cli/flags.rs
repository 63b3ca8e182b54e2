//! Builds the command line from the definitions of the settings. A setting's flag is its key, with
//! hyphens for underscores.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use roundsman_messages::{Error, Result, Spelling, Spellings};

use crate::scenario::{
    Definition, ProgressFormat, Scenario, Setting, SettingFault, SettingGroup, ValueKind,
    setting_that_takes,
};

/// The clap id of an argument that is not a setting, like the four ids below.
pub const SHELL: &str = "shell";
pub const INSTANCE: &str = "instance";
pub const PLANS: &str = "plans";
const FILES: &str = "files";
const SCENARIO: &str = "scenario";

const EXAMPLES: &str = "\
Examples:
  roundsman init city.osm.pbf bins.xlsx --depot \"12 Mill Lane\"
  roundsman plan samples/refuse.toml
  roundsman plan --osm city.osm.pbf --demands bins.csv --depot 24.95,60.17 --capacity 9000 --out \
                        plan
  roundsman plan --osm city.osm.pbf --all-streets --service sweeping --depot 24.95,60.17 --shift 7h
  roundsman plan samples/refuse.toml --previous plan --edits edits.csv
  roundsman plan samples/week.toml --days Mon-Fri
  roundsman compare plan other-tip --cost-per-hour 95 --out compare
  roundsman match --osm city.osm.pbf --demands schedule.xlsx --where day=Monday --out check
  roundsman streets --osm city.osm.pbf --out streets.csv
  roundsman solve egl-e1-A.dat --time-limit 5 --out solution.json

Exit status: 0 done, 2 bad input or usage, 3 see --strict, 1 anything else.";

pub fn command() -> Command {
    use SettingGroup::{Output, Road, Table, Work};
    let shell =
        Arg::new(SHELL).value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    Command::new("roundsman")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Plans street-by-street rounds for refuse, sweeping and mail")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_help(EXAMPLES)
        .subcommands([
            init().about("Look at a map and a table, and write a first scenario file"),
            on_a_map("plan", |_| true)
                .about("Plan routes from a map and a demand table")
                .after_help(EXAMPLES),
            on_a_map("match", |group| [Work, Table, Road, Output].contains(&group))
                .about("Only show where each row of a demand table lands"),
            on_a_map("streets", |group| [Work, Road, Output].contains(&group))
                .about("Write a demand table to fill in, one row for each segment"),
            compare().about("Put plans side by side, in hours, kilometres and money"),
            solve().about("Solve a published benchmark file"),
            Command::new("completions").about("Print a completion script for a shell").arg(shell),
        ])
}

/// Builds a subcommand that accepts every setting, so that one scenario serves all such
/// subcommands. Its help shows only the groups that pass `matters`.
fn with_every_setting(name: &'static str, matters: fn(SettingGroup) -> bool) -> Command {
    let flags = Scenario::definitions().iter().map(|each| flag(each).hide(!matters(each.group)));
    Command::new(name).args_override_self(true).args(flags)
}

fn on_a_map(name: &'static str, matters: fn(SettingGroup) -> bool) -> Command {
    let scenario = path_argument(SCENARIO, "SCENARIO.toml");
    with_every_setting(name, matters).arg(scenario.help("A file of settings; a flag overrides it"))
}

fn init() -> Command {
    let files = path_argument(FILES, "FILE").action(ArgAction::Append);
    let matters = |group| {
        [SettingGroup::Work, SettingGroup::Table, SettingGroup::Fleet, SettingGroup::Output]
            .contains(&group)
    };
    with_every_setting("init", matters)
        .arg(files.help("The map and the table, in place of --osm and --demands"))
}

/// Takes each positional file of `init` as the map or as the demand table.
fn add_files(matches: &ArgMatches, scenario: &mut Scenario) -> Result<()> {
    let Ok(files) = matches.try_get_many::<PathBuf>(FILES) else { return Ok(()) };
    for path in files.into_iter().flatten() {
        let (setting, slot) = match setting_that_takes(path) {
            Some(Setting::Osm) => (Setting::Osm, &mut scenario.osm),
            _ => (Setting::Demands, &mut scenario.demands),
        };
        if slot.replace(path.clone()).is_some() {
            return Err(Error::at(path, SettingFault::SecondFile { key: setting.key() }));
        }
    }
    Ok(())
}

fn compare() -> Command {
    let plans = path_argument(PLANS, "PLAN");
    let scenario = path_argument(SCENARIO, "SCENARIO.toml").long(SCENARIO);
    let others =
        [Setting::Out, Setting::Quiet, Setting::Progress, Setting::StopOnEof].map(Setting::key);
    let matters = |each: &&Definition<Scenario>| {
        each.group == SettingGroup::Rates || others.contains(&each.key)
    };
    Command::new("compare")
        .arg(plans.required(true).num_args(1..).help("Two plan folders or more"))
        .arg(scenario.help("Take the rates from this file"))
        .args(Scenario::definitions().iter().filter(matters).map(flag))
}

fn solve() -> Command {
    let instance = path_argument(INSTANCE, "INSTANCE");
    let groups = [SettingGroup::Search, SettingGroup::Classic, SettingGroup::Output];
    let matters = |each: &&Definition<Scenario>| {
        groups.contains(&each.group) && each.key != Setting::SaveScenario.key()
    };
    let definitions = Scenario::definitions().iter().filter(matters);
    Command::new("solve")
        .arg(instance.required(true).help("A file in the CARPLIB, kw or mixed format"))
        .args(definitions.map(flag))
        .mut_arg(Setting::Strict.key(), |strict| strict.hide(true))
}

fn flag(definition: &'static Definition<Scenario>) -> Arg {
    let Definition { key, field, .. } = definition;
    let mut arg = Arg::new(key)
        .long(long_name(key))
        .value_name(definition.value_name)
        .help(definition.help)
        .help_heading(heading(definition.group))
        .action(if field.repeats() { ArgAction::Append } else { ArgAction::Set });
    if *key == Setting::Quiet.key() {
        arg = arg.short('q');
    } else if *key == Setting::Minimize.key() {
        arg = arg.alias("minimise");
    }
    // Clap only validates the value here. The function `scenario` stores it.
    let check = |text: &str| {
        let parsed = field.parse(&mut Scenario::default(), text.as_ref());
        parsed.map_err(|expected| expected.to_string())
    };
    match field.shape() {
        ValueKind::Switch => arg
            .value_parser(value_parser!(bool))
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true")
            .hide_possible_values(true),
        ValueKind::Path => arg.value_parser(value_parser!(PathBuf)).allow_negative_numbers(true),
        ValueKind::Choice(choices) => {
            let values =
                choices.into_iter().map(|(word, help)| PossibleValue::new(word).help(help));
            arg.value_parser(PossibleValuesParser::new(values)).ignore_case(true)
        }
        ValueKind::Position => arg.value_parser(check).allow_hyphen_values(true),
        // The setting's own message about a negative number is better than clap's.
        ValueKind::Other => arg.value_parser(check).allow_negative_numbers(true),
    }
}

fn path_argument(id: &'static str, value_name: &'static str) -> Arg {
    Arg::new(id).value_name(value_name).value_parser(value_parser!(PathBuf))
}

fn long_name(key: &str) -> String {
    key.replace('_', "-")
}

fn heading(group: SettingGroup) -> &'static str {
    match group {
        SettingGroup::Work => "The map and the work",
        SettingGroup::Table => "Reading the demand table",
        SettingGroup::Fleet => "The fleet",
        SettingGroup::Road => "Rules of the road",
        SettingGroup::Service => "The service (the preset gives the defaults)",
        SettingGroup::Week => "The week",
        SettingGroup::Aims => "Aims",
        SettingGroup::Revising => "Revising a plan",
        SettingGroup::Rates => "Rates, for the cost and the CO2",
        SettingGroup::Search => "The search",
        SettingGroup::Classic => "The classic method",
        SettingGroup::Output => "Output",
    }
}

/// Returns the settings of the scenario file, if there is one, overridden by the flags. Messages
/// call a setting by its key if its value comes from the file, and otherwise by its flag.
pub fn scenario(matches: &ArgMatches) -> Result<Scenario> {
    let flag_spelling = |key| Spelling::Flag(format!("--{}", long_name(key)));
    let mut all_flags = Spellings::default();
    for definition in Scenario::definitions() {
        all_flags.insert(definition.key, None, flag_spelling(definition.key));
    }
    let path = matches.try_get_one::<PathBuf>(SCENARIO).ok().flatten();
    let file = path.map(Scenario::load).transpose().map_err(|error| error.spelt(&all_flags))?;
    let mut file = file.unwrap_or_default();
    if matches.try_contains_id(PLANS).unwrap_or(false) {
        // In `compare`, ignore the file's output paths: they are meant for its own plan.
        (file.out, file.save_scenario) = (None, None);
    }

    let mut scenario = Scenario {
        file: file.file.take(),
        spellings: file.spellings.clone(),
        ..Scenario::default()
    };
    // Unlike the other lists, the flags for columns and for edits add to the file's.
    scenario.edits.clone_from(&file.edits);
    scenario.columns.clone_from(&file.columns);
    for Definition { key, field, .. } in Scenario::definitions() {
        for text in matches.try_get_raw(key).ok().flatten().into_iter().flatten() {
            field.parse(&mut scenario, text).map_err(Error::internal)?;
            scenario.spellings.insert(key, None, flag_spelling(key));
        }
    }
    scenario.edits = without_repeats(&scenario.edits);
    add_files(matches, &mut scenario).map_err(|error| error.spelt(&all_flags))?;
    // Either of `--demands` and `--all-streets` replaces both of those settings in the file.
    if scenario.demands.is_some() || scenario.all_streets == Some(true) {
        (file.demands, file.all_streets) = (None, None);
    }
    scenario.fill_from(&file);
    scenario.spellings.fill_from(&all_flags);
    Ok(scenario)
}

/// Removes repeated files. The last mention of each is kept, since later edits win.
fn without_repeats(paths: &[PathBuf]) -> Vec<PathBuf> {
    let real: Vec<PathBuf> =
        paths.iter().map(|own| own.canonicalize().unwrap_or(own.clone())).collect();
    let is_the_last = |&at: &usize| !real[at + 1..].contains(&real[at]);
    (0..paths.len()).filter(is_the_last).map(|at| paths[at].clone()).collect()
}

/// Reads `--progress` without clap, so that clap's own errors can be shown in that format.
pub fn progress_format(arguments: &[OsString]) -> ProgressFormat {
    let words: Vec<String> =
        arguments.iter().map(|word| word.to_string_lossy().to_lowercase()).collect();
    let is_json = words.iter().any(|word| word == "--progress=json")
        || words.windows(2).any(|pair| pair == ["--progress", "json"]);
    if is_json { ProgressFormat::Json } else { ProgressFormat::Bar }
}
