//! Reads OpenDocument workbooks. calamine is not used for them, since it would allocate every empty
//! cell up to the farthest filled one.

use roundsman_base::Time;

use super::markup::{Attributes, Markup, walk};
use super::sheet::{Merge, Sheet};
use super::{Cell, TableFault, too_large};

/// The most copies that repeated cells may make, with long text counted several times. Without a
/// limit, a few bytes of XML could fill the memory.
const MOST_REPEATS: u64 = 5_000_000;

/// Parses the sheets from `content`, the text of the workbook's `content.xml`.
pub fn sheets(content: &str) -> Result<Vec<Sheet>, TableFault> {
    let mut reader = SheetReader::default();
    walk(content, |markup| reader.take(markup))?;
    Ok(reader.sheets)
}

#[derive(Default)]
struct SheetReader {
    sheets: Vec<Sheet>,
    sheet: Sheet,
    row: u32,
    /// How many times the open row is repeated.
    row_count: u32,
    column: u32,
    /// How many times the open cell is repeated.
    column_count: u32,
    /// The number, time or date in the open cell, or `None` if it holds text.
    value: Option<Cell>,
    text: String,
    is_in_paragraph: bool,
    is_in_comment: bool,
    /// The copies made so far, to be checked against `MOST_REPEATS`.
    repeats: u64,
}

impl SheetReader {
    fn take(&mut self, markup: Markup) -> Result<(), TableFault> {
        match markup {
            Markup::Close("annotation") => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            Markup::Open(name, attributes) => self.open(name, attributes),
            Markup::Text(text) if self.is_in_paragraph => self.text.push_str(text),
            Markup::Close("p") => {
                self.is_in_paragraph = false;
                self.text.push('\n');
            }
            Markup::Close("table-cell" | "covered-table-cell") => self.close_cell()?,
            Markup::Close("table-row") => self.row = self.row.saturating_add(self.row_count),
            Markup::Close("table") => self.sheets.push(std::mem::take(&mut self.sheet)),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, attributes: Attributes) {
        let count =
            |name| attributes.get(name).and_then(|text| text.parse().ok()).unwrap_or(1_u32).max(1);
        match name {
            "table" => {
                (self.sheet.name, self.row) = (attributes.get("name").unwrap_or_default(), 0)
            }
            "table-row" => (self.row_count, self.column) = (count("number-rows-repeated"), 0),
            "table-cell" | "covered-table-cell" => {
                (self.column_count, self.value) =
                    (count("number-columns-repeated"), value(attributes));
                self.text.clear();
                let last_row = self.row.saturating_add(count("number-rows-spanned") - 1);
                if last_row > self.row {
                    self.sheet.merges.push(Merge {
                        column: self.column,
                        first_row: self.row,
                        last_row,
                    });
                }
            }
            "p" => self.is_in_paragraph = true,
            "s" | "tab" | "line-break" => self.text.push(' '),
            "annotation" => self.is_in_comment = true,
            _ => {}
        }
    }

    fn close_cell(&mut self) -> Result<(), TableFault> {
        let cell = self.value.take().unwrap_or_else(|| Cell::of_text(&self.text));
        let columns = self.column..self.column.saturating_add(self.column_count);
        self.column = columns.end;
        if cell.is_empty() {
            return Ok(());
        }
        let copies = (u64::from(self.row_count) * u64::from(self.column_count)).saturating_sub(1);
        self.repeats =
            self.repeats.saturating_add(copies.saturating_mul(1 + self.text.len() as u64 / 32));
        if self.repeats > MOST_REPEATS {
            return Err(too_large());
        }
        for row in self.row..self.row.saturating_add(self.row_count) {
            self.sheet.cells.extend(columns.clone().map(|column| ((row, column), cell.clone())));
        }
        Ok(())
    }
}

fn value(attributes: Attributes) -> Option<Cell> {
    let numbers = |name| -> Option<Vec<f64>> {
        let text = attributes.get(name)?;
        let parts = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        parts.filter(|part| !part.is_empty()).map(|part| part.parse().ok()).collect()
    };
    let clock = |parts: &[f64]| {
        let units = parts.iter().zip([3600.0, 60.0, 1.0]);
        Time::from_seconds(units.map(|(count, seconds)| count.min(1e6) * seconds).sum())
    };
    match attributes.get("value-type")?.as_str() {
        "float" | "percentage" | "currency" => {
            attributes.get("value")?.parse().ok().map(Cell::Number)
        }
        // A time is an ISO 8601 duration, such as PT08H30M00S.
        "time" => numbers("time-value")
            .filter(|parts| parts.len() == 3)
            .map(|parts| Cell::Time(clock(&parts))),
        "date" => match numbers("date-value")?[..] {
            [year, month, day, ref time @ ..] => Some(Cell::Date {
                year: year as u16,
                month: month as u8,
                day: day as u8,
                time: clock(time),
            }),
            _ => None,
        },
        _ => None,
    }
}
