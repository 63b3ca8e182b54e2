//! One-way streets.

use super::access::{Access, Verdict};
use super::conditional::{Holds, clauses};
use super::{Mode, Size};
use crate::osm::Tags;

/// With the way's drawn direction, and against it.
pub fn verdicts(tags: &Tags, mode: Mode, size: Size) -> [Verdict; 2] {
    let (oneway, is_for_this_mode) = oneway(tags, mode);
    let conditional =
        tags.get("oneway:conditional").filter(|_| !is_for_this_mode).unwrap_or_default();
    [("forward", true), ("backward", false)].map(|(suffix, is_forward)| {
        let mut verdict = Verdict::OPEN;
        if forbids(oneway, is_forward) {
            verdict = Verdict::new(Access::Closed, "oneway", oneway);
        }
        for (value, holds) in clauses(conditional, size) {
            if forbids(value, is_forward) && holds != Holds::Never {
                let access = if holds == Holds::Always { Access::Closed } else { Access::Timed };
                verdict = verdict.or_stricter(Verdict::new(access, "oneway:conditional", value));
            }
        }
        verdict.or_stricter(one_direction(tags, mode, suffix))
    })
}

/// The value that applies, and whether it was stated for this mode in particular.
fn oneway(tags: &Tags, mode: Mode) -> (&str, bool) {
    if let Some(value) = mode.keys().iter().find_map(|key| tags.get_joined("oneway", key)) {
        return (value, true);
    }
    let is_contraflow =
        |(key, value): (&str, &str)| key.starts_with("cycleway") && value.starts_with("opposite");
    if mode == Mode::Foot || (mode == Mode::Bicycle && tags.iter().any(is_contraflow)) {
        return ("no", true);
    }
    let is_implied = tags.is("junction", "roundabout")
        || tags.is("junction", "circular")
        || tags.is("highway", "motorway");
    let is_known = |value: &&str| {
        runs_as_drawn(value).is_some()
            || ["no", "false", "0", "reversible", "alternating"].contains(value)
    };
    let stated = tags.get("oneway").filter(is_known);
    (stated.unwrap_or(if is_implied { "yes" } else { "no" }), false)
}

/// For a value of `oneway` that fixes a direction, whether it is the one that the way is drawn in.
pub fn runs_as_drawn(oneway: &str) -> Option<bool> {
    match oneway {
        "yes" | "true" | "1" => Some(true),
        "-1" | "reverse" => Some(false),
        _ => None,
    }
}

fn forbids(oneway: &str, is_forward: bool) -> bool {
    oneway == "reversible" || runs_as_drawn(oneway) == Some(!is_forward)
}

/// Tags such as `hgv:forward=no`. A more specific key without a direction outranks them.
fn one_direction(tags: &Tags, mode: Mode, suffix: &str) -> Verdict {
    for key in mode.keys().iter().chain(&["access"]) {
        if let Some(value) = tags.get_joined(key, suffix) {
            return Verdict::new(Access::of(value), &format!("{key}:{suffix}"), value);
        }
        if tags.get(key).is_some() {
            break;
        }
    }
    Verdict::OPEN
}
