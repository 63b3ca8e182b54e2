//! Sites that are given in words, to be found once the map is read.

use std::path::Path;

use serde_json::Value;
use toml::de::DeValue;

use super::times::TimeSpan;
use super::{Expected, Form, Tip, as_text};

/// An address, a corner, or a place's name.
pub struct Address;

impl Form for Address {
    type Value = String;

    fn parse(&self, text: &str) -> Result<String, Expected> {
        let address = text.trim().to_string();
        self.check(&address).map(|()| address)
    }

    /// What starts with two numbers or a fraction was meant for a position, and what starts with a
    /// hyphen for a flag.
    fn check(&self, text: &String) -> Result<(), Expected> {
        let parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty());
        let numbers: Vec<f64> = parts.take(2).map_while(|part| part.parse().ok()).collect();
        let is_a_position = numbers.iter().any(|number| number.fract() != 0.0)
            || (numbers.len() == 2 && text.split(' ').next().is_some_and(|own| own.contains(',')));
        let is_in_words = text.contains(char::is_alphabetic) && !text.starts_with('-');
        if is_in_words && !is_a_position { Ok(()) } else { Err(Expected::Position) }
    }

    fn record(&self, address: &String) -> Value {
        address.as_str().into()
    }

    /// One alone is not put in a list.
    fn record_list(&self, addresses: &[String]) -> Value {
        if let [only] = addresses { self.record(only) } else { addresses.into() }
    }
}

impl Tip<String> {
    /// With the scenario's unloading time. Its address is its name too.
    pub fn at_address(address: impl Into<String>) -> Self {
        Self { position: address.into(), unload_time: None, name: None }
    }
}

/// An address, and then perhaps its unloading time and its name; or a table, as for any tip.
pub struct AddressedTip;

impl Form for AddressedTip {
    type Value = Tip<String>;

    /// An address has commas of its own, so it runs up to a blank or a time.
    fn parse(&self, text: &str) -> Result<Tip<String>, Expected> {
        let parts: Vec<&str> = text.split(',').collect();
        let is_the_time = |part: &&str| part.trim().is_empty() || TimeSpan.parse(part).is_ok();
        let (address, rest) =
            parts.split_at(parts.iter().position(is_the_time).unwrap_or(parts.len()));
        let (time, name) = rest.split_first().unwrap_or((&"", &[]));
        Tip::at_address(Address.parse(&address.join(","))?).with(time, &name.join(","))
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<Tip<String>, Expected> {
        match value.as_table() {
            Some(table) => Tip::read(table, Address),
            None => self.parse(&as_text(value)?),
        }
    }

    fn check(&self, tip: &Tip<String>) -> Result<(), Expected> {
        tip.check(Address)
    }

    fn record(&self, tip: &Tip<String>) -> Value {
        tip.record(Address)
    }
}
