//! One-way streets.

use super::key::{Audience, TagReader};
use super::verdict::{Access, Verdict};
use crate::network::Mode;
use crate::osm::{Tag, Tags};

/// For travel with the way's drawn direction, or against it.
pub fn verdict(reader: &mut TagReader, is_forward: bool) -> Verdict {
    let mode = reader.vehicle.mode;
    // A `oneway` for everybody does not bind walkers, or cyclists who have a lane against it.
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
        // Of a list, which comes of merging ways, every part is obeyed.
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

/// The tag that makes a way one-way where no `oneway` says so.
pub fn implying_tag(tags: &Tags) -> Option<Tag> {
    if is_roundabout(tags) {
        return Some(tags.tag("junction"));
    }
    tags.is("highway", "motorway").then(|| tags.tag("highway"))
}

pub fn is_roundabout(tags: &Tags) -> bool {
    matches!(tags.get("junction"), Some("roundabout" | "circular"))
}

/// For a value of `oneway` that fixes a direction, whether it is the one that the way is drawn in.
pub fn runs_as_drawn(oneway: &str) -> Option<bool> {
    match oneway {
        "yes" | "true" | "1" => Some(true),
        "-1" | "reverse" => Some(false),
        _ => None,
    }
}

/// `None` if the value is not known.
fn forbids(oneway: &str, is_forward: bool) -> Option<bool> {
    match oneway {
        "no" | "false" | "0" | "alternating" => Some(false),
        "reversible" => Some(true),
        _ => runs_as_drawn(oneway).map(|as_drawn| as_drawn != is_forward),
    }
}

/// Whether the tags give cyclists this direction in so many words.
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
