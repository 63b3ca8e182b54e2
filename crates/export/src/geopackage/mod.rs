//! One GeoPackage with every layer of a project and its style, and the table of rows.

mod database;
mod records;

use std::io;

use geo::{BoundingRect, MultiPoint, Point};
use rayon::prelude::*;
use roundsman_messages::error::Result;
use rusqlite::types::Value;

use super::geojson_file::Feature;
use super::qgis::{Layer, Style};
use super::{Folder, RowTable};
use database::{Database, GEOMETRY_COLUMN};

/// So many features are converted at a time, on all threads.
const BATCH: usize = 4096;

/// One layer, or in a week the same layer of all days.
struct Table<'a> {
    name: String,
    title: &'static str,
    parts: Vec<&'a Layer>,
}

/// `layers` run from the top down, and so does the GeoPackage's list of contents.
pub fn write(folder: &Folder, name: &str, layers: &[Layer], rows: &RowTable) -> Result<()> {
    let tables = Table::all(layers);
    let styles: Vec<String> =
        tables.iter().map(|table| table.style().qml()).collect::<Result<_>>()?;
    let fill = |database: Database| {
        for (table, style) in tables.iter().zip(&styles) {
            table.add_to(&database)?;
            database.add_style(&table.name, style)?;
        }
        let lines = rows.rows.indices().map(|id| records::record_in(rows.csv_row(id)));
        database.add_table("demands", &records::columns_in(&rows.columns()), lines)?;
        database.register("demands", "All rows")?;
        database.close()
    };
    folder.write_file(name, |path| Database::create(path).and_then(fill).map_err(io::Error::other))
}

impl<'a> Table<'a> {
    fn all(layers: &'a [Layer]) -> Vec<Self> {
        let mut tables: Vec<Self> = Vec::new();
        for layer in layers {
            let (name, title) = match (&layer.day, layer.stem.as_str()) {
                // The week's own changes are those of day.
                (Some(_), "changes") => ("route_changes".into(), "Changes to the routes"),
                (_, stem) => (stem.replace('-', "_"), layer.title),
            };
            match tables.iter_mut().find(|table| table.name == name) {
                Some(table) => table.parts.push(layer),
                None => tables.push(Self { name, title, parts: vec![layer] }),
            }
        }
        tables
    }

    fn style(&self) -> Style {
        let first = self.parts[0].style.clone();
        self.parts[1..].iter().fold(first, |style, part| style.with_vehicles_of(&part.style))
    }

    fn features(&self) -> impl Iterator<Item = &Feature> {
        self.parts.iter().flat_map(|part| &part.features)
    }

    fn geometry_type(&self) -> &'static str {
        let mut types = self.features().map(|feature| feature.geometry_type);
        let first = types.next().filter(|&first| types.all(|other| other == first));
        match first {
            Some("Point") => "POINT",
            Some("MultiPoint") => "MULTIPOINT",
            Some("LineString") => "LINESTRING",
            Some("MultiLineString") => "MULTILINESTRING",
            Some("MultiPolygon") => "MULTIPOLYGON",
            _ => "GEOMETRY",
        }
    }

    fn add_to(&self, database: &Database) -> rusqlite::Result<()> {
        let geometry_type = self.geometry_type();
        let mut columns = vec![(GEOMETRY_COLUMN.into(), geometry_type)];
        columns.extend(records::columns_of(self.features()));
        columns.extend(self.parts[0].day.as_ref().map(|_| ("day".into(), "TEXT")));

        let mut corners: Vec<Point> = Vec::new();
        let batches = self.parts.iter().flat_map(|&part| {
            part.features.chunks(BATCH).map(move |batch| (batch, part.day.as_ref()))
        });
        let all_records = batches.flat_map(|(batch, day)| {
            let (mut converted, bounds): (Vec<Vec<Value>>, Vec<_>) =
                batch.par_iter().map(records::record_of).unzip();
            corners
                .extend(bounds.iter().flatten().flat_map(|own| [own.min(), own.max()]).map(Point));
            for record in &mut converted {
                record.extend(day.map(|day| Value::Text(day.folder.clone())));
            }
            converted
        });
        database.add_table(&self.name, &columns, all_records)?;
        let nowhere = geo::Rect::new((0.0, 0.0), (0.0, 0.0));
        let bounds = MultiPoint(corners).bounding_rect().unwrap_or(nowhere);
        database.register_layer(&self.name, self.title, geometry_type, bounds)
    }
}
