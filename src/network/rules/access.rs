//! The access keys: the first that is present decides.

use super::conditional::{Holds, clauses};
use super::{Mode, Size};
use crate::osm::Tags;

/// From the most open to the most closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Open,
    /// For work there, not as a short cut.
    Local,
    /// Closed at some hours.
    Timed,
    Closed,
}

impl Access {
    /// In a `;` list the most open value counts. A value that we do not know closes the way.
    pub(super) fn of(value: &str) -> Self {
        let one = |value: &str| match value.trim() {
            "yes" | "permissive" | "designated" | "official" | "dismount" | "public" => Self::Open,
            "destination" | "delivery" | "customers" | "private" | "permit" | "residents"
            | "discouraged" | "use_sidepath" | "optional_sidepath" | "unknown" => Self::Local,
            _ => Self::Closed,
        };
        value.split(';').map(one).min().unwrap_or(Self::Closed)
    }
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub access: Access,
    /// What it rests on, as `key=value`. Empty if it is open.
    pub tag: String,
}

impl Verdict {
    pub const OPEN: Self = Self { access: Access::Open, tag: String::new() };

    pub fn new(access: Access, key: &str, value: &str) -> Self {
        if access == Access::Open {
            Self::OPEN
        } else {
            Self { access, tag: format!("{key}={value}") }
        }
    }

    pub fn closed(tag: String) -> Self {
        Self { access: Access::Closed, tag }
    }

    pub fn or_stricter(self, other: Self) -> Self {
        if other.access > self.access { other } else { self }
    }
}

pub struct Stated {
    pub verdict: Verdict,
    /// Whether any access key is present.
    pub is_present: bool,
    /// Whether the key that decided is more specific than `access`.
    pub is_for_this_mode: bool,
    pub has_timed_tag: bool,
}

/// Conditional bans apply; conditional permissions do not.
pub fn stated(tags: &Tags, mode: Mode, size: Size) -> Stated {
    let mut stated = Stated {
        verdict: Verdict::OPEN,
        is_present: false,
        is_for_this_mode: false,
        has_timed_tag: false,
    };
    for &key in mode.keys().iter().chain(&["access"]) {
        let conditional = tags.get_joined(key, "conditional").unwrap_or_default();
        for (value, holds) in clauses(conditional, size) {
            stated.has_timed_tag |= holds == Holds::Sometimes;
            let access = match holds {
                Holds::Always => Access::of(value),
                Holds::Sometimes => Access::of(value).min(Access::Timed),
                Holds::Never | Holds::ForLocalWork => Access::Open,
            };
            let verdict = Verdict::new(access, &format!("{key}:conditional"), conditional);
            stated.verdict = stated.verdict.or_stricter(verdict);
        }
        if let Some(value) = tags.get(key) {
            stated.verdict =
                stated.verdict.or_stricter(Verdict::new(Access::of(value), key, value));
            (stated.is_present, stated.is_for_this_mode) = (true, key != "access");
            break;
        }
    }
    stated
}
