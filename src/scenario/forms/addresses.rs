//! The forms of depots, ends and tips that are given in words, to be looked up once the map is
//! read.

use std::path::Path;

use serde_json::Value;
use toml::de::DeValue;

use super::times::TimeSpan;
use super::{Expected, Form, Tip, as_text};

/// The form of an address, a street corner, or a place's name.
pub struct AddressText;

impl Form for AddressText {
    type Value = String;

    fn parse(&self, text: &str) -> Result<String, Expected> {
        let address = text.trim().to_string();
        self.check(&address).map(|()| address)
    }

    /// Refuses text that was probably meant as something else: a position if it starts with a
    /// fraction or two numbers joined by a comma, or a flag if it starts with a hyphen.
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

    /// Records a single address by itself, and several as a list.
    fn record_list(&self, addresses: &[String]) -> Value {
        if let [only] = addresses { self.record(only) } else { addresses.into() }
    }
}

impl Tip<String> {
    /// Makes a tip at an address, with the scenario's unloading time. The address is also its name.
    pub fn at_address(address: impl Into<String>) -> Self {
        Self { position: address.into(), unload_time: None, name: None, gate_fee: None }
    }
}

/// The form of a tip given by address: `ADDRESS[,TIME[,NAME]]`, or a TOML table as for any tip.
pub struct AddressedTip;

impl Form for AddressedTip {
    type Value = Tip<String>;

    /// An address may hold commas, so it runs up to the first part that is blank or a duration.
    fn parse(&self, text: &str) -> Result<Tip<String>, Expected> {
        let parts: Vec<&str> = text.split(',').collect();
        let is_the_time = |part: &&str| part.trim().is_empty() || TimeSpan.parse(part).is_ok();
        let (address, rest) =
            parts.split_at(parts.iter().position(is_the_time).unwrap_or(parts.len()));
        let (time, name) = rest.split_first().unwrap_or((&"", &[]));
        Tip::at_address(AddressText.parse(&address.join(","))?).with(time, &name.join(","))
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<Tip<String>, Expected> {
        match value.as_table() {
            Some(table) => Tip::read(table, AddressText),
            None => self.parse(&as_text(value)?),
        }
    }

    fn check(&self, tip: &Tip<String>) -> Result<(), Expected> {
        tip.check(AddressText)
    }

    fn record(&self, tip: &Tip<String>) -> Value {
        tip.record(AddressText)
    }
}
