//! The geometry of lines on the paper, and their SVG. Lengths are in tenths of a millimetre.

use geo::Coord;
use quick_xml::escape::escape;
use roundsman_streets::distance;

/// A point that is closer than this to the one before it is not drawn: the eye would not see it.
const FINEST_STEP: f64 = 3.0;

/// A place on a line, and the direction there as a unit vector.
#[derive(Clone, Copy)]
pub struct LineSpot {
    pub at: Coord,
    pub heading: Coord,
}

impl LineSpot {
    /// Returns the spot moved sideways: to the right, or to the left if `by` is negative.
    pub fn aside(self, by: f64) -> Self {
        Self { at: self.at + rightward(self.heading) * by, ..self }
    }

    /// Returns an SVG transform that puts the origin at the spot and the x axis along its heading.
    pub fn transform(self) -> String {
        let degrees = self.heading.y.atan2(self.heading.x).to_degrees().round() as i32;
        format!("translate({}) rotate({degrees})", pair(self.at))
    }
}

pub fn heading(from: Coord, to: Coord) -> Coord {
    (to - from) / distance(from, to).max(1e-9)
}

pub fn rightward(heading: Coord) -> Coord {
    Coord { x: -heading.y, y: heading.x }
}

pub fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// Returns spots along `line`: one at the distance `first`, and then one every `step`.
pub fn spots_along(line: &[Coord], first: f64, step: f64) -> Vec<LineSpot> {
    let (mut spots, mut next) = (Vec::new(), first);
    for pair in line.windows(2) {
        let (length, heading) = (distance(pair[0], pair[1]), heading(pair[0], pair[1]));
        while next < length {
            spots.push(LineSpot { at: pair[0] + heading * next, heading });
            next += step;
        }
        next -= length;
    }
    spots
}

/// Formats a point for SVG, rounded to whole units.
pub fn pair(at: Coord) -> String {
    let mut text = String::new();
    push_pair(&mut text, Coord { x: at.x.round(), y: at.y.round() });
    text
}

/// Appends a point that is rounded already. A city's maps hold tens of millions of points, for which
/// `write!` is too slow.
fn push_pair(text: &mut String, at: Coord) {
    let mut digits = itoa::Buffer::new();
    text.push_str(digits.format(at.x as i64));
    text.push(' ');
    text.push_str(digits.format(at.y as i64));
}

/// Appends `line` to the `d` attribute of an SVG path, in relative coordinates, which are shorter.
pub fn trace(path: &mut String, line: &[Coord]) {
    let rounded = |at: &Coord| Coord { x: at.x.round(), y: at.y.round() };
    let Some(mut pen) = line.first().map(rounded) else { return };
    path.push('M');
    push_pair(path, pen);
    path.push_str("l0 0");
    for (index, point) in line.iter().map(rounded).enumerate().skip(1) {
        if distance(pen, point) >= FINEST_STEP || index + 1 == line.len() {
            let step = point - std::mem::replace(&mut pen, point);
            path.push(' ');
            push_pair(path, step);
        }
    }
}

pub fn path(class: &str, line: &[Coord]) -> String {
    let mut data = String::new();
    trace(&mut data, line);
    format!(r#"<path class="{class}" d="{data}"/>"#)
}

pub fn text(class: &str, at: Coord, words: &str) -> String {
    let [x, y] = [at.x, at.y].map(|value| value.round() as i64);
    format!(r#"<text class="{class}" x="{x}" y="{y}">{}</text>"#, escape(words))
}

/// Returns SVG text that runs along the spot's heading, but is never upside down.
pub fn slanted_text(class: &str, spot: LineSpot, words: &str) -> String {
    let upright = LineSpot {
        heading: if spot.heading.x < 0.0 { -spot.heading } else { spot.heading },
        ..spot
    };
    format!(r#"<text class="{class}" transform="{}">{}</text>"#, upright.transform(), escape(words))
}

/// Estimates the width of `text`, in Latin letters. East Asian characters count as wider.
pub fn letters(text: &str) -> f64 {
    text.chars().map(|letter| if letter >= '\u{2e80}' { 1.8 } else { 1.0 }).sum()
}
