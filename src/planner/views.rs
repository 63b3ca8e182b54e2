//! Routes and rows as plain data, for a program to inspect.

use roundsman_demands::RowId;
use roundsman_export::{Figures, RowTable};
use roundsman_messages::Remark;
use roundsman_rounds::plan::{Itinerary, Leg, Status};
use roundsman_rounds::work::Workload;
use roundsman_streets::{LonLat, Streets};

/// All that one vehicle does, from its depot and back.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VehicleRoute {
    /// The vehicle's number, counted from 1.
    pub vehicle: usize,
    /// The name of the vehicle's type, or an empty string if the type has no name.
    pub vehicle_type: String,
    /// The depot where the route starts, and usually ends.
    pub depot: LonLat,
    /// The route's totals.
    pub figures: Figures,
    /// The legs in driving order. Each starts where the one before it ends.
    pub legs: Vec<RouteLeg>,
}

/// A drive along part or all of one street between two junctions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RouteLeg {
    /// Whether the street is served on this leg, rather than only driven.
    pub is_service: bool,
    /// The number of the trip, counted from 1. It goes up after each unloading.
    pub trip: usize,
    /// The number of the leg's step in the route book, counted from 1.
    pub step: usize,
    /// The id of the OpenStreetMap way.
    pub osm_way: i64,
    /// The street's name, or an empty string if the map gives none.
    pub street: String,
    /// The leg's points, in the direction of driving.
    pub line: Vec<LonLat>,
    /// The leg's length in metres.
    pub length_m: f64,
    /// When the leg starts, in seconds from midnight. The count runs on past the next midnight.
    pub start_s: f64,
    /// When the leg ends, before any unloading, on the same clock as `start_s`.
    pub end_s: f64,
    /// The demand that is served on the leg, in the table's unit.
    pub demand: f64,
    /// The rows that the leg serves, as indices into [`Plan::rows`](crate::Plan::rows).
    pub rows: Vec<usize>,
}

/// What became of one row of the demand table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RowOutcome {
    /// The value of the table's id column, or else the row's number counted from 1.
    pub id: String,
    /// How much of the row was found and served.
    pub status: Status,
    /// The reasons why the row is not fully served, followed by any guesses made in matching it.
    pub reasons: Vec<Remark>,
    /// The numbers of the vehicles that serve the row.
    pub vehicles: Vec<usize>,
    /// The ids of the OpenStreetMap ways that the row was matched to.
    pub osm_ways: Vec<i64>,
    /// The row's demand that is served, in the table's unit.
    pub demand_served: f64,
}

impl VehicleRoute {
    pub(super) fn new(route: &Itinerary, workload: &Workload) -> Self {
        let streets = &workload.network.streets;
        Self {
            vehicle: route.vehicle,
            vehicle_type: workload.terms.types[route.of_type].name.clone(),
            depot: streets.position(route.depot),
            figures: Figures::of(route.totals()),
            legs: route.legs.iter().map(|leg| RouteLeg::new(leg, streets)).collect(),
        }
    }
}

impl RouteLeg {
    fn new(leg: &Leg, streets: &Streets) -> Self {
        let rows = leg.service.iter().flat_map(|served| &served.rows);
        Self {
            is_service: leg.service.is_some(),
            trip: leg.trip,
            step: leg.step,
            osm_way: streets.way(leg.stretch.segment).id.0,
            street: streets.name(leg.stretch.segment).into(),
            line: streets.positions(leg.stretch, leg.is_forward),
            length_m: leg.stretch.length(),
            start_s: leg.starts.seconds(),
            end_s: leg.ends().seconds(),
            demand: leg.demand().weight_units(),
            rows: rows.map(|row| row.index()).collect(),
        }
    }
}

impl RowOutcome {
    pub(super) fn all(table: &RowTable) -> Vec<Self> {
        let row_outcome = |id: RowId| {
            let outcome = &table.outcomes[id];
            let reasons = outcome.reasons.iter().map(|reason| Remark::new(reason, table.spellings));
            Self {
                id: table.rows[id].id.clone(),
                status: outcome.status,
                reasons: reasons.collect(),
                vehicles: outcome.vehicles.iter().copied().collect(),
                osm_ways: table.ways(id),
                demand_served: outcome.served.weight_units(),
            }
        };
        table.rows.indices().map(row_outcome).collect()
    }
}
