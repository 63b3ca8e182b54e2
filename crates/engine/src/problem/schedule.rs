//! The timing of a route: time windows, waiting and the crew's break.

use roundsman_base::Time;

use super::VehicleKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window {
    pub opens: Time,
    pub closes: Time,
}

/// A crew's one break. It is taken at the last stop before the route's working time would exceed
/// `after`, or before the window of `hours` would close.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub after: Time,
    pub lasts: Time,
    pub hours: Option<BreakHours>,
}

/// The time of day at which a break is due.
#[derive(Clone, Copy, Debug)]
pub struct BreakHours {
    /// The window within which the break must start.
    pub window: Window,
    /// The time at which a vehicle is assumed to leave if no window or fixed departure decides it.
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

    /// Whether to take the break between the route `so_far` and `stop`. It is due if its window
    /// would have closed after the stop, or if the vehicle would only be waiting anyway.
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

/// A summary of the timing of consecutive stops. Two summaries concatenate in constant time (Vidal
/// et al., 2013). A vehicle that arrives too late is treated as arriving at the last allowed
/// moment, and the difference counts as lateness (the paper's "time warp").
#[derive(Clone, Copy, Debug)]
pub struct TimeSegment {
    /// The least duration, including the waiting that no choice of start avoids.
    pub duration: Time,
    pub lateness: Time,
    /// The earliest useful start. Starting sooner only adds waiting.
    pub earliest: Time,
    /// The latest start that adds no lateness.
    pub latest: Time,
}

impl TimeSegment {
    pub fn anytime(duration: Time) -> Self {
        Self { duration, lateness: Time::ZERO, earliest: -Time::FOREVER, latest: Time::FOREVER }
    }

    /// The timing of one stop that must begin and end within `window`.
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

    /// Concatenates this segment, a drive that takes `travel`, and the segment `next`.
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

/// The timing of a route that is followed stop by stop from the depot.
#[derive(Clone, Copy, Debug)]
pub struct RouteClock {
    pub timing: TimeSegment,
    /// The time of travel, service and unloading so far.
    pub work: Time,
    /// The break that is still to be taken.
    rest: Option<Break>,
}

impl RouteClock {
    pub fn at_depot(kind: &VehicleKind) -> Self {
        let window = kind.departure.map(|time| Window { opens: time, closes: time });
        Self { timing: TimeSegment::within(Time::ZERO, window), work: Time::ZERO, rest: kind.rest }
    }

    /// Adds a drive that takes `travel`, and then `stop`. Returns the length of the break that was
    /// taken before the drive, or zero.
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
    /// The most work that fits the shift beside the break. `None` if there is no shift.
    pub fn most_work(&self) -> Option<Time> {
        let shift = self.shift?;
        let Some(rest) = self.rest else { return Some(shift) };
        let without_a_break = if rest.hours.is_some() { Time::ZERO } else { rest.after.min(shift) };
        Some(without_a_break.max(shift - rest.lasts))
    }

    /// How far a route of this `duration` runs past the shift.
    #[inline]
    pub fn overtime(&self, duration: Time) -> Time {
        self.shift.map_or(Time::ZERO, |shift| duration.beyond(shift))
    }

    /// The duration of a route with this much `work` and no waiting, including the break if it is
    /// due.
    #[inline]
    pub fn route_duration(&self, work: Time) -> Time {
        match self.rest {
            Some(rest) if work > rest.after => work + rest.lasts,
            _ => work,
        }
    }
}
