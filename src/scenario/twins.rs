//! Joins the two fields of a depot, an end or a tip into one setting. One field holds positions,
//! and its twin holds addresses.

use std::ffi::OsStr;
use std::path::Path;

use serde_json::Value;
use toml::de::DeValue;

use super::Setting;
use super::definition::{Definition, SettingField};
use super::forms::{ValueKind, is_a_list};
use super::messages::Expected;

const TWINS: [(Setting, Setting); 3] = [
    (Setting::Depot, Setting::DepotAddress),
    (Setting::End, Setting::EndAddress),
    (Setting::Tip, Setting::TipAddress),
];

/// Replaces each pair of definitions in `TWINS` by one, under the key of the position.
pub fn joined<T: 'static>(mut all: Vec<Definition<T>>) -> Vec<Definition<T>> {
    for (first, twin) in TWINS {
        let Some(at) = all.iter().position(|each| each.key == twin.key()) else { continue };
        let address = all.remove(at).field;
        let Some(at) = all.iter().position(|each| each.key == first.key()) else { continue };
        let Definition { field: position, key, group, value_name, help } = all.remove(at);
        let field = Box::new(Twins { position, address });
        all.insert(at, Definition { field, key, group, value_name, help });
    }
    all
}

/// A field that takes a value as a position if it can, and otherwise as an address.
struct Twins<T> {
    position: Box<dyn SettingField<T>>,
    address: Box<dyn SettingField<T>>,
}

/// Chooses the error to report when a value is neither a position nor an address. The address form
/// gives `Expected::Position` for text that is no address at all, and then the position's error
/// says more.
fn more_telling(of_position: Expected, of_address: Expected) -> Expected {
    if of_address == Expected::Position { of_position } else { of_address }
}

impl<T> SettingField<T> for Twins<T> {
    fn shape(&self) -> ValueKind {
        self.position.shape()
    }

    fn repeats(&self) -> bool {
        self.position.repeats()
    }

    fn parse(&self, owner: &mut T, text: &OsStr) -> Result<(), Expected> {
        let Err(first) = self.position.parse(owner, text) else { return Ok(()) };
        self.address.parse(owner, text).map_err(|second| more_telling(first, second))
    }

    fn read(&self, owner: &mut T, value: &DeValue, folder: &Path) -> Result<(), Expected> {
        let Err(first) = self.position.read(owner, value, folder) else { return Ok(()) };
        match value.as_array().filter(|_| self.repeats() && is_a_list(value)) {
            Some(items) => {
                items.iter().try_for_each(|item| self.read(owner, item.get_ref(), folder))
            }
            None => self
                .address
                .read(owner, value, folder)
                .map_err(|second| more_telling(first, second)),
        }
    }

    fn fill(&self, owner: &mut T, other: &T) {
        if self.record(owner).is_none() {
            self.position.fill(owner, other);
            self.address.fill(owner, other);
        }
    }

    fn check(&self, owner: &T) -> Result<(), (Value, Expected)> {
        self.position.check(owner).and_then(|()| self.address.check(owner))
    }

    fn record(&self, owner: &T) -> Option<Value> {
        // A single position is recorded as `[lon, lat]`, which must not be taken for a list.
        let listed = |value: Value| match value {
            Value::Array(items) if !items.iter().any(Value::is_number) => items,
            one => vec![one],
        };
        match (self.position.record(owner), self.address.record(owner)) {
            (Some(positions), Some(addresses)) if self.repeats() => {
                Some([listed(positions), listed(addresses)].concat().into())
            }
            (position, address) => address.or(position),
        }
    }
}
