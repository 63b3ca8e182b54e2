//! The table of streets for the user to fill in, and the `.csvt` and `.prj` files that tell QGIS
//! how to read it.

use std::io::{self, Write};
use std::path::Path;

use roundsman_messages::{Error, Listener, Result};
use roundsman_streets::{Driver, Edge, SegmentId};
use serde_json::Value;
use wkt::ToWkt;

use super::tables::{Schema, column_types, write_table};
use super::{CREDIT, SingleFile, metres};

/// Tells QGIS that the table's geometry is in WGS 84.
const WGS84_PRJ: &str = concat!(
    r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],"#,
    r#"PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#
);

const STREET_COLUMNS: &Schema = &[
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

pub struct StreetTable<'a> {
    path: &'a Path,
    inputs: &'a [&'a Path],
    file: SingleFile,
}

impl<'a> StreetTable<'a> {
    /// Checks that the table can be written, so that a failure comes before the map is read.
    pub fn open(path: &'a Path, inputs: &'a [&'a Path]) -> Result<Self> {
        Ok(Self { path, inputs, file: SingleFile::open(path, inputs)? })
    }

    pub fn is_stream(&self) -> bool {
        self.file.is_stream()
    }

    pub fn write(
        &self,
        driver: &Driver,
        segments: &[SegmentId],
        listener: &dyn Listener,
    ) -> Result<()> {
        let mut table = Vec::new();
        write_streets(&mut table, driver, segments)
            .map_err(|cause| Error::unwritable(self.path, cause))?;
        if self.is_stream() {
            return self.file.write(&table);
        }
        let replace = |path: &Path, bytes: &[u8]| {
            SingleFile::open(path, self.inputs)?.write_keeping_old(bytes, listener)
        };
        replace(self.path, &table)?;
        replace(&self.path.with_extension("csvt"), column_types(STREET_COLUMNS).as_bytes())?;
        replace(&self.path.with_extension("prj"), WGS84_PRJ.as_bytes())
    }
}

/// Writes a row for each of `segments`, which are ordered by way. The demand is left blank.
fn write_streets(out: &mut dyn Write, driver: &Driver, segments: &[SegmentId]) -> io::Result<()> {
    let streets = &*driver.streets;
    let row = |&segment: &SegmentId| {
        let (way, name) = (streets.way(segment), streets.name(segment));
        let number = streets.segments_of(way.id).take_while(|&other| other <= segment).count();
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
            format!("w{}_{number}", way.id.0).into(),
            way.id.0.into(),
            name.into(),
            from.into(),
            to.into(),
            way.tags.get("highway").unwrap_or_default().into(),
            one_way.into(),
            metres(streets.length(segment)).into(),
            Value::Null,
            Value::Null,
            line.wkt_string().into(),
            CREDIT.into(),
        ]
    };
    write_table(out, STREET_COLUMNS, segments.iter().map(row))
}
