//! Writes a scenario's settings as a TOML file that reads back as the same job.

use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use super::Setting;
use super::definition::Definition;
use super::forms::ValueKind;
use super::settings::{Scenario, VehicleType};

/// The settings that are not saved, since they control how one run is started and reported.
const OF_ONE_RUN: [Setting; 4] =
    [Setting::Quiet, Setting::Progress, Setting::SaveScenario, Setting::StopOnEof];

/// Each key that is set, with its value in TOML.
type Lines = Vec<(&'static str, String)>;

/// A scenario as the lines of a TOML file: the general settings, and those of each vehicle type.
pub struct Written {
    general: Lines,
    fleet: Vec<Lines>,
}

impl Written {
    /// Makes the lines for a file at `path`. Paths in them are relative to that file where
    /// possible.
    pub fn of(scenario: &Scenario, path: &Path) -> Self {
        let folder = real_path(path).parent().map(Path::to_path_buf).unwrap_or_default();
        let of_type = |vehicle| lines(vehicle, VehicleType::definitions(), &folder);
        Self {
            general: lines(scenario, Scenario::definitions(), &folder),
            fleet: scenario.fleet.iter().map(of_type).collect(),
        }
    }

    /// Removes a general setting's line, and returns its value in TOML.
    pub fn take(&mut self, setting: Setting) -> Option<String> {
        let position = self.general.iter().position(|(key, _)| *key == setting.key())?;
        Some(self.general.remove(position).1)
    }

    pub fn text(&self) -> String {
        let block = |lines: &Lines| -> String {
            lines.iter().map(|(key, value)| format!("{key} = {value}\n")).collect()
        };
        let types = self.fleet.iter().map(|own| format!("\n[[fleet]]\n{}", block(own)));
        [block(&self.general)].into_iter().chain(types).collect()
    }
}

fn lines<T>(settings: &T, definitions: &[Definition<T>], folder: &Path) -> Lines {
    let line = |definition: &Definition<T>| {
        let mut value = definition.field.record(settings)?;
        if matches!(definition.field.shape(), ValueKind::Path) {
            value = relative_to(folder, value);
        }
        Some((definition.key, toml_value(&value)))
    };
    let is_of_the_job = |each: &&Definition<T>| OF_ONE_RUN.iter().all(|own| own.key() != each.key);
    definitions.iter().filter(is_of_the_job).filter_map(line).collect()
}

/// Formats a JSON value as TOML on one line.
pub fn toml_value(value: &Value) -> String {
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(toml_value).collect::<Vec<_>>().join(", "))
        }
        Value::Object(members) => {
            let members = members.iter().map(|(key, own)| format!("{key} = {}", toml_value(own)));
            format!("{{ {} }}", members.collect::<Vec<_>>().join(", "))
        }
        Value::Number(number) => number.to_string().trim_end_matches(".0").into(),
        // TOML escapes text as JSON does, and the DEL character as well.
        other => other.to_string().replace('\u{7f}', "\\u007f"),
    }
}

/// Makes a path, or each of a list, relative to `folder`, so that the files can be moved together.
/// A path that shares only the root with `folder` stays absolute.
fn relative_to(folder: &Path, paths: Value) -> Value {
    let path = match paths {
        Value::Array(all) => return all.into_iter().map(|own| relative_to(folder, own)).collect(),
        one => real_path(Path::new(one.as_str().unwrap_or_default())),
    };
    let mut shared =
        path.components().zip(folder.components()).take_while(|(one, other)| one == other);
    let is_near = shared.any(|(part, _)| matches!(part, Component::Normal(_)));
    let shown = pathdiff::diff_paths(&path, folder).filter(|_| is_near).unwrap_or(path);
    match shown.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/") {
        same_folder if same_folder.is_empty() => ".".into(),
        text => text.into(),
    }
}

/// Makes a path absolute, and resolves the symbolic links among its folders. A relative path needs
/// that, since `..` leads to the parent of a link's target.
fn real_path(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let followed = |folder: &Path| {
        let (real, rest) = (dunce::canonicalize(folder).ok()?, whole.strip_prefix(folder).ok()?);
        Some(real.components().chain(rest.components()).collect())
    };
    let resolved = whole.ancestors().filter(|part| part.is_dir()).find_map(followed);
    resolved.unwrap_or(whole)
}
