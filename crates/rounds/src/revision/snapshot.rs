//! Converts a plan that has just been made into the stored form, as if it had been written and read
//! back, so that it can be compared with an earlier plan.

use std::path::PathBuf;

use roundsman_base::Time;
use roundsman_demands::{DaySet, RowId, Rows};
use roundsman_streets::Streets;

use crate::plan::{Itinerary, Leg, Status, VerifiedPlan};
use crate::stored::{PlacedRow, StoredLeg, StoredPlan, StoredRow, StoredSummary, StoredVehicle};
use crate::work::{LandedRows, Workload};

pub fn snapshot(workload: &Workload, plan: &VerifiedPlan, table: LandedRows) -> StoredPlan {
    let row = |placed: PlacedRow| {
        let id = RowId::new(placed.number - 1);
        StoredRow {
            placed,
            street: table.street(id).into(),
            vehicles: plan.outcomes[id].vehicles.clone(),
            days: DaySet::default(),
            is_wholly_served: plan.outcomes[id].status == Status::Served,
        }
    };
    let vehicles = plan.routes.iter().map(|route| vehicle(workload, route, table.rows)).collect();
    let rows = table.placed().into_iter().map(row).collect();
    StoredPlan { path: PathBuf::new(), summary: StoredSummary::of(vehicles), rows }
}

fn vehicle(workload: &Workload, route: &Itinerary, rows: &Rows) -> StoredVehicle {
    let (streets, totals) = (&workload.network.streets, route.totals());
    StoredVehicle {
        vehicle: route.vehicle,
        name: route.name.clone().unwrap_or_default(),
        vehicle_type: workload.terms.types[route.of_type].name.clone(),
        service_m: totals.service_m,
        travel_m: totals.travel_m,
        time_s: totals.time.seconds(),
        demand: totals.demand.weight_units(),
        trips: totals.trips,
        start_time: of_day(route.departure),
        legs: route.legs.iter().map(|leg| stored_leg(leg, streets, rows)).collect(),
        ..StoredVehicle::default()
    }
}

pub fn stored_leg(leg: &Leg, streets: &Streets, rows: &Rows) -> StoredLeg {
    StoredLeg {
        trip: leg.trip,
        is_service: leg.service.is_some(),
        line: streets.positions(leg.stretch, leg.is_forward),
        rows: leg.service.iter().flat_map(|own| &own.rows).map(|&id| rows[id].id.clone()).collect(),
        side: leg.service.as_ref().and_then(|served| served.side),
        starts: of_day(leg.starts),
        demand: leg.demand().weight_units(),
    }
}

/// The time of day of a moment that may lie after midnight.
fn of_day(time: Time) -> Time {
    Time(time.0.rem_euclid(Time::DAY.0))
}
