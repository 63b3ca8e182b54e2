//! The clauses of a conditional tag, such as `no @ (Mo-Fr 07:00-09:00); none @ destination`.

use super::quantities::{metres, tonnes};
use crate::network::Vehicle;

/// Those whose work lies in the street, as ours does.
const LOCAL_USERS: [&str; 3] = ["destination", "delivery", "loading"];
/// Those that a round is not among, and vehicles that ours may not be.
const OTHER_USERS: &str = "agricultural bicycle bus caravan coach customer customers disabled doctor \
                           electric emergency foot forestry goods hazmat hgv hov military moped \
                           motorcar motorcycle permit permit_holder private psv resident residents \
                           taxi tourist_bus trailer";

/// What is left of a clause's condition once the vehicle is known. The default always holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Condition<'a> {
    pub is_for_local_work: bool,
    /// The part that depends on the time, the weather or the like. A plan has no date.
    pub sometimes: Option<&'a str>,
}

/// The value and the condition of each clause that can hold for this vehicle, and whether the
/// whole text could be read.
pub fn clauses(text: &str, vehicle: Vehicle) -> (Vec<(&str, Condition<'_>)>, bool) {
    let (mut found, mut is_whole) = (Vec::new(), true);
    for clause in split_clauses(text) {
        let Some((value, condition)) = clause.split_once('@') else {
            // Nobody knows when it holds, so a ban is heeded and a permission is not used.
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

/// A `;` starts a clause only if an `@` follows it before the next. Mappers leave out the brackets
/// that should shield the others, as in `no @ Mo 08:00-09:00; Tu 10:00-11:00`.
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

/// `None` if it never holds.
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
            // Of two such parts, the one with hours in it tells more.
            None if condition.sometimes.is_some() && !part.contains(':') => {}
            None => condition.sometimes = Some(part),
        }
    }
    Some(condition)
}

/// For a condition such as `weight > 7.5`.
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
