//! Drives each route afresh and checks every rule, trusting neither the solver nor the paths.

use index_vec::index_vec;
use rustc_hash::FxHashMap;

use super::itinerary::{Itinerary, Leg};
use crate::error::{Error, Result};
use crate::network::{Driver, Edge, JunctionId, Streets};
use crate::problem::{TaskId, TipId};
use crate::units::{Load, Time};
use crate::work::{Duty, FleetType, Workload};

type Checked = std::result::Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub fn verify(workload: &Workload, routes: &[Itinerary], unserved: &[TaskId]) -> Result<()> {
    let failed =
        |what: String| Error::Internal(format!("the plan was not written, because {what}"));
    let mut bans: FxHashMap<Edge, Vec<&[Edge]>> = FxHashMap::default();
    for ban in &workload.network.bans.sequences {
        bans.entry(ban[0]).or_default().push(ban);
    }
    for route in routes {
        let vehicle = &workload.terms.types[route.of_type];
        let driver = workload.driver(route.of_type);
        check_path(route, driver, workload)
            .and_then(|()| check_bans(route, &bans))
            .and_then(|()| check_loads(route, vehicle, workload))
            .and_then(|()| check_day(route, vehicle, workload))
            .and_then(|()| {
                route.legs.iter().try_for_each(|leg| check_service(leg, route, driver, workload))
            })
            .map_err(|fault| failed(format!("vehicle {} {fault}", route.vehicle)))?;
    }
    check_whole(workload, routes, unserved).map_err(|fault| failed(format!("it {fault}")))
}

/// Where a leg starts and ends, in metres along its segment.
fn span(leg: &Leg) -> [f64; 2] {
    leg.stretch.span(leg.is_forward)
}

/// The junctions that a leg starts and ends at, where it does so at one.
fn junctions(leg: &Leg, streets: &Streets) -> [Option<JunctionId>; 2] {
    let whole = streets.whole(leg.stretch.segment).span(leg.is_forward);
    let ends = [streets.tail(leg.edge()), streets.head(leg.edge())];
    [0, 1].map(|end| (span(leg)[end] == whole[end]).then_some(ends[end]))
}

fn check_path(route: &Itinerary, driver: &Driver, workload: &Workload) -> Checked {
    let ends = |leg: &Leg| junctions(leg, driver.streets);
    require(
        route.legs.first().is_some_and(|leg| ends(leg)[0] == Some(route.depot)),
        "does not start at its depot",
    )?;
    require(
        route.legs.last().is_some_and(|leg| ends(leg)[1] == Some(route.depot)),
        "does not end at its depot",
    )?;
    for leg in &route.legs {
        require(driver.may_drive(leg.edge()), "drives where it may not")?;
        let is_at = |tip: TipId| ends(leg)[1] == Some(workload.unloadings[tip].yard.junction);
        require(leg.unloading.is_none_or(|(tip, _)| is_at(tip)), "unloads away from the tip")?;
    }
    for pair in route.legs.windows(2) {
        let (leg, next) = (&pair[0], &pair[1]);
        if ends(leg)[1].is_none() {
            require(
                next.edge() == leg.edge() && span(next)[0] == span(leg)[1],
                "jumps in mid-block",
            )?;
            continue;
        }
        require(ends(leg)[1] == ends(next)[0], "jumps between streets")?;
        require(
            leg.unloading.is_some() || driver.turn(leg.edge(), next.edge()).is_some(),
            "turns where it may not",
        )?;
    }
    Ok(())
}

fn check_bans(route: &Itinerary, bans: &FxHashMap<Edge, Vec<&[Edge]>>) -> Checked {
    for trip in route.legs.chunk_by(|leg, next| leg.trip == next.trip) {
        let is_one_drive =
            |leg: &Leg, next: &Leg| leg.edge() == next.edge() && span(leg)[1] == span(next)[0];
        let edges: Vec<Edge> = trip.chunk_by(is_one_drive).map(|legs| legs[0].edge()).collect();
        for (index, edge) in edges.iter().enumerate() {
            let mut starting_here = bans.get(edge).into_iter().flatten();
            require(
                !starting_here.any(|ban| edges[index..].starts_with(ban)),
                "breaks a turn restriction",
            )?;
        }
    }
    Ok(())
}

fn check_loads(route: &Itinerary, vehicle: &FleetType, workload: &Workload) -> Checked {
    let (terms, mut load) = (workload.terms, Load::ZERO);
    for leg in &route.legs {
        load += leg.demand();
        require(load == leg.load && load.fits(vehicle.capacity), "is overloaded")?;
        require(
            terms.reloads || leg.trip == 1 || leg.service.is_none(),
            "goes out again after unloading",
        )?;
        if leg.unloading.is_some() {
            load = Load::ZERO;
        }
    }
    require(
        load == Load::ZERO || !terms.service.returns_empty || terms.tips.is_empty(),
        "comes home loaded",
    )
}

fn check_day(route: &Itinerary, vehicle: &FleetType, workload: &Workload) -> Checked {
    require(
        workload.terms.start.is_none_or(|start| start == route.departure),
        "leaves at the wrong time",
    )?;
    let (mut clock, mut unbroken, mut has_rested) = (route.departure, Time::ZERO, false);
    for leg in &route.legs {
        require(leg.starts == clock + leg.rest + leg.wait, "has a clock that jumps")?;
        clock += leg.total_time();
        has_rested |= vehicle.rest.is_some_and(|rest| leg.rest == rest.lasts);
        unbroken += leg.duration;
        require(
            has_rested || vehicle.rest.is_none_or(|rest| unbroken <= rest.after),
            "misses its break",
        )?;
    }
    require(
        vehicle.shift.is_none_or(|shift| clock - route.departure <= shift),
        "works beyond its shift",
    )
}

fn check_service(leg: &Leg, route: &Itinerary, driver: &Driver, workload: &Workload) -> Checked {
    let Some(served) = &leg.service else { return Ok(()) };
    let key = workload.duties[leg.task.ok_or("serves something that nobody asked for")?].pass.key;
    require(
        key.segment == leg.stretch.segment && driver.passage(key.segment).is_servable(),
        "serves the wrong street",
    )?;
    require(
        key.vehicle.is_none_or(|pinned| pinned == route.vehicle),
        "serves a row that is pinned to another",
    )?;
    require(
        served.side == key.kerb.map(|kerb| kerb.seen(leg.is_forward)),
        "serves the wrong kerb",
    )?;
    let is_on_working_side = served
        .side
        .zip(workload.terms.service.working_side)
        .is_none_or(|(side, working)| side == working);
    require(
        is_on_working_side || driver.is_one_way(key.segment),
        "serves a kerb from across the street",
    )?;
    let window = key.hours.map(|hours| workload.calendar.window(hours));
    require(
        window.is_none_or(|window| window.opens <= leg.starts && leg.ends() <= window.closes),
        "misses a time window",
    )
}

fn check_whole(workload: &Workload, routes: &[Itinerary], unserved: &[TaskId]) -> Checked {
    let mut done = index_vec![(0, Load::ZERO); workload.duties.len()];
    for leg in routes.iter().flat_map(|route| &route.legs) {
        if let Some(task) = leg.task {
            let (parts, load): &mut (usize, Load) = &mut done[task];
            *parts += 1;
            *load += leg.demand();
        }
    }
    for &task in unserved {
        require(done[task].0 == 0, "serves a pass that it reports as unserved")?;
        done[task] = (workload.duties[task].parts.len(), workload.duties[task].pass.load());
    }
    let is_done_once =
        |(done, duty): (&(usize, Load), &Duty)| *done == (duty.parts.len(), duty.pass.load());
    require(
        done.iter().zip(&workload.duties).all(is_done_once),
        "loses a pass, or makes one twice",
    )?;
    let is_within_count = |(of_type, vehicle): (usize, &FleetType)| {
        vehicle.count.is_none_or(|count| {
            routes.iter().filter(|route| route.of_type == of_type).count() <= count
        })
    };
    require(
        workload.terms.types.iter().enumerate().all(is_within_count),
        "uses more vehicles than there are",
    )
}
