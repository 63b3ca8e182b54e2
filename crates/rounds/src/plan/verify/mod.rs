//! Checks every rule on the finished legs of a plan. It relies on neither the engine's evaluation
//! of a route nor the path search, so that it can catch their mistakes.

#[cfg(test)]
mod tests;
mod week;

use index_vec::index_vec;

pub use week::{WeekRules, verify_week};

use super::itinerary::{Itinerary, Leg};

use crate::work::{Duty, FleetType, Workload};
use roundsman_base::{Load, Time};
use roundsman_engine::problem::{Break, TaskId, TipId, Window};
use roundsman_streets::{Driver, JunctionId, Streets};

/// A rule that a plan breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray)]
pub enum Violation {
    StartsAway,
    EndsAway,
    ClosedRoad,
    UnloadsAway,
    JumpInBlock,
    JumpAtJunction,
    IllegalTurn,
    BannedTurn,
    Overload,
    SecondTrip,
    HomeLoaded,
    WrongDeparture,
    ClockJump,
    MissedBreak,
    Overtime,
    UnaskedService,
    WrongStreet,
    WrongVehicle,
    WrongKerb,
    FarKerb,
    MissedWindow,
    ServedAndUnserved,
    LostOrRepeatedPass,
    TooManyVehicles,
    OutOfOrder,
    WrongDay,
    MissedVisit,
    BlockOnSeveralDays,
    CrewChangesType,
}

/// The first broken rule that was found.
#[derive(Debug, PartialEq, Eq)]
pub struct FailedCheck {
    /// The number of the vehicle at fault, or `None` for a rule about the whole plan.
    pub vehicle: Option<usize>,
    pub violation: Violation,
}

type Checked = Result<(), Violation>;

fn require(holds: bool, otherwise: Violation) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub fn verify(
    workload: &Workload,
    routes: &[Itinerary],
    unserved: &[TaskId],
) -> Result<(), FailedCheck> {
    for route in routes {
        let vehicle = &workload.terms.types[route.of_type];
        let driver = workload.driver(route.of_type);
        check_path(route, driver, workload)
            .and_then(|()| check_turns(route, driver))
            .and_then(|()| check_loads(route, vehicle, workload))
            .and_then(|()| check_clock(route, vehicle, workload))
            .and_then(|()| {
                route.legs.iter().try_for_each(|leg| check_service(leg, route, driver, workload))
            })
            .map_err(|violation| FailedCheck { vehicle: Some(route.vehicle), violation })?;
    }
    check_whole(workload, routes, unserved)
        .and_then(|()| check_order(workload, routes))
        .map_err(|violation| FailedCheck { vehicle: None, violation })
}

/// Returns where a leg starts and ends, in metres along its segment.
fn span(leg: &Leg) -> [f64; 2] {
    leg.stretch.span(leg.is_forward)
}

/// Returns the junctions at the start and the end of a leg, with `None` for an end in mid-segment.
fn junctions(leg: &Leg, streets: &Streets) -> [Option<JunctionId>; 2] {
    let whole = streets.whole(leg.stretch.segment).span(leg.is_forward);
    let ends = [streets.tail(leg.edge()), streets.head(leg.edge())];
    [0, 1].map(|end| (span(leg)[end] == whole[end]).then_some(ends[end]))
}

fn check_path(route: &Itinerary, driver: &Driver, workload: &Workload) -> Checked {
    let ends = |leg: &Leg| junctions(leg, &driver.streets);
    let vehicle = &workload.terms.types[route.of_type];
    let is_at_depot = |leg: &Leg| ends(leg)[0] == Some(route.depot);
    require(vehicle.depots.contains(&route.depot), Violation::StartsAway)?;
    require(route.legs.first().is_some_and(is_at_depot), Violation::StartsAway)?;
    let finish = vehicle.finish.junction(route.depot);
    let is_at_finish = |leg: &Leg| finish.is_none() || ends(leg)[1] == finish;
    require(route.legs.last().is_some_and(is_at_finish), Violation::EndsAway)?;
    for leg in &route.legs {
        require(driver.may_drive(leg.edge()), Violation::ClosedRoad)?;
        let is_at = |tip: TipId| ends(leg)[1] == Some(workload.unloadings[tip].yard.junction);
        require(leg.unloading.is_none_or(|(tip, _)| is_at(tip)), Violation::UnloadsAway)?;
    }
    for pair in route.legs.windows(2) {
        let (leg, next) = (&pair[0], &pair[1]);
        if ends(leg)[1].is_none() {
            let carries_on = next.edge() == leg.edge() && span(next)[0] == span(leg)[1];
            require(carries_on, Violation::JumpInBlock)?;
        } else {
            require(ends(leg)[1] == ends(next)[0], Violation::JumpAtJunction)?;
        }
    }
    Ok(())
}

fn check_turns(route: &Itinerary, driver: &Driver) -> Checked {
    let mut checked = Ok(());
    route.visit_turns(&driver.streets, |_, driven, onto| {
        checked = checked
            .and(require(driver.turn(driven, onto).is_some(), Violation::IllegalTurn))
            .and(require(!driver.is_banned(driven, onto), Violation::BannedTurn));
    });
    checked
}

fn check_loads(route: &Itinerary, vehicle: &FleetType, workload: &Workload) -> Checked {
    let (terms, mut load) = (&workload.terms, Load::ZERO);
    for leg in &route.legs {
        load += leg.demand();
        require(load == leg.load && load.fits(vehicle.capacity), Violation::Overload)?;
        require(terms.reloads || leg.trip == 1 || leg.service.is_none(), Violation::SecondTrip)?;
        if leg.unloading.is_some() {
            load = Load::ZERO;
        }
    }
    let must_unload = terms.service.returns_empty && !terms.tips.is_empty();
    require(load == Load::ZERO || !must_unload, Violation::HomeLoaded)
}

fn check_clock(route: &Itinerary, vehicle: &FleetType, workload: &Workload) -> Checked {
    let time_of_day = Time(route.departure.0.rem_euclid(Time::DAY.0));
    let leaves_on_time = vehicle.start.is_none_or(|start| start == time_of_day);
    require(leaves_on_time, Violation::WrongDeparture)?;
    let mut clock = route.departure;
    for leg in &route.legs {
        require(leg.starts == clock + leg.rest + leg.wait, Violation::ClockJump)?;
        clock += leg.total_time();
    }
    let has_rested = |rest: Break| match workload.break_window() {
        Some(window) => rests_within(route, rest, window),
        None => rests_in_time(route, rest),
    };
    require(vehicle.rest.is_none_or(has_rested), Violation::MissedBreak)?;
    let longest = vehicle.shift.map_or(Time::FOREVER, |shift| shift + vehicle.overtime);
    require(clock - route.departure <= longest, Violation::Overtime)
}

/// Returns whether the work before the first full break stays within the limit of `rest`.
fn rests_in_time(route: &Itinerary, rest: Break) -> bool {
    let pauses_and_work =
        |leg: &Leg| [(leg.rest, leg.duration), (leg.rest_after, leg.unloading_time())];
    let unbroken =
        route.legs.iter().flat_map(pauses_and_work).take_while(|&(pause, _)| pause < rest.lasts);
    unbroken.map(|(_, work)| work).sum::<Time>() <= rest.after
}

/// Returns whether the break starts within `window` and falls in a pause of the route. A route
/// needs no break unless it is under way when the window closes.
fn rests_within(route: &Itinerary, rest: Break, window: Window) -> bool {
    let Some(starts) = route.break_starts else {
        let ends = route.departure + route.totals().time;
        return window.closes <= route.departure || ends <= window.closes;
    };
    let pauses = |leg: &Leg| {
        [[leg.starts - leg.wait - leg.rest, leg.starts], [leg.ends(), leg.ends() + leg.rest_after]]
    };
    let holds_it = |[from, to]: [Time; 2]| from <= starts && starts + rest.lasts <= to;
    (window.opens..=window.closes).contains(&starts)
        && route.legs.iter().flat_map(pauses).any(holds_it)
}

fn check_service(leg: &Leg, route: &Itinerary, driver: &Driver, workload: &Workload) -> Checked {
    let Some(served) = &leg.service else { return Ok(()) };
    let key = workload.duties[leg.task.ok_or(Violation::UnaskedService)?].pass.key;
    let is_servable = driver.passage(key.segment).is_servable();
    require(key.segment == leg.stretch.segment && is_servable, Violation::WrongStreet)?;
    require(key.vehicle.is_none_or(|pinned| pinned == route.vehicle), Violation::WrongVehicle)?;
    require(served.side == key.kerb.map(|kerb| kerb.seen(leg.is_forward)), Violation::WrongKerb)?;
    let sides = served.side.zip(workload.terms.service.working_side);
    let is_on_working_side = sides.is_none_or(|(side, working)| side == working);
    require(is_on_working_side || driver.is_one_way(key.segment), Violation::FarKerb)?;
    let window = key.hours.map(|hours| workload.calendar.window(hours));
    let holds_leg = |window: Window| window.opens <= leg.starts && leg.ends() <= window.closes;
    require(window.is_none_or(holds_leg), Violation::MissedWindow)
}

/// Checks that each task is served exactly once or reported as unserved, and that no type has more
/// routes than vehicles.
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
        require(done[task].0 == 0, Violation::ServedAndUnserved)?;
        done[task] = (workload.duties[task].parts.len(), workload.duties[task].pass.load());
    }
    let is_done_once =
        |(done, duty): (&(usize, Load), &Duty)| *done == (duty.parts.len(), duty.pass.load());
    require(done.iter().zip(&workload.duties).all(is_done_once), Violation::LostOrRepeatedPass)?;
    for (of_type, vehicle) in workload.terms.types.iter().enumerate() {
        let used = routes.iter().filter(|route| route.of_type == of_type).count();
        require(vehicle.count.is_none_or(|count| used <= count), Violation::TooManyVehicles)?;
    }
    Ok(())
}

fn check_order(workload: &Workload, routes: &[Itinerary]) -> Checked {
    let (order, mut vehicle_of) =
        (&workload.problem.order, index_vec![None; workload.duties.len()]);
    for route in routes {
        let tasks = || route.legs.iter().filter_map(|leg| leg.task);
        require(order.holds_in(tasks()), Violation::OutOfOrder)?;
        tasks().for_each(|task| vehicle_of[task] = Some(route.vehicle));
    }
    require(order.is_undivided(|task| vehicle_of[task]), Violation::OutOfOrder)
}
