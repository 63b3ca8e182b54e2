//! The forms of the settings that say how to read a demand table.

use std::collections::BTreeMap;
use std::path::Path;

use roundsman_demands::{Filter, Role};
use roundsman_messages::{bare, encoding_named};
use serde_json::{Value, json};
use strum::VariantArray;
use toml::de::DeValue;

use super::plain::Text;
use super::{Expected, Form, as_text};

/// The form of a column's role: `ROLE=NAME`.
pub struct ColumnRole;

impl Form for ColumnRole {
    type Value = (Role, String);

    fn parse(&self, text: &str) -> Result<(Role, String), Expected> {
        let (role, name) = text.split_once('=').ok_or(Expected::RoleAndColumn)?;
        let role = Role::VARIANTS.iter().find(|known| bare(known.name()) == bare(role));
        Ok((*role.ok_or(Expected::RoleAndColumn)?, name.trim().into()))
    }

    fn read_list(&self, value: &DeValue, folder: &Path) -> Result<Vec<Self::Value>, Expected> {
        equations(value, folder)?.iter().map(|text| self.parse(text)).collect()
    }

    fn record(&self, (role, name): &(Role, String)) -> Value {
        format!("{}={name}", role.name()).into()
    }

    /// Records the columns as a table by role. If a role is given twice, the last column counts.
    fn record_list(&self, columns: &[(Role, String)]) -> Value {
        json!(columns.iter().cloned().collect::<BTreeMap<_, _>>())
    }
}

/// The form of a row filter: `NAME=VALUE`, `NAME!=VALUE`, or either with a list, as in `NAME=A,B`.
pub struct RowFilter;

impl Form for RowFilter {
    type Value = Filter;

    fn parse(&self, text: &str) -> Result<Filter, Expected> {
        let (name, values) = text.split_once('=').ok_or(Expected::Filter)?;
        let filter = if name.ends_with('!') { Filter::is_not } else { Filter::is };
        Ok(filter(name.trim_end_matches('!'), values))
    }

    fn read_list(&self, value: &DeValue, folder: &Path) -> Result<Vec<Filter>, Expected> {
        equations(value, folder)?.iter().map(|text| self.parse(text)).collect()
    }

    fn record(&self, filter: &Filter) -> Value {
        filter.to_string().into()
    }
}

/// Returns the `NAME=VALUE` texts in a TOML string, list or table.
fn equations(value: &DeValue, folder: &Path) -> Result<Vec<String>, Expected> {
    let Some(table) = value.as_table() else { return Text.read_list(value, folder) };
    table.iter().map(|(name, value)| Ok(format!("{name}={}", as_text(value.get_ref())?))).collect()
}

pub struct EncodingName;

impl Form for EncodingName {
    type Value = String;

    fn parse(&self, text: &str) -> Result<String, Expected> {
        encoding_named(text).map(|encoding| encoding.name().into()).ok_or(Expected::Encoding)
    }

    fn check(&self, name: &String) -> Result<(), Expected> {
        self.parse(name).map(drop)
    }

    fn record(&self, name: &String) -> Value {
        name.as_str().into()
    }
}
