//! Scenario files and presets. Each key is turned into its flag, so both obey the same rules.

use std::error::Error as _;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, Command, CommandFactory, Parser};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::options::{FleetOptions, Options, Preset, with_switches};
use crate::error::{Error, Result, at_byte};
use crate::text::{check_letters, listed, nearest, quoted, read_text};

const PLURALS: [(&str, &str); 2] = [("tips", "tip"), ("columns", "column")];
const TIP_KEYS: [&str; 3] = ["position", "unload_time", "name"];

/// The error is the remedy.
type Formed<T> = std::result::Result<T, String>;

pub struct Scenario {
    path: PathBuf,
    text: String,
}

impl Scenario {
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path);
        let is_toml = text.as_ref().is_ok_and(|text| DeTable::parse(text).is_ok());
        if !is_toml && let Some(flag) = flag_that_takes(path) {
            return Err(Error::input(
                path.display(),
                "this is not a scenario (.toml), and no flag says what else it is",
                format!("Put {flag} before it"),
            ));
        }
        Ok(Self { path: path.into(), text: text? })
    }

    pub fn preset(preset: Preset) -> Self {
        let text = match preset {
            Preset::Refuse => include_str!("../../config/refuse.toml"),
            Preset::Sweeping => include_str!("../../config/sweeping.toml"),
            Preset::Mail => include_str!("../../config/mail.toml"),
        };
        Self { path: "the preset".into(), text: text.into() }
    }

    /// Sets what the file states, and leaves the rest of `options` alone.
    pub fn apply(&self, options: &mut Options) -> Result<()> {
        let mut table = DeTable::parse(&self.text).map(Spanned::into_inner).map_err(|cause| {
            let remedy = "Write one `key = value` on each line, with text in quotes and Windows \
                          paths in 'single quotes'";
            Error::input(
                self.place(cause.span().unwrap_or_default()),
                cause.message().trim(),
                remedy,
            )
        })?;
        if let Some(fleet) = table.remove("fleet") {
            let misshapen = || {
                Error::input(
                    self.place(fleet.span()),
                    "`fleet` is not a list of vehicle types",
                    "Start each type with a line [[fleet]]",
                )
            };
            for entry in fleet.get_ref().as_array().ok_or_else(misshapen)? {
                let mut vehicle = FleetOptions::default();
                self.apply_table(entry.get_ref().as_table().ok_or_else(misshapen)?, &mut vehicle)?;
                options.fleet.push(vehicle);
            }
        }
        self.apply_table(&table, options)
    }

    fn apply_table<T: Parser>(&self, table: &DeTable, options: &mut T) -> Result<()> {
        let mut command =
            with_switches(T::command_for_update()).no_binary_name(true).disable_help_flag(true);
        let mut seen = Vec::new();
        for (key, value) in table {
            let place = self.place(key.span());
            let arg = find_arg(&command, key.get_ref())
                .ok_or_else(|| unknown_key(&place, key.get_ref(), &command))?;
            let flag = arg.get_long().unwrap_or_default().to_string();
            if seen.contains(&flag) {
                return Err(Error::input(
                    place,
                    format!("`{key}` is set twice"),
                    "Remove one of the two lines",
                ));
            }
            check_letters(&self.path, &self.text, value.span())?;
            let texts = self.texts(arg, value.get_ref()).map_err(|remedy| {
                Error::input(&place, format!("`{key}` has the wrong form"), remedy)
            })?;
            let flags = texts.iter().map(|text| format!("--{flag}={text}"));
            let parsed = command
                .try_get_matches_from_mut(flags)
                .and_then(|matches| options.update_from_arg_matches(&matches));
            parsed.map_err(|cause| {
                let problem = format!(
                    "`{key}` cannot be {}",
                    listed(texts.iter().map(|text| quoted(text)), 3)
                );
                Error::input(place, problem, advice(&cause))
            })?;
            seen.push(flag);
        }
        Ok(())
    }

    /// The value as it would follow the flag, once for each repeat.
    fn texts(&self, arg: &Arg, value: &DeValue) -> Formed<Vec<String>> {
        let is_repeated = matches!(arg.get_action(), ArgAction::Append);
        let is_tip = arg.get_id() == "tip";
        let is_pair = |items: &[Spanned<DeValue>]| {
            items
                .first()
                .is_some_and(|first| first.get_ref().is_float() || first.get_ref().is_integer())
        };
        let one = |value: &DeValue| match value {
            DeValue::Table(table) if is_tip => tip_text(table),
            _ => joined(value),
        };
        match value {
            DeValue::Array(items) if is_repeated && !is_pair(items) => {
                items.iter().map(|item| one(item.get_ref())).collect()
            }
            DeValue::Table(table) if is_repeated && !is_tip => table
                .iter()
                .map(|(name, value)| Ok(format!("{name}={}", joined(value.get_ref())?)))
                .collect(),
            DeValue::String(path)
                if arg.get_value_parser().type_id() == std::any::TypeId::of::<PathBuf>() =>
            {
                Ok(vec![self.resolved(path)])
            }
            _ => Ok(vec![one(value)?]),
        }
    }

    /// A path is relative to the scenario, and may have been written on Windows.
    fn resolved(&self, path: &str) -> String {
        let folder = self.path.parent().filter(|_| !path.is_empty()).unwrap_or(Path::new(""));
        let as_written = folder.join(path);
        if as_written.exists() { as_written } else { folder.join(path.replace('\\', "/")) }
            .display()
            .to_string()
    }

    fn place(&self, span: std::ops::Range<usize>) -> String {
        at_byte(&self.path, &self.text, span.start)
    }
}

/// For a map or a table that was given where the scenario belongs.
fn flag_that_takes(path: &Path) -> Option<&'static str> {
    match path.extension()?.to_str()?.to_lowercase().as_str() {
        "pbf" | "osm" | "gz" | "bz2" => Some("--osm"),
        "csv" | "tsv" | "xlsx" | "xls" | "ods" | "geojson" | "shp" => Some("--demands"),
        _ => None,
    }
}

fn find_arg<'a>(command: &'a Command, key: &str) -> Option<&'a Arg> {
    let key = PLURALS
        .iter()
        .find(|(plural, _)| *plural == key)
        .map_or(key, |(_, singular)| singular)
        .replace('_', "-");
    command.get_arguments().find(|arg| {
        arg.get_long() == Some(&key)
            || arg.get_all_aliases().is_some_and(|all| all.contains(&key.as_str()))
    })
}

fn unknown_key(place: &str, key: &str, command: &Command) -> Error {
    let top_level = Options::command();
    if find_arg(&top_level, key).is_some() {
        return Error::input(
            place,
            format!("`{key}` cannot be set for one vehicle type"),
            "Move it above the first [[fleet]] line",
        );
    }
    let keys: Vec<String> = command
        .get_arguments()
        .filter_map(Arg::get_long)
        .map(|flag| flag.replace('-', "_"))
        .collect();
    let guess = nearest(key, keys.iter().map(String::as_str).chain(["fleet"])).unwrap_or_default();
    Error::input(
        place,
        format!("{} is not a setting", quoted(key)),
        format!("The nearest is `{guess}`"),
    )
}

/// What the flag's own parser says, as a sentence.
fn advice(cause: &clap::Error) -> String {
    let said = cause.source().map(ToString::to_string).filter(|text| text.starts_with("write"));
    match (said, cause.get(clap::error::ContextKind::ValidValue).map(ToString::to_string)) {
        (Some(text), _) => text.replacen('w', "W", 1),
        (_, Some(choices)) if !choices.is_empty() => format!("Write one of {choices}"),
        _ => "See `roundsman plan --help` for what it takes".into(),
    }
}

/// A list becomes `A,B`.
fn joined(value: &DeValue) -> Formed<String> {
    Ok(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Datetime(moment) => moment.to_string(),
        DeValue::Array(items) => {
            items.iter().map(|item| joined(item.get_ref())).collect::<Formed<Vec<_>>>()?.join(",")
        }
        DeValue::Table(_) => return Err("Write it as `key = value`, not as a [table]".into()),
    })
}

fn tip_text(table: &DeTable) -> Formed<String> {
    if table.keys().any(|key| !TIP_KEYS.contains(&key.get_ref().as_ref())) {
        return Err(format!(
            "Give a tip only {}, and put other settings above the first [[tip]] line",
            TIP_KEYS.join(", ")
        ));
    }
    let parts = TIP_KEYS
        .iter()
        .map(|&key| table.get(key).map_or(Ok(String::new()), |value| joined(value.get_ref())));
    Ok(parts.collect::<Formed<Vec<_>>>()?.join(","))
}
