//! Finds a table's header. A title may stand above it, and it may take more than one row.

use std::ops::Range;

use super::{Cell, IsHeading, Record};
use crate::demand::vocabulary::VOCABULARY;

/// How many rows at the top of a table are searched for the header.
pub const SEARCH_ROWS: usize = 30;

pub struct Header {
    /// The indices of the records that make up the header.
    pub rows: Range<usize>,
    pub headings: Vec<String>,
    /// How many of the headings are recognised.
    pub known: usize,
}

struct HeaderSearch<'a> {
    records: &'a [Record],
    is_heading: IsHeading<'a>,
}

impl Header {
    /// Finds the header. Returns `None` if there are no records, or if the first rows are plainly
    /// data.
    pub fn find(records: &[Record], is_heading: IsHeading) -> Option<Self> {
        let search =
            HeaderSearch { records: &records[..records.len().min(SEARCH_ROWS)], is_heading };
        let main = search.main_row()?;
        let mut rows = main..main + 1;
        if main > 0 && search.are_two_tiers(main - 1, main) {
            rows.start -= 1;
        } else if search.are_two_tiers(main, main + 1) {
            rows.end += 1;
        }
        let mut headings = search.joined(rows.clone());
        if let Some(units) = search.records.get(rows.end).filter(|record| is_row_of_units(record)) {
            for (heading, unit) in
                headings.iter_mut().zip(&units.cells).filter(|(_, unit)| !unit.is_empty())
            {
                *heading =
                    format!("{heading} ({})", unit.text().trim_matches(['(', ')', '[', ']']))
                        .trim()
                        .into();
            }
            rows.end += 1;
        }
        let known = headings.iter().filter(|heading| is_heading(heading)).count();
        Some(Self { rows, headings, known })
    }
}

impl HeaderSearch<'_> {
    /// Returns the first of the rows with the most known headings, or `None` if that row is data.
    fn main_row(&self) -> Option<usize> {
        let widest = self.records.iter().map(Record::filled).max()?;
        let is_wide = |row: usize| self.records[row].filled() * 2 > widest;
        let rows = (0..self.records.len()).filter(|&row| self.may_be_header(row, &is_wide));
        let main = rows.rev().max_by_key(|&row| (self.known(row), is_wide(row)))?;
        let is_data =
            self.known(main) == 0 && self.numerals(main) > 0 && self.records.len() > main + 1;
        (!is_data).then_some(main)
    }

    /// Whether `row` could be the header. Below a row that is as full, one word that happens to be
    /// a known heading is not enough.
    fn may_be_header(&self, row: usize, is_wide: &dyn Fn(usize) -> bool) -> bool {
        let (known, numerals, filled) =
            (self.known(row), self.numerals(row), self.records[row].filled());
        let is_below_data = (1..row).any(|above| is_wide(above) && self.numerals(above) > 0);
        if self.records[..row].iter().all(|above| above.filled() < filled) {
            return !is_below_data || numerals == 0;
        }
        known == filled || (known >= 2 && known > numerals && (numerals == 0 || !is_below_data))
    }

    /// Counts the known headings in `row`. A word that recurs in its column is data, unless the
    /// whole row recurs.
    fn known(&self, row: usize) -> usize {
        let record = &self.records[row];
        let recurs = |column: usize, cell: &Cell| {
            self.records
                .iter()
                .any(|other| other.cells.get(column) == Some(cell) && !other.is_like(record))
        };
        let cells = record.cells.iter().enumerate();
        cells
            .filter(|&(column, cell)| (self.is_heading)(&cell.text()) && !recurs(column, cell))
            .count()
    }

    fn numerals(&self, row: usize) -> usize {
        self.records[row].cells.iter().filter(|cell| cell.is_numeral()).count()
    }

    /// Whether two rows form one header, as with "Section" above "From" and "To". They do if they
    /// are adjacent, hold no numbers, one fills a gap in the other, and the lower is largely known.
    fn are_two_tiers(&self, upper: usize, lower: usize) -> bool {
        let (Some(above), Some(below)) = (self.records.get(upper), self.records.get(lower)) else {
            return false;
        };
        let fills_a_gap = |one: &Record, other: &Record| {
            one.cells.iter().enumerate().any(|(column, cell)| {
                !cell.is_empty() && other.cells.get(column).is_none_or(Cell::is_empty)
            })
        };
        // A single cell at the far left is a title, not the heading of a group.
        let is_a_title = above.filled() == 1 && !above.cells[0].is_empty();
        let is_grouped = !is_a_title && (fills_a_gap(below, above) || fills_a_gap(above, below));
        let is_wordy = self.numerals(upper) + self.numerals(lower) == 0;
        let is_known = 2 * self.known(lower) >= below.filled() && !is_row_of_units(below);
        above.position + 1 == below.position && is_grouped && is_wordy && is_known
    }

    /// Returns one heading for each column, made from the header's one or two rows.
    fn joined(&self, rows: Range<usize>) -> Vec<String> {
        let (above, below) = (&self.records[rows.start], &self.records[rows.end - 1]);
        let text = |record: &Record, column: usize| {
            record.cells.get(column).map(Cell::key).unwrap_or_default()
        };
        let (mut headings, mut group) = (Vec::new(), String::new());
        for column in 0..above.cells.len().max(below.cells.len()) {
            let (upper, lower) = (text(above, column), text(below, column));
            if !upper.is_empty() {
                group = upper.clone();
            }
            let is_repeated = below.cells.iter().filter(|cell| cell.key() == lower).count() > 1;
            headings.push(match format!("{group} {lower}") {
                _ if lower.is_empty() || lower == upper => upper,
                _ if VOCABULARY.is_unit(&lower) && (self.is_heading)(&upper) => {
                    format!("{upper} ({lower})")
                }
                both if (self.is_heading)(&both) => both.trim().into(),
                _ if is_repeated => format!("{lower} ({group})"),
                _ if (self.is_heading)(&upper) && !(self.is_heading)(&lower) => {
                    format!("{upper} ({lower})")
                }
                _ => lower,
            });
        }
        headings
    }
}

fn is_row_of_units(record: &Record) -> bool {
    let is_unit = |text: &str| {
        VOCABULARY.is_unit(text) || (text.starts_with(['(', '[']) && text.ends_with([')', ']']))
    };
    let is_label = |cell: &Cell| {
        !cell.is_numeral()
            && (is_unit(&cell.text()) || !cell.text().contains(char::is_alphanumeric))
    };
    record.cells.iter().all(is_label) && record.cells.iter().any(|cell| is_unit(&cell.text()))
}
