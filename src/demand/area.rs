//! The area: the polygons that the work must lie in.

use std::path::Path;

use geo::{Coord, CoordsIter, Geometry, MapCoords, MultiPolygon};

use super::crs::{Conversion, IsOnMap};
use super::figure::{Figure, geometry};
use super::messages::TableFault;
use super::table::{Format, Table};
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::text_file::read_bytes;

/// In longitude and latitude. The file is GeoJSON, a Shapefile, WKT, or a table with WKT.
pub fn read_area(
    path: &Path,
    crs: Option<&str>,
    is_on_map: IsOnMap,
    listener: &dyn Listener,
) -> Result<MultiPolygon> {
    let bytes = read_bytes(path)?;
    let text = String::from_utf8_lossy(&bytes);
    let text = text.trim_start_matches('\u{feff}').trim();
    let (mut cells, mut own_crs) = (vec![text.to_string()], None);
    if !Figure::is_wkt(text) {
        let table = Table::read(path, &Format::default(), &|_| false, listener)?;
        cells = table
            .records
            .into_iter()
            .flat_map(|record| record.cells)
            .filter(|cell| Figure::is_likely(cell))
            .collect();
        own_crs = table.crs;
    }
    let mut area = MultiPolygon::empty();
    for cell in cells {
        match geometry(&cell).map_err(|flaw| Error::at(path, TableFault::BadArea(flaw)))? {
            Geometry::Polygon(polygon) => area.0.push(polygon),
            Geometry::MultiPolygon(polygons) => area.0.extend(polygons),
            _ => {}
        }
    }
    let corners: Vec<Coord> = area.coords_iter().collect();
    if corners.is_empty() {
        return Err(Error::at(path, TableFault::NoPolygon));
    }
    let conversion =
        Conversion::for_side_file(path, own_crs.as_deref(), crs, &corners, is_on_map, listener)?;
    area.try_map_coords(|corner| {
        let off_globe = || Error::at(path, TableFault::CornerOffTheGlobe);
        conversion
            .apply(corner)
            .map(|position| Coord { x: position.lon, y: position.lat })
            .ok_or_else(off_globe)
    })
}
