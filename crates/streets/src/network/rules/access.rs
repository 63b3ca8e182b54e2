//! The access keys.

use super::key::{Audience, Statement, TagReader};
use super::verdict::{Access, Verdict};
use crate::osm::Tag;

const OPEN: &str = "yes permissive designated official dismount public sidewalk";
const LOCAL: &str = "destination delivery local customers customer private permit residents service \
                     restricted discouraged unsuitable use_sidepath optional_sidepath unknown unkown";
const CLOSED: &str = "no agricultural forestry emergency emergency_access psv bus taxi hov military \
                      disabled";

/// Whether a way or a barrier lets a vehicle by when no key says more. Each tag is the one to blame.
pub enum Admission {
    Always,
    /// Only if some key allows it.
    IfAllowed(Tag),
    /// Only if a key for its own mode allows it. A general `access=yes` is not enough.
    IfInvited(Tag),
    Never(Tag),
}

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

/// A value that is not known closes the way.
fn apply_all(statements: &[Statement], verdict: &mut Verdict, reader: &mut TagReader) {
    for statement in statements {
        let access = meaning(statement.value, statement.key);
        reader.unknown.extend(access.is_none().then(|| statement.tag()));
        verdict.apply(statement, access.unwrap_or(Access::Closed));
    }
}

/// In a `;` list the most open value counts. `None` if no value is known.
fn meaning(value: &str, key: &str) -> Option<Access> {
    let one = |value: &str| {
        let is_among = |words: &str| words.split(' ').any(|word| word == value.trim());
        // New York marks its truck routes so.
        let is_truck_route = is_among("local") && key.split(':').any(|part| part == "hgv");
        let meanings = [(OPEN, Access::Open), (LOCAL, Access::Local), (CLOSED, Access::Closed)];
        let known = meanings.into_iter().find(|(words, _)| is_among(words));
        known.map(|(_, access)| if is_truck_route { Access::Open } else { access })
    };
    value.split(';').filter_map(one).min()
}
