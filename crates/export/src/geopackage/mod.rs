//! Writes a GeoPackage that holds every layer of a project with its style, and the table of rows.

mod database;
mod index;
mod records;

use std::io;

use geo::Rect;
use roundsman_messages::Result;

use super::qgis::{Layer, Style};
use super::{Folder, RowTable};
use database::{Database, GEOMETRY_COLUMN};
use index::Entry;

/// A table of features. Its `parts` are one layer or, in a week, the same layer of each day.
struct Table<'a> {
    name: String,
    title: &'static str,
    parts: Vec<&'a Layer<'a>>,
}

/// Writes the GeoPackage `name`. Its contents are in the order of `layers`, top layer first.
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
        database.register("demands", "All rows", None)?;
        database.close()
    };
    folder.write_file(name, |path| Database::create(path).and_then(fill).map_err(io::Error::other))
}

impl<'a> Table<'a> {
    fn all(layers: &'a [Layer]) -> Vec<Self> {
        let mut tables: Vec<Self> = Vec::new();
        for layer in layers {
            let (name, title) = match (&layer.day, layer.stem.as_str()) {
                // In a week, the table `changes` is taken by the rows that change their day.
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

    /// The SQL name of the type of geometry that all features have, or `GEOMETRY` if they differ.
    fn geometry_type(&self) -> String {
        let mut types = self.parts.iter().flat_map(|part| &part.geometry_types);
        let shared = types.next().filter(|&first| types.all(|other| other == first));
        shared.unwrap_or(&"Geometry").to_uppercase()
    }

    fn add_to(&self, database: &Database) -> rusqlite::Result<()> {
        let geometry_type = &*self.geometry_type();
        let mut columns = vec![(GEOMETRY_COLUMN, geometry_type)];
        columns.extend(records::columns_of(self.parts.iter().flat_map(|own| own.features.iter())));
        columns.extend(self.parts[0].day.as_ref().map(|_| ("day", "TEXT")));

        let converted = self.parts.iter().flat_map(|part| {
            part.features.converted(|mut feature| {
                feature
                    .properties
                    .extend(part.day.iter().map(|day| ("day", day.folder.clone().into())));
                records::record_of(feature)
            })
        });
        let (mut entries, mut extent) = (Vec::new(), None);
        let all_records = (1..).zip(converted).map(|(fid, (record, bounds))| {
            entries.extend(bounds.map(|bounds| Entry::new(fid, bounds)));
            extent = extent.into_iter().chain(bounds).reduce(union);
            record
        });
        database.add_table(&self.name, &columns, all_records)?;
        database.register(&self.name, self.title, extent)?;
        database.add_geometry(&self.name, geometry_type, entries)
    }
}

fn union(one: Rect, other: Rect) -> Rect {
    let min = (one.min().x.min(other.min().x), one.min().y.min(other.min().y));
    Rect::new(min, (one.max().x.max(other.max().x), one.max().y.max(other.max().y)))
}
