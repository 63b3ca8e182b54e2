//! Reads the geometries of a table of overrides or edits.

use geo::Coord;
use roundsman_messages::Result;

use super::crs::{self, Figures};
use super::{Figure, Record, Role, Table, TableFile, VOCABULARY, coordinate};
use crate::reason::GeometryFlaw;

/// The columns of a table that hold its geometries: one of WKT or GeoJSON, or two of coordinates.
pub struct Drawings<'a> {
    table: &'a Table,
    geometry: Option<usize>,
    point: Option<(usize, usize)>,
}

impl<'a> Drawings<'a> {
    pub fn of(table: &'a Table) -> Self {
        let for_role = |role| {
            let columns = table.header.iter().enumerate();
            let ranked = columns
                .filter_map(|(column, heading)| Some((VOCABULARY.rank(role, heading)?, column)));
            ranked.min().map(|(_, column)| column)
        };
        let point = for_role(Role::Lon).zip(for_role(Role::Lat));
        Self { table, geometry: for_role(Role::Geometry), point }
    }

    pub fn columns(&self) -> Vec<usize> {
        self.geometry.into_iter().chain(self.point.into_iter().flat_map(<[_; 2]>::from)).collect()
    }

    /// Reads a record's geometry, in the table's own coordinates. `Err(None)` means that a
    /// coordinate is missing or is not a number.
    pub fn figure(&self, record: &Record) -> Result<Option<Figure>, Option<GeometryFlaw>> {
        let geometry = self.geometry.map(|column| &record.cells[column]);
        if let Some(cell) = geometry.filter(|cell| !cell.is_empty()) {
            return Figure::parse(&cell.text()).map_err(Some);
        }
        let Some((x, y)) = self.point.map(|(x, y)| (&record.cells[x], &record.cells[y])) else {
            return Ok(None);
        };
        if x.is_empty() && y.is_empty() {
            return Ok(None);
        }
        let [x, y] = [x, y].map(|cell| coordinate(cell, self.table.decimal));
        let (x, y) = x.zip(y).ok_or(None)?;
        Ok(Some(Figure::Points(vec![Coord { x, y }])))
    }

    /// Converts `figures` to longitude and latitude, and returns the index of the first that lies
    /// off the globe. Messages name the table's own path, which may lie inside an archive.
    pub fn convert(&self, figures: Figures, file: TableFile) -> Result<Option<usize>> {
        let file = TableFile { path: &self.table.path, ..file };
        Ok(crs::convert(file, self.table.crs.as_ref(), figures)?.first().map(|&(index, _)| index))
    }
}
