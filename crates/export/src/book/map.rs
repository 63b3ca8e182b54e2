//! Draws the maps of the book as SVG that is legible in black and white. book.css styles each
//! class. Lengths on the paper are in tenths of a millimetre.

use std::collections::BTreeSet;
use std::ops::Range;

use geo::Coord;
use roundsman_rounds::plan::Step;
use roundsman_streets::{Hand, JunctionId};

use super::clutter::{Clutter, LINE, WRITING, level_patch};
use super::frame::MapFrame;
use super::guide::Guide;
use super::lanes::Lanes;
use super::pen::{LineSpot, heading, length, letters, pair, path, spots_along, text};

/// The width and height of the badge that holds a step's number.
const BADGE: [f64; 2] = [52.0, 52.0];
/// The preferred distance of a badge from the start of its step, along the line.
const BADGE_AFTER: f64 = 75.0;
/// The sideways offsets that are tried for a badge: on the line, right of it and left of it.
const BADGE_OFFSETS: [f64; 3] = [0.0, 42.0, -42.0];
/// The distance between the arrows on a step.
const ARROW_STEP: f64 = 260.0;
/// The distance of a stop's dot from the middle of its street.
const STOP_OFFSET: f64 = 24.0;
const LONGEST_SCALE_BAR: f64 = 300.0;

/// How much a map shows.
#[derive(Clone, Copy)]
pub enum Detail<'a> {
    /// Every step is drawn with its number, its arrows and its stops.
    Steps,
    /// Only the listed steps, counted from 0, are numbered.
    Day(&'a [usize]),
    /// The route is drawn without numbers or street names.
    Outline,
}

struct Drawing<'a> {
    guide: &'a Guide<'a>,
    frame: MapFrame,
    lanes: Lanes,
    clutter: Clutter,
}

/// Returns the SVG map of the route's `steps`, which are counted from 0.
pub fn draw(guide: &Guide, frame: MapFrame, steps: Range<usize>, detail: Detail) -> String {
    let route = guide.route;
    let legs = route.steps[steps.start].legs().start..route.steps[steps.end - 1].legs().end;
    let is_close = matches!(detail, Detail::Steps);
    let lanes = Lanes::new(guide, legs.clone(), frame, if is_close { 1.0 } else { 0.0 });
    let mut drawing = Drawing { guide, frame, lanes, clutter: Clutter::new(frame) };
    let driven: BTreeSet<_> =
        route.legs[legs.clone()].iter().map(|leg| leg.stretch.segment).collect();
    let surroundings = guide.backdrop.within(frame, &driven);

    let lines: String = steps.clone().map(|step| drawing.lines(step, is_close)).collect();
    let mut marks = [drawing.scale_and_north(), drawing.places()].concat();
    let numbered: Vec<usize> = match detail {
        Detail::Steps => steps.clone().collect(),
        Detail::Day(numbered) => numbered.to_vec(),
        Detail::Outline => Vec::new(),
    };
    if is_close {
        marks += &drawing.stops(legs.clone());
        marks += &drawing.reversing_places(legs.start.saturating_sub(1)..legs.end - 1);
    }
    marks.extend(numbered.into_iter().filter_map(|step| drawing.badge(step)));
    let names = match detail {
        Detail::Outline => String::new(),
        _ => surroundings.names(&drawing.street_names(legs, is_close), &mut drawing.clutter),
    };
    let (size, class) = (pair(frame.size), if is_close { "close" } else { "far" });
    format!(
        r#"<svg class="{class}" viewBox="0 0 {size}">{}{lines}{names}{marks}</svg>"#,
        surroundings.svg
    )
}

impl<'a> Drawing<'a> {
    fn step(&self, step: usize) -> &'a Step {
        &self.guide.route.steps[step]
    }

    fn lines(&mut self, step: usize, has_arrows: bool) -> String {
        let mut svg = format!(r#"<g data-step="{}">"#, step + 1);
        for section in &self.step(step).sections {
            let line = self.lanes.of(section.legs.clone());
            self.clutter.mark(spots_along(&line, 0.0, 8.0).iter().map(|spot| spot.at), LINE);
            svg += &path(if section.is_work() { "work" } else { "travel" }, &line);
        }
        let line = self.lanes.of(self.step(step).legs());
        let length = length(&line);
        if has_arrows && length > 2.0 * BADGE_AFTER {
            // The last arrow stands just before the end of the step, where the driver must next
            // decide.
            for spot in spots_along(&line, (length - 25.0) % ARROW_STEP, ARROW_STEP) {
                svg +=
                    &format!(r#"<path transform="{}" d="M14 0l-28 13v-26z"/>"#, spot.transform());
            }
        }
        svg + "</g>"
    }

    /// Draws the step's number in a drop shape that points the way. Returns `None` if the step is
    /// outside the frame.
    fn badge(&mut self, step: usize) -> Option<String> {
        let line = self.lanes.of(self.step(step).legs());
        let (&first, &last, length) = (line.first()?, line.last()?, length(&line));
        let (wanted, spacing) = (BADGE_AFTER.min(length / 2.0), 15.0);
        let mut spots = spots_along(&line, wanted % spacing, spacing);
        spots.truncate(30);
        if spots.is_empty() {
            spots.push(LineSpot { at: first, heading: heading(first, last) });
        }
        let places = spots.iter().enumerate().filter(|(_, spot)| self.frame.holds(spot.at));
        let places =
            places.flat_map(|(index, &spot)| BADGE_OFFSETS.map(|offset| (index, spot, offset)));
        let badness = |&(index, spot, offset): &(usize, LineSpot, f64)| {
            let astray = (index as f64 * spacing - wanted).abs() / spacing + offset.abs() / 2.0;
            self.clutter.under(level_patch(spot.aside(offset).at, BADGE)) + astray as u32
        };
        let (_, on_line, offset) = places.min_by_key(badness)?;
        let spot = on_line.aside(offset);
        self.clutter.mark(level_patch(spot.at, BADGE), WRITING);
        Some(format!(
            r#"<g class="badge {}" data-step="{number}">{}<path transform="{}" d="M40 0L14 19A24 24 0 1 1 14-19z"/>{}</g>"#,
            if self.step(step).has_work() { "filled" } else { "open" },
            if offset == 0.0 { String::new() } else { path("leader", &[on_line.at, spot.at]) },
            spot.transform(),
            text("", spot.at, &(step + 1).to_string()),
            number = step + 1,
        ))
    }

    fn stops(&mut self, legs: Range<usize>) -> String {
        let (guide, mut svg) = (self.guide, String::new());
        for visit in guide.visits.iter().filter(|visit| visit.is_stop && legs.contains(&visit.leg))
        {
            let shape = &guide.streets().segments[visit.stretch.segment].shape;
            let span = visit.stretch.span(guide.route.legs[visit.leg].is_forward);
            let [from, to] = span.map(|along| self.frame.on_paper(shape.point_at(along)));
            let offset = visit
                .side
                .map_or(0.0, |side| if side == Hand::Right { STOP_OFFSET } else { -STOP_OFFSET });
            let at =
                LineSpot { at: (from + to) / 2.0, heading: heading(from, to) }.aside(offset).at;
            self.clutter.mark(level_patch(at, [12.0; 2]), 3 * LINE);
            svg += &format!(r#"<circle class="stop" transform="translate({})" r="7"/>"#, pair(at));
        }
        svg
    }

    fn reversing_places(&mut self, legs: Range<usize>) -> String {
        let (guide, mut svg) = (self.guide, String::new());
        for leg in &guide.route.legs[legs] {
            if leg.u_turn.is_some_and(|u_turn| u_turn.needs_reversing) {
                let [from, to] = guide.ends_of(leg).map(|point| self.frame.on_paper(point));
                let at = to + heading(from, to) * 20.0;
                self.clutter.mark(level_patch(at, [34.0; 2]), WRITING);
                svg += &format!(r#"<path class="sign" d="M{}m-16-16h32v32h-32z"/>"#, pair(at));
                svg += &text("sign", at, &guide.wording.words.reverse_mark);
            }
        }
        svg
    }

    /// Draws and labels the depot, the tips and the end point that this route uses.
    fn places(&mut self) -> String {
        let (guide, words) = (self.guide, &self.guide.wording.words);
        let mut places: Vec<(JunctionId, &str)> = vec![(guide.route.depot, &words.depot)];
        for (tip, _) in guide.route.legs.iter().filter_map(|leg| leg.unloading) {
            let tip = &guide.workload.unloadings[tip];
            places.extend(tip.name.as_deref().map(|name| (tip.yard.junction, name)));
        }
        let end = guide.route.legs.last().map(|leg| guide.streets().head(leg.edge()));
        places.extend(end.map(|end| (end, words.end_of_day.as_str())));
        places.sort_by_key(|&(junction, _)| junction);
        places.dedup_by_key(|&mut (junction, _)| junction);

        let mut svg = String::new();
        for (junction, name) in places {
            let at = self.frame.on_paper(guide.streets().junctions[junction].point);
            let size = [17.0 * letters(name), 30.0];
            let beside = [
                (0.0, -42.0),
                (0.0, 42.0),
                (28.0 + size[0] / 2.0, 0.0),
                (-28.0 - size[0] / 2.0, 0.0),
            ];
            let label = beside.map(|offset| at + Coord::from(offset)).into_iter();
            let label = label.min_by_key(|&label| self.clutter.under(level_patch(label, size)));
            if let Some(label) = label.filter(|_| self.frame.holds(at)) {
                self.clutter
                    .mark(level_patch(at, [40.0; 2]).chain(level_patch(label, size)), WRITING);
                svg +=
                    &format!(r#"<path class="place" d="M{}m0-22l22 22-22 22-22-22z"/>"#, pair(at));
                svg += &text("place", label, name);
            }
        }
        svg
    }

    fn scale_and_north(&mut self) -> String {
        let wording = self.guide.wording;
        let metres = wording
            .round_distance(LONGEST_SCALE_BAR.min(self.frame.size.x / 3.0) / self.frame.scale);
        let (start, length) =
            (Coord { x: 25.0, y: self.frame.size.y - 20.0 }, metres * self.frame.scale);
        let (label, north) = (
            start + Coord { x: length / 2.0, y: -22.0 },
            Coord { x: self.frame.size.x - 35.0, y: 65.0 },
        );
        self.clutter.mark(
            level_patch(label, [length, 44.0]).chain(level_patch(north, [36.0, 90.0])),
            WRITING,
        );
        [
            format!(r#"<path class="scale" d="M{}m0-10v10h{}v-10"/>"#, pair(start), length.round()),
            text("name", label, &wording.distance(metres)),
            format!(r#"<path d="M{}m0-45l11 28h-22z"/>"#, pair(north)),
            text("place", north, &wording.words.north_mark),
        ]
        .concat()
    }

    /// Returns the names of the streets of `legs`, served streets first. Each comes with the point
    /// near which to write it: the middle of its longest leg, preferring legs with service.
    fn street_names(&self, legs: Range<usize>, with_travel: bool) -> Vec<(&'a str, Coord)> {
        let streets = self.guide.streets();
        let mut legs: Vec<_> = self.guide.route.legs[legs]
            .iter()
            .filter(|leg| with_travel || leg.service.is_some())
            .collect();
        legs.sort_by_key(|leg| (leg.service.is_none(), -(leg.stretch.length() as i64)));
        let mut seen = BTreeSet::from([""]);
        let named = legs.into_iter().map(|leg| (streets.name(leg.stretch.segment), leg.stretch));
        let named = named.filter(|(name, _)| seen.insert(name));
        named
            .map(|(name, stretch)| (name, self.frame.on_paper(streets.midpoint(stretch))))
            .collect()
    }
}
