//! The forms that a setting's value can have, and how each is read, checked and recorded.

mod addresses;
mod days;
mod places;
mod plain;
mod table;
mod times;

use std::ffi::OsStr;
use std::path::Path;

use toml::de::DeValue;

pub use addresses::{AddressText, AddressedTip};
pub use days::{DayCount, DayList};
pub use places::{End, EndSite, Position, Tip, TipSite};
pub use plain::{Choice, Count, FilePath, Number, ScenarioPath, Share, Switch, Text, Unsigned};
pub use table::{ColumnRole, EncodingName, RowFilter};
pub use times::{ClockSpan, PaidTime, TimeOfDay, TimeSpan, WorkingTime};

use super::messages::Expected;

/// How one kind of value is parsed, checked and recorded. Every value that `parse` or `read`
/// returns must also pass `check`.
pub trait Form: Send + Sync {
    type Value;

    /// Parses a value from text, as given on the command line or in a TOML string.
    fn parse(&self, text: &str) -> Result<Self::Value, Expected>;

    /// Returns the value as JSON, in the form that a scenario file takes.
    fn record(&self, value: &Self::Value) -> serde_json::Value;

    fn check(&self, _value: &Self::Value) -> Result<(), Expected> {
        Ok(())
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Other
    }

    fn parse_os(&self, text: &OsStr) -> Result<Self::Value, Expected> {
        self.parse(&text.to_string_lossy())
    }

    /// Reads a value from TOML, by default through its text. A path is relative to the folder.
    fn read(&self, value: &DeValue, _folder: &Path) -> Result<Self::Value, Expected> {
        self.parse(&as_text(value)?)
    }

    /// Reads a setting that repeats, from a TOML list or from a single value.
    fn read_list(&self, value: &DeValue, folder: &Path) -> Result<Vec<Self::Value>, Expected> {
        match value {
            DeValue::Array(items) if is_a_list(value) => {
                items.iter().map(|item| self.read(item.get_ref(), folder)).collect()
            }
            _ => Ok(vec![self.read(value, folder)?]),
        }
    }

    fn record_list(&self, values: &[Self::Value]) -> serde_json::Value {
        values.iter().map(|value| self.record(value)).collect()
    }
}

/// The kind of value that a setting takes, as far as a front end needs to know it.
pub enum ValueKind {
    Switch,
    Path,
    /// One of several words, each with its help text.
    Choice(Vec<(&'static str, &'static str)>),
    /// A position, which may start with a minus sign and must then not be taken for a flag.
    Position,
    Other,
}

/// Converts a TOML value to text, so that users need not know TOML's types: `3` and `"3"` are the
/// same, as are `[1, 2]` and `"1,2"`.
pub fn as_text(value: &DeValue) -> Result<String, Expected> {
    Ok(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Datetime(moment) => moment.to_string(),
        DeValue::Array(items) => {
            let texts = items.iter().map(|item| as_text(item.get_ref()));
            texts.collect::<Result<Vec<_>, _>>()?.join(",")
        }
        DeValue::Table(_) => return Err(Expected::NoTable),
    })
}

/// Whether a TOML value is a list of separate values. An array that starts with a number is one
/// position instead.
pub fn is_a_list(value: &DeValue) -> bool {
    value
        .as_array()
        .is_some_and(|items| items.first().and_then(|first| as_number(first.get_ref())).is_none())
}

fn as_number(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(number) => {
            i128::from_str_radix(number.as_str(), number.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(number) => number.as_str().parse().ok(),
        _ => None,
    }
}
