//! The forms of positions, tips and the end of a day.

use std::path::Path;
use std::time::Duration;

use roundsman_streets::LonLat;
use serde_json::{Value, json};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::times::TimeSpan;
use super::{Expected, Form, Number, ValueKind, as_number, as_text};

const ANYWHERE: &str = "anywhere";
const TIP_KEYS: &[&str] = &["position", "unload_time", "name", "gate_fee"];
const GATE_FEE: Number = Number(0.0, 1e9);

/// The form of a position, `LON,LAT`. `LAT,LON` is accepted too: the map later shows which is
/// meant.
pub struct Position;

impl Position {
    fn of(&self, coordinates: &[Option<f64>]) -> Result<LonLat, Expected> {
        let &[Some(lon), Some(lat)] = coordinates else { return Err(Expected::Position) };
        let position = LonLat { lon, lat };
        self.check(&position).map(|()| position)
    }
}

impl Form for Position {
    type Value = LonLat;

    fn parse(&self, text: &str) -> Result<LonLat, Expected> {
        let parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty());
        self.of(&parts.map(|part| part.parse().ok()).collect::<Vec<_>>())
    }

    fn read(&self, value: &DeValue, _: &Path) -> Result<LonLat, Expected> {
        let items = value.as_array().into_iter().flatten();
        let numbers: Vec<_> = items.map(|item| as_number(item.get_ref())).collect();
        self.of(&numbers).or_else(|_| self.parse(&as_text(value)?))
    }

    fn read_list(&self, value: &DeValue, folder: &Path) -> Result<Vec<LonLat>, Expected> {
        match (self.read(value, folder), value.as_array()) {
            (Err(_), Some(items)) if !items.is_empty() => {
                items.iter().map(|item| self.read(item.get_ref(), folder)).collect()
            }
            (one, _) => Ok(vec![one?]),
        }
    }

    /// Records a single position by itself, and several as a list.
    fn record_list(&self, positions: &[LonLat]) -> Value {
        if let [only] = positions { json!(only) } else { json!(positions) }
    }

    fn check(&self, position: &LonLat) -> Result<(), Expected> {
        if position.is_valid() || position.swapped().is_valid() {
            Ok(())
        } else {
            Err(Expected::Position)
        }
    }

    fn record(&self, position: &LonLat) -> Value {
        json!(position)
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Position
    }
}

/// Where a day ends, if not at its depot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum End {
    /// At this position, which is moved to the nearest road that leads everywhere and back.
    At(LonLat),
    /// On the day's last street, or at its last tip if the vehicle must unload.
    Anywhere,
}

/// The form of the end of a day: a position, or the word `anywhere`.
pub struct EndSite;

impl Form for EndSite {
    type Value = End;

    fn parse(&self, text: &str) -> Result<End, Expected> {
        if text.trim().eq_ignore_ascii_case(ANYWHERE) {
            return Ok(End::Anywhere);
        }
        Position.parse(text).map(End::At).map_err(|_| Expected::PositionOrAnywhere)
    }

    fn check(&self, end: &End) -> Result<(), Expected> {
        match end {
            End::At(position) => Position.check(position),
            End::Anywhere => Ok(()),
        }
    }

    fn record(&self, end: &End) -> Value {
        match end {
            End::At(position) => Position.record(position),
            End::Anywhere => ANYWHERE.into(),
        }
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Position
    }
}

/// A place to unload, or a relay box at which to take the next load. A `Tip<String>` is given by
/// its address, or by its name on the map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tip<Where = LonLat> {
    /// Where the tip is. It is moved to the nearest road that leads everywhere and back.
    pub position: Where,
    /// The time to unload at this tip, in place of the scenario's `unload_time`.
    pub unload_time: Option<Duration>,
    /// The tip's name in the results.
    pub name: Option<String>,
    /// The price of unloading one unit of the demand here.
    pub gate_fee: Option<f64>,
}

impl Tip {
    /// Makes a tip at a position, with no name and the scenario's unloading time.
    pub fn at(position: LonLat) -> Self {
        Self { position, unload_time: None, name: None, gate_fee: None }
    }
}

impl<Where> Tip<Where> {
    /// Sets the unloading time and the name from text. Blank text leaves the field unset.
    pub(super) fn with(self, unload_time: &str, name: &str) -> Result<Self, Expected> {
        let [unload_time, name] =
            [unload_time, name].map(|text| Some(text.trim()).filter(|text| !text.is_empty()));
        let unload_time = unload_time.map(|text| TimeSpan.parse(text)).transpose()?;
        Ok(Self { unload_time, name: name.map(String::from), ..self })
    }

    /// Reads a tip from a TOML table with the keys in `TIP_KEYS`. `form` reads its position.
    pub(super) fn read(table: &DeTable, form: impl Form<Value = Where>) -> Result<Self, Expected> {
        if table.keys().any(|key| !TIP_KEYS.contains(&key.get_ref().as_ref())) {
            return Err(Expected::TipKeys(TIP_KEYS));
        }
        let text = |key| table.get(key).map_or(Ok(String::new()), |value| as_text(value.get_ref()));
        let position = table.get("position").ok_or(Expected::Position)?;
        let position = form.read(position.get_ref(), Path::new(""))?;
        let fee = |fee: &Spanned<DeValue>| GATE_FEE.read(fee.get_ref(), Path::new(""));
        let gate_fee = table.get("gate_fee").map(fee).transpose().map_err(|_| Expected::GateFee)?;
        Self { position, unload_time: None, name: None, gate_fee }
            .with(&text("unload_time")?, &text("name")?)
    }

    pub(super) fn check(&self, form: impl Form<Value = Where>) -> Result<(), Expected> {
        form.check(&self.position)?;
        self.gate_fee.iter().try_for_each(|fee| GATE_FEE.check(fee).or(Err(Expected::GateFee)))?;
        self.unload_time.iter().try_for_each(|time| TimeSpan.check(time))
    }

    pub(super) fn record(&self, form: impl Form<Value = Where>) -> Value {
        let mut record = json!({ "position": form.record(&self.position) });
        if let Some(time) = &self.unload_time {
            record["unload_time"] = TimeSpan.record(time);
        }
        if let Some(name) = &self.name {
            record["name"] = name.as_str().into();
        }
        if let Some(fee) = &self.gate_fee {
            record["gate_fee"] = GATE_FEE.record(fee);
        }
        record
    }
}

/// The form of a tip given by position: `LON,LAT[,TIME[,NAME]]`, or a TOML table of `TIP_KEYS`.
pub struct TipSite;

impl Form for TipSite {
    type Value = Tip;

    fn parse(&self, text: &str) -> Result<Tip, Expected> {
        let parts: Vec<&str> = text.splitn(4, ',').collect();
        let part = |index: usize| parts.get(index).map_or("", |part| part.trim());
        Tip::at(Position.parse(&format!("{},{}", part(0), part(1)))?).with(part(2), part(3))
    }

    fn read(&self, value: &DeValue, folder: &Path) -> Result<Tip, Expected> {
        match value.as_table() {
            Some(table) => Tip::read(table, Position),
            None => {
                Position.read(value, folder).map(Tip::at).or_else(|_| self.parse(&as_text(value)?))
            }
        }
    }

    fn check(&self, tip: &Tip) -> Result<(), Expected> {
        tip.check(Position)
    }

    fn record(&self, tip: &Tip) -> Value {
        tip.record(Position)
    }

    fn shape(&self) -> ValueKind {
        ValueKind::Position
    }
}
