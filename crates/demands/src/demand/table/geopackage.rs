//! Reads GeoPackages. A copy is opened, so that a file in use by QGIS is neither locked nor
//! changed.

use std::io;

use geozero::ToWkt;
use geozero::wkb::GpkgWkb;
use roundsman_messages::{Error, Listener, Result, Unit};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension};

use super::{Cell, Record, Source, Table, TableFault, TableRequest, check_size, foreign};
use crate::demand::crs::{CrsClaim, CrsSource};

/// The WKB type codes of a geometry collection, in 2D, Z, M and ZM.
const COLLECTIONS: [u32; 4] = [7, 1007, 2007, 3007];
/// The most collections in one geometry. The WKB reader recurses into each, and could overflow the
/// stack.
const MOST_COLLECTIONS: usize = 100;

pub fn read(source: Source, request: TableRequest) -> Result<Table> {
    // Saved edits stay in SQLite's write-ahead log until the program that made them closes the
    // file.
    let log = source.companion(&format!("{}-wal", source.extension()))?;
    let unwritable = |cause: io::Error| Error::unwritable(&std::env::temp_dir(), cause);
    let folder = tempfile::tempdir().map_err(unwritable)?;
    let copy = folder.path().join("copy.gpkg");
    std::fs::write(&copy, source.bytes).map_err(unwritable)?;
    log.map_or(Ok(()), |log| std::fs::write(copy.with_extension("gpkg-wal"), log))
        .map_err(unwritable)?;

    let database = Connection::open(&copy).map_err(|cause| damaged(source, &cause))?;
    let package = Package { database, source };
    let names = package.layer_names().map_err(|cause| damaged(source, &cause))?;
    let names = names.ok_or_else(|| source.refuse(TableFault::ForeignFormat(foreign::SQLITE)))?;
    let read = |position: usize, _: &dyn Listener| package.layer(&names[position]);
    request.choose_layer(source, &names, &read)
}

struct Package<'a> {
    database: Connection,
    source: Source<'a>,
}

/// The name of a layer's geometry column, and its coordinate system if that is stated.
type GeometryColumn = (String, Option<String>);

impl Package<'_> {
    /// Returns the names of the layers, or `None` if the database is not a GeoPackage.
    fn layer_names(&self) -> rusqlite::Result<Option<Vec<String>>> {
        if !self.database.table_exists(None, "gpkg_contents")? {
            return Ok(None);
        }
        let mut query = self.database.prepare(
            "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') \
             AND table_name NOT IN ('layer_styles', 'qgis_projects') ORDER BY table_name",
        )?;
        query.query_map([], |row| row.get(0))?.collect::<rusqlite::Result<_>>().map(Some)
    }

    fn layer(&self, name: &str) -> Result<Table> {
        let (path, damaged) = (self.source.path, |cause| damaged(self.source, &cause));
        let (geometry, crs) = self.geometry(name).map_err(damaged)?.unzip();
        let table = format!("\"{}\"", name.replace('"', "\"\""));
        let mut query =
            self.database.prepare(&format!("SELECT * FROM {table}")).map_err(damaged)?;
        let mut header: Vec<String> = query.column_names().map(String::from).collect();
        let geometry = header.iter().position(|heading| {
            geometry.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(heading))
        });
        if let Some(column) = geometry {
            header[column] = "geometry".into();
        }
        let (mut rows, mut records) = (query.query([]).map_err(damaged)?, Vec::new());
        while let Some(row) = rows.next().map_err(damaged)? {
            check_size(path, records.len() + 1, header.len())?;
            let cell = |column| Ok(cell(row.get_ref(column)?, Some(column) == geometry));
            let cells =
                (0..header.len()).map(cell).collect::<rusqlite::Result<_>>().map_err(damaged)?;
            records.push(Record { position: records.len() as u64 + 1, cells });
        }
        let crs = crs
            .flatten()
            .map(|definition| CrsClaim { definition, source: CrsSource::File(path.into()) });
        Ok(Table { crs, ..Table::new(path, Unit::Feature, header, records)? })
    }

    /// Looks up a layer's geometry column. Returns `None` for a table without geometry.
    fn geometry(&self, layer: &str) -> rusqlite::Result<Option<GeometryColumn>> {
        if !self.database.table_exists(None, "gpkg_geometry_columns")? {
            return Ok(None);
        }
        let query = "SELECT column_name, organization, organization_coordsys_id, definition, srs_id \
                     FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) \
                     WHERE table_name = ?1 COLLATE NOCASE";
        let geometry = |row: &rusqlite::Row| {
            let (authority, code, text): (Option<String>, Option<i64>, Option<String>) =
                (row.get(1)?, row.get(2)?, row.get(3)?);
            let by_code =
                code.filter(|_| authority.is_some_and(|name| name.eq_ignore_ascii_case("EPSG")));
            // GDAL writes a `LOCAL_CS` for a layer that has no coordinate system.
            let by_text = text.filter(|text| text.contains('[') && !text.starts_with("LOCAL_CS"));
            let is_stated = row.get::<_, i64>(4)? > 0;
            Ok((
                row.get(0)?,
                by_code.map(|code| format!("EPSG:{code}")).or(by_text).filter(|_| is_stated),
            ))
        };
        self.database.query_row(query, [layer], geometry).optional()
    }
}

fn damaged(source: Source, cause: &rusqlite::Error) -> Error {
    source.refuse(TableFault::DamagedGeopackage(cause.to_string()))
}

fn cell(value: ValueRef, is_geometry: bool) -> Cell {
    match value {
        ValueRef::Integer(whole) => Cell::of_integer(whole),
        ValueRef::Real(number) => Cell::Number(number),
        ValueRef::Text(text) => Cell::of_text(&String::from_utf8_lossy(text)),
        // A damaged geometry becomes text that cannot be parsed, so that only its row fails.
        ValueRef::Blob(blob) if is_geometry => {
            Cell::of_text(wkt(blob).as_deref().unwrap_or("damaged"))
        }
        ValueRef::Blob(_) | ValueRef::Null => Cell::Empty,
    }
}

/// Converts a GeoPackage geometry to WKT. Returns `None` if it is damaged or has too many
/// collections.
fn wkt(blob: &[u8]) -> Option<String> {
    let is_collection = |bytes: &&[u8]| {
        COLLECTIONS.iter().any(|code| {
            bytes[1..] == if bytes[0] == 0 { code.to_be_bytes() } else { code.to_le_bytes() }
        })
    };
    if blob.windows(5).filter(|bytes| bytes[0] <= 1).filter(is_collection).count()
        > MOST_COLLECTIONS
    {
        return None;
    }
    GpkgWkb(blob).to_wkt().ok()
}
