//! Reads a column of loads, with one decimal mark and one unit for the whole column.

use std::collections::BTreeMap;

use roundsman_messages::{Error, Listener, Result, bare};

use super::messages::{TableFault, TableNotice};
use super::numbers::{Decimal, Reading};
use super::table::{Cell, Table};
use super::vocabulary::VOCABULARY;

/// The largest load of one row. Loads are held as whole millionths, and their sum must not
/// overflow.
const MOST_DEMAND: f64 = 1e9;
/// The smallest load that millionths can hold. A smaller positive load is rounded up to it.
const LEAST_DEMAND: f64 = 1e-6;

/// How to read the cells of one column of loads.
pub struct AmountColumn {
    decimal: Option<Decimal>,
    /// For each unit that a cell names, the factor that converts it to the column's unit.
    factors: BTreeMap<String, f64>,
}

impl AmountColumn {
    /// Chooses the column's unit: the one in its heading, or else the commonest in its cells. Fails
    /// if a cell cannot be converted to that unit.
    pub fn new(
        table: &Table,
        column: usize,
        decimal: Option<Decimal>,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let heading = table.header[column].clone();
        let (mut counts, mut has_bare) = (BTreeMap::<String, usize>::new(), false);
        for (reading, unit) in table.values(column).map(number_and_unit) {
            has_bare |= unit.is_none()
                && reading.value(Some(Decimal::Point)).is_some_and(|value| value != 0.0);
            unit.into_iter().for_each(|unit| *counts.entry(unit).or_default() += 1);
        }
        let Some((commonest, _)) = counts.iter().max_by_key(|&(_, count)| count) else {
            return Ok(Self { decimal, factors: BTreeMap::new() });
        };
        let stated = VOCABULARY.unit_of(&heading);
        let unit = stated.clone().unwrap_or(commonest.clone());
        let factors: Option<BTreeMap<String, f64>> = counts
            .keys()
            .map(|each| Some((each.clone(), VOCABULARY.factor(each, &unit)?)))
            .collect();
        let is_mixed =
            |factors: &BTreeMap<String, f64>| factors.values().any(|&factor| factor != 1.0);
        // If the cells mix units and the heading states none, a number without a unit is ambiguous.
        let Some(factors) =
            factors.filter(|factors| !(is_mixed(factors) && has_bare && stated.is_none()))
        else {
            let units = counts.into_keys().chain(stated).collect();
            return Err(Error::at(table.column_location(column), TableFault::MixedUnits { units }));
        };
        if is_mixed(&factors) {
            let units = counts.into_keys().collect();
            listener.warn(&TableNotice::UnitsConverted { heading, units, unit });
        } else {
            listener.note(&TableNotice::UnitRead { heading, unit });
        }
        Ok(Self { decimal, factors })
    }

    pub fn read(&self, cell: &Cell) -> Result<f64, TableFault> {
        let ((reading, unit), text) = (number_and_unit(cell), || cell.text().into_owned());
        let factor = unit.map_or(1.0, |unit| self.factors[&unit]);
        match (reading, reading.value(self.decimal).map(|value| value * factor)) {
            (Reading::Either { by_point, by_comma }, None) => {
                Err(TableFault::AmbiguousNumber { cell: text(), by_point, by_comma })
            }
            (_, None) => Err(TableFault::NotANumber { cell: text() }),
            (_, Some(value)) if value < 0.0 => Err(TableFault::NegativeAmount { cell: text() }),
            (_, Some(value)) if value > MOST_DEMAND => {
                Err(TableFault::AmountTooLarge { cell: text(), most: MOST_DEMAND })
            }
            (_, Some(value)) if value > 0.0 => Ok(value.max(LEAST_DEMAND)),
            (_, Some(_)) => Ok(0.0),
        }
    }
}

/// Splits a cell such as `12 kg` into its number and its unit. An unknown word of three letters or
/// more counts as a unit, as in `3 bags`. A shorter one does not: it may be a multiplier, as in
/// `3k`.
pub fn number_and_unit(cell: &Cell) -> (Reading, Option<String>) {
    let (whole, text) = (cell.reading(), cell.text());
    let split = text
        .find(char::is_alphabetic)
        .filter(|_| whole == Reading::NotANumber)
        .map(|at| text.split_at(at));
    let Some((number, word)) = split else { return (whole, None) };
    let is_word = word.chars().all(char::is_alphabetic) && word.chars().count() > 2;
    match Reading::of(number.trim()) {
        reading if reading != Reading::NotANumber && (is_word || VOCABULARY.is_unit(word)) => {
            (reading, Some(bare(word)))
        }
        _ => (whole, None),
    }
}
