//! Parses the clauses of a conditional tag, such as `no @ (Mo-Fr 07:00-09:00); none @ destination`.

use super::quantities::{metres, tonnes};
use crate::network::Vehicle;

/// The conditions for traffic that has business in the street, as a vehicle on its round does.
const LOCAL_USERS: [&str; 3] = ["destination", "delivery", "loading"];
/// The groups of users and the kinds of vehicle that a condition may name, separated by spaces.
/// They never apply to the vehicle, unless they name its own mode.
const OTHER_USERS: &str = "agricultural bicycle bus caravan coach customer customers disabled doctor \
                           electric emergency foot forestry goods hazmat hgv hov military moped \
                           motorcar motorcycle permit permit_holder private psv resident residents \
                           taxi tourist_bus trailer";

/// What remains of a clause's condition once the vehicle is known. The default value always holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Condition<'a> {
    /// Whether the clause holds only for traffic that has business in the street.
    pub is_for_local_work: bool,
    /// The part that depends on the time, the weather or the like. It cannot be evaluated, because
    /// a plan has no date.
    pub sometimes: Option<&'a str>,
}

/// Returns the value and the condition of each clause that can hold for this vehicle, and whether
/// the whole text was understood.
pub fn clauses(text: &str, vehicle: Vehicle) -> (Vec<(&str, Condition<'_>)>, bool) {
    let (mut found, mut is_whole) = (Vec::new(), true);
    for clause in split_clauses(text) {
        let Some((value, condition)) = clause.split_once('@') else {
            // A clause without a condition is taken to hold at unknown times, so a ban is heeded
            // and a permission is not used.
            let unstated = Condition { sometimes: Some("not stated"), ..Condition::default() };
            found.push((clause.trim(), unstated));
            is_whole = false;
            continue;
        };
        found
            .extend(evaluate(condition, vehicle, &mut is_whole).map(|holds| (value.trim(), holds)));
    }
    (found, is_whole)
}

/// Splits a conditional value into clauses. A `;` starts a new clause only if an `@` follows before
/// the next `;`, because mappers omit brackets, as in `no @ Mo 08:00-09:00; Tu 10:00-11:00`.
fn split_clauses(text: &str) -> Vec<&str> {
    let (mut clauses, mut start, mut offset) = (Vec::new(), 0, 0);
    for part in text.split_inclusive(';') {
        if part.contains('@') && text[start..offset].contains('@') {
            clauses.push(&text[start..offset]);
            start = offset;
        }
        offset += part.len();
    }
    clauses.push(&text[start..]);
    clauses.into_iter().map(|clause| clause.trim_end_matches([';', ' '])).collect()
}

/// Evaluates a condition for `vehicle`, and returns `None` if it never holds. Clears `is_whole` if
/// a comparison cannot be read.
fn evaluate<'a>(text: &'a str, vehicle: Vehicle, is_whole: &mut bool) -> Option<Condition<'a>> {
    let mut condition = Condition::default();
    for part in text.split(" AND ").flat_map(|part| part.split(" and ")) {
        let part = part.trim_matches([' ', '(', ')']);
        let words = || part.split([';', ',']).map(str::trim);
        let truth = if words().any(|word| LOCAL_USERS.contains(&word)) {
            condition.is_for_local_work = true;
            Some(true)
        } else if part == "24/7"
            || part == "00:00-24:00"
            || words().any(|word| vehicle.belongs_to(word))
        {
            Some(true)
        } else if words().all(|word| OTHER_USERS.split(' ').any(|user| user == word)) {
            Some(false)
        } else if part.contains(['<', '>', '=']) {
            let truth = compare(part, vehicle);
            *is_whole &= truth.is_some();
            truth
        } else {
            None
        };
        match truth {
            Some(true) => {}
            Some(false) => return None,
            // Only one undecided part is kept, and a part with clock times is preferred.
            None if condition.sometimes.is_some() && !part.contains(':') => {}
            None => condition.sometimes = Some(part),
        }
    }
    Some(condition)
}

/// Evaluates a comparison such as `weight > 7.5`. Returns `None` if it cannot be read.
fn compare(condition: &str, vehicle: Vehicle) -> Option<bool> {
    let (quantity, rest) = condition.split_at(condition.find(['<', '>', '='])?);
    let figure = rest.trim_start_matches(['<', '>', '=']);
    let (signs, size) = (&rest[..rest.len() - figure.len()], vehicle.size);
    let (own, limit) = match quantity.trim().trim_start_matches("max") {
        "weight" | "weightrating" => (size.weight, tonnes(figure)?),
        "axleload" => (size.axle_load(), tonnes(figure)?),
        "height" => (size.height, metres(figure)?),
        "width" => (size.width, metres(figure)?),
        "length" => (size.length, metres(figure)?),
        _ => return None,
    };
    Some(signs.contains(match own.total_cmp(&limit) {
        std::cmp::Ordering::Less => '<',
        std::cmp::Ordering::Equal => '=',
        std::cmp::Ordering::Greater => '>',
    }))
}
