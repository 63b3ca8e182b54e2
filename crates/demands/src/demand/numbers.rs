//! Parses numbers as spreadsheets write them: with decimal commas, with thousands separators, or as
//! ids turned into `123.0`.

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use crate::reason::IdFlaw;

/// The decimal mark of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Serialize, strum::IntoStaticStr, strum::VariantArray, strum::EnumMessage)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Decimal {
    /// As in 1,250.5.
    Point,
    /// As in 1.250,5.
    Comma,
}

impl Decimal {
    /// Returns the decimal mark and the thousands separator.
    fn marks(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// Returns the distinct decimal marks of the readings that are valid with only one mark.
    #[doc(hidden)]
    pub fn shown_by(readings: impl Iterator<Item = Reading>) -> Vec<Self> {
        let mut shown = Vec::new();
        for reading in readings {
            if let Reading::Only(decimal, _) = reading
                && !shown.contains(&decimal)
            {
                shown.push(decimal);
            }
        }
        shown
    }
}

/// What a cell is as a number, before the table's decimal mark is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    NotANumber,
    /// A number that is the same with either decimal mark.
    Plain(f64),
    /// A number that is valid with only this decimal mark, such as `12,5`.
    Only(Decimal, f64),
    /// A number whose value depends on the decimal mark, such as `1,250`.
    Either {
        by_point: f64,
        by_comma: f64,
    },
}

impl Reading {
    pub fn of(cell: &str) -> Self {
        let text: String =
            cell.nfkc().map(|letter| if letter == '−' { '-' } else { letter }).collect();
        let text = text.trim_start_matches('\'');
        match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
            (Some(by_point), Some(by_comma)) if by_point == by_comma => Self::Plain(by_point),
            (Some(by_point), Some(by_comma)) => Self::Either { by_point, by_comma },
            (Some(value), None) => Self::Only(Decimal::Point, value),
            (None, Some(value)) => Self::Only(Decimal::Comma, value),
            (None, None) => Self::NotANumber,
        }
    }

    /// Returns the number as a coordinate. An ambiguous one such as `60,170` is taken as degrees if
    /// it can be, since a projected coordinate would hardly be so small and whole.
    pub fn coordinate(self, decimal: Option<Decimal>) -> Option<f64> {
        match self {
            Self::Either { by_point, by_comma } if by_point.abs().min(by_comma.abs()) <= 180.0 => {
                Some(if by_point.abs() < by_comma.abs() { by_point } else { by_comma })
            }
            reading => reading.value(decimal),
        }
    }

    /// Returns the number, or `None` if there is none or it depends on an unknown decimal mark.
    pub fn value(self, decimal: Option<Decimal>) -> Option<f64> {
        match (self, decimal) {
            (Self::Plain(value) | Self::Only(_, value), _) => Some(value),
            (Self::Either { by_point, .. }, Some(Decimal::Point)) => Some(by_point),
            (Self::Either { by_comma, .. }, Some(Decimal::Comma)) => Some(by_comma),
            _ => None,
        }
    }
}

fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, thousands) = decimal.marks();
    let (whole, fraction) =
        text.split_once(mark).map_or((text, None), |(whole, rest)| (whole, Some(rest)));
    let groups: Vec<&str> = whole.split([thousands, ' ', '\'', '’']).collect();
    if let [first, later @ .., last] = &groups[..] {
        let first = first.trim_start_matches(['-', '+']);
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        // Inner groups of two digits are allowed for South Asia, as in 12,34,567.
        if !leads || last.len() != 3 || later.iter().any(|group| !(2..=3).contains(&group.len())) {
            return None;
        }
    }
    let plain = fraction.map_or(groups.concat(), |digits| format!("{}.{digits}", groups.concat()));
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Undoes what a spreadsheet does to an id: `123.0` becomes `123`, and `="007"` becomes `007`.
pub fn restored_key(cell: &str) -> &str {
    let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    let is_whole = |text: &str| {
        !text.is_empty() && text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
    };
    match cell.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_whole(whole) => whole,
        _ => cell,
    }
}

/// Parses the OpenStreetMap ids in a cell, such as `123`, `way/123`, `4 236 349` or `123; 456`. An
/// id in scientific notation is refused if it has lost digits.
pub fn osm_ids(cell: &str) -> Result<Vec<i64>, IdFlaw> {
    let whole = |text: &str| {
        let digits =
            text.trim_start_matches(|letter: char| letter.is_alphabetic() || " /".contains(letter));
        let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 9e15;
        let reading = Reading::of(restored_key(digits));
        let values = [Decimal::Point, Decimal::Comma].map(|decimal| reading.value(Some(decimal)));
        values.into_iter().flatten().filter(is_whole).map(|value| value as i64).max()
    };
    if let Some((mantissa, _)) =
        cell.split_once(['E', 'e']).filter(|_| cell.starts_with(char::is_numeric))
    {
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        let exact = whole(cell).filter(|id| id.to_string().len() <= digits);
        return exact.map(|id| vec![id]).ok_or(IdFlaw::Rounded);
    }
    let several =
        || cell.split([';', ' ', '|']).filter(|part| !part.is_empty()).map(whole).collect();
    whole(cell).map(|id| vec![id]).or_else(several).ok_or(IdFlaw::NotAnId)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_read_in_every_way_that_is_well_formed() {
        for (cell, expected) in [
            ("１２", Reading::Plain(12.0)),
            ("1\u{a0}250", Reading::Plain(1250.0)),
            ("12,5", Reading::Only(Decimal::Comma, 12.5)),
            ("0.250", Reading::Only(Decimal::Point, 0.25)),
            ("1.234,5", Reading::Only(Decimal::Comma, 1234.5)),
            ("1'234.5", Reading::Only(Decimal::Point, 1234.5)),
            ("1,234,567", Reading::Only(Decimal::Point, 1_234_567.0)),
            ("1,250", Reading::Either { by_point: 1250.0, by_comma: 1.25 }),
            ("1,2,3", Reading::NotANumber),
            ("12 5", Reading::NotANumber),
            ("NaN", Reading::NotANumber),
            ("1e999", Reading::NotANumber),
        ] {
            assert_eq!(Reading::of(cell), expected, "{cell}");
        }
    }

    #[test]
    fn ids_survive_a_spreadsheet_unless_it_rounded_them() {
        assert_eq!(
            ["123.0", "007", "1.10", "=\"08\""].map(restored_key),
            ["123", "007", "1.10", "08"]
        );
        for cell in ["4236349", "4236349.0", "way/4236349", "4,236,349", "4 236 349", "4.236349E+6"]
        {
            assert_eq!(osm_ids(cell), Ok(vec![4_236_349]), "{cell}");
        }
        assert_eq!(osm_ids("4236349; -12"), Ok(vec![4_236_349, -12]));
        assert!(osm_ids("1.23457E+08").is_err() && osm_ids("12.5").is_err());
    }
}
