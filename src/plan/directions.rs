//! A route in words: one step for each street and manoeuvre.

use serde::Serialize;

use super::itinerary::{Itinerary, Leg};
use crate::network::{Class, Driver, Edge, SegmentId, Streets, TurningPlace};
use crate::text::counted;
use crate::units::{Load, Time};
use crate::work::Workload;

/// Turns, in degrees. Below the first, one goes straight on.
const BEAR_FROM: f64 = 25.0;
const TURN_FROM: f64 = 55.0;
const SHARP_FROM: f64 = 140.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Activity {
    Travel,
    Service,
    Pause,
}

#[derive(Serialize)]
pub struct Step {
    pub activity: Activity,
    /// "Turn left". Empty for a pause, and where the step goes on along the same street.
    pub manoeuvre: String,
    /// "Serve the right kerb of X as far as Y"
    pub action: String,
    pub metres: f64,
    #[serde(skip)]
    pub starts: Time,
    /// After the step.
    #[serde(skip)]
    pub load: Load,
}

pub fn directions(workload: &Workload, route: &Itinerary) -> Vec<Step> {
    let driver = workload.driver(route.of_type);
    let mut guide = Guide {
        workload,
        driver,
        streets: &driver.streets,
        steps: Vec::new(),
        last: None,
        approach: None,
    };
    for run in route.legs.chunk_by(|leg, next| needs_no_word(driver, leg, next)) {
        guide.add_run(run);
    }
    if let Some(last) = route.legs.last() {
        guide.pause(
            "Finish at the depot".into(),
            last.ends() + last.rest_after + last.unloading_time(),
            guide.steps.last().map_or(Load::ZERO, |step| step.load),
        );
    }
    guide.steps
}

/// Whether a driver would go from one leg to the next without being told.
fn needs_no_word(driver: &Driver, leg: &Leg, next: &Leg) -> bool {
    let streets = &*driver.streets;
    let (own, other) = (leg.stretch.segment, next.stretch.segment);
    if leg.unloading.is_some()
        || leg.rest_after + next.rest + next.wait > Time::ZERO
        || leg.u_turn.is_some()
    {
        return false;
    } else if streets.is_roundabout(own) || streets.is_roundabout(other) {
        return streets.is_roundabout(own) && streets.is_roundabout(other);
    }
    let angle = |onto| streets.turn_angle(leg.edge(), onto).abs();
    let is_straightest = choices(driver, leg).all(|exit| angle(exit) >= angle(next.edge()));
    let is_obvious =
        choices(driver, leg).count() <= 1 || (is_straightest && angle(next.edge()) < TURN_FROM);
    leg.edge() == next.edge()
        || (street_label(streets, own) == street_label(streets, other) && is_obvious)
}

/// The edges that one could take at the end of `leg`, short of turning round.
fn choices(driver: &Driver, leg: &Leg) -> impl Iterator<Item = Edge> {
    let (streets, back) = (&*driver.streets, leg.edge().reversed());
    let leaving = streets.junctions[streets.head(leg.edge())].leaving.iter().copied();
    leaving.filter(move |&edge| edge != back && driver.may_drive(edge))
}

fn turning_round(place: TurningPlace) -> &'static str {
    match place {
        TurningPlace::TurningCircle => "Turn round in the turning circle",
        TurningPlace::Hairpin => "Turn round into the other carriageway",
        TurningPlace::Median => "Finish turning round through the median",
        TurningPlace::DeadEnd | TurningPlace::Junction => "Turn round",
    }
}

fn street_label(streets: &Streets, segment: SegmentId) -> &str {
    match (streets.name(segment), streets.class(segment)) {
        _ if streets.is_roundabout(segment) => "the roundabout",
        ("", Class::Service) => "the service road",
        ("", Class::Steps) => "the steps",
        ("", class) if class >= Class::Pedestrian => "the path",
        ("", _) => "the unnamed road",
        (name, _) => name,
    }
}

struct Guide<'a> {
    workload: &'a Workload,
    driver: &'a Driver,
    streets: &'a Streets,
    steps: Vec<Step>,
    last: Option<&'a Leg>,
    /// A roundabout that was only driven round, which the next step takes in.
    approach: Option<Step>,
}

impl<'a> Guide<'a> {
    fn add_run(&mut self, run: &'a [Leg]) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        self.add_pauses_before(first);
        let mut manoeuvre = self.manoeuvre(first);
        let is_only_driven =
            run.iter().all(|leg| leg.service.is_none()) && last.unloading.is_none();
        if self.streets.is_roundabout(first.stretch.segment)
            && is_only_driven
            && self.last.is_some()
        {
            let exits = run.iter().filter(|leg| self.has_exit(leg)).count();
            self.approach = Some(self.step(format!("At the roundabout, take exit {exits}"), run));
        } else {
            // Stops lie a few metres apart, and make one step together.
            let is_all_stops =
                run.iter().filter_map(|leg| leg.service.as_ref()).all(|served| served.stops > 0);
            let side = |leg: &Leg| leg.service.as_ref().map(|served| served.side);
            for legs in run.chunk_by(|leg, next| is_all_stops || side(leg) == side(next)) {
                let mut step = self.step(std::mem::take(&mut manoeuvre), legs);
                if let Some(round) = self.approach.take() {
                    step = Step {
                        manoeuvre: round.manoeuvre,
                        metres: round.metres + step.metres,
                        starts: round.starts,
                        ..step
                    };
                }
                self.steps.push(step);
            }
        }
        if last.rest_after > Time::ZERO {
            self.pause(
                format!("Take the break ({})", last.rest_after.text()),
                last.ends(),
                last.load,
            );
        }
        if let Some((tip, time)) = last.unloading {
            let verb = if self.workload.terms.service.returns_empty { "Unload" } else { "Reload" };
            self.pause(
                format!("{verb} at {} ({})", self.workload.unloadings[tip].name, time.text()),
                last.ends() + last.rest_after,
                Load::ZERO,
            );
        }
        self.last = Some(last);
    }

    fn add_pauses_before(&mut self, leg: &Leg) {
        let load = leg.load - leg.demand();
        if leg.rest > Time::ZERO {
            self.pause(
                format!("Take the break ({})", leg.rest.text()),
                leg.starts - leg.wait - leg.rest,
                load,
            );
        }
        if leg.wait >= Time::from_seconds(60.0) {
            self.pause(
                format!("Wait until {}", leg.starts.short_clock()),
                leg.starts - leg.wait,
                load,
            );
        }
    }

    fn pause(&mut self, action: String, starts: Time, load: Load) {
        self.steps.extend(self.approach.take());
        self.steps.push(Step {
            activity: Activity::Pause,
            manoeuvre: String::new(),
            action,
            metres: 0.0,
            starts,
            load,
        });
    }

    fn has_exit(&self, leg: &Leg) -> bool {
        choices(self.driver, leg).any(|exit| !self.streets.is_roundabout(exit.segment))
    }

    fn manoeuvre(&self, onto: &Leg) -> String {
        let Some(last) = self.last.filter(|last| last.unloading.is_none()) else {
            let points = [
                "north",
                "north-east",
                "east",
                "south-east",
                "south",
                "south-west",
                "west",
                "north-west",
            ];
            let point = (self.streets.departure(onto.edge()).0 / 45.0).round() as i64;
            return format!("Head {}", points[point.rem_euclid(8) as usize]);
        };
        if let Some(u_turn) = last.u_turn {
            return turning_round(u_turn.place).into();
        }
        let angle = self.streets.turn_angle(last.edge(), onto.edge());
        let hand = |angle: f64| if angle > 0.0 { "right" } else { "left" };
        let others = choices(self.driver, last).filter(|&exit| exit != onto.edge());
        let mut forks = others
            .map(|exit| self.streets.turn_angle(last.edge(), exit))
            .filter(|other| other.abs() < BEAR_FROM + 10.0);
        match (
            self.streets.is_roundabout(last.stretch.segment),
            self.streets.is_roundabout(onto.stretch.segment),
        ) {
            (false, true) => "Enter the roundabout".into(),
            (true, false) => "Leave the roundabout".into(),
            _ if angle.abs() >= SHARP_FROM => format!("Turn sharp {}", hand(angle)),
            _ if angle.abs() >= TURN_FROM => format!("Turn {}", hand(angle)),
            _ if angle.abs() >= BEAR_FROM => format!("Bear {}", hand(angle)),
            _ => forks
                .next()
                .map_or("Go straight on".into(), |other| format!("Keep {}", hand(angle - other))),
        }
    }

    fn step(&self, manoeuvre: String, legs: &[Leg]) -> Step {
        let (first, last) = (&legs[0], &legs[legs.len() - 1]);
        let street = street_label(self.streets, first.stretch.segment);
        let services: Vec<_> = legs.iter().filter_map(|leg| leg.service.as_ref()).collect();
        let stops: usize = services.iter().map(|served| served.stops).sum();
        let action = match services.first().map(|served| served.side) {
            None => format!("Follow {street}"),
            Some(_) if services.iter().all(|served| served.stops > 0) => {
                format!("Serve {} on {street}", counted(stops, "stop"))
            }
            Some(Some(side)) => format!("Serve the {} kerb of {street}", side.name()),
            Some(None) => format!("Serve {street}"),
        };
        Step {
            activity: if services.is_empty() { Activity::Travel } else { Activity::Service },
            manoeuvre,
            action: format!("{action}{}", self.extent(last)),
            metres: legs.iter().map(|leg| leg.stretch.length()).sum(),
            starts: first.starts,
            load: last.load,
        }
    }

    /// " as far as Y", where something marks the end of `leg`.
    fn extent(&self, leg: &Leg) -> String {
        let segment = leg.stretch.segment;
        let is_at_junction = if leg.is_forward {
            leg.stretch.to == self.streets.length(segment)
        } else {
            leg.stretch.from == 0.0
        };
        let junction = self.streets.head(leg.edge());
        let onward: Vec<bool> = choices(self.driver, leg)
            .map(|exit| self.streets.is_roundabout(exit.segment))
            .collect();
        let is_roundabout_next =
            !self.streets.is_roundabout(segment) && !onward.is_empty() && !onward.contains(&false);
        match self.streets.cross_streets(junction, self.streets.name(segment)).first() {
            _ if !is_at_junction => String::new(),
            _ if is_roundabout_next => " as far as the roundabout".into(),
            Some(cross) => format!(" as far as {cross}"),
            None if onward.is_empty() => " to its end".into(),
            None => String::new(),
        }
    }
}
