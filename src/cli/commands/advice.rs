//! What `plan` refuses, and what it advises.

use std::collections::BTreeSet;

use super::classic_lacks;
use crate::cli::settings::Settings;
use crate::demand::Rows;
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::network::Access;
use crate::plan::{Itinerary, VerifiedPlan};
use crate::problem::Solution;
use crate::solver::vehicles_lacking;
use crate::text::{counted, listed};
use crate::units::{Load, Time};
use crate::work::Workload;

/// With no shift, a longer day is surely not what the planner meant.
const LONG_DAY: Time = Time(12 * Time::HOUR.0);

pub fn check_classic_settings(settings: &Settings) -> Result<()> {
    let options = &settings.options;
    let features = [
        ("--tip", !options.day.tip.is_empty()),
        ("--shift", options.vehicle.shift.is_some()),
        ("--balance", options.aims.balance == Some(true)),
        ("--compact", options.aims.compact == Some(true)),
        ("a [[fleet]] of vehicle types", !options.fleet.is_empty()),
    ];
    refuse_if_classic(settings, &features)
}

fn refuse_if_classic(settings: &Settings, features: &[(&str, bool)]) -> Result<()> {
    let used: Vec<&str> =
        features.iter().filter(|(_, is_used)| *is_used).map(|(name, _)| *name).collect();
    if settings.options.search.is_classic() && !used.is_empty() {
        Err(classic_lacks(&listed(used, usize::MAX)))
    } else {
        Ok(())
    }
}

pub fn check_rows(settings: &Settings, rows: &Rows, listener: &dyn Listener) -> Result<()> {
    if rows.iter().all(|row| row.skipped.is_some()) {
        return Err(match settings.demands_path()? {
            Some(path) => Error::input(
                path.display(),
                "no row asks for service: every demand is blank or 0",
                "Fill in the demands, or count metres with --column demand=",
            ),
            None => Error::input(
                settings.map_path()?.display(),
                "the map has no ordinary streets",
                "Name the ways to serve with --demands",
            ),
        });
    }
    let has_volumes = rows.iter().any(|row| row.volume > 0.0);
    match (has_volumes, settings.fleet()?.iter().any(|each| each.vehicle.volume_capacity.is_some()))
    {
        (true, false) => {
            listener.note("The table has volumes, but no --volume-capacity limits them.")
        }
        (false, true) => listener.warn(
            "--volume-capacity has no effect, since no row has a volume. Name its column with \
             --column volume=NAME.",
        ),
        _ => {}
    }
    let features = [
        (
            "time windows (the earliest and latest columns)",
            rows.iter().any(|row| row.hours.is_some()),
        ),
        ("pinned rows (the vehicle column)", rows.iter().any(|row| row.vehicle.is_some())),
    ];
    refuse_if_classic(settings, &features)
}

/// Says what would be enough for the work that is left over.
pub fn on_fleet(workload: &Workload, solution: &Solution, listener: &dyn Listener) -> Result<()> {
    if solution.unserved.is_empty() {
        return Ok(());
    }
    let (problem, lacking) = (&workload.problem, vehicles_lacking(&workload.problem, solution));
    let (used, more) = (solution.routes.len(), counted(lacking, "more vehicle"));
    let is_load_the_limit =
        !workload.terms.reloads && !problem.has_route_rules() && !problem.has_pins();
    if lacking > 0 && is_load_the_limit {
        let load: Load = problem.tasks.iter().map(|task| task.load).sum();
        let fills = problem.kinds.iter().map(|kind| load.fills(kind.capacity));
        let least = fills.fold(f64::INFINITY, f64::min).ceil() as usize;
        return Err(Error::fleet_too_small(used, least, used + lacking, "leave out --one-trip"));
    }
    let left: Time = solution.unserved.iter().map(|&task| problem.tasks[task].plus.duration).sum();
    let remedy = match lacking {
        0 => "More vehicles would not help: see the rows' reasons".into(),
        _ => format!(
            "{more} ({} in all) would be enough for all of it that fits a day",
            used + lacking
        ),
    };
    listener.warn(&format!("there is no room for {} of service. {remedy}.", left.text()));
    Ok(())
}

pub fn on_plan(workload: &Workload, plan: &VerifiedPlan, listener: &dyn Listener) {
    let terms = workload.terms;
    if plan.routes.is_empty() {
        listener.warn("nothing can be served, so the plan has no routes.");
    }
    let unlimited = plan.routes.iter().filter(|route| terms.types[route.of_type].shift.is_none());
    if let Some(longest) =
        unlimited.map(|route| route.totals().time).max().filter(|&day| day > LONG_DAY)
    {
        listener.warn(&format!(
            "the longest day is {}. Limit it with --shift, or share the work with --vehicles and \
             --balance.",
            longest.text()
        ));
    }
    let timed_ways = |route: &Itinerary| {
        let driver = workload.driver(route.of_type);
        let timed = route.legs.iter().filter(|leg| driver.access(leg.edge()) == Access::Timed);
        timed.map(|leg| driver.streets.way(leg.stretch.segment).id.0).collect::<Vec<_>>()
    };
    let ways: BTreeSet<i64> = plan.routes.iter().flat_map(timed_ways).collect();
    if !ways.is_empty() {
        listener.warn(&format!(
            "the work needs ways that are closed at some hours. Check the signs on ways {}.",
            listed(ways, 5)
        ));
    }
}
