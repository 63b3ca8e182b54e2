//! The text that describes what closes a street to a vehicle, always or at certain hours.

use std::fmt;

use crate::plan::{Cause, TimedPassage};

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tag(tag) => write!(out, "{tag}"),
            Self::Barrier { tag, node } => write!(out, "{tag} at node {node}"),
            Self::OneWay { way } => write!(out, "the one-way on way {way}"),
            Self::Restriction { relation } => write!(out, "turn restriction {relation}"),
        }
    }
}

impl fmt::Display for TimedPassage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { vehicle, way, ban, at, .. } = self;
        write!(out, "vehicle {vehicle} on way {way} at {} (closed {})", at.short_clock(), ban.when)
    }
}
