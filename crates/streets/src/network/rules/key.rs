//! The one reader of keys of the form `family[:mode][:direction][:conditional]`.
//!
//! As the OpenStreetMap wiki has it, a narrower mode outranks a wider one; within one mode a
//! direction outranks none; within both a condition outranks none; and of the clauses of one
//! conditional tag, the last that holds counts.

use super::condition::{Condition, clauses};
use crate::network::{Mode, Vehicle};
use crate::osm::{Tag, Tags};

/// Above this many tonnes, a goods vehicle is a heavy one.
const HEAVY_ABOVE: f64 = 3.5;

/// What one tag, or one clause of it, says to one vehicle.
pub struct Statement<'a> {
    pub key: &'a str,
    /// The tag's whole value.
    text: &'a str,
    pub value: &'a str,
    pub condition: Condition<'a>,
    pub audience: Audience,
    pub is_directional: bool,
}

/// Whom a key addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Everybody,
    /// This vehicle's mode, or a wider one.
    OwnMode,
    /// A lighter vehicle. What it may not do, this one may not either, but not the other way round.
    Lighter,
}

impl Statement<'_> {
    pub fn tag(&self) -> Tag {
        Tag::new(self.key, self.text)
    }
}

impl Vehicle {
    /// The modes whose keys count, the widest first.
    pub fn modes(self) -> &'static [(&'static str, Audience)] {
        use Audience::{Lighter, OwnMode};
        const VEHICLE: (&str, Audience) = ("vehicle", OwnMode);
        const MOTOR: (&str, Audience) = ("motor_vehicle", OwnMode);
        match self.mode {
            Mode::Truck => &[VEHICLE, MOTOR, ("motorcar", Lighter), ("hgv", OwnMode)],
            Mode::Van if self.size.weight > HEAVY_ABOVE => {
                &[VEHICLE, MOTOR, ("motorcar", Lighter), ("goods", Lighter), ("hgv", OwnMode)]
            }
            Mode::Van => &[VEHICLE, MOTOR, ("motorcar", OwnMode), ("goods", OwnMode)],
            Mode::Bicycle => &[VEHICLE, ("bicycle", OwnMode)],
            Mode::Foot => &[("foot", OwnMode)],
        }
    }

    pub fn belongs_to(self, mode: &str) -> bool {
        self.modes().contains(&(mode, Audience::OwnMode))
    }
}

/// Reads one object's tags for one vehicle.
pub struct TagReader<'a> {
    pub tags: &'a Tags,
    pub vehicle: Vehicle,
    /// The tags that were not understood. One may stand several times.
    pub unknown: Vec<Tag>,
}

/// The parts of a key after its family, which mappers write in any order.
#[derive(Default)]
struct Qualifiers {
    /// The position among the vehicle's modes.
    mode: Option<usize>,
    is_directional: bool,
    is_conditional: bool,
    /// As in `maxweight:destination`.
    is_for_local_work: bool,
}

impl<'a> TagReader<'a> {
    pub fn new(tags: &'a Tags, vehicle: Vehicle) -> Self {
        Self { tags, vehicle, unknown: Vec::new() }
    }

    /// What the keys of `family` say, from the weakest to the one that outranks all others.
    /// `is_forward` is the direction of travel along a way, and `None` leaves directional keys out.
    pub fn statements(&mut self, family: &str, is_forward: Option<bool>) -> Vec<Statement<'a>> {
        let mut ranked = Vec::new();
        for (key, text) in self.tags.iter() {
            let Some(parts) = self.qualifiers(key, family, is_forward) else { continue };
            let (text, modes) = (text.trim(), self.vehicle.modes());
            let audience = parts.mode.map_or(Audience::Everybody, |position| modes[position].1);
            let rank =
                (parts.mode, parts.is_directional, parts.is_conditional || parts.is_for_local_work);
            let mut found = vec![(text, Condition::default())];
            if parts.is_conditional {
                let (understood, is_whole) = clauses(text, self.vehicle);
                self.unknown.extend((!is_whole).then(|| Tag::new(key, text)));
                found = understood;
            }
            for (value, mut condition) in found {
                condition.is_for_local_work |= parts.is_for_local_work;
                let is_directional = parts.is_directional;
                let statement = Statement { key, text, value, condition, audience, is_directional };
                ranked.push((rank, statement));
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, statement)| statement).collect()
    }

    /// `None` if the key is about something else, somebody else, or the other direction.
    fn qualifiers(&self, key: &str, family: &str, is_forward: Option<bool>) -> Option<Qualifiers> {
        let rest = match key.strip_prefix(family) {
            Some("") => return Some(Qualifiers::default()),
            Some(rest) => rest.strip_prefix(':')?,
            // `hgv=no` is short for `access:hgv=no`.
            None if family == "access" => key,
            None => return None,
        };
        let mut parts = Qualifiers::default();
        for part in rest.split(':') {
            match part {
                "conditional" => parts.is_conditional = true,
                "forward" | "backward" if is_forward == Some(part == "forward") => {
                    parts.is_directional = true
                }
                "destination" | "delivery" if family != "access" => parts.is_for_local_work = true,
                _ => {
                    parts.mode =
                        Some(self.vehicle.modes().iter().position(|(mode, _)| *mode == part)?)
                }
            }
        }
        (parts.mode.is_some() || key.starts_with(family)).then_some(parts)
    }
}
