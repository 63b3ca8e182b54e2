//! How open something is to one vehicle, as one statement after another leaves it.

use super::key::{Audience, Statement};
use super::timed_ban::TimedBan;
use crate::osm::Tag;

/// From the most open to the most closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    #[default]
    Open,
    /// For work there, not as a short cut.
    Local,
    /// Closed at some hours.
    Timed,
    Closed,
}

/// The default is open.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Verdict {
    /// Apart from the timed bans.
    standing: Access,
    /// Present if it is closed.
    pub closed_by: Option<Tag>,
    /// Whether that is only because of the kind of way or barrier, and no key says so.
    is_implied: bool,
    pub timed_bans: Vec<TimedBan>,
}

impl Verdict {
    pub fn new(access: Access, tag: Tag) -> Self {
        Self {
            standing: access,
            closed_by: (access == Access::Closed).then_some(tag),
            ..Self::default()
        }
    }

    pub fn access(&self) -> Access {
        if self.timed_bans.is_empty() { self.standing } else { self.standing.max(Access::Timed) }
    }

    /// Closed because of what it is, unless a later statement opens it.
    pub fn close_unless_invited(&mut self, tag: Tag) {
        *self =
            Self { is_implied: self.standing != Access::Closed, ..Self::new(Access::Closed, tag) };
    }

    /// Takes in a statement that outranks all before it, and that gives this `access`.
    pub fn apply(&mut self, statement: &Statement, mut access: Access) {
        let may_open = statement.audience != Audience::Lighter || self.is_implied;
        if statement.condition.is_for_local_work && self.access() != Access::Open {
            access = access.max(Access::Local);
        }
        match (statement.condition.sometimes, access) {
            // What is open only at some hours stays closed, since the search does not plan for them.
            (Some(_), Access::Open | Access::Local) => self.standing = self.standing.max(access),
            (Some(when), _) => {
                self.timed_bans.push(TimedBan { tag: statement.tag(), when: when.into() })
            }
            (None, _) if may_open || access == Access::Closed => {
                *self = Self::new(access, statement.tag())
            }
            (None, _) => self.standing = self.standing.max(access),
        }
    }

    /// For two rules that must both be kept.
    pub fn and(self, other: Self) -> Self {
        let (mut stricter, milder) =
            if other.standing > self.standing { (other, self) } else { (self, other) };
        stricter.timed_bans.extend(milder.timed_bans);
        stricter
    }
}
