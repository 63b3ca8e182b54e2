//! The words of the messages about a job and its plan as a whole.

use std::collections::BTreeSet;

use roundsman_messages::{
    Explanation, Fault, Message, Spellings, counted, listed, quoted, quoted_list, say, say_of,
};
use roundsman_rounds::plan::{Blockage, Cause};
use roundsman_streets::length_text;

use super::sites::{self, site_spelling, site_subject};
use super::statuses_counted;
use super::unused::unused_text;
use crate::planner::{Loads, PlanningFault, PlanningNotice};
use crate::scenario::Setting;

/// The most tags, ids and clashes with timed bans that one message lists.
const MOST_TAGS: usize = 30;
const MOST_IDS: usize = 10;
const MOST_CLASHES: usize = 10;
/// The words that replace the `vehicles` setting in a message if the fleet has types.
const COUNT: &str = "a `count` for each [[fleet]] type";
const UNNAMED: &str = "an unnamed road";

impl Fault for PlanningFault {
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
            Self::DaysInOnePlan => {
                say_of(names.subject(Setting::Days), "a plan is for one day", "Call `plan_week`")
            }
            Self::TooFewPlans => {
                say("there is nothing to compare", "Name two plan folders or more")
            }
            Self::ComparisonOverAPlan => say(
                "this folder holds a plan, which the comparison would replace",
                format!("Give another {}", names.name(Setting::Out)),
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
            Self::TooManySizes { most } => say_of(
                "[[fleet]]",
                format!("the types have more than {most} different sizes"),
                "Give types of about one size the same weight and measures",
            ),
            Self::AbsurdFleet(loads) => say_of(
                names.subject(capacity_setting(loads)),
                loads_text(loads),
                "Give the capacity in the same unit as the demand. If it is so already, state how \
                 many vehicles there are",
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
            Self::SiteNotFound { site, address, miss } => {
                sites::not_found(site, address, miss, names)
            }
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
    fn words(&self, names: &Spellings) -> String {
        match self {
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
            Self::TimedRules { ways, restrictions } => {
                let ways =
                    (*ways > 0).then(|| format!("{} (avoided all day)", counted(*ways, "way")));
                let turns = (*restrictions > 0)
                    .then(|| format!("{} (never made)", counted(*restrictions, "turn")));
                format!("Banned for certain hours: {}.", listed(ways.into_iter().chain(turns), 2))
            }
            Self::TagsNotUnderstood(tags) => {
                let tags = tags
                    .iter()
                    .map(|(tag, count)| format!("{} ({count})", quoted(&tag.to_string())));
                format!("These tags of the map were not understood: {}.", listed(tags, MOST_TAGS))
            }

            Self::SettingUnused(unused) => unused_text(*unused, names),
            Self::DaysWithoutBreak(vehicles) => format!(
                "no break is planned for vehicle {}: a long day lies wholly before or after the \
                 end of the hours in {}.",
                listed(vehicles, MOST_IDS),
                names.name(Setting::BreakBetween)
            ),
            Self::SiteFound { address, position } => {
                format!("Found {} at {position}.", quoted(address))
            }
            Self::SiteGuessed { address, position, on_map, notes } => {
                sites::guessed((address, *position), on_map.as_deref(), notes, names)
            }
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

            Self::FiltersUnused => format!(
                "{} has no effect, since there is no table or layer to filter.",
                names.name(Setting::Where)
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
            Self::CapacityInDoubt(loads) => format!(
                "{}. Is {} in the same unit as the table?",
                loads_text(loads),
                names.name(capacity_setting(loads))
            ),
            Self::CurrentOrderUnused => {
                "today's order is not measured, since some rows have no `current_order`, or it \
                 cannot be driven."
                    .into()
            }
            Self::NoRates => format!(
                "To see every plan's cost, give {}, {} or {}.",
                names.name(Setting::CostPerHour),
                names.name(Setting::CostPerKm),
                names.name(Setting::CostPerDay)
            ),
            Self::TypesWithoutRates(types) => format!(
                "the totals of cost or CO2 leave out the type {}, which lacks a rate.",
                quoted_list(types, MOST_IDS)
            ),
            Self::WorkDiffers { plans: [own, first], lacking, extra, more_load } => {
                let rows = match lacking + extra {
                    0 => "has the same rows, but".into(),
                    _ => format!("lacks {}, has {extra} more, and", counted(*lacking, "row")),
                };
                format!(
                    "{own} does not serve the same work as {first}: it {rows} carries {:.1}% {}. \
                     Their costs are not like for like.",
                    100.0 * more_load.abs(),
                    if *more_load < 0.0 { "less" } else { "more" }
                )
            }
            Self::CurrentRoutesDiffer => {
                "the plan and today's routes do not serve the same work, so they are not compared."
                    .into()
            }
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

            Self::FleetFull { left_over, lacking, .. } if lacking.is_empty() => format!(
                "there is no room for {} of service. More vehicles would not help: see the rows' \
                 reasons.",
                left_over.text()
            ),
            Self::FleetFull { left_over, used, lacking } => format!(
                "there is no room for {} of service. {} ({} in all) would be enough for all of it \
                 that fits a day.",
                left_over.text(),
                more_vehicles(lacking),
                used + lacking.len()
            ),
            Self::NoRoutes => "nothing can be served, so the plan has no routes.".into(),
            Self::LongDay { longest, has_types, is_classic } => {
                let [shift, balance] =
                    [Setting::Shift, Setting::Balance].map(|each| names.name(each));
                let count = if *has_types { COUNT.into() } else { names.name(Setting::Vehicles) };
                let method = match is_classic {
                    true => format!(" Both need {}.", names.with(Setting::Method, "tuned")),
                    false => String::new(),
                };
                format!(
                    "the longest day is {}. Limit it with {shift}, or share the work with {count} \
                     and {balance}.{method}",
                    longest.text()
                )
            }
            Self::TimedBansBroken(clashes) => format!(
                "the work needs ways that are closed at some hours, and is there within them: {}. \
                 Check the days on the signs, and give those rows time windows or another start.",
                listed(clashes, MOST_CLASHES)
            ),
            Self::FarKerbsServed { rows } => format!(
                "for {}, a one-way street puts the kerb on the side away from {}.",
                counted(*rows, "row"),
                names.name(Setting::WorkingSide)
            ),
            Self::RowsCutOff(blockage) => cut_off_text(blockage, names),
            Self::TimedWaysUsed(ways) => format!(
                "Ways {} have bans for certain hours, and are used outside them.",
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

fn capacity_setting(loads: &Loads) -> Setting {
    if loads.is_volume { Setting::VolumeCapacity } else { Setting::Capacity }
}

fn loads_text(loads: &Loads) -> String {
    let segments = counted(loads.segments, "street segment");
    format!("the work on {segments} fills the largest vehicle {:.0} times", loads.loads.ceil())
}

/// Returns a phrase such as "2 more vehicles", with their types if those have names. `types` holds
/// the type name of each extra vehicle.
fn more_vehicles(types: &[String]) -> String {
    let names: BTreeSet<&String> = types.iter().filter(|name| !name.is_empty()).collect();
    let (vehicles, names) =
        (counted(types.len(), "more vehicle"), listed(names.iter().map(|name| quoted(name)), 5));
    if names.is_empty() { vehicles } else { format!("{vehicles} of type {names}") }
}

/// Returns the warning about an obstacle, with the line for the overrides file that removes it.
fn cut_off_text(blockage: &Blockage, names: &Spellings) -> String {
    let ids: Vec<String> = blockage.objects.keys().take(MOST_IDS).map(i64::to_string).collect();
    let line = format!("`{},{}`", blockage.action(), ids.join(";"));
    let more = match blockage.objects.len() - ids.len() {
        0 => String::new(),
        more => format!(", with the {more} more ways that obstacles.csv lists,"),
    };
    let doubt = match blockage.cause {
        Cause::OneWay { .. } => "Near the map's edge, use a larger extract. If the map is wrong",
        _ => "If the fleet may pass",
    };
    format!(
        "{} cuts off {}. {doubt}, the line {line}{more} in the {} file lifts it.",
        blockage.cause,
        counted(blockage.rows.len(), "row"),
        names.name(Setting::Overrides)
    )
}
