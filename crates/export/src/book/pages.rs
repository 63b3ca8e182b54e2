//! Divides the steps among pages. A page is full when its words fill it, or when one more step
//! would make its map too coarse to follow. The sizes fit both A4 and Letter.

use std::ops::Range;

use geo::{Coord, Rect};
use roundsman_rounds::plan::Step;
use roundsman_streets::distance;

use super::frame::{MapFrame, bounds, joined};
use super::guide::{Guide, StepEntry};
use super::lanes::points_of;
use super::pen::letters;

pub const PAGE_WIDTH_MM: f64 = 186.0;
/// The height that the map and the list of steps share on a page.
const ROOM_MM: f64 = 234.0;
/// The least and greatest height of a page's map.
const MAP_HEIGHTS_MM: [f64; 2] = [112.0, 165.0];
/// The height of a line of text. It and the next two sizes follow book.css, with some letters to
/// spare.
const LINE_MM: f64 = 3.9;
const ROW_PADDING_MM: f64 = 1.3;
const LETTERS_IN_A_LINE: f64 = 92.0;
/// A map at this scale or closer is always legible: any block has room for its number and name.
const ALWAYS_LEGIBLE_METRES_PER_MM: f64 = 3.5;
/// On a coarser map, at least half of the steps must be this long on the paper. Steps without work
/// are not counted if the page has any work.
const LEGIBLE_STEP_MM: f64 = 11.0;
/// On a coarser map, at most this many steps may start within [`CROWD_RADIUS_MM`] of a step's
/// start.
const MOST_IN_A_CROWD: usize = 3;
const CROWD_RADIUS_MM: f64 = 6.0;
/// A page with no more steps than this counts as legible at any scale.
const FEWEST_STEPS: usize = 3;

pub struct Page {
    /// The page's steps, counted from 0.
    pub steps: Range<usize>,
    area: Rect,
    list_mm: f64,
}

impl Page {
    pub fn frame(&self) -> MapFrame {
        let [lowest, highest] = MAP_HEIGHTS_MM;
        MapFrame::around(
            self.area,
            [PAGE_WIDTH_MM, (ROOM_MM - self.list_mm).clamp(lowest, highest)],
        )
    }

    /// Returns whether the page's map is close enough to follow. `steps` are all the steps of the
    /// route, and `starts` holds the point at which each one starts.
    fn is_legible(&self, steps: &[Step], starts: &[Coord]) -> bool {
        let (steps, scale) = (&steps[self.steps.clone()], self.frame().metres_per_mm());
        let has_work = steps.iter().any(Step::has_work);
        let judged = || steps.iter().filter(|step| step.has_work() || !has_work);
        let too_short = judged().filter(|step| step.metres() / scale < LEGIBLE_STEP_MM).count();
        let starts = &starts[self.steps.clone()];
        let is_crowded = |&start: &Coord| {
            let near =
                starts.iter().filter(|&&other| distance(start, other) / scale < CROWD_RADIUS_MM);
            near.count() > MOST_IN_A_CROWD
        };
        let is_clear = 2 * too_short <= judged().count() && !starts.iter().any(is_crowded);
        is_clear || scale <= ALWAYS_LEGIBLE_METRES_PER_MM || steps.len() <= FEWEST_STEPS
    }
}

pub fn paginate(guide: &Guide, entries: &[StepEntry]) -> Vec<Page> {
    let (steps, mut pages) = (&guide.route.steps, Vec::<Page>::new());
    let start = |step: &Step| guide.ends_of(&guide.route.legs[step.legs().start])[0];
    let starts: Vec<Coord> = steps.iter().map(start).collect();
    for (position, (step, entry)) in steps.iter().zip(entries).enumerate() {
        let points = guide.route.legs[step.legs()].iter().flat_map(|leg| points_of(guide, leg));
        let Some(area) = bounds(points) else { continue };
        let alone = Page { steps: position..position + 1, area, list_mm: height_mm(entry) };
        let longer = |page: &Page| Page {
            steps: page.steps.start..position + 1,
            area: joined(page.area, area),
            list_mm: page.list_mm + alone.list_mm,
        };
        let fits = |page: &Page| {
            page.list_mm <= ROOM_MM - MAP_HEIGHTS_MM[0] && page.is_legible(steps, &starts)
        };
        let longer = pages.last().map(longer).filter(fits);
        pages.pop_if(|_| longer.is_some());
        pages.push(longer.unwrap_or(alone));
    }
    pages
}

/// Estimates the height of a step's entry in the printed list.
fn height_mm(entry: &StepEntry) -> f64 {
    let lines_of = |letters: f64| (letters / LETTERS_IN_A_LINE).ceil();
    let mut lines = 0.0;
    for sentence in &entry.lines {
        let boldness = if sentence.is_work { 1.1 } else { 1.0 };
        lines += lines_of(
            letters(&sentence.manoeuvre)
                + boldness * letters(&sentence.action)
                + letters(&sentence.hours)
                + 2.0,
        );
        lines += lines_of(sentence.details.iter().map(|detail| letters(detail) + 3.0).sum());
    }
    let pauses = (entry.before.len() + entry.after.len()) as f64;
    (lines + pauses) * LINE_MM + (1.0 + pauses) * ROW_PADDING_MM
}
