//! Parses numbers with units, as mappers write them. An unknown unit gives `None`.

const METRES_PER_FOOT: f64 = 0.3048;
const TONNES_PER_POUND: f64 = 0.000_453_592_37;
/// The greatest number without a unit that is read as tonnes. A greater one must mean another unit.
const MOST_TONNES: f64 = 250.0;
/// The greatest number without a unit that is read as metres.
const MOST_METRES: f64 = 100.0;

/// Splits `text` into its leading number and the rest. A comma is a decimal mark, unless exactly
/// three characters of the number follow the last one.
pub fn quantity(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter));
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    let has_thousands = number.rsplit_once(',').is_some_and(|(_, last)| last.len() == 3);
    let number = number.replace(',', if has_thousands { "" } else { "." });
    Some((number.parse().ok()?, unit.trim()))
}

pub fn tonnes(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    let per_unit = match unit.to_lowercase().trim_end_matches('.') {
        "" if number > MOST_TONNES => return None,
        "" | "t" | "mt" | "tonne" | "tonnes" => 1.0,
        "kg" => 0.001,
        "lbs" | "lb" => TONNES_PER_POUND,
        // "Ton" may mean a short, metric or long ton. The short ton is the least, so it is safest.
        "st" | "ton" | "tons" => 2000.0 * TONNES_PER_POUND,
        "lt" => 2240.0 * TONNES_PER_POUND,
        _ => return None,
    };
    Some(number * per_unit)
}

pub fn metres(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    let unit = unit.to_lowercase();
    let is_inches = |unit: &str| ["\"", "''", "”", "″", "in", "inch", "inches"].contains(&unit);
    let per_unit = match unit.trim_end_matches('.') {
        "" if number > MOST_METRES => return None,
        "" | "m" | "mt" | "meter" | "meters" | "metre" | "metres" => 1.0,
        "cm" => 0.01,
        "mm" => 0.001,
        unit if is_inches(unit) => METRES_PER_FOOT / 12.0,
        unit => {
            let rest = ["'", "’", "′", "ft", "feet", "foot"]
                .iter()
                .find_map(|feet| unit.strip_prefix(feet))?;
            let inches = match rest.trim_start_matches(['-', ' ', '.']) {
                "" => 0.0,
                rest => quantity(rest).filter(|&(_, unit)| unit.is_empty() || is_inches(unit))?.0,
            };
            return Some((number + inches / 12.0) * METRES_PER_FOOT);
        }
    };
    Some(number * per_unit)
}
