//! The CSV files: demands.csv, and the table of streets.

use std::io::{self, Write};

use wkt::ToWkt;

use super::{CREDIT, RowTable, metres};
use crate::demand::RowId;
use crate::network::{Driver, Edge, SegmentId};
use crate::work::row_load;

/// Each column's name, and its type for the .csvt file.
type Schema = [(&'static str, &'static str)];

pub const DEMAND_COLUMNS: &Schema = &[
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
];

pub const STREET_COLUMNS: &Schema = &[
    ("id", "String"),
    ("osm_way", "Integer64"),
    ("street", "String"),
    ("from", "String"),
    ("to", "String"),
    ("highway", "String"),
    ("one_way", "String"),
    ("length_m", "Real"),
    ("demand", "Real"),
    ("side", "String"),
    ("geometry", "WKT"),
    ("map_credit", "String"),
];

pub fn column_types(columns: &Schema) -> String {
    columns.iter().map(|(_, kind)| format!("\"{kind}\"")).collect::<Vec<_>>().join(",") + "\n"
}

fn write_table(
    out: &mut dyn Write,
    columns: &Schema,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
    // Without this mark, Excel takes UTF-8 for a Windows code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(columns.iter().map(|(name, _)| name))?;
    for row in rows {
        writer.write_record(row.iter().map(|cell| inert(cell)))?;
    }
    writer.flush()
}

/// On one line, and never a formula to a spreadsheet.
fn inert(cell: &str) -> String {
    let is_negative_integer = cell
        .strip_prefix('-')
        .is_some_and(|rest| rest.parse::<u64>().is_ok() && !rest.starts_with('+'));
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_negative_integer;
    format!("{}{}", if is_formula { "'" } else { "" }, cell.replace(char::is_control, " "))
}

impl RowTable<'_> {
    pub(super) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        write_table(out, DEMAND_COLUMNS, self.rows.indices().map(|id| self.csv_row(id)))
    }

    fn csv_row(&self, id: RowId) -> Vec<String> {
        let (row, outcome, found) =
            (&self.rows[id], &self.outcomes[id], self.landings[id].matched());
        let figure = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
        vec![
            (id.index() + 1).to_string(),
            row.id.clone(),
            outcome.status.name().into(),
            outcome.reason(),
            self.vehicles(id),
            self.street_names(id),
            self.way_ids(id),
            figure(found.map(|found| metres(found.street_length()))),
            figure(found.map(|found| metres(found.offset_m.unwrap_or(0.0)))),
            figure(found.map(|found| row_load(row, found).weight_units()).or(row.demand)),
            figure((!outcome.vehicles.is_empty()).then(|| outcome.served.weight_units())),
            CREDIT.into(),
        ]
    }
}

/// One row for each of `segments`, which are in their ways' order. The demand is left blank.
pub fn write_streets(
    out: &mut dyn Write,
    driver: &Driver,
    segments: &[SegmentId],
) -> io::Result<()> {
    let streets = driver.streets;
    let row = |&segment: &SegmentId| {
        let (way, name) = (streets.way(segment), streets.name(segment));
        let siblings = &streets.way_segments[streets.segments[segment].way];
        let number = siblings.partition_point(|&other| other <= segment);
        let [from, to] =
            streets.segments[segment].ends.map(|end| streets.cross_streets(end, name).join(" / "));
        let positions = streets.positions(streets.whole(segment), true);
        let line: geo::LineString = positions.into_iter().map(<[f64; 2]>::from).collect();
        let one_way = match Edge::both(segment).map(|edge| driver.may_drive(edge)) {
            [true, true] => "no",
            [true, false] => "forward",
            _ => "backward",
        };
        vec![
            format!("w{}_{number}", way.id.0),
            way.id.0.to_string(),
            name.into(),
            from,
            to,
            way.tags.get("highway").unwrap_or_default().into(),
            one_way.into(),
            metres(streets.length(segment)).to_string(),
            String::new(),
            String::new(),
            line.wkt_string(),
            CREDIT.into(),
        ]
    };
    write_table(out, STREET_COLUMNS, segments.iter().map(row))
}
