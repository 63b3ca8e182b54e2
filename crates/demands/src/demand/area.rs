//! Reads the area file: the polygons that the work must lie in.

use std::path::Path;

use geo::{Coord, MultiPolygon};
use roundsman_messages::{Error, Result, read_bytes};

use super::columns::has_column;
use super::crs::{Conversion, CrsClaim};
use super::figure::Figure;
use super::filter::{Filter, exclusions};
use super::messages::TableFault;
use super::table::{Format, Table};
use super::{TableFile, VOCABULARY};

pub struct Area {
    /// The polygons, in longitude and latitude.
    pub polygons: MultiPolygon,
    /// The row filters that were applied to the area file.
    pub filters: Vec<Filter>,
}

/// Reads the polygons of a GIS layer, a table with a geometry column, or a file of plain WKT.
pub fn read_area(file: TableFile) -> Result<Area> {
    let path = file.path;
    let AreaTexts { texts, crs, filters } = match bare_wkt(path) {
        Some(text) => AreaTexts { texts: vec![text], crs: None, filters: Vec::new() },
        None => AreaTexts::of_layer(file)?,
    };
    let mut polygons = Vec::new();
    for text in texts {
        if let Some(Figure::Areas(more)) =
            Figure::parse(&text).map_err(|flaw| Error::at(path, TableFault::BadArea(flaw)))?
        {
            polygons.extend(more);
        }
    }
    let corners: Vec<Coord> =
        polygons.iter().flat_map(|polygon| &polygon.exterior().0).copied().collect();
    if corners.is_empty() {
        return Err(Error::at(path, TableFault::NoPolygon));
    }
    let conversion = Conversion::new(file, crs.as_ref(), &corners)?;
    match Figure::Areas(MultiPolygon(polygons)).converted(|corner| conversion.apply(corner)) {
        Ok(Figure::Areas(polygons)) => Ok(Area { polygons, filters }),
        _ => Err(Error::at(path, TableFault::CornerOffTheGlobe)),
    }
}

/// Whether any of the table's first 100 records holds a polygon.
pub fn has_polygons(table: &Table) -> bool {
    table
        .records
        .iter()
        .take(100)
        .flat_map(|record| &record.cells)
        .any(|cell| Figure::is_area(&cell.text()))
}

/// The geometries of an area file, unparsed and in the file's own coordinate system.
struct AreaTexts {
    texts: Vec<String>,
    crs: Option<CrsClaim>,
    filters: Vec<Filter>,
}

impl AreaTexts {
    fn of_layer(file: TableFile) -> Result<Self> {
        let TableFile { settings, listener, .. } = file;
        let is_main_file = settings.format.is_main_file;
        let format = match is_main_file {
            true => settings.format.clone(),
            false => Format { encoding: None, sheet: None, ..settings.format.clone() },
        };
        let table = file.read(&format, &|cell| VOCABULARY.is_heading(cell), &has_polygons)?;
        let mut filters = settings.filters.clone();
        filters.retain(|filter| is_main_file || has_column(&table, &filter.column));
        let kept = table
            .records
            .iter()
            .zip(exclusions(&table, &filters, listener)?)
            .filter(|(_, by)| by.is_none());
        let texts = kept.flat_map(|(record, _)| &record.cells).map(|cell| cell.text().into_owned());
        let texts = texts.filter(|text| Figure::is_likely(text)).collect();
        Ok(Self { texts, crs: table.crs, filters })
    }
}

/// Returns the file's text if the whole file is one WKT geometry.
fn bare_wkt(path: &Path) -> Option<String> {
    let bytes = read_bytes(path).ok()?;
    let text = std::str::from_utf8(&bytes).ok()?.trim_start_matches('\u{feff}').trim();
    Figure::is_wkt(text).then(|| text.into())
}
