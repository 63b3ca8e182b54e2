//! The tables of a GeoPackage, and what must be registered about each.

use std::path::Path;

use geo::Rect;
use rusqlite::types::Value;
use rusqlite::{Connection, Result, params, params_from_iter};

use crate::CREDIT;

pub const WGS84: i32 = 4326;
pub const GEOMETRY_COLUMN: &str = "geom";
/// The format demands a date. The true one would keep the same job from giving the same bytes.
const LAST_CHANGE: &str = "2000-01-01T00:00:00.000Z";

/// Its name, and its type in SQL.
pub type Column = (String, &'static str);

pub struct Database(Connection);

impl Database {
    pub fn create(path: &Path) -> Result<Self> {
        let connection = Connection::open(path)?;
        connection.execute_batch(include_str!("../templates/geopackage.sql"))?;
        connection.execute_batch("BEGIN")?;
        Ok(Self(connection))
    }

    /// Each record has a value for each column.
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

    /// For a table without geometry.
    pub fn register(&self, name: &str, title: &str) -> Result<()> {
        let sql = "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, \
                   last_change) VALUES (?, 'attributes', ?, ?, ?)";
        self.0.execute(sql, [name, title, CREDIT, LAST_CHANGE]).map(drop)
    }

    pub fn register_layer(&self, name: &str, title: &str, kind: &str, bounds: Rect) -> Result<()> {
        let (min, max) = (bounds.min(), bounds.max());
        self.0.execute(
            "INSERT INTO gpkg_contents VALUES (?, 'features', ?, ?, ?, ?, ?, ?, ?, ?)",
            params![name, title, CREDIT, LAST_CHANGE, min.x, min.y, max.x, max.y, WGS84],
        )?;
        let sql = "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)";
        self.0.execute(sql, params![name, GEOMETRY_COLUMN, kind, WGS84]).map(drop)
    }

    pub fn add_style(&self, name: &str, qml: &str) -> Result<()> {
        let sql = "INSERT INTO layer_styles VALUES \
                   (NULL, '', '', ?1, ?2, ?1, ?3, '', 1, ?4, '', NULL, ?5)";
        self.0.execute(sql, [name, GEOMETRY_COLUMN, qml, CREDIT, LAST_CHANGE]).map(drop)
    }

    pub fn close(self) -> Result<()> {
        self.register("layer_styles", "layer_styles")?;
        self.0.execute_batch("COMMIT")?;
        self.0.close().map_err(|(_, cause)| cause)
    }
}
