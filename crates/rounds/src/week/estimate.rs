//! Estimates the work of serving a row, before any route is planned.

use derive_more::{Add, AddAssign, Sum};
use roundsman_base::Time;
use roundsman_demands::{Match, Row};
use roundsman_streets::{JunctionId, Streets, distance};

use crate::work::{Terms, row_load};

/// The assumed speed to and from a depot or tip, in metres a second along a straight line.
const HAULING_SPEED: f64 = 5.5;
/// The assumed travel time between tasks, for each metre that is served.
const TRAVEL_SECONDS_PER_METRE: f64 = 0.1;
/// The assumed travel time between tasks, for each stop.
const TRAVEL_SECONDS_PER_STOP: f64 = 10.0;

/// An amount of work, in the two measures in which days are balanced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Add, AddAssign, Sum)]
pub struct WorkAmount {
    pub seconds: f64,
    /// The demand, in the table's unit.
    pub demand: f64,
}

/// Estimates one visit to a row, including its share of the hauls to unload and of the drive from
/// the depot.
pub fn estimate(row: &Row, found: &Match, terms: &Terms, streets: &Streets) -> WorkAmount {
    let (service, load) = (&terms.service, row_load(row, found));
    let at = streets.midpoint(found.pieces[0].stretch);
    let round_trip = |sites: Vec<JunctionId>| {
        let metres = sites.into_iter().map(|site| distance(streets.junctions[site].point, at));
        metres.reduce(f64::min).map(|metres| 2.0 * metres / HAULING_SPEED)
    };
    let stops = if found.is_stops { found.pieces.len() as f64 } else { 0.0 };
    let serving = found.length() * (1.0 / service.working_speed + TRAVEL_SECONDS_PER_METRE)
        + stops * (service.stop_time.seconds() + TRAVEL_SECONDS_PER_STOP)
        + service.seconds_per_unit * load.weight_units();

    let commute = round_trip(terms.depots()).unwrap_or(0.0);
    let haul = round_trip(terms.tips.iter().map(|tip| tip.junctions[0]).collect());
    let loads = terms.types.iter().map(|each| load.fills(each.capacity)).fold(f64::MAX, f64::min);
    let working = serving + loads * (haul.unwrap_or(commute) + service.depot_unloading.seconds());
    let shift = terms.types.iter().filter_map(|each| each.shift).max().map(Time::seconds);
    let commuting = shift.map_or(0.0, |shift| (commute / 2.0 / shift).min(1.0));
    WorkAmount { seconds: working * (1.0 + commuting), demand: load.weight_units() }
}
