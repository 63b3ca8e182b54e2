//! How open a way or a node is to one vehicle, worked out by applying its tags in order of rank.

use super::key::{Audience, Statement};
use super::timed_ban::TimedBan;
use crate::osm::Tag;

/// How open a way or a node is, from the most open to the most closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    #[default]
    Open,
    /// Open for work there, but not as a short cut.
    Local,
    /// Closed at certain times.
    Timed,
    Closed,
}

/// The access that results from the statements applied so far. The default is open.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Verdict {
    /// The access without regard to the timed bans.
    standing: Access,
    /// The tag that closes the way or the node, if it is closed.
    pub closed_by: Option<Tag>,
    /// Whether the closure follows only from the kind of way or barrier, and not from an access
    /// key.
    is_implied: bool,
    pub timed_bans: Vec<TimedBan>,
}

impl Verdict {
    /// Makes a verdict of `access`. `tag` is kept as the cause if that access is `Closed`.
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

    /// Closes the way or the node because of its kind, which `tag` gives. A later statement may
    /// open it again.
    pub fn close_unless_invited(&mut self, tag: Tag) {
        *self =
            Self { is_implied: self.standing != Access::Closed, ..Self::new(Access::Closed, tag) };
    }

    /// Applies a statement whose value means `access`. It must outrank all statements applied
    /// before.
    pub fn apply(&mut self, statement: &Statement, mut access: Access) {
        let may_open = statement.audience != Audience::Lighter || self.is_implied;
        if statement.condition.is_for_local_work && self.access() != Access::Open {
            access = access.max(Access::Local);
        }
        match (statement.condition.sometimes, access) {
            // A permission for certain hours opens nothing, since the search does not plan for
            // them.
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

    /// Combines the verdicts of two rules that must both be obeyed: the stricter access, and the
    /// timed bans of both.
    pub fn and(self, other: Self) -> Self {
        let (mut stricter, milder) =
            if other.standing > self.standing { (other, self) } else { (self, other) };
        stricter.timed_bans.extend(milder.timed_bans);
        stricter
    }
}
