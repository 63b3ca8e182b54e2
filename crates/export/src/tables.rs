//! CSV as spreadsheets and QGIS want it, and the tables about the rows.

use std::io::{self, Write};

use roundsman_demands::demand::RowId;
use roundsman_messages::message::Message;
use roundsman_rounds::work::row_load;

use super::{CREDIT, RowTable, metres};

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

/// It is an overrides file as it stands.
const OBSTACLE_COLUMNS: &Schema = &[
    ("action", "String"),
    ("osm_id", "Integer64"),
    ("cause", "String"),
    ("rows", "Integer"),
    ("map_credit", "String"),
];

pub fn column_types(columns: &Schema) -> String {
    columns.iter().map(|(_, kind)| format!("\"{kind}\"")).collect::<Vec<_>>().join(",") + "\n"
}

pub fn write_table(
    out: &mut dyn Write,
    columns: &Schema,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    let headings: Vec<String> = columns.iter().map(|(name, _)| name.to_string()).collect();
    write_headed(out, &headings, rows)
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

/// On one line, and never a formula to a spreadsheet.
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

    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        write_table(out, &self.columns(), self.rows.indices().map(|id| self.csv_row(id)))
    }

    pub(super) fn write_obstacles(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = Vec::new();
        for blockage in self.blockages {
            for (id, rows) in &blockage.objects {
                let (action, cause) = (blockage.action().to_string(), blockage.cause.to_string());
                lines.push(vec![
                    action,
                    id.to_string(),
                    cause,
                    rows.len().to_string(),
                    CREDIT.into(),
                ]);
            }
        }
        write_table(out, OBSTACLE_COLUMNS, lines.into_iter())
    }

    pub(super) fn csv_row(&self, id: RowId) -> Vec<String> {
        let (row, outcome, found) =
            (&self.rows[id], &self.outcomes[id], self.landings[id].matched());
        let figure = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
        let mut line = vec![
            (id.index() + 1).to_string(),
            row.id.clone(),
            outcome.status.name().into(),
            self.reasons(id),
            self.vehicles(id),
            self.street_names(id),
            self.way_ids(id),
            figure(found.map(|found| metres(found.street_length()))),
            figure(found.map(|found| metres(found.offset_m.unwrap_or(0.0)))),
            figure(found.map(|found| row_load(row, found).weight_units()).or(row.demand)),
            figure((!outcome.vehicles.is_empty()).then(|| outcome.served.weight_units())),
            CREDIT.into(),
            outcome.reasons.first().map_or("", Message::code).into(),
        ];
        line.extend(self.days.map(|days| days[id].clone()));
        line
    }
}
