//! The route book: a first page for the whole day, and then pages that pair a map with its steps.
//!
//! `guide` describes the steps in the phrases of `words`, `pages` divides the steps among pages,
//! and `map` draws each page's part of the route over the streets of `backdrop`.

mod backdrop;
mod clutter;
mod frame;
mod guide;
mod lanes;
mod map;
mod pages;
mod pen;
mod wording;
mod words;

use std::collections::BTreeSet;

use serde::Serialize;

pub use backdrop::Backdrop;
pub use guide::Guide;
pub use wording::{BookUnits, Wording};
pub use words::BookWords;

use super::CREDIT;
use super::templates::render;
use frame::{MapFrame, bounds};
use guide::StepEntry;
use map::Detail;
use pages::{PAGE_WIDTH_MM, Page};
use roundsman_messages::Result;
use roundsman_rounds::plan::Leg;
use words::fill;

/// The height that the map and the list of streets share on the first page.
const ROOM_MM: f64 = 212.0;
/// The least and greatest height of the map on the first page.
const DAY_MAP_HEIGHTS_MM: [f64; 2] = [100.0, 175.0];
/// The height that each street adds to the list, which has four columns. Some names take two lines.
const MM_FOR_A_STREET: f64 = 0.9;
/// If the work alone can be drawn this many times larger than the whole route, the first page shows
/// the work, with a small map of the whole route beside it.
const FAR_REACHING: f64 = 1.5;
const SMALL_MAP_WIDTH_MM: f64 = 52.0;

#[derive(Serialize)]
struct Book<'a> {
    title: String,
    words: &'a BookWords,
    colour: String,
    first_page: FirstPage<'a>,
    pages: Vec<PrintedPage<'a>>,
    credit: &'static str,
}

#[derive(Serialize)]
struct FirstPage<'a> {
    /// The page number as it is printed.
    folio: String,
    totals: Vec<(&'a str, String)>,
    map: String,
    /// The small map of the whole route, if the main map shows only the work.
    whole_day: Option<String>,
    /// For each street that is served: the number of its first step, the time, and its name.
    streets: Vec<(usize, String, &'a str)>,
}

#[derive(Serialize)]
struct PrintedPage<'a> {
    folio: String,
    heading: String,
    map: String,
    entries: &'a [StepEntry],
}

/// Returns one vehicle's route book as an HTML page.
pub fn route_book(guide: &Guide, colour: String) -> Result<String> {
    let (words, entries) = (&guide.wording.words, guide.entries());
    let pages = pages::paginate(guide, &entries);
    let folio =
        |number: usize| fill(&words.page, &[("number", &number), ("count", &(pages.len() + 1))]);
    let printed = |(number, page): (usize, &Page)| PrintedPage {
        folio: folio(number),
        heading: guide.step_range([page.steps.start + 1, page.steps.end]),
        map: map::draw(guide, page.frame(), page.steps.clone(), Detail::Steps),
        entries: &entries[page.steps.clone()],
    };
    let (streets, [lowest, highest]) = (streets_in_order(guide), DAY_MAP_HEIGHTS_MM);
    let height = (ROOM_MM - MM_FOR_A_STREET * streets.len() as f64).clamp(lowest, highest);
    let (map, whole_day) = day_maps(guide, &pages, height);
    let first_page = FirstPage { folio: folio(1), totals: totals(guide), map, whole_day, streets };
    let pages = (2..).zip(&pages).map(printed).collect();
    render(
        "book.html",
        &Book { title: guide.title(), words, colour, first_page, pages, credit: CREDIT },
    )
}

/// Returns the first page's main map, and the small map of the whole route if one is needed. The
/// main map shows the number of the first step of each page.
fn day_maps(guide: &Guide, pages: &[Page], height_mm: f64) -> (String, Option<String>) {
    let area = |is_shown: fn(&&Leg) -> bool| {
        bounds(
            guide.route.legs.iter().filter(is_shown).flat_map(|leg| lanes::points_of(guide, leg)),
        )
    };
    let Some((work, day)) = area(|leg| leg.service.is_some()).zip(area(|_| true)) else {
        return (String::new(), None);
    };
    let frame = |area, width| MapFrame::around(area, [width, height_mm]);
    let draw = |frame, detail| map::draw(guide, frame, 0..guide.route.steps.len(), detail);
    let first_steps: Vec<usize> = pages.iter().map(|page| page.steps.start).collect();
    let (whole, close) =
        (frame(day, PAGE_WIDTH_MM), frame(work, PAGE_WIDTH_MM - SMALL_MAP_WIDTH_MM));
    if close.scale < FAR_REACHING * whole.scale {
        return (draw(whole, Detail::Day(&first_steps)), None);
    }
    (
        draw(close, Detail::Day(&first_steps)),
        Some(draw(frame(day, SMALL_MAP_WIDTH_MM), Detail::Outline)),
    )
}

/// Returns the label and value of each figure at the top of the first page.
fn totals<'a>(guide: &Guide<'a>) -> Vec<(&'a str, String)> {
    let (wording, route, totals) = (guide.wording, guide.route, guide.route.totals());
    let words = &wording.words;
    let mut lines = vec![(words.leave.as_str(), route.departure.short_clock())];
    lines.extend(route.break_starts.map(|time| (words.break_starts.as_str(), time.short_clock())));
    lines.push((&words.finish, (route.departure + totals.time).short_clock()));
    let stops = guide.visits.iter().filter(|visit| visit.is_stop).count();
    lines.extend((stops > 0).then(|| (words.stops.as_str(), stops.to_string())));
    if stops == guide.visits.len() {
        lines.push((&words.distance, wording.distance(totals.service_m + totals.travel_m)));
    } else {
        lines.push((&words.served, wording.distance(totals.service_m)));
        lines.push((&words.travelled, wording.distance(totals.travel_m)));
    }
    lines.extend([
        (words.trips.as_str(), totals.trips.to_string()),
        (&words.load, wording.amount(totals.demand.weight_units())),
    ]);
    lines
}

/// Lists each named street that is served, with the step and time at which its service begins.
fn streets_in_order<'a>(guide: &Guide<'a>) -> Vec<(usize, String, &'a str)> {
    let name = |leg: &Leg| guide.streets().name(leg.stretch.segment);
    let mut legs: Vec<&Leg> = guide
        .route
        .legs
        .iter()
        .filter(|leg| leg.service.is_some() && !name(leg).is_empty())
        .collect();
    let mut seen = BTreeSet::new();
    legs.retain(|leg| seen.insert(name(leg)));
    legs.into_iter().map(|leg| (leg.step, leg.starts.short_clock(), name(leg))).collect()
}
