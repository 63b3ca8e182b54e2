//! Interprets limits on weight and size, whether signed or physical, and impassable surfaces.

use super::key::TagReader;
use super::quantities::{metres, tonnes};
use super::verdict::{Access, Verdict};
use crate::network::Mode;

/// The tolerance, in tonnes or metres, that lets a vehicle equal to the limit pass despite rounding
/// in the conversion of units.
const TOLERANCE: f64 = 1e-6;
const NO_LIMIT: [&str; 6] = ["none", "no", "default", "unsigned", "no_sign", "no_indications"];

/// A parser for the value of a limit: `tonnes` or `metres`.
type Measure = fn(&str) -> Option<f64>;

/// Whether `key` may limit a vehicle's weight or size.
pub fn is_limit_key(key: &str) -> bool {
    key == "width" || (key.starts_with("max") && !key.starts_with("maxspeed"))
}

/// Returns the strictest verdict of all limits and of the surface. `is_forward` is the direction of
/// travel along a way, or `None` for a node.
pub fn verdict(reader: &mut TagReader, is_forward: Option<bool>) -> Verdict {
    let (mut verdict, size) = (surface(reader), reader.vehicle.size);
    if !reader.vehicle.mode.is_motor() || !reader.tags.iter().any(|(key, _)| is_limit_key(key)) {
        return verdict;
    }
    let limits: [(&str, f64, Measure); 9] = [
        ("maxweight", size.weight, tonnes),
        ("maxweightrating", size.weight, tonnes),
        ("maxgcweight", size.weight, tonnes),
        ("maxaxleload", size.axle_load(), tonnes),
        ("maxheight", size.height, metres),
        ("maxheight:physical", size.height, metres),
        ("maxwidth", size.width, metres),
        ("maxwidth:physical", size.width, metres),
        ("maxlength", size.length, metres),
    ];
    for (family, own, measure) in limits {
        let mut by_this = Verdict::default();
        for statement in reader.statements(family, is_forward) {
            let access = access_under(statement.value, own, measure);
            reader.unknown.extend(access.is_none().then(|| statement.tag()));
            // An unreadable limit may be too low, so the way is not used as a short cut.
            by_this.apply(&statement, access.unwrap_or(Access::Local));
        }
        verdict = verdict.and(by_this);
    }
    // `width` is a description and often a loose one, so an unreadable or zero value is ignored.
    let width = reader.tags.get("width").and_then(|width| access_under(width, size.width, metres));
    let is_real = reader.tags.get("width").and_then(metres) != Some(0.0);
    let access = width.filter(|_| is_real).unwrap_or(Access::Open);
    verdict.and(Verdict::new(access, reader.tags.tag("width")))
}

/// Returns the access that `limit` gives to a vehicle whose weight or size is `own`, or `None` if
/// the limit cannot be read. In a `;` list, the lowest limit counts.
fn access_under(limit: &str, own: f64, measure: Measure) -> Option<Access> {
    let one = |limit: &str| match limit.trim() {
        "below_default" => Some(Access::Local),
        limit if NO_LIMIT.contains(&limit) => Some(Access::Open),
        limit => {
            Some(if own > measure(limit)? + TOLERANCE { Access::Closed } else { Access::Open })
        }
    };
    limit.split(';').map(one).collect::<Option<Vec<_>>>()?.into_iter().max()
}

fn surface(reader: &TagReader) -> Verdict {
    let mode = reader.vehicle.mode;
    let access = match reader.tags.get("smoothness") {
        Some("impassable") if mode != Mode::Foot => Access::Closed,
        Some("very_horrible") if mode.is_motor() => Access::Closed,
        Some("horrible") if mode.is_motor() => Access::Local,
        _ => return Verdict::default(),
    };
    Verdict::new(access, reader.tags.tag("smoothness"))
}
