//! The forms of paths, text, switches, numbers and choices.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use roundsman_base::rounded;
use serde_json::Value;
use strum::{EnumMessage, VariantArray};
use toml::de::DeValue;

use super::{Expected, Form, ValueKind, as_number, as_text};

pub struct FilePath;

impl Form for FilePath {
    type Value = PathBuf;

    fn parse(&self, text: &str) -> Result<PathBuf, Expected> {
        self.parse_os(text.as_ref())
    }

    fn parse_os(&self, text: &OsStr) -> Result<PathBuf, Expected> {
        let path = PathBuf::from(text);
        self.check(&path).map(|()| path)
    }

    /// Resolves the path against `folder`. If no such file exists, backslashes are taken as
    /// separators, since the scenario may have been written on Windows.
    fn read(&self, value: &DeValue, folder: &Path) -> Result<PathBuf, Expected> {
        let text = as_text(value)?;
        // In double quotes, the `\t` of `C:\temp` is a tab.
        if text.contains(char::is_control) {
            return Err(Expected::PathInSingleQuotes);
        }
        let as_written = folder.join(self.parse(&text)?);
        Ok(if as_written.exists() { as_written } else { folder.join(text.replace('\\', "/")) })
    }

    fn check(&self, path: &PathBuf) -> Result<(), Expected> {
        if path.as_os_str().is_empty() { Err(Expected::Path) } else { Ok(()) }
    }

    fn record(&self, path: &PathBuf) -> Value {
        path.to_string_lossy().into()
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Path
    }
}

/// The form of the path to save a scenario to. It must end in `.toml`, so that no map or table is
/// overwritten by mistake.
pub struct ScenarioPath;

impl Form for ScenarioPath {
    type Value = PathBuf;

    fn parse(&self, text: &str) -> Result<PathBuf, Expected> {
        let is_toml = text.to_lowercase().ends_with(".toml");
        if is_toml { FilePath.parse(text) } else { Err(Expected::ScenarioPath) }
    }

    fn read(&self, value: &DeValue, folder: &Path) -> Result<PathBuf, Expected> {
        self.parse(&as_text(value)?).and_then(|_| FilePath.read(value, folder))
    }

    fn record(&self, path: &PathBuf) -> Value {
        FilePath.record(path)
    }
}

pub struct Text;

impl Form for Text {
    type Value = String;

    fn parse(&self, text: &str) -> Result<String, Expected> {
        Ok(text.into())
    }

    fn record(&self, text: &String) -> Value {
        text.as_str().into()
    }
}

pub struct Switch;

impl Form for Switch {
    type Value = bool;

    fn parse(&self, text: &str) -> Result<bool, Expected> {
        text.parse().map_err(|_| Expected::Truth)
    }

    fn record(&self, &is_on: &bool) -> Value {
        is_on.into()
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Switch
    }
}

/// The form of a number between a minimum and a maximum, both included.
pub struct Number(pub f64, pub f64);

impl Form for Number {
    type Value = f64;

    fn parse(&self, text: &str) -> Result<f64, Expected> {
        let number = text.trim().parse().unwrap_or(f64::NAN);
        self.check(&number).map(|()| number)
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<f64, Expected> {
        match as_number(value) {
            Some(number) => self.check(&number).map(|()| number),
            None => self.parse(&as_text(value)?),
        }
    }

    fn check(&self, number: &f64) -> Result<(), Expected> {
        let Self(least, most) = *self;
        if (least..=most).contains(number) { Ok(()) } else { Err(Expected::Number { least, most }) }
    }

    fn record(&self, &number: &f64) -> Value {
        number.into()
    }
}

/// The form of a share from 1% to 100%, which is held as a fraction. A bare number is a fraction
/// up to 1, and a percentage from 10. One in between could be either, and is refused.
pub struct Share;

impl Form for Share {
    type Value = f64;

    fn parse(&self, text: &str) -> Result<f64, Expected> {
        let percent = text.trim().strip_suffix('%');
        let share = match percent.unwrap_or(text).trim().parse().unwrap_or(f64::NAN) {
            number if percent.is_some() || number >= 10.0 => number / 100.0,
            fraction => fraction,
        };
        self.check(&share).map(|()| share)
    }

    fn check(&self, share: &f64) -> Result<(), Expected> {
        if (0.01..=1.0).contains(share) { Ok(()) } else { Err(Expected::Share) }
    }

    fn record(&self, share: &f64) -> Value {
        format!("{}%", rounded(100.0 * share, 6)).into()
    }
}

/// The form of a whole number between a minimum and a maximum, both included. `3.0` is accepted.
pub struct Count(pub u32, pub u32);

impl Count {
    fn whole(&self, number: Option<f64>) -> Result<usize, Expected> {
        let Self(least, most) = *self;
        let is_fit =
            |number: &f64| (least.into()..=most.into()).contains(number) && number.fract() == 0.0;
        let expected = Expected::WholeNumber { least: least.into(), most: most.into() };
        number.filter(is_fit).map(|number| number as usize).ok_or(expected)
    }
}

impl Form for Count {
    type Value = usize;

    fn parse(&self, text: &str) -> Result<usize, Expected> {
        self.whole(text.trim().parse().ok())
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<usize, Expected> {
        match as_number(value) {
            Some(number) => self.whole(Some(number)),
            None => self.parse(&as_text(value)?),
        }
    }

    fn check(&self, &count: &usize) -> Result<(), Expected> {
        self.whole(Some(count as f64)).map(drop)
    }

    fn record(&self, &count: &usize) -> Value {
        count.into()
    }
}

/// The form of any `u64`. It is not parsed through `f64`, so every digit is kept.
pub struct Unsigned;

impl Unsigned {
    const EXPECTED: Expected = Expected::WholeNumber { least: 0, most: u64::MAX };
}

impl Form for Unsigned {
    type Value = u64;

    fn parse(&self, text: &str) -> Result<u64, Expected> {
        text.parse().map_err(|_| Self::EXPECTED)
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<u64, Expected> {
        match value.as_integer() {
            Some(number) => {
                u64::from_str_radix(number.as_str(), number.radix()).map_err(|_| Self::EXPECTED)
            }
            None => self.parse(&as_text(value)?),
        }
    }

    fn record(&self, &number: &u64) -> Value {
        number.into()
    }
}

/// The form of one variant of an enum, given by its name in upper or lower case.
pub struct Choice<E>(PhantomData<fn() -> E>);

impl<E> Choice<E> {
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<E: Copy + VariantArray + EnumMessage + Into<&'static str>> Form for Choice<E> {
    type Value = E;

    fn parse(&self, text: &str) -> Result<E, Expected> {
        let variants = || E::VARIANTS.iter().copied();
        let chosen = variants().find(|&variant| variant.into().eq_ignore_ascii_case(text));
        chosen.ok_or_else(|| Expected::OneOf(variants().map(Into::into).collect()))
    }

    fn record(&self, &variant: &E) -> Value {
        variant.into().into()
    }

    fn shape(&self) -> ValueKind {
        let described =
            |&variant: &E| (variant.into(), variant.get_documentation().unwrap_or_default());
        ValueKind::Choice(E::VARIANTS.iter().map(described).collect())
    }
}
