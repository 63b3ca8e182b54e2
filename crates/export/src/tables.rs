//! Writes CSV that spreadsheets and QGIS read correctly, and the tables demands.csv and
//! obstacles.csv.

use std::io::{self, Write};

use roundsman_demands::RowId;
use roundsman_messages::{Message, Result};
use roundsman_rounds::work::row_load;
use serde_json::Value;

use super::{CREDIT, Folder, RowTable, metres};

/// Each column's name, and its type for the .csvt file.
pub type Schema = [(&'static str, &'static str)];

const DEMAND_COLUMNS: &Schema = &[
    ("row", "Integer"),
    ("id", "String"),
    ("status", "String"),
    ("reason", "String"),
    ("vehicle", "String"),
    ("street", "String"),
    ("osm_ways", "String"),
    ("length_m", "Real"),
    ("offset_m", "Real"),
    ("demand", "Real"),
    ("demand_served", "Real"),
    ("map_credit", "String"),
    ("reason_code", "String"),
];

/// The columns of obstacles.csv, which can be used as an overrides file without changes.
const OBSTACLE_COLUMNS: &Schema = &[
    ("action", "String"),
    ("osm_id", "Integer64"),
    ("cause", "String"),
    ("rows", "Integer"),
    ("map_credit", "String"),
];

/// Returns the text of the `.csvt` file for a table.
pub fn column_types(columns: &Schema) -> String {
    columns.iter().map(|(_, kind)| format!("\"{kind}\"")).collect::<Vec<_>>().join(",") + "\n"
}

pub fn write_table(
    out: &mut dyn Write,
    columns: &Schema,
    rows: impl Iterator<Item = Vec<Value>>,
) -> io::Result<()> {
    let text = |cell: Value| match cell {
        Value::String(text) => text,
        Value::Null => String::new(),
        // JSON would write the float 5 as "5.0".
        _ if cell.is_f64() => cell.as_f64().unwrap_or_default().to_string(),
        _ => cell.to_string(),
    };
    let headings: Vec<String> = columns.iter().map(|(name, _)| name.to_string()).collect();
    write_headed(out, &headings, rows.map(|row| row.into_iter().map(text).collect()))
}

pub fn write_headed(
    out: &mut dyn Write,
    headings: &[String],
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    // Without this mark, Excel takes UTF-8 for a Windows code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(headings.iter().map(|heading| inert(heading)))?;
    for row in rows {
        writer.write_record(row.iter().map(|cell| inert(cell)))?;
    }
    writer.flush()
}

/// Returns a cell's text on one line, with a `'` in front if a spreadsheet would take it for a
/// formula.
fn inert(cell: &str) -> String {
    let is_figure = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
    let is_negative_number = cell.strip_prefix('-').is_some_and(|rest| rest.chars().all(is_figure));
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_negative_number;
    format!("{}{}", if is_formula { "'" } else { "" }, cell.replace(char::is_control, " "))
}

impl RowTable<'_> {
    pub(super) fn columns(&self) -> Vec<(&'static str, &'static str)> {
        DEMAND_COLUMNS.iter().copied().chain(self.days.map(|_| ("days", "String"))).collect()
    }

    /// Writes `demands.csv`, and `obstacles.csv` if anything cuts rows off.
    pub(super) fn write_tables(&self, folder: &Folder) -> Result<()> {
        let (columns, lines) = (self.columns(), self.rows.indices().map(|id| self.csv_row(id)));
        folder.write("demands.csv", |out| write_table(out, &columns, lines))?;
        folder.write_text("demands.csvt", &column_types(&columns))?;
        if self.blockages.is_empty() {
            return Ok(());
        }
        let lines = self.blockages.iter().flat_map(|blockage| {
            blockage.objects.iter().map(|(id, rows)| {
                let (action, cause) = (blockage.action().to_string(), blockage.cause.to_string());
                vec![action.into(), (*id).into(), cause.into(), rows.len().into(), CREDIT.into()]
            })
        });
        folder.write("obstacles.csv", |out| write_table(out, OBSTACLE_COLUMNS, lines))
    }

    pub(super) fn csv_row(&self, id: RowId) -> Vec<Value> {
        let (row, outcome, found) =
            (&self.rows[id], &self.outcomes[id], self.landings[id].matched());
        let mut line = vec![
            (id.index() + 1).into(),
            row.id.as_str().into(),
            outcome.status.name().into(),
            self.reasons(id).into(),
            self.vehicles(id).into(),
            self.street_names(id).into(),
            self.way_ids(id).into(),
            found.map(|found| metres(found.street_length())).into(),
            found.map(|found| metres(found.offset_m.unwrap_or(0.0))).into(),
            found.map(|found| row_load(row, found).weight_units()).or(row.demand).into(),
            (!outcome.vehicles.is_empty()).then(|| outcome.served.weight_units()).into(),
            CREDIT.into(),
            outcome.reasons.first().map(Message::code).into(),
        ];
        line.extend(self.days.map(|days| days[id].as_str().into()));
        line
    }
}
