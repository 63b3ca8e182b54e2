//! Reads a scenario file, or a preset, into typed settings.

use std::ops::Range;
use std::path::Path;

use roundsman_messages::{
    Error, Location, Result, Spelling, Spellings, check_letters, nearest, read_text,
};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Setting;
use super::definition::Definition;
use super::forms::as_text;
use super::messages::SettingFault;
use super::settings::{Scenario, VehicleType};

const FLEET: &str = "fleet";
/// Aliases that a scenario file may use for some keys.
const OTHER_SPELLINGS: [(&str, Setting); 5] = [
    ("layers", Setting::Layer),
    ("depots", Setting::Depot),
    ("tips", Setting::Tip),
    ("columns", Setting::Column),
    ("minimise", Setting::Minimize),
];

impl Scenario {
    /// Reads a scenario file. The paths in it are relative to the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or holds a key that is no setting or a value that does not suit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = read_text(path);
        let is_toml = text.as_ref().is_ok_and(|text| DeTable::parse(text).is_ok());
        if !is_toml && let Some(setting) = setting_that_takes(path) {
            return Err(Error::at(path, SettingFault::NotAScenario { likely_key: setting.key() }));
        }
        Ok(Self { file: Some(path.into()), ..Self::from_toml(path, &text?)? })
    }

    pub(super) fn from_toml(path: &Path, text: &str) -> Result<Self> {
        let mut reader = TomlReader { path, text, spellings: Spellings::default() };
        let mut table = DeTable::parse(text).map(Spanned::into_inner).map_err(|cause| {
            let fault = SettingFault::BadToml(cause.message().trim().into());
            Error::at(reader.line(cause.span().unwrap_or_default()), fault)
        })?;
        let fleet = table.remove(FLEET).map(|fleet| reader.fleet(&fleet)).transpose()?;
        let general = reader.settings(&table, Self::definitions(), None)?;
        Ok(Self { fleet: fleet.unwrap_or_default(), spellings: reader.spellings, ..general })
    }
}

struct TomlReader<'a> {
    path: &'a Path,
    text: &'a str,
    spellings: Spellings,
}

impl TomlReader<'_> {
    fn fleet(&mut self, fleet: &Spanned<DeValue>) -> Result<Vec<VehicleType>> {
        let line = self.line(fleet.span());
        let misshapen = || Error::at(line.clone(), SettingFault::FleetNotAList);
        let mut types = Vec::new();
        for entry in fleet.get_ref().as_array().ok_or_else(misshapen)? {
            let table = entry.get_ref().as_table().ok_or_else(misshapen)?;
            types.push(self.settings(table, VehicleType::definitions(), Some(types.len()))?);
        }
        Ok(types)
    }

    /// Reads a TOML table into a scenario or a vehicle type. For a vehicle type, `of_type` is its
    /// index in the fleet.
    fn settings<T: Default>(
        &mut self,
        table: &DeTable,
        definitions: &[Definition<T>],
        of_type: Option<usize>,
    ) -> Result<T> {
        let (mut settings, mut seen) = (T::default(), Vec::new());
        let folder = self.path.parent().unwrap_or(Path::new(""));
        for (key, value) in table {
            let (written, line) = (key.get_ref().to_string(), self.line(key.span()));
            let Some(definition) = find(definitions, &written) else {
                return Err(Error::at(line, unknown_key(written, definitions)));
            };
            if seen.contains(&definition.key) {
                return Err(Error::at(line, SettingFault::SetTwice { written }));
            }
            seen.push(definition.key);
            check_letters(self.path, self.text, value.span())?;
            if let Err(expected) = definition.field.read(&mut settings, value.get_ref(), folder) {
                let value = shown(value.get_ref());
                return Err(Error::at(line, SettingFault::BadValue { written, value, expected }));
            }
            self.spellings.insert(definition.key, of_type, Spelling::Key(written, Some(line)));
        }
        Ok(settings)
    }

    fn line(&self, span: Range<usize>) -> Location {
        Location::line_of_byte(self.path, self.text, span.start)
    }
}

fn find<'a, T>(definitions: &'a [Definition<T>], written: &str) -> Option<&'a Definition<T>> {
    let other = OTHER_SPELLINGS.iter().find(|(spelling, _)| *spelling == written);
    let key = other.map_or(written, |(_, setting)| setting.key()).replace('-', "_");
    definitions.iter().find(|definition| definition.key == key)
}

fn unknown_key<T>(written: String, definitions: &[Definition<T>]) -> SettingFault {
    if find(Scenario::definitions(), &written).is_some() {
        return SettingFault::NotForOneType { written };
    }
    let keys = definitions.iter().map(|definition| definition.key).chain([FLEET]);
    SettingFault::UnknownSetting { nearest: nearest(&written, keys).unwrap_or(FLEET), written }
}

/// Formats a TOML value on one line, for an error message.
fn shown(value: &DeValue) -> String {
    let parts: Vec<String> = match value {
        DeValue::Array(items) => items.iter().map(|item| shown(item.get_ref())).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, value)| format!("{key}={}", shown(value.get_ref()))).collect()
        }
        _ => return as_text(value).unwrap_or_default(),
    };
    parts.join(",")
}

/// Returns the setting that takes files with this extension. It is suggested when a map or a table
/// is given in place of a scenario file.
pub fn setting_that_takes(path: &Path) -> Option<Setting> {
    match path.extension()?.to_str()?.to_lowercase().as_str() {
        "pbf" | "osm" | "gz" | "bz2" => Some(Setting::Osm),
        "csv" | "tsv" | "xlsx" | "xls" | "ods" | "geojson" | "shp" => Some(Setting::Demands),
        _ => None,
    }
}
