//! Creates the tables of a GeoPackage, and the metadata that the format requires about each.

use std::path::Path;

use geo::Rect;
use rusqlite::types::Value;
use rusqlite::{Connection, Result, params, params_from_iter};

use super::index::{self, Entry};
use crate::CREDIT;

pub const WGS84: i32 = 4326;
pub const GEOMETRY_COLUMN: &str = "geom";
/// The format requires a date. It is fixed, so that the same job always gives the same bytes.
const LAST_CHANGE: &str = "2000-01-01T00:00:00.000Z";

/// A column's name and its SQL type.
pub type Column<'a> = (&'a str, &'a str);

pub struct Database(Connection);

impl Database {
    pub fn create(path: &Path) -> Result<Self> {
        let connection = Connection::open(path)?;
        connection.execute_batch(include_str!("../templates/geopackage.sql"))?;
        connection.execute_batch("BEGIN")?;
        Ok(Self(connection))
    }

    /// Creates and fills a table. Each record has a value for each column, and gets the next `fid`,
    /// from 1.
    pub fn add_table(
        &self,
        name: &str,
        columns: &[Column],
        records: impl Iterator<Item = Vec<Value>>,
    ) -> Result<()> {
        let typed: Vec<String> =
            columns.iter().map(|(name, kind)| format!("\"{name}\" {kind}")).collect();
        self.0.execute_batch(&format!(
            "CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {})",
            typed.join(", ")
        ))?;
        let blanks = ", ?".repeat(columns.len());
        let mut insert = self.0.prepare(&format!("INSERT INTO {name} VALUES (NULL{blanks})"))?;
        for record in records {
            insert.execute(params_from_iter(record))?;
        }
        Ok(())
    }

    /// Lists a filled table in the contents, and records its number of rows. `extent` is the
    /// bounding box of a layer, and `None` for a table without geometry.
    pub fn register(&self, name: &str, title: &str, extent: Option<Rect>) -> Result<()> {
        let (min, max) = extent.map(|extent| (extent.min(), extent.max())).unzip();
        let [(west, south), (east, north)] = [min, max].map(|at| at.map(|at| at.x_y()).unzip());
        let (kind, system) = extent.map_or(("attributes", None), |_| ("features", Some(WGS84)));
        self.0.execute(
            "INSERT INTO gpkg_contents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![name, kind, title, CREDIT, LAST_CHANGE, west, south, east, north, system],
        )?;
        self.0
            .execute_batch(&include_str!("../templates/feature_count.sql").replace("{table}", name))
    }

    /// Declares the geometry column of a filled table, and creates its spatial index.
    pub fn add_geometry(&self, name: &str, geometry_type: &str, entries: Vec<Entry>) -> Result<()> {
        let sql = "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)";
        self.0.execute(sql, params![name, GEOMETRY_COLUMN, geometry_type, WGS84])?;
        index::create(&self.0, name, entries)
    }

    pub fn add_style(&self, name: &str, qml: &str) -> Result<()> {
        let sql = "INSERT INTO layer_styles VALUES \
                   (NULL, '', '', ?1, ?2, ?1, ?3, '', 1, ?4, '', NULL, ?5)";
        self.0.execute(sql, [name, GEOMETRY_COLUMN, qml, CREDIT, LAST_CHANGE]).map(drop)
    }

    pub fn close(self) -> Result<()> {
        self.register("layer_styles", "layer_styles", None)?;
        self.0.execute_batch("COMMIT")?;
        self.0.close().map_err(|(_, cause)| cause)
    }
}
