//! Interprets the tags that make a way one-way.

use super::key::{Audience, TagReader};
use super::verdict::{Access, Verdict};
use crate::network::Mode;
use crate::osm::{Tag, Tags};

/// Returns what the one-way tags allow for travel in the way's drawn direction, or against it.
pub fn verdict(reader: &mut TagReader, is_forward: bool) -> Verdict {
    let mode = reader.vehicle.mode;
    // A general `oneway` does not bind walkers, or cyclists who have a contraflow lane.
    let is_exempt =
        mode == Mode::Foot || (mode == Mode::Bicycle && has_cycle_lane(reader, is_forward));
    let mut verdict = match implying_tag(reader.tags) {
        Some(tag) if !is_forward && !is_exempt => Verdict::new(Access::Closed, tag),
        _ => Verdict::default(),
    };
    for statement in reader.statements("oneway", None) {
        if is_exempt && statement.audience == Audience::Everybody {
            continue;
        }
        // A `;` list results from merging ways. Every part of it is obeyed.
        let parts: Option<Vec<bool>> =
            statement.value.split(';').map(|part| forbids(part.trim(), is_forward)).collect();
        match parts {
            Some(parts) if parts.contains(&true) => verdict.apply(&statement, Access::Closed),
            Some(_) => verdict.apply(&statement, Access::Open),
            None => reader.unknown.push(statement.tag()),
        }
    }
    verdict
}

/// Returns the tag that makes a way one-way even without a `oneway` tag, if there is one.
pub fn implying_tag(tags: &Tags) -> Option<Tag> {
    if is_roundabout(tags) {
        return Some(tags.tag("junction"));
    }
    tags.is("highway", "motorway").then(|| tags.tag("highway"))
}

pub fn is_roundabout(tags: &Tags) -> bool {
    matches!(tags.get("junction"), Some("roundabout" | "circular"))
}

/// Returns whether a value of `oneway` sends traffic in the way's drawn direction, or `None` if the
/// value fixes no direction.
pub fn runs_as_drawn(oneway: &str) -> Option<bool> {
    match oneway {
        "yes" | "true" | "1" => Some(true),
        "-1" | "reverse" => Some(false),
        _ => None,
    }
}

/// Returns whether a value of `oneway` forbids the given direction, or `None` if it is unknown.
fn forbids(oneway: &str, is_forward: bool) -> Option<bool> {
    match oneway {
        "no" | "false" | "0" | "alternating" => Some(false),
        "reversible" => Some(true),
        _ => runs_as_drawn(oneway).map(|as_drawn| as_drawn != is_forward),
    }
}

/// Whether the tags explicitly allow cycling in the given direction, by a lane or an access key.
fn has_cycle_lane(reader: &mut TagReader, is_forward: bool) -> bool {
    let tags = reader.tags;
    let allows = |side: &&str| {
        let lane = tags.get(side).unwrap_or_default();
        let direction =
            tags.get(&format!("{side}:oneway")).filter(|_| !["no", "separate"].contains(&lane));
        lane.starts_with("opposite")
            || direction.is_some_and(|oneway| forbids(oneway, is_forward) == Some(false))
    };
    let is_invited = reader.statements("access", Some(is_forward)).last().is_some_and(|last| {
        let is_plain = last.is_directional && last.condition == Default::default();
        is_plain
            && last.key.contains("bicycle")
            && ["yes", "designated", "permissive"].contains(&last.value)
    });
    is_invited
        || ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"].iter().any(allows)
}
