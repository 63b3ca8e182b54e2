//! Interprets the barriers and size limits on a node.

use roundsman_base::Time;

use super::access::{self, Admission};
use super::key::TagReader;
use super::limits;
use super::verdict::{Access, Verdict};
use crate::network::{Mode, Vehicle};
use crate::osm::{Tag, Tags};

/// The seconds that a motor vehicle loses at a barrier that must be opened.
const OPENING_S: f64 = 20.0;
/// The value of the `barrier` tag on a barrier that an override adds.
pub const ADDED_BARRIER: &str = "override";

/// How much a barrier stops, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sturdiness {
    /// Traffic passes without opening anything, as at a cattle grid.
    Passed,
    /// Anybody can open the barrier.
    Gate,
    /// A motor vehicle passes only if an access key allows it.
    Movable,
    StopsMotors,
    StopsWheels,
    StopsAll,
}

/// The values of the `barrier` tag, separated by spaces, for each sturdiness.
const KINDS: [(&str, Sturdiness); 6] = [
    (
        "no cattle_grid toll_booth border_control entrance arch kerb height_restrictor sally_port \
         traffic_sign checkpoint security_control",
        Sturdiness::Passed,
    ),
    (
        "gate lift_gate swing_gate sliding_gate sliding_beam bump_gate hampshire_gate",
        Sturdiness::Gate,
    ),
    ("yes unknown chain lift_chain rope door spikes bar", Sturdiness::Movable),
    (
        "bollard block jersey_barrier planter log debris cycle_barrier motorcycle_barrier bus_trap \
         sump_buster kent_carriage_gap horse_stile wicket_gate tank_trap roadworks ditch guard_rail",
        Sturdiness::StopsMotors,
    ),
    ("stile turnstile full-height_turnstile kissing_gate ticket_barrier", Sturdiness::StopsWheels),
    ("fence wall hedge retaining_wall city_wall override", Sturdiness::StopsAll),
];

/// How one vehicle may pass one node.
#[derive(Clone, Debug, Default)]
pub struct Gate {
    pub verdict: Verdict,
    /// The time that it takes to open the barrier.
    pub delay: Time,
    /// The node's tags that were not understood.
    pub unknown: Vec<Tag>,
}

impl Gate {
    pub fn new(tags: &Tags, vehicle: Vehicle) -> Self {
        let mut reader = TagReader::new(tags, vehicle);
        let mut verdict = limits::verdict(&mut reader, None);
        let mut delay = Time::ZERO;
        // On a node without a barrier, access keys describe something else, such as a crossing.
        if tags.get("barrier").is_some() {
            let sturdiness = sturdiness(&mut reader);
            let admission = admission(sturdiness, tags, vehicle.mode);
            verdict = access::verdict(&mut reader, &admission, None).and(verdict);
            if vehicle.mode.is_motor() && sturdiness > Sturdiness::Passed {
                delay = Time::from_seconds(OPENING_S);
            }
        }
        Self { verdict, delay, unknown: reader.unknown }
    }

    pub fn access(&self) -> Access {
        self.verdict.access()
    }
}

/// Classifies a node's barrier. An unknown kind is recorded, and taken to stop motor vehicles.
fn sturdiness(reader: &mut TagReader) -> Sturdiness {
    let tags = reader.tags;
    match (tags.get("bollard"), tags.get("kerb")) {
        (Some("rising"), _) => return Sturdiness::Gate,
        (Some("removable" | "foldable" | "flexible"), _) => return Sturdiness::Movable,
        (_, Some("raised")) => return Sturdiness::StopsMotors,
        _ => {}
    }
    let kind = tags.get("barrier").unwrap_or_default();
    let known = KINDS.iter().find(|(kinds, _)| kinds.split(' ').any(|each| each == kind));
    reader.unknown.extend(known.is_none().then(|| tags.tag("barrier")));
    known.map_or(Sturdiness::StopsMotors, |&(_, sturdiness)| sturdiness)
}

fn admission(sturdiness: Sturdiness, tags: &Tags, mode: Mode) -> Admission {
    let stopped_from = match mode {
        Mode::Truck | Mode::Van => Sturdiness::StopsMotors,
        Mode::Bicycle => Sturdiness::StopsWheels,
        Mode::Foot => Sturdiness::StopsAll,
    };
    if sturdiness >= stopped_from {
        Admission::IfInvited(tags.tag("barrier"))
    } else if tags.is("locked", "yes") || (sturdiness == Sturdiness::Movable && mode.is_motor()) {
        Admission::IfAllowed(tags.tag("barrier"))
    } else {
        Admission::Always
    }
}
