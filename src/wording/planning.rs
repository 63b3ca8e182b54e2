//! Sites, the fleet, the search and the plan as a whole.

use std::fmt;

use super::{say, say_of, statuses_counted};
use crate::error::{Explanation, Fault};
use crate::geometry::{LonLat, length_text};
use crate::message::{Message, Spelling, Spellings};
use crate::planner::{PlanningFault, PlanningNotice, SiteRole};
use crate::scenario::Setting;
use crate::solver::{SolverFault, SolverNotice};
use crate::text::{counted, listed, quoted};
use crate::work::{WorkFault, WorkNotice};

const PIN_COLUMN: &str = "the `vehicle` column";
const UNNAMED: &str = "an unnamed road";

impl Fault for PlanningFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            Self::NoThreads(cause) => say_of(
                names.subject(Setting::Threads),
                format!("the threads cannot be started ({cause})"),
                "Ask for fewer",
            ),
            Self::AnotherMap { read } => say(
                format!("this planner has read another map, {}", read.display()),
                "Read this one with a planner of its own",
            ),
            Self::NoOpenRoads(mode) => say(
                format!("the map has no roads that are open to {}", mode.plural()),
                format!("Use another extract, or another {}", names.name(Setting::Mode)),
            ),
            Self::NoStreets => say(
                "the map has no ordinary streets",
                format!("Name the ways to serve with {}", names.name(Setting::Demands)),
            ),
            Self::NoDemand => say(
                "no row asks for service: every demand is blank or 0",
                format!(
                    "Fill in the demands, or count metres with {}",
                    names.with(Setting::Column, "demand=")
                ),
            ),
            Self::NothingInArea => say(
                "none of the work lies inside this area",
                "Check the polygon against the map in QGIS",
            ),
            Self::NoRoadForSite { site, position } => say_of(
                site_subject(site, *position, names),
                "the map has no roads on which this vehicle can drive out and back",
                "Use a larger extract, or a smaller vehicle",
            ),
            Self::SiteOffTheMap { site, position, distance_m, middle } => say_of(
                site_subject(site, *position, names),
                format!(
                    "{site} lies off the map, {} from the nearest road that can be used",
                    length_text(*distance_m)
                ),
                format!("Give LON,LAT on the map, whose middle is near {middle}"),
            ),
        }
    }
}

impl Message for PlanningNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::OverridesApplied(count) => format!("Applied {}.", counted(*count, "override")),
            Self::MapRead { open_m, mode, restrictions, keeps_to } => format!(
                "Map: {} open to {}, with {}. Traffic keeps {}.",
                length_text(*open_m),
                mode.plural(),
                counted(*restrictions, "turn restriction"),
                keeps_to.name()
            ),
            Self::RestrictionsSkipped(count) => format!(
                "Skipped {} whose members are missing or do not meet.",
                counted(*count, "turn restriction")
            ),
            Self::TimedRules(count) => format!(
                "Of {} for certain hours, the bans are kept all day and the permissions are not \
                 used.",
                counted(*count, "rule")
            ),

            Self::SiteSwapped { site, position } => format!(
                "{} is read as LAT,LON, since only that lies on the map.",
                site_spelling(site, names).with(position)
            ),
            Self::SitePlaced { site, street, moved_m } => format!(
                "Put {site} on {}, {} from where it was given.",
                street.as_deref().unwrap_or(UNNAMED),
                length_text(*moved_m)
            ),
            Self::SiteMoved { site, street, moved_m } => format!(
                "{site} is moved {} to {}, the nearest road that leads everywhere and back.",
                length_text(*moved_m),
                street.as_deref().unwrap_or(UNNAMED)
            ),

            Self::VolumesUnlimited => format!(
                "The table has volumes, but no {} limits them.",
                names.name(Setting::VolumeCapacity)
            ),
            Self::VolumeCapacityUnused => format!(
                "{} has no effect, since no row has a volume. Name its column with {}.",
                names.name(Setting::VolumeCapacity),
                names.with(Setting::Column, "volume=NAME")
            ),
            Self::TooManyCurrentRoutes { most } => format!(
                "the current_route column names more than {most} routes, so they are not compared."
            ),

            Self::SearchBegun { tasks, reading, paths } => format!(
                "Planning {}. Reading took {:.1} s, and paths {:.1} s.",
                counted(*tasks, "task"),
                reading.as_secs_f64(),
                paths.as_secs_f64()
            ),
            Self::Interrupted => {
                "the search was interrupted. This is the best plan that it had found.".into()
            }
            Self::NoTimeToSearch => format!(
                "{} left no time to search, so this is only a first plan. Allow more time for a \
                 shorter one.",
                names.name(Setting::TimeLimit)
            ),
            Self::HeaderFleetTooSmall => {
                "the load could not be packed into the header's fleet, so more vehicles are \
                 allowed."
                    .into()
            }

            Self::FleetFull { left_over, lacking: 0, .. } => format!(
                "there is no room for {} of service. More vehicles would not help: see the rows' \
                 reasons.",
                left_over.text()
            ),
            Self::FleetFull { left_over, used, lacking } => format!(
                "there is no room for {} of service. {} ({} in all) would be enough for all of it \
                 that fits a day.",
                left_over.text(),
                counted(*lacking, "more vehicle"),
                used + lacking
            ),
            Self::NoRoutes => "nothing can be served, so the plan has no routes.".into(),
            Self::LongDay(longest) => format!(
                "the longest day is {}. Limit it with {}, or share the work with {} and {}.",
                longest.text(),
                names.name(Setting::Shift),
                names.name(Setting::Vehicles),
                names.name(Setting::Balance)
            ),
            Self::TimedWaysUsed(ways) => format!(
                "the work needs ways that are closed at some hours. Check the signs on ways {}.",
                listed(ways, 5)
            ),
            Self::RowsFallShort { asking, counts } => format!(
                "of {}, {}. demands.csv gives each one's reason.",
                counted(*asking, "row"),
                statuses_counted(counts)
            ),
        }
    }
}

impl fmt::Display for SiteRole {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Depot(_) => out.write_str("the depot"),
            Self::Tip(name) => out.write_str(name),
        }
    }
}

fn site_spelling(site: &SiteRole, names: &Spellings) -> Spelling {
    match site {
        SiteRole::Depot(of_type) => names.get(Setting::Depot.key(), Some(*of_type)),
        SiteRole::Tip(_) => names.get(Setting::Tip.key(), None),
    }
}

fn site_subject(site: &SiteRole, position: LonLat, names: &Spellings) -> String {
    let spelling = site_spelling(site, names);
    spelling.placed(spelling.with(position))
}

impl Fault for WorkFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            Self::TipUnreachable { name } => say_of(
                names.subject(Setting::Tip),
                format!("no legal route on this map leads from the depot to {name} and back"),
                "Use an extract that holds the roads between them",
            ),
            Self::PinnedToAType { cell } => say_of(
                PIN_COLUMN,
                format!("{} is a type with several vehicles", quoted(cell)),
                "Pin each row to one vehicle, by its number",
            ),
            Self::PinnedBeyondFleet { cell, number, fleet } => say_of(
                PIN_COLUMN,
                format!(
                    "rows are pinned to {} as vehicle {number}, but the fleet has {}",
                    quoted(cell),
                    counted(*fleet, "vehicle")
                ),
                format!(
                    "Allow more vehicles, mend the `vehicle` column, or ignore it with {}",
                    names.with(Setting::Column, "vehicle=")
                ),
            ),
            Self::TooManyLoads { row, loads } => say_of(
                names.subject(Setting::Capacity),
                format!("row {} needs {loads:.0} vehicle loads on one segment", quoted(row)),
                "Give the capacity in the same unit as the demand",
            ),
        }
    }
}

impl Message for WorkNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, _: &Spellings) -> String {
        match self {
            Self::PinnedToSeveral { cell } => format!(
                "rows that name several vehicles, such as {}, are not pinned.",
                quoted(cell)
            ),
            Self::PinNamesNoType { cell } => format!(
                "{} names no type of the fleet, so it gets the first free number. Pin by number to \
                 choose.",
                quoted(cell)
            ),
        }
    }
}

impl Fault for SolverFault {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn explain(&self, names: &Spellings) -> Explanation {
        match self {
            &Self::FleetTooSmall { stated, least, enough, is_classic } => {
                let least = least.clamp(stated + 1, enough.max(stated + 1));
                let needed =
                    if least < enough { format!("{least} to {enough}") } else { least.to_string() };
                let other_remedy = match is_classic {
                    true => format!("use {}", names.with(Setting::Method, "tuned")),
                    false => format!("leave out {}", names.name(Setting::OneTrip)),
                };
                say_of(
                    names.subject(Setting::Vehicles),
                    format!(
                        "{stated} cannot carry the load in one trip each; it needs {needed} vehicles"
                    ),
                    format!("Allow {enough}, or {other_remedy}"),
                )
            }
        }
    }
}

impl Message for SolverNotice {
    fn code(&self) -> &'static str {
        self.into()
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::ClassicIsSlow { hours, tasks, is_cut_short } => {
                let tuned = names.with(Setting::Method, "tuned");
                let remedy = match is_cut_short {
                    true => format!("It will be cut short, and {tuned} would do far better"),
                    false => format!("Set {}, or use {tuned}", names.name(Setting::TimeLimit)),
                };
                format!(
                    "the classic schedule needs about {hours:.0} hours or more for {tasks} tasks. \
                     {remedy}."
                )
            }
        }
    }
}
