//! Which turns a vehicle may make, and what each costs.
//!
//! A turn is judged together with `driven`, the edges before it with the latest last, because a
//! U-turn through a median and a via-way restriction span several edges. Penalties steer the search
//! only, and are never part of reported times.

use roundsman_base::{Cost, Time, Weight};

use super::turning_round::{TurningPlace, UTurn, is_hairpin};
use super::{Access, Class, Driver, Edge, Hand, Mode, UTurns};

/// The penalty for entering a driveway, an alley or a parking aisle. It is paid once on entering,
/// so that such ways are used for work there and not as short cuts.
const MINOR_WAY_PENALTY: Time = Time(3_000);
/// The penalty for entering a way that is for local access only, or the outline of a square.
const LOCAL_ACCESS_PENALTY: Time = Time(6_000);
/// The penalty for entering a way that is closed at certain times.
const TIMED_CLOSURE_PENALTY: Time = Time::HOUR;
/// The metres that one second of a penalty, a sharp turn or a U-turn is worth when distance is
/// minimised.
const METRES_PER_SECOND: f64 = 5.0;
/// A turn of fewer degrees than this counts as going straight on, and takes no time.
const STRAIGHT_BELOW: f64 = 25.0;
/// A turn to the far side of at least this many degrees crosses the oncoming traffic.
const ACROSS_FROM: f64 = 45.0;
/// A turn of at least this many degrees is sharp.
const SHARP_FROM: f64 = 120.0;
/// The width of median, in vehicle lengths, from which a U-turn needs no reversing.
const SWEEP_IN_LENGTHS: f64 = 1.5;

impl Driver {
    /// Returns the cost and the time of a turn. Returns `None` if `onto` is closed, a barrier
    /// blocks the way, or the turn is a U-turn where none is allowed. Turn restrictions are judged
    /// by [`Self::is_banned`] instead.
    pub fn turn(&self, driven: &[Edge], onto: Edge) -> Option<Weight> {
        let from = *driven.last()?;
        let gate = self.gate(self.streets.head(from)).filter(|_| onto != from.reversed());
        let entered = gate.map_or(Access::Open, |gate| gate.access()).max(self.access(onto));
        if entered == Access::Closed {
            return None;
        }
        let mut penalty = entry_penalty(self.access(from), entered);
        if self.passage(onto.segment).is_minor && !self.passage(from.segment).is_minor {
            penalty += MINOR_WAY_PENALTY;
        }
        if self.passage(onto.segment).is_outline && !self.passage(from.segment).is_outline {
            penalty += LOCAL_ACCESS_PENALTY;
        }
        let (turning, is_awkward) = match self.u_turn_run(driven, onto) {
            Some((run, u_turn)) => {
                let own = self.u_turn_penalty(&run, u_turn)?;
                let is_a_swing = own > Time::ZERO && onto != from.reversed();
                penalty +=
                    own + if is_a_swing { self.profile.sharp_turn_penalty } else { Time::ZERO };
                (self.u_turn_time(u_turn), true)
            }
            None => {
                if self.turns_across(from, onto) {
                    penalty += self.profile.turn_across_penalty;
                }
                let is_sharp = self.streets.turn_angle(from, onto).abs() >= SHARP_FROM;
                if is_sharp && self.profile.mode.is_motor() && self.has_choice(from, onto) {
                    penalty += self.profile.sharp_turn_penalty;
                }
                (self.turning_time(from, onto), is_sharp)
            }
        };
        let time = turning + gate.map_or(Time::ZERO, |gate| gate.delay);
        let as_detour = if is_awkward { penalty + turning } else { penalty };
        Some(Weight::new(self.cost(as_detour.seconds() * METRES_PER_SECOND, time + penalty), time))
    }

    /// Whether a turn restriction forbids turning onto `onto` after the edges `driven`.
    pub fn is_banned(&self, driven: &[Edge], onto: Edge) -> bool {
        self.bans.sequences.completed_by(driven, onto).is_some()
    }

    /// Returns the U-turn that this turn completes, or `None` if it is an ordinary turn.
    pub fn u_turn(&self, driven: &[Edge], onto: Edge) -> Option<UTurn> {
        self.u_turn_run(driven, onto).map(|(_, u_turn)| u_turn)
    }

    /// Whether the turn must give way to oncoming traffic. In right-hand traffic that is a left
    /// turn at a junction, unless both streets are one-way.
    fn turns_across(&self, from: Edge, onto: Edge) -> bool {
        let angle = self.streets.turn_angle(from, onto);
        self.profile.mode != Mode::Foot
            && self.is_to_the_far_side(angle)
            && angle.abs() >= ACROSS_FROM
            && !(self.is_one_way(from.segment) && self.is_one_way(onto.segment))
            && self.proper_exits(from).any(|exit| exit != onto)
    }

    /// Whether a turn of `angle` degrees leads away from the side that traffic keeps to.
    fn is_to_the_far_side(&self, angle: f64) -> bool {
        (angle > 0.0) != (self.profile.keeps_to == Hand::Right)
    }

    /// Converts a penalty from time to the unit of the objective.
    pub fn worth(&self, penalty: Time) -> Cost {
        self.cost(penalty.seconds() * METRES_PER_SECOND, penalty)
    }

    /// Returns the weight of leaving a depot or a tip by the edge `onto`. Only a timed closure is
    /// penalised, since a site may well lie on a way for local access.
    pub fn setting_off(&self, onto: Edge) -> Weight {
        let penalty = entry_penalty(Access::Local, self.access(onto));
        Weight::new(self.worth(penalty), Time::ZERO)
    }

    /// Returns the U-turn that this turn completes, if any, and the edges that make it up.
    fn u_turn_run(&self, driven: &[Edge], onto: Edge) -> Option<(Vec<Edge>, UTurn)> {
        let (streets, from, is_motor) =
            (&self.streets, *driven.last()?, self.profile.mode.is_motor());
        let is_hairpin = onto != from.reversed() && is_motor && is_hairpin(streets, from, onto);
        if onto != from.reversed() && !is_hairpin {
            let (run, &width) = self.medians.completed_by(driven, onto)?;
            let needs_reversing = width < SWEEP_IN_LENGTHS * self.profile.size.length;
            return Some((run.to_vec(), UTurn { place: TurningPlace::Median, needs_reversing }));
        }
        let node = streets.node_ahead(from);
        let place = if node.is_some_and(|node| streets.map.turning_places.contains(&node)) {
            TurningPlace::TurningCircle
        } else if is_hairpin {
            TurningPlace::Hairpin
        } else if self.has_choice(from, onto) {
            TurningPlace::Junction
        } else {
            TurningPlace::DeadEnd
        };
        let needs_reversing = is_motor && place != TurningPlace::TurningCircle;
        Some((vec![from, onto], UTurn { place, needs_reversing }))
    }

    /// Returns the penalty for a U-turn along `run`, or `None` if the vehicle may not turn there.
    fn u_turn_penalty(&self, run: &[Edge], u_turn: UTurn) -> Option<Time> {
        if !self.profile.mode.is_motor() {
            return Some(Time::ZERO);
        }
        let mut nodes =
            run[..run.len() - 1].iter().filter_map(|&edge| self.streets.node_ahead(edge));
        if nodes.any(|node| self.streets.map.no_turning_round.contains(&node)) {
            return None;
        }
        let is_forced = !run.windows(2).any(|pair| self.has_choice(pair[0], pair[1]));
        if is_forced || u_turn.place == TurningPlace::TurningCircle {
            return Some(Time::ZERO);
        }
        let has_room =
            u_turn.place != TurningPlace::Junction || self.proper_exits(run[0]).count() >= 2;
        let is_allowed = has_room && self.profile.u_turns == UTurns::Junctions;
        is_allowed.then(|| Time(self.profile.u_turn_penalty.0 * self.busyness(run)))
    }

    /// Whether a vehicle at the end of `from` could go on by an edge other than `onto`, without
    /// meeting a barrier or stricter access.
    fn has_choice(&self, from: Edge, onto: Edge) -> bool {
        let leads_on = |exit: Edge| exit != onto && self.access(exit) <= self.access(from);
        self.access_at(self.streets.head(from)) == Access::Open
            && self.proper_exits(from).any(leads_on)
    }

    /// Returns the edges of the other open ways at the end of `from`. Driveways and tracks are left
    /// out unless `from` is one too: a driver need not enter those to find a place to turn.
    fn proper_exits(&self, from: Edge) -> impl Iterator<Item = Edge> {
        let is_back_way = |edge: Edge| {
            self.passage(edge.segment).is_minor || self.streets.class(edge.segment) == Class::Track
        };
        let is_proper = move |&exit: &Edge| {
            let is_open = exit != from.reversed() && self.passage(exit.segment).is_open();
            is_open && (is_back_way(from) || !is_back_way(exit))
        };
        self.streets.junctions[self.streets.head(from)].leaving.iter().copied().filter(is_proper)
    }

    /// Returns the factor on a U-turn's penalty, which grows with the busiest road that it holds
    /// up.
    fn busyness(&self, run: &[Edge]) -> i64 {
        let junctions =
            run[1..].iter().map(|&edge| &self.streets.junctions[self.streets.tail(edge)]);
        let arms = junctions.flat_map(|junction| &junction.leaving);
        match arms.map(|arm| self.streets.class(arm.segment)).min() {
            Some(Class::Motorway | Class::Trunk | Class::Primary) => 6,
            Some(Class::Secondary) => 4,
            Some(Class::Tertiary) => 2,
            _ => 1,
        }
    }

    fn u_turn_time(&self, u_turn: UTurn) -> Time {
        let seconds = match self.profile.mode {
            Mode::Truck => 30.0,
            Mode::Van => 15.0,
            Mode::Bicycle => return Time::from_seconds(4.0),
            Mode::Foot => return Time::ZERO,
        };
        Time::from_seconds(if u_turn.needs_reversing { seconds } else { seconds / 2.0 })
    }

    /// Returns the time of an ordinary turn. It grows with the angle, and doubles for a turn to the
    /// far side. A mere bend in the road takes no time.
    fn turning_time(&self, from: Edge, onto: Edge) -> Time {
        let right_angle_s = match self.profile.mode {
            Mode::Truck => 5.0,
            Mode::Van => 4.0,
            Mode::Bicycle => 2.0,
            Mode::Foot => return Time::ZERO,
        };
        let is_a_bend = self.streets.junctions[self.streets.head(from)].leaving.len() <= 2;
        let angle = self.streets.turn_angle(from, onto);
        if is_a_bend || angle.abs() < STRAIGHT_BELOW {
            return Time::ZERO;
        }
        let factor = if self.is_to_the_far_side(angle) { 2.0 } else { 1.0 };
        Time::from_seconds(right_angle_s * factor * angle.abs() / 90.0)
    }
}

/// Returns the penalty for passing from access `left` to access `entered`. It is zero unless
/// `entered` is stricter.
fn entry_penalty(left: Access, entered: Access) -> Time {
    match entered {
        _ if entered <= left => Time::ZERO,
        Access::Local => LOCAL_ACCESS_PENALTY,
        _ => TIMED_CLOSURE_PENALTY,
    }
}
