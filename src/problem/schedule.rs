//! The arithmetic of a working day: time windows, waiting and the break.

use super::Kind;
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window {
    pub opens: Time,
    pub closes: Time,
}

/// One break, taken at the last stop before the day's work would pass `after`.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub after: Time,
    pub lasts: Time,
}

/// Consecutive stops, summed up so that two spans join in constant time (Vidal et al., 2013).
/// A vehicle that comes too late is put back to the latest allowed moment, and that is counted.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// With the waiting that no choice of start avoids.
    pub duration: Time,
    pub lateness: Time,
    /// To start sooner only adds waiting.
    pub earliest: Time,
    /// To start later adds lateness.
    pub latest: Time,
}

impl Span {
    pub fn anytime(duration: Time) -> Self {
        Self { duration, lateness: Time::ZERO, earliest: -Time::FOREVER, latest: Time::FOREVER }
    }

    pub fn within(duration: Time, window: Option<Window>) -> Self {
        let Some(window) = window else { return Self::anytime(duration) };
        let latest = window.closes - duration;
        Self {
            duration,
            lateness: window.opens.beyond(latest),
            earliest: window.opens,
            latest: latest.max(window.opens),
        }
    }

    /// This span, then `travel`, then `next`.
    #[inline]
    pub fn then(self, travel: Time, next: Self) -> Self {
        let lead = self.duration - self.lateness + travel;
        let waiting = (next.earliest - lead).beyond(self.latest);
        let lateness = (self.earliest + lead).beyond(next.latest);
        Self {
            duration: self.duration + travel + waiting + next.duration,
            lateness: self.lateness + lateness + next.lateness,
            earliest: (next.earliest - lead).max(self.earliest) - waiting,
            latest: (next.latest - lead).min(self.latest) + lateness,
        }
    }
}

/// A day, followed stop by stop from the depot.
#[derive(Clone, Copy, Debug)]
pub struct DayClock {
    pub span: Span,
    /// Travel, service and unloading so far.
    pub work: Time,
    /// The break, until it is taken.
    rest: Option<Break>,
}

impl DayClock {
    pub fn at_depot(kind: &Kind) -> Self {
        let window = kind.departure.map(|time| Window { opens: time, closes: time });
        Self { span: Span::within(Time::ZERO, window), work: Time::ZERO, rest: kind.rest }
    }

    /// Travels to `stop` and does it. Returns the break that was taken before setting off.
    #[inline]
    pub fn advance(&mut self, travel: Time, stop: Span) -> Time {
        self.work += travel + stop.duration;
        let rest = self.rest.take_if(|rest| self.work > rest.after);
        let pause = rest.map_or(Time::ZERO, |rest| rest.lasts);
        self.span = self.span.then(pause + travel, stop);
        pause
    }

    /// Whether the day so far keeps every window and the shift.
    pub fn is_in_time(&self, kind: &Kind) -> bool {
        self.span.lateness == Time::ZERO
            && kind.shift.is_none_or(|shift| self.span.duration <= shift)
    }
}

impl Kind {
    /// The length of a day that holds this much work and no waiting.
    #[inline]
    pub fn day_length(&self, work: Time) -> Time {
        match self.rest {
            Some(rest) if work > rest.after => work + rest.lasts,
            _ => work,
        }
    }
}
