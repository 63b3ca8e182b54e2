//! The arithmetic of a route's clock: time windows, waiting and the break.

use roundsman_base::units::Time;

use super::VehicleKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window {
    pub opens: Time,
    pub closes: Time,
}

/// One break, taken at the last stop before the route's work would pass `after`, or its clock the
/// end of the `hours`.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub after: Time,
    pub lasts: Time,
    pub hours: Option<BreakHours>,
}

#[derive(Clone, Copy, Debug)]
pub struct BreakHours {
    /// The break starts within it.
    pub window: Window,
    /// When a vehicle leaves if nothing else says so.
    pub usual_departure: Time,
}

impl Break {
    fn timing(&self) -> TimeSegment {
        let with_its_length = |BreakHours { window, .. }| Window {
            opens: window.opens,
            closes: window.closes + self.lasts,
        };
        TimeSegment::within(self.lasts, self.hours.map(with_its_length))
    }

    /// Whether to take it between the route `so_far` and the `stop`: because the hours would be
    /// over after that, or because the vehicle would only be waiting.
    fn is_due_by_the_clock(&self, so_far: TimeSegment, travel: Time, stop: TimeSegment) -> bool {
        let Some(BreakHours { window, usual_departure }) = self.hours else { return false };
        let without = so_far.then(travel, stop);
        let departure = without.start_nearest(usual_departure);
        let end = departure + without.duration - without.lateness;
        let is_free = || {
            let with = so_far.then(Time::ZERO, self.timing()).then(travel, stop);
            with.duration <= without.duration && with.lateness <= without.lateness
        };
        departure < window.closes && (end > window.closes || (end > window.opens && is_free()))
    }
}

/// Consecutive stops, summed up so that two such join in constant time (Vidal et al., 2013).
/// A vehicle that comes too late is taken to have come at the last allowed moment, and the
/// difference counts as lateness (their "time warp").
#[derive(Clone, Copy, Debug)]
pub struct TimeSegment {
    /// With the waiting that no choice of start avoids.
    pub duration: Time,
    pub lateness: Time,
    /// To start sooner only adds waiting.
    pub earliest: Time,
    /// To start later adds lateness.
    pub latest: Time,
}

impl TimeSegment {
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

    /// The start nearest to `wanted` that adds no waiting and no lateness.
    pub fn start_nearest(self, wanted: Time) -> Time {
        wanted.max(self.earliest).min(self.latest)
    }

    /// This time segment, then `travel`, then `next`.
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

/// A route, followed stop by stop from the depot.
#[derive(Clone, Copy, Debug)]
pub struct RouteClock {
    pub timing: TimeSegment,
    /// Travel, service and unloading so far.
    pub work: Time,
    /// The break, until it is taken.
    rest: Option<Break>,
}

impl RouteClock {
    pub fn at_depot(kind: &VehicleKind) -> Self {
        let window = kind.departure.map(|time| Window { opens: time, closes: time });
        Self { timing: TimeSegment::within(Time::ZERO, window), work: Time::ZERO, rest: kind.rest }
    }

    /// Travels to `stop` and does it. Returns the break that was taken before setting off.
    #[inline]
    pub fn advance(&mut self, travel: Time, stop: TimeSegment) -> Time {
        self.work += travel + stop.duration;
        let (work, so_far) = (self.work, self.timing);
        let is_due =
            |rest: &mut Break| work > rest.after || rest.is_due_by_the_clock(so_far, travel, stop);
        let Some(rest) = self.rest.take_if(is_due) else {
            self.timing = so_far.then(travel, stop);
            return Time::ZERO;
        };
        self.timing = so_far.then(Time::ZERO, rest.timing()).then(travel, stop);
        rest.lasts
    }
}

impl VehicleKind {
    /// How far a route of this `duration` runs past the shift.
    #[inline]
    pub fn overtime(&self, duration: Time) -> Time {
        self.shift.map_or(Time::ZERO, |shift| duration.beyond(shift))
    }

    /// The length of a route that holds this much work and no waiting.
    #[inline]
    pub fn route_duration(&self, work: Time) -> Time {
        match self.rest {
            Some(rest) if work > rest.after => work + rest.lasts,
            _ => work,
        }
    }
}
