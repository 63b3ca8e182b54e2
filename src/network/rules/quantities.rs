//! Figures with units, as mappers write them.

const METRES_PER_FOOT: f64 = 0.3048;

/// The leading number, which may have a decimal comma, and what follows it.
pub fn quantity(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter));
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    let has_thousands = number.rsplit_once(',').is_some_and(|(_, last)| last.len() == 3);
    let number = number.replace(',', if has_thousands { "" } else { "." });
    Some((number.parse().ok()?, unit.trim()))
}

/// `None` for no limit, as in `none` and `default`.
pub fn tonnes(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    Some(match unit.to_lowercase().as_str() {
        "kg" => number / 1000.0,
        "lbs" | "lb" => number * 0.000_453_592,
        "st" => number * 0.907,
        _ => number,
    })
}

pub fn metres(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    let Some(rest) = ["'", "’", "ft", "feet"].iter().find_map(|feet| unit.strip_prefix(feet))
    else {
        return Some(if unit == "cm" { number / 100.0 } else { number });
    };
    let inches = quantity(rest.trim_start_matches('-')).map_or(0.0, |(inches, _)| inches);
    Some((number + inches / 12.0) * METRES_PER_FOOT)
}
