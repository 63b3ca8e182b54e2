//! Limits on weight, height, width and length.

use super::access::{Access, Verdict};
use super::conditional::{Holds, clauses};
use super::quantities::{metres, tonnes};
use super::{Mode, Size};
use crate::osm::Tags;

/// So that a vehicle equal to the limit passes, whatever the rounding of units.
const TOLERANCE: f64 = 1e-6;

type Reader = fn(&str) -> Option<f64>;

pub fn verdict(tags: &Tags, mode: Mode, size: Size) -> Verdict {
    if !mode.is_motor() || !tags.iter().any(|(key, _)| key.starts_with("max") && key != "maxspeed")
    {
        return Verdict::OPEN;
    }
    let limits: [(&str, f64, Reader); 5] = [
        ("maxweight", size.weight, tonnes),
        ("maxweightrating", size.weight, tonnes),
        ("maxheight", size.height, metres),
        ("maxwidth", size.width, metres),
        ("maxlength", size.length, metres),
    ];
    let mut verdict = Verdict::OPEN;
    for (general, own, read) in limits {
        let specific = format!("{general}:{}", mode.keys()[0]);
        let legal = if tags.get(&specific).is_some() { &specific } else { general };
        let is_over = |value: &str| read(value).is_some_and(|limit| own > limit + TOLERANCE);
        let conditionals = [general, &specific].map(|key| tags.get_joined(key, "conditional"));
        let conditions = || conditionals.iter().flatten().flat_map(|text| clauses(text, size));
        let is_lifted = conditions()
            .any(|(value, holds)| holds == Holds::ForLocalWork && !is_over(value))
            || tags.get_joined(legal, "destination").is_some_and(|value| !is_over(value));
        let breach = if is_lifted { Access::Local } else { Access::Closed };
        for (key, access) in [(legal, breach), (&format!("{general}:physical"), Access::Closed)] {
            if let Some(value) = tags.get(key).filter(|value| is_over(value)) {
                verdict = verdict.or_stricter(Verdict::new(access, key, value));
            }
        }
        for (value, holds) in conditions().filter(|(value, _)| is_over(value)) {
            let access = match holds {
                Holds::Always => breach,
                Holds::Sometimes => breach.min(Access::Timed),
                Holds::Never | Holds::ForLocalWork => Access::Open,
            };
            verdict =
                verdict.or_stricter(Verdict::new(access, &format!("{general}:conditional"), value));
        }
    }
    verdict
}
