//! The text of each `Reason` that a row can be given.

use std::fmt;

use roundsman_base::{Hours, Time};
use roundsman_messages::{Message, Setting, Spellings, listed, quoted, quoted_list};
use roundsman_streets::{LonLat, Refusal, length_text};

use crate::reason::{GeometryFlaw, IdFlaw, MatchScope, Namesakes, PossiblePlace, Reason, Subject};

/// The most alternatives that one message lists.
const MOST_CANDIDATES: usize = 5;
/// Added to a time before it is rounded to minutes, so that it rounds up and a shift of the stated
/// length is enough.
const HALF_A_MINUTE: Time = Time(300);

impl Message for Reason {
    fn code(&self) -> &'static str {
        self.core().into()
    }

    fn words(&self, names: &Spellings) -> String {
        match self {
            Self::ZeroDemand => "the demand is 0".into(),
            Self::BlankDemand => "the demand is blank".into(),
            Self::RepeatedHeader => "it repeats the header".into(),
            Self::TotalsRow => "it is a totals row".into(),
            Self::FilteredOut { filter } => {
                format!("left out by {}", names.with(Setting::Where, filter))
            }
            Self::OtherDay { days } if days.is_empty() => "it has no day".into(),
            Self::OtherDay { days } => format!("its days are {days}"),
            Self::DayNotPlanned { posted } if posted.is_empty() => "it is posted for no day".into(),
            Self::DayNotPlanned { posted } => {
                format!("it is posted for {posted}, outside the days that are planned")
            }
            Self::SomeDaysNotPlanned { days } => {
                format!("it is posted for {days} too, outside the days that are planned")
            }
            Self::VisitsIgnored => {
                "it has more posted days than visits, and is served on them all".into()
            }
            Self::FewerVisits { asked, planned } => {
                format!("it asks for {asked} visits a week, and only {planned} days are planned")
            }
            Self::OutsideArea => format!("it lies outside {}", names.name(Setting::Area)),

            Self::BadWayId { cell, flaw } => format!("the way id {} {flaw}", quoted(cell)),
            Self::BadCoordinate { cell } => {
                format!("the coordinate {} is not a number", quoted(cell))
            }
            Self::BlankCoordinate => "one of its two coordinates is blank".into(),
            Self::BlankCoordinates => {
                "it has no coordinates, and a point is not taken for its whole street".into()
            }
            Self::NoHouseNumber => {
                "it has no house number or cross street, and a spot is not taken for its \
                 whole street"
                    .into()
            }
            Self::BadAddress { cell } => {
                format!("{} is not a street with a house number", quoted(cell))
            }
            Self::OffTheGlobe { x, y } => format!("{x}, {y} is not on the globe"),
            Self::BadGeometry(flaw) => flaw.to_string(),
            Self::BadLimits { cell } => {
                format!("the limits {} are not two cross streets, as in `A - B`", quoted(cell))
            }

            Self::NoPlace => "the row names no place".into(),
            Self::NoLength => "it has no length on this map".into(),
            Self::OffTheMap { seems_swapped: false } => "it lies off the map".into(),
            Self::OffTheMap { seems_swapped: true } => {
                "it lies off the map; its latitude and longitude seem to be swapped".into()
            }
            Self::UnknownWay { way } => format!("way {way} is not a road on this map"),
            Self::WayOffTheMap { way } => {
                format!("way {way} lies beyond the edge of the map, or has no length")
            }
            Self::UnknownStreet { written, alike } if alike.is_empty() => {
                format!("the map has no street called {}", quoted(written))
            }
            Self::UnknownStreet { written, alike } => format!(
                "the map has no street called {}, only {}",
                quoted(written),
                quoted_list(alike, MOST_CANDIDATES)
            ),
            Self::NameTaken { written, on_map } => format!(
                "{} might be {}, but other rows name that street in full",
                quoted(written),
                quoted(on_map)
            ),
            Self::StreetOffTheMap { name } => format!("{name} lies beyond the edge of the map"),
            Self::AmbiguousName(Namesakes::Names { written, names }) => format!(
                "ambiguous: {} could be {}",
                quoted(written),
                quoted_list(names, MOST_CANDIDATES)
            ),
            Self::AmbiguousName(Namesakes::Streets(streets)) => format!(
                "ambiguous: {} separate streets have this name: {}. Add cross streets",
                streets.len(),
                listed(streets, MOST_CANDIDATES)
            ),
            Self::UnknownCrossStreet { written } => {
                format!("no street like {} meets it on this map", quoted(written))
            }
            Self::CrossStreetApart { written } => {
                format!("{} does not meet it on this map", quoted(written))
            }
            Self::UnknownHouse { street, number } => format!(
                "the map has no house {number} in {street}, nor neighbours to put it between"
            ),
            Self::AmbiguousHouse(places) => format!(
                "ambiguous: the map has this address near {}. Add its town or postcode",
                places_text(places)
            ),
            Self::AmbiguousCorner(places) => format!(
                "ambiguous: the two streets meet near {}. Give coordinates",
                places_text(places)
            ),
            Self::NoStreetInArea => "no street that can be served lies inside the polygon".into(),
            Self::NoStretch => "the map has no stretch of it between these two places".into(),
            Self::AmbiguousStretch(stretches) => format!(
                "ambiguous: it could be {}. Give a geometry or an osm_way",
                listed(stretches, MOST_CANDIDATES)
            ),
            Self::LineOffStreet { scope, reach_m } => {
                format!("the line does not run along {scope} (within {reach_m} m)")
            }
            Self::LineMostlyOffStreet { scope, covered_m, length_m } => format!(
                "only {} of the line's {} run along {scope}",
                length_text(*covered_m),
                length_text(*length_m)
            ),
            Self::TooFar { scope, distance_m, snap_distance_m } => {
                let what = match scope {
                    MatchScope::OwnWay => "its way",
                    MatchScope::AnyStreet => "the nearest street that can be served",
                };
                let away = distance_m.map_or("out of reach".into(), |metres| {
                    format!("{} away", length_text(metres))
                });
                let setting = names.name(Setting::SnapDistance);
                format!("{what} is {away}; {setting} is {snap_distance_m} m")
            }

            Self::WayClipped => "part of the way lies beyond the edge of the map".into(),
            Self::WayDoublesBack => {
                "the map draws the way doubling back; that bit is left out".into()
            }
            Self::LinePartlyOffStreet { scope, missed_m } => {
                format!("{} of the line do not run along {scope}", length_text(*missed_m))
            }
            Self::PointsMissed { count, first } => {
                format!("{count} of its points were not matched: {}", first.words(names))
            }

            Self::GuessedName { written, on_map } => {
                format!("guess: {} is taken as {}", quoted(written), quoted(on_map))
            }
            Self::GuessedEnd => {
                "guess: a blank cross street is taken as the end of the street".into()
            }
            Self::GuessedKerb => {
                "guess: the street runs towards its compass side, so the kerb is uncertain".into()
            }
            Self::NoCoordinates => "it has no coordinates, so all of its street is taken".into(),
            Self::StreetAmongAddresses => {
                "it has no house number, so all of its street is taken".into()
            }
            Self::Interpolated { between: [lower, higher] } => format!(
                "the map lacks this house, so it is interpolated between numbers {lower} \
                 and {higher}"
            ),
            Self::NearHouseNumber { on_map } => {
                format!("the map lacks this very number, so it is put at number {on_map}")
            }
            Self::AreaAsPoint => {
                "no street lies inside the polygon, so it is a stop at the nearest one".into()
            }
            Self::UnknownSide { cell } => {
                format!("the side {} is not understood, so none is kept to", quoted(cell))
            }
            Self::StaleWayId { reason, by_name } => {
                let instead =
                    if *by_name { "it is matched by name" } else { "the geometry alone is used" };
                format!("{}, so {instead}", reason.words(names))
            }

            Self::OtherStreet { written } => {
                format!("it lands on a street that the map does not call {}", quoted(written))
            }
            Self::NearerStreetClosed { way } => {
                format!("a nearer street (way {way}) is closed or cannot be reached")
            }
            Self::CrossStreetGap { name, gap_m } => {
                format!("{} comes within {} but does not join", quoted(name), length_text(*gap_m))
            }
            Self::ShortestStretch => {
                "a limit fits more than one place; the shortest stretch is taken".into()
            }
            Self::StreetInterrupted { gap_m } => format!(
                "{} on the way have another name or none, and are left out",
                length_text(*gap_m)
            ),
            Self::NoHouseNumbers => "no house numbers on the map show which kerb is odd".into(),
            Self::PartlyOutsideArea { share } => format!(
                "{:.0}% of it lies outside {} and is left out",
                100.0 * share,
                names.name(Setting::Area)
            ),
            Self::TimedClosure { when, at } => format!(
                "the street is closed at some hours ({when}), and the vehicle is there at {}; \
                 check the signs",
                at.short_clock()
            ),
            Self::FarKerb { working_side } => format!(
                "the street is one-way, so its {} kerb cannot be served on the working side ({})",
                working_side.opposite().name(),
                working_side.name()
            ),

            Self::Closed(Refusal::Closed { mode, tag, .. }) => {
                format!("closed to {} ({tag})", mode.plural())
            }
            Self::Closed(Refusal::Motorway) => {
                "a motorway or the like, where no work is done".into()
            }
            Self::NoWayIn(obstacle) => format!("no way in: {obstacle}"),
            Self::NoWayOut(obstacle) => format!("no way out: {obstacle}"),

            Self::NoTimeInWindow { pinned, hours } => {
                format!("window: {} has time for it {}", nobody(*pinned), hours.text())
            }
            Self::NoTimeInShift { pinned } => {
                format!("shift: {} has time left for it", nobody(*pinned))
            }
            Self::NoRoom { pinned } => {
                format!("capacity: {} has room left for it", nobody(*pinned))
            }
            Self::LongerThanShift { needs } => {
                format!("shift: even alone it needs a day of {}", (*needs + HALF_A_MINUTE).text())
            }
            Self::WindowUnreachable { hours } => format!(
                "window: even alone it cannot be done {}",
                hours.map(Hours::text).unwrap_or_default()
            ),

            Self::About(Subject::Street(name), reason) => {
                format!("{name}: {}", reason.words(names))
            }
            Self::About(Subject::Way(way), reason) => format!("way {way}: {}", reason.words(names)),
            Self::About(Subject::PinnedVehicle(number), reason) => {
                format!("{}, for vehicle {number}, to which it is pinned", reason.words(names))
            }
        }
    }
}

fn places_text(places: &[LonLat]) -> String {
    listed(places.iter().map(|at| format!("{:.4} {:.4}", at.lon, at.lat)), MOST_CANDIDATES)
}

fn nobody(pinned: Option<usize>) -> String {
    pinned.map_or("no vehicle".into(), |number| {
        format!("vehicle {number}, to which it is pinned, never")
    })
}

impl fmt::Display for PossiblePlace {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, middle, way, .. } = self;
        let length = length_text(self.length_m);
        write!(out, "{name} ({length} near {:.4} {:.4}; way {way})", middle.lon, middle.lat)
    }
}

impl fmt::Display for MatchScope {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::AnyStreet => "a street of the map",
            Self::OwnWay => "its way",
        })
    }
}

impl fmt::Display for IdFlaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Blank => "is blank",
            Self::Rounded => "was rounded by a spreadsheet; format that column as text",
            Self::NotAnId => "is not an OpenStreetMap id",
        })
    }
}

impl fmt::Display for GeometryFlaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let cause = match self {
            Self::IsAnArea => {
                return write!(out, "the geometry is an area; give a line or a point");
            }
            Self::LacksACoordinate => "it is empty, or a position lacks a coordinate",
            Self::NestedTooDeeply => "it is nested too deeply",
            Self::Syntax(cause) => cause,
        };
        write!(out, "the geometry cannot be read ({cause})")
    }
}
