//! Interprets the access keys, such as `access`, `motor_vehicle` and `hgv`.

use super::key::{Audience, Statement, TagReader};
use super::verdict::{Access, Verdict};
use crate::osm::Tag;

const OPEN: &str = "yes permissive designated official dismount public sidewalk";
const LOCAL: &str = "destination delivery local customers customer private permit residents service \
                     restricted discouraged unsuitable use_sidepath optional_sidepath unknown unkown";
const CLOSED: &str = "no agricultural forestry emergency emergency_access psv bus taxi hov military \
                      disabled";

/// Whether a kind of way or barrier admits a vehicle before access keys are considered. The tag in
/// a variant is reported as the cause if the way stays closed.
pub enum Admission {
    Always,
    /// Closed unless any access key allows the vehicle.
    IfAllowed(Tag),
    /// Closed unless a key for the vehicle's mode allows it. A general `access=yes` is not enough.
    IfInvited(Tag),
    Never(Tag),
}

/// Applies the access keys on top of `admission`. `is_forward` is the direction of travel along a
/// way, or `None` for a node.
pub fn verdict(reader: &mut TagReader, admission: &Admission, is_forward: Option<bool>) -> Verdict {
    let mut verdict = Verdict::default();
    match admission {
        Admission::Never(tag) => return Verdict::new(Access::Closed, tag.clone()),
        Admission::IfAllowed(tag) => verdict.close_unless_invited(tag.clone()),
        Admission::Always | Admission::IfInvited(_) => {}
    }
    let statements = reader.statements("access", is_forward);
    let general = statements.partition_point(|each| each.audience == Audience::Everybody);
    apply_all(&statements[..general], &mut verdict, reader);
    if let Admission::IfInvited(tag) = admission {
        verdict.close_unless_invited(tag.clone());
    }
    apply_all(&statements[general..], &mut verdict, reader);
    verdict
}

/// Applies `statements` in order. An unknown value is recorded, and closes the way.
fn apply_all(statements: &[Statement], verdict: &mut Verdict, reader: &mut TagReader) {
    for statement in statements {
        let access = meaning(statement.value, statement.key);
        reader.unknown.extend(access.is_none().then(|| statement.tag()));
        verdict.apply(statement, access.unwrap_or(Access::Closed));
    }
}

/// Returns the access that a value gives, or `None` if it is unknown. In a `;` list, the most open
/// of the known values counts.
fn meaning(value: &str, key: &str) -> Option<Access> {
    let one = |value: &str| {
        let is_among = |words: &str| words.split(' ').any(|word| word == value.trim());
        // New York tags its local truck routes as `hgv=local`.
        let is_truck_route = is_among("local") && key.split(':').any(|part| part == "hgv");
        let meanings = [(OPEN, Access::Open), (LOCAL, Access::Local), (CLOSED, Access::Closed)];
        let known = meanings.into_iter().find(|(words, _)| is_among(words));
        known.map(|(_, access)| if is_truck_route { Access::Open } else { access })
    };
    value.split(';').filter_map(one).min()
}
