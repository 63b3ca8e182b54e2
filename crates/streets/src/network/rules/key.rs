//! Parses and ranks keys of the form `family[:mode][:direction][:conditional]`.
//!
//! The ranking follows the OpenStreetMap wiki. A narrower mode outranks a wider one. Within a mode,
//! a key with a direction outranks one without. Within both, a conditional key outranks a plain
//! one. Among the clauses of one conditional tag, the last that holds counts.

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
    /// The value of this clause, which for a plain tag is the whole value.
    pub value: &'a str,
    pub condition: Condition<'a>,
    pub audience: Audience,
    /// Whether the key has `:forward` or `:backward`.
    pub is_directional: bool,
}

/// Whom a key addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// The key names no mode.
    Everybody,
    /// The key names this vehicle's mode, or a wider mode that includes it.
    OwnMode,
    /// The key names a lighter vehicle. Its bans bind this vehicle too, but its permissions do not
    /// lift a ban by another key.
    Lighter,
}

impl Statement<'_> {
    pub fn tag(&self) -> Tag {
        Tag::new(self.key, self.text)
    }
}

impl Vehicle {
    /// Returns the modes whose keys count for this vehicle, from the widest to the narrowest.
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

    /// Whether `mode`, such as `hgv`, is this vehicle's mode or a wider one that includes it.
    pub fn belongs_to(self, mode: &str) -> bool {
        self.modes().contains(&(mode, Audience::OwnMode))
    }
}

/// Reads one object's tags for one vehicle.
pub struct TagReader<'a> {
    pub tags: &'a Tags,
    pub vehicle: Vehicle,
    /// The tags that were not understood. A tag may be listed several times.
    pub unknown: Vec<Tag>,
}

/// The parts of a key after its family, which mappers write in any order.
#[derive(Default)]
struct Qualifiers {
    /// The index of the key's mode in [`Vehicle::modes`], if the key names a mode.
    mode: Option<usize>,
    is_directional: bool,
    is_conditional: bool,
    /// Whether the key is for local traffic, as `maxweight:destination` is.
    is_for_local_work: bool,
}

impl<'a> TagReader<'a> {
    pub fn new(tags: &'a Tags, vehicle: Vehicle) -> Self {
        Self { tags, vehicle, unknown: Vec::new() }
    }

    /// Returns what the keys of `family` say, from the lowest rank to the highest. `is_forward` is
    /// the direction of travel along a way. If it is `None`, directional keys are left out.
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

    /// Parses `key`. Returns `None` if it is for another family, another mode or another direction.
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
