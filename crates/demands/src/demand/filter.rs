//! Row filters, which keep only some rows of a table.

use std::collections::BTreeSet;
use std::fmt;

use roundsman_messages::{Error, Listener, Result, folded};

use super::columns::find_column;
use super::messages::{TableFault, TableNotice, WantedBy};
use super::numbers::restored_key;
use super::table::Table;

/// Keeps the rows that have, or that lack, certain values in one column.
///
/// Case and accents are ignored. It displays as `NAME=A,B` or `NAME!=A,B`.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    #[doc(hidden)]
    pub column: String,
    is_negated: bool,
    values: String,
}

impl Filter {
    /// Keeps the rows whose `column` holds one of the comma-separated `values`, or the whole text.
    pub fn is(column: &str, values: &str) -> Self {
        Self { column: column.trim().into(), is_negated: false, values: values.trim().into() }
    }

    /// Keeps the rows that [`Filter::is`] would leave out.
    pub fn is_not(column: &str, values: &str) -> Self {
        Self { is_negated: true, ..Self::is(column, values) }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}={}", self.column, if self.is_negated { "!" } else { "" }, self.values)
    }
}

/// Returns, for each record, the first filter that leaves it out. Fails if no record is left, and
/// warns of a filter's value that no record has.
pub fn exclusions<'a>(
    table: &Table,
    filters: impl IntoIterator<Item = &'a Filter>,
    listener: &dyn Listener,
) -> Result<Vec<Option<&'a Filter>>> {
    let key = |text: &str| folded(restored_key(text.trim()));
    let mut excluded_by = vec![None; table.records.len()];
    for filter in filters {
        let column = find_column(table, &filter.column, WantedBy::Filter)?;
        // The whole text is a value too, since a cell may itself hold a comma.
        let wanted: Vec<String> =
            filter.values.split(',').chain([filter.values.as_str()]).map(key).collect();
        let mut present = BTreeSet::new();
        for (record, exclusion) in
            table.records.iter().zip(&mut excluded_by).filter(|(_, by)| by.is_none())
        {
            present.insert(record.cells[column].text());
            if wanted.contains(&key(&record.cells[column].text())) == filter.is_negated {
                *exclusion = Some(filter);
            }
        }
        let present = || present.iter().map(|value| value.to_string()).collect();
        if excluded_by.iter().all(Option::is_some) {
            let fault =
                TableFault::FilterKeepsNothing { filter: filter.to_string(), present: present() };
            return Err(Error::at(&table.path, fault));
        }
        let is_absent = |value: &&str| {
            !table
                .values(column)
                .any(|cell| [key(value), key(&filter.values)].contains(&key(&cell.text())))
        };
        for value in filter.values.split(',').filter(|value| !value.is_empty()).filter(is_absent) {
            listener.warn(&TableNotice::FilterValueAbsent {
                filter: filter.to_string(),
                value: value.into(),
                present: present(),
            });
        }
    }
    Ok(excluded_by)
}
