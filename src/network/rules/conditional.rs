//! The clauses of a `*:conditional` tag, such as `no @ (Mo-Fr 07:00-09:00); none @ destination`.

use super::Size;
use super::quantities::{metres, tonnes};

/// Whether a clause's condition is met. A plan has no date, so one on the time holds sometimes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    Never,
    Sometimes,
    ForLocalWork,
    Always,
}

/// Each clause's value, and whether it holds for a vehicle of this size.
pub fn clauses(text: &str, size: Size) -> impl Iterator<Item = (&str, Holds)> {
    let mut depth = 0;
    let is_divider = move |letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ';' && depth <= 0
    };
    text.split(is_divider).filter_map(move |clause| {
        let (value, condition) = clause.split_once('@')?;
        let parts = condition.split(" AND ").flat_map(|part| part.split(" and "));
        Some((value.trim(), parts.map(|part| holds(part, size)).min()?))
    })
}

fn holds(condition: &str, size: Size) -> Holds {
    let condition = condition.trim_matches([' ', '(', ')']);
    if condition.split([';', ',']).any(|word| ["destination", "delivery"].contains(&word.trim())) {
        return Holds::ForLocalWork;
    }
    match compares(condition, size) {
        Some(true) => Holds::Always,
        Some(false) => Holds::Never,
        None => Holds::Sometimes,
    }
}

/// For a condition such as `weight > 7.5`.
fn compares(condition: &str, size: Size) -> Option<bool> {
    let (quantity, rest) = condition.split_at(condition.find(['<', '>'])?);
    let figure = rest.trim_start_matches(['<', '>', '=']);
    let (own, limit) = match quantity.trim() {
        "weight" | "weightrating" | "maxweight" => (size.weight, tonnes(figure)?),
        "height" => (size.height, metres(figure)?),
        "width" => (size.width, metres(figure)?),
        "length" => (size.length, metres(figure)?),
        _ => return None,
    };
    let is_beyond = if rest.starts_with('>') { own > limit } else { own < limit };
    Some(is_beyond || (own == limit && rest.contains('=')))
}
