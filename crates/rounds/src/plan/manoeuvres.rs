//! Works out the turn instruction at the start of each leg, and the landmark at the end of a run of
//! legs.

use roundsman_streets::{Bearing, Class, Driver, Edge, Hand, Mode, UTurn, distance};

use super::itinerary::Leg;

/// The angles, in degrees, from which a change of direction is a bear, a turn and a sharp turn. A
/// smaller angle is straight on.
const BEAR_FROM: f64 = 25.0;
const TURN_FROM: f64 = 55.0;
const SHARP_FROM: f64 = 140.0;
/// Two exits form a fork if their directions differ by less than this many degrees.
const FORK_BELOW: f64 = 30.0;
/// Junctions within this many metres of each other look like one crossroads.
const CROSSROADS_M: f64 = 30.0;
/// A walker takes two turns within this many metres as one, as when stepping off a pavement.
const SIDESTEP_M: f64 = 14.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manoeuvre {
    Head(Bearing),
    StraightOn,
    Keep(Hand),
    Bear(Hand),
    Turn(Hand),
    TurnSharp(Hand),
    TurnRound(UTurn),
    /// Take this exit of a roundabout, counting from 1. It is used if nothing is served on the
    /// roundabout.
    TakeExit(usize),
    EnterRoundabout,
    LeaveRoundabout,
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub manoeuvre: Manoeuvre,
    /// Whether the driver has a choice. It is false where there is no other street to take.
    pub is_a_decision: bool,
}

/// What a driver sees at the end of a run of legs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EndMarker<'a> {
    Street(&'a str),
    Roundabout,
    DeadEnd,
}

/// Returns the instruction at the start of each leg, or `None` where the driver needs none.
pub fn instructions(driver: &Driver, legs: &[Leg]) -> Vec<Option<Instruction>> {
    let streets = &*driver.streets;
    let decision = |manoeuvre| Some(Instruction { manoeuvre, is_a_decision: true });
    let is_on_roundabout = |leg: &&Leg| streets.is_roundabout(leg.stretch.segment);
    let mut instructions = Vec::with_capacity(legs.len());
    let mut knows_the_exit = false;
    for (position, leg) in legs.iter().enumerate() {
        let Some(last) = legs[..position].last().filter(|last| last.unloading.is_none()) else {
            instructions.push(decision(Manoeuvre::Head(streets.departure(leg.edge()))));
            knows_the_exit = false;
            continue;
        };
        let instruction = match (last.u_turn, is_on_roundabout(&last), is_on_roundabout(&leg)) {
            (Some(u_turn), ..) => decision(Manoeuvre::TurnRound(u_turn)),
            _ if !last.reaches_junction(streets) => None,
            (_, false, true) => {
                let round = legs[position..].iter().take_while(is_on_roundabout);
                knows_the_exit = position + round.clone().count() < legs.len()
                    && round.clone().all(|leg| leg.service.is_none() && !leg.has_a_pause());
                let exits = round.filter(|leg| has_exit(driver, leg)).count();
                decision(if knows_the_exit {
                    Manoeuvre::TakeExit(exits)
                } else {
                    Manoeuvre::EnterRoundabout
                })
            }
            (_, true, false) if !knows_the_exit => decision(Manoeuvre::LeaveRoundabout),
            (_, true, _) => None,
            (_, false, false) => at_junction(driver, last.edge(), leg.edge()),
        };
        instructions.push(instruction);
    }
    if driver.profile.mode == Mode::Foot {
        drop_sidesteps(driver, legs, &mut instructions);
    }
    instructions
}

/// Replaces each run of closely spaced turns with one instruction, at the last of them, for the
/// overall change of direction.
fn drop_sidesteps(driver: &Driver, legs: &[Leg], instructions: &mut [Option<Instruction>]) {
    let is_a_plain_turn = |instruction: Instruction| {
        use Manoeuvre::*;
        matches!(instruction.manoeuvre, StraightOn | Keep(_) | Bear(_) | Turn(_) | TurnSharp(_))
    };
    let told: Vec<usize> = (0..legs.len()).filter(|&leg| instructions[leg].is_some()).collect();
    let is_a_sidestep = |&first: &usize, &second: &usize| {
        let between = &legs[first..second];
        [first, second].iter().all(|&leg| instructions[leg].is_some_and(is_a_plain_turn))
            && between.iter().all(|leg| leg.service.is_none() && !leg.has_a_pause())
            && between.iter().map(|leg| leg.stretch.length()).sum::<f64>() <= SIDESTEP_M
    };
    let runs: Vec<&[usize]> = told.chunk_by(is_a_sidestep).collect();
    for run in runs {
        let &[first, .., last] = run else { continue };
        let angle = driver.streets.turn_angle(legs[first - 1].edge(), legs[last].edge());
        instructions[first..last].fill(None);
        instructions[last] =
            Some(Instruction { manoeuvre: turn(angle, None), is_a_decision: true });
    }
}

/// Classifies a turn by its angle, with right positive. `fork` is the angle of another exit that
/// leaves in nearly the same direction.
fn turn(angle: f64, fork: Option<f64>) -> Manoeuvre {
    let hand = |angle: f64| if angle > 0.0 { Hand::Right } else { Hand::Left };
    match (angle.abs(), fork) {
        (size, _) if size >= SHARP_FROM => Manoeuvre::TurnSharp(hand(angle)),
        (size, _) if size >= TURN_FROM => Manoeuvre::Turn(hand(angle)),
        (_, Some(other)) => Manoeuvre::Keep(hand(angle - other)),
        (size, None) if size >= BEAR_FROM => Manoeuvre::Bear(hand(angle)),
        _ => Manoeuvre::StraightOn,
    }
}

/// Returns the instruction for going from one edge onto the next, or `None` if the way is obvious.
fn at_junction(driver: &Driver, from: Edge, onto: Edge) -> Option<Instruction> {
    let streets = &*driver.streets;
    // A driveway or a footpath is no rival, since nobody mistakes it for the street.
    let least_class = streets.class(onto.segment).max(Class::LivingStreet);
    let is_rival = |exit: &Edge| *exit != onto && streets.class(exit.segment) <= least_class;
    let angle = streets.turn_angle(from, onto);
    let rivals: Vec<Edge> = choices(driver, from).filter(is_rival).collect();
    let angles = || rivals.iter().map(|&exit| streets.turn_angle(from, exit));

    let keeps_street = streets.is_one_street(from.segment, onto.segment);
    let leaves_its_street = !keeps_street
        && rivals.iter().any(|exit| streets.is_one_street(from.segment, exit.segment));
    let margin = if keeps_street { 0.0 } else { FORK_BELOW };
    let is_straightest = angles().all(|other| other.abs() > angle.abs() + margin);
    let fork = angles().find(|other| (other - angle).abs() < FORK_BELOW);
    let is_a_bend = streets.junctions[streets.head(from)].leaving.len() <= 2;
    let is_obvious = match rivals.is_empty() {
        true => keeps_street || is_a_bend || angle.abs() < TURN_FROM,
        false if keeps_street => is_straightest && angle.abs() < TURN_FROM && fork.is_none(),
        false => is_straightest && angle.abs() < BEAR_FROM && !leaves_its_street,
    };
    let manoeuvre = turn(angle, fork);
    (!is_obvious).then_some(Instruction { manoeuvre, is_a_decision: !rivals.is_empty() })
}

/// Returns the edges that the vehicle may drive from the end of `from`, other than straight back.
fn choices(driver: &Driver, from: Edge) -> impl Iterator<Item = Edge> {
    let leaving = driver.streets.junctions[driver.streets.head(from)].leaving.iter().copied();
    leaving.filter(move |&edge| edge != from.reversed() && driver.may_drive(edge))
}

fn has_exit(driver: &Driver, leg: &Leg) -> bool {
    leg.reaches_junction(&driver.streets)
        && choices(driver, leg.edge()).any(|exit| !driver.streets.is_roundabout(exit.segment))
}

/// Returns the landmark that shows the driver where `legs` end. A cross street that the legs have
/// already met is of no use, unless they met it at the same crossroads.
pub fn landmark<'a>(driver: &'a Driver, legs: &[Leg]) -> Option<EndMarker<'a>> {
    let (leg, earlier) = legs.split_last()?;
    let (streets, segment) = (&*driver.streets, leg.stretch.segment);
    let end = streets.head(leg.edge());
    let has_met = |name: &str, leg: &Leg| {
        let junction = &streets.junctions[streets.head(leg.edge())];
        distance(junction.point, streets.junctions[end].point) > CROSSROADS_M
            && junction.leaving.iter().any(|arm| streets.name(arm.segment) == name)
    };
    let mut cross_streets = streets.cross_streets(end, streets.name(segment)).into_iter();
    let cross_street = cross_streets.find(|name| !earlier.iter().any(|leg| has_met(name, leg)));
    let onward: Vec<bool> =
        choices(driver, leg.edge()).map(|exit| streets.is_roundabout(exit.segment)).collect();
    let is_roundabout_next =
        !streets.is_roundabout(segment) && !onward.is_empty() && !onward.contains(&false);
    match cross_street {
        _ if !leg.reaches_junction(streets) => None,
        _ if is_roundabout_next => Some(EndMarker::Roundabout),
        Some(cross) => Some(EndMarker::Street(cross)),
        None => onward.is_empty().then_some(EndMarker::DeadEnd),
    }
}
