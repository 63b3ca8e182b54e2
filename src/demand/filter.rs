//! `--where`: keeps only some rows.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use super::columns::find_column;
use super::numbers::restored_key;
use super::table::Table;
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::text::{folded, listed, quoted};

/// `NAME=VALUE`, `NAME!=VALUE`, or either with a list: `NAME=A,B`.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub column: String,
    is_negated: bool,
    values: String,
}

impl FromStr for Filter {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let (name, values) =
            text.split_once('=').ok_or("write NAME=VALUE, NAME!=VALUE or NAME=A,B")?;
        let column = name.trim_end_matches('!').trim().into();
        Ok(Self { column, is_negated: name.ends_with('!'), values: values.trim().into() })
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}={}", self.column, if self.is_negated { "!" } else { "" }, self.values)
    }
}

impl serde::Serialize for Filter {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// For each record, the first filter that leaves it out.
pub fn exclusions<'a>(
    table: &Table,
    filters: &'a [Filter],
    listener: &dyn Listener,
) -> Result<Vec<Option<&'a Filter>>> {
    let key = |text: &str| folded(restored_key(text.trim()));
    let mut excluded_by = vec![None; table.records.len()];
    for filter in filters {
        let column = find_column(table, &filter.column, "--where")?;
        // A value may itself hold a comma.
        let wanted: Vec<String> =
            filter.values.split(',').chain([filter.values.as_str()]).map(key).collect();
        let mut present = BTreeSet::new();
        for (record, exclusion) in
            table.records.iter().zip(&mut excluded_by).filter(|(_, by)| by.is_none())
        {
            present.insert(record.cells[column].as_str());
            if wanted.contains(&key(&record.cells[column])) == filter.is_negated {
                *exclusion = Some(filter);
            }
        }
        let values = listed(present.iter().map(|value| quoted(value)), 30);
        if excluded_by.iter().all(Option::is_some) {
            let problem = format!("--where {filter} keeps no row");
            return Err(Error::input(
                table.path.display(),
                problem,
                format!("The values present are {values}"),
            ));
        }
        let is_absent = |value: &&str| {
            !table.values(column).any(|cell| [key(value), key(&filter.values)].contains(&key(cell)))
        };
        for value in filter.values.split(',').filter(|value| !value.is_empty()).filter(is_absent) {
            listener.warn(&format!(
                "--where {filter}: no row has {}. The values present are {values}.",
                quoted(value)
            ));
        }
    }
    Ok(excluded_by)
}
