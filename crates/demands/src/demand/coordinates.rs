//! Parses coordinates as people write them: with minutes and seconds, with compass letters, or two
//! in one cell.

use geo::Coord;

use super::numbers::{Decimal, Reading};
use super::table::Cell;

/// The characters that may separate degrees, minutes and seconds.
const MARKS: &str = "°º˚d'′’\"″”: ";
/// The longest text, in bytes, that is tried as a pair of coordinates.
const LONGEST_PAIR: usize = 80;

/// Reads one coordinate, written as a plain number or as an angle.
pub fn coordinate(cell: &Cell, decimal: Option<Decimal>) -> Option<f64> {
    cell.reading().coordinate(decimal).or_else(|| Some(angle(&cell.text())?.degrees))
}

struct Angle {
    degrees: f64,
    /// `Some(true)` for the letter E or W, `Some(false)` for N or S, and `None` without a letter.
    is_longitude: Option<bool>,
}

/// Parses an angle such as `37°45'32.58"N`, `N 37 45.543` or `122.41 W`.
fn angle(text: &str) -> Option<Angle> {
    let text = text.trim().replace('−', "-");
    let is_letter = |letter: char| "NSEW".contains(letter.to_ascii_uppercase());
    let letters: Vec<char> = text.chars().filter(|&letter| is_letter(letter)).collect();
    let figures = text.trim_matches(is_letter).trim();
    let parts = figures
        .trim_start_matches(['-', '+'])
        .split(|letter| MARKS.contains(letter))
        .filter(|part| !part.is_empty());
    let number = |part: &str| {
        part.replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|value| value.is_finite() && *value >= 0.0)
    };
    let parts: Vec<f64> = parts.map(number).collect::<Option<_>>()?;
    let (_, wholes) = parts.split_last()?;
    let is_sound =
        parts.len() <= 3 && parts[0] <= 180.0 && parts[1..].iter().all(|&part| part <= 60.0);
    if !is_sound || letters.len() > 1 || wholes.iter().any(|part| part.fract() != 0.0) {
        return None;
    }
    let size: f64 =
        parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, in_a_degree)| part / in_a_degree).sum();
    let letter = letters.first().map(char::to_ascii_uppercase);
    let is_negative = figures.starts_with('-') || matches!(letter, Some('S' | 'W'));
    Some(Angle {
        degrees: if is_negative { -size } else { size },
        is_longitude: letter.map(|letter| "EW".contains(letter)),
    })
}

/// Parses two coordinates in one cell. Without compass letters, degrees are read latitude first, as
/// open data portals write them, and metres easting first. `Conversion` swaps the axes later if
/// that puts more points on the map.
pub fn pair(text: &str) -> Option<Coord> {
    let text = text.trim().trim_matches(['(', ')', '[', ']']).trim();
    if text.len() > LONGEST_PAIR {
        return None;
    }
    let dividers = text.char_indices().filter(|&(_, letter)| ",;/ \t".contains(letter));
    let mut readings = dividers.filter_map(|(at, _)| halves(&text[..at], &text[at + 1..]));
    let first = readings.next()?;
    readings.all(|other| other == first).then_some(first)
}

/// Reads the two halves of a cell as a position, if both are metres or both are angles.
fn halves(first: &str, second: &str) -> Option<Coord> {
    let [first, second] = [first, second].map(|half| half.trim_matches([' ', ',', ';']));
    let metres = |half: &str| match Reading::of(half) {
        Reading::Plain(value) | Reading::Only(_, value)
            if value.abs() >= 10_000.0 && !half.contains(' ') =>
        {
            Some(value)
        }
        _ => None,
    };
    if let Some((x, y)) = metres(first).zip(metres(second)) {
        return Some(Coord { x, y });
    }
    // Two whole numbers are more likely one number with a decimal comma, or a house and a flat.
    let is_exact = |half: &str| {
        half.contains(['.', ',', '°', 'º', '˚']) || half.matches([' ', ':']).count() >= 2
    };
    let [one, other] = [first, second].map(|half| angle(half).filter(|_| is_exact(half)));
    let (one, other) = one.zip(other)?;
    match (one.is_longitude, other.is_longitude) {
        (Some(true), Some(false)) => Some(Coord { x: one.degrees, y: other.degrees }),
        (Some(false), Some(true)) | (None, None) => {
            Some(Coord { x: other.degrees, y: one.degrees })
        }
        _ => None,
    }
}

/// Splits `address (lat, lon)`, as some open data portals write it, into its two parts.
pub fn address_and_position(text: &str) -> Option<(&str, Coord)> {
    let (address, position) = text.strip_suffix(')')?.rsplit_once('(')?;
    Some((address.trim(), pair(position).filter(|_| position.contains(','))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_angle_is_read_in_every_common_form() {
        let read = |text| {
            coordinate(&Cell::of_text(text), None).map(|degrees| (degrees * 1e4).round() / 1e4)
        };
        for text in [
            "122°24'45\"W",
            "W 122 24 45",
            "-122:24:45",
            "122° 24,75′ w",
            "122.4125 W",
            "-122.4125°",
            "122°24'45''W",
        ] {
            assert_eq!(read(text), Some(-122.4125), "{text}");
        }
        assert_eq!(
            ["122°75'W", "122.5°10'", "24 O", "N 60 E", "north", "200 E"].map(read),
            [None; 6]
        );
    }

    #[test]
    fn a_pair_is_read_in_every_common_form() {
        for text in [
            "(60.5, 24.25)",
            "60.5 24.25",
            "60,5; 24,25",
            "60,5, 24,25",
            "[60.5,24.25]",
            "24.25E 60.5N",
            "60°30'N 24°15'E",
            "N 60 30 00, E 24 15 00",
        ] {
            assert_eq!(pair(text), Some(Coord { x: 24.25, y: 60.5 }), "{text}");
        }
        assert_eq!(pair("385000, 6672000.5"), Some(Coord { x: 385_000.0, y: 6_672_000.5 }));
        assert_eq!(
            ["60,5", "12 14", "60.5N 24.25N", "1 250 000", "Oak St, 4.5"].map(pair),
            [None; 5]
        );
    }
}
