//! Writes the folder of a week: a plan folder for each day, and files for the whole week at the
//! top.

mod report;
mod summary;
mod zones;

use geo::{LineString, MultiPolygon};
use index_vec::IndexVec;
use rayon::prelude::*;

pub use summary::WeekSummary;

use super::features::{Feature, Features, polygons};
use super::qgis::{self, Layer, LayerDay, Style, Swatch};
use super::tables::Schema;
use super::{Folder, Results, RowTable, changes, geopackage};
use roundsman_demands::{Day, DaySet, RowId};
use roundsman_messages::Result;
use summary::DaySummary;
use zones::Zones;

const CHANGE_COLUMNS: &Schema = &[
    ("change", "String"),
    ("id", "String"),
    ("street", "String"),
    ("from_days", "String"),
    ("to_days", "String"),
    ("demand", "Real"),
    ("row", "Integer"),
    ("map_credit", "String"),
];
/// The layers of a day that the week's project shows. The rows are the same for all days.
const DAY_LAYERS: [&str; 3] = ["unserved", "routes", "changes"];

pub struct WeekResults<'a> {
    pub table: RowTable<'a>,
    pub days_of_rows: &'a IndexVec<RowId, DaySet>,
    /// The results of each day, in the same order as `summary.days`.
    pub days: Vec<(Day, Results<'a>)>,
    pub summary: &'a WeekSummary,
}

impl WeekResults<'_> {
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        let streets = self.table.streets;
        let mut layers = Vec::from_iter(self.days[0].1.place_layer().write(folder)?);
        layers.extend(self.table.write_table_and_layers(folder, false)?);
        for ((_, results), DaySummary { day, name, .. }) in self.days.iter().zip(&self.summary.days)
        {
            let own = folder.write_day(day, |folder| results.write_with_layers(folder))?;
            let shown = own.into_iter().filter(|layer| DAY_LAYERS.contains(&layer.stem.as_str()));
            layers.extend(shown.map(|layer| Layer {
                day: Some(LayerDay { folder: day.clone(), name: name.clone() }),
                ..layer
            }));
        }
        layers.extend(self.write_changes(folder)?);
        let zones = Zones::new(streets, self.table.landings, self.days_of_rows);
        let zones: Vec<MultiPolygon> =
            self.days.par_iter().map(|&(day, _)| zones.of(day)).collect();
        let zone_layer = self.zone_layer(&zones).write(folder)?;
        let layers: Vec<Layer> = layers.into_iter().chain(zone_layer).collect();
        self.table.write_summary_and_state(folder, self.summary, &[])?;
        folder.write_text("report.html", &self.report(&zones)?)?;
        geopackage::write(folder, "plan.gpkg", &layers, &self.table)?;
        let outlines = zones.iter().flatten().flat_map(|polygon| &polygon.exterior().0);
        let shown = outlines.map(|&at| streets.plane.unproject(at));
        qgis::write_project(folder, "plan.qgs", &layers, shown)
    }

    /// Writes the changes of day if any row had days before, and returns their layer unless it is
    /// empty.
    fn write_changes(&self, folder: &Folder) -> Result<Option<Layer<'_>>> {
        let Some(all) = &self.summary.changes else { return Ok(None) };
        let (style, no_reason) = (Style::DayChanges, |_: &_| String::new());
        changes::write(folder, CHANGE_COLUMNS, style, &all.rows, |own| &own.parts, no_reason)
    }

    /// `zones` holds the zone of each day. A day without work gets no feature.
    fn zone_layer<'a>(&'a self, zones: &'a [MultiPolygon]) -> Layer<'a> {
        let plane = &self.table.streets.plane;
        let days = zones.iter().zip(&self.summary.days).filter(|(zone, _)| !zone.0.is_empty());
        let swatches = days.clone().map(|(_, day)| Swatch {
            value: day.day.clone(),
            label: day.name.clone(),
            colour: day.colour.0,
        });
        let features = Features::new(days, |id, (zone, day)| {
            let ring = |ring: &LineString| ring.0.iter().map(|&at| plane.unproject(at)).collect();
            let rings = zone.iter().map(|own| zones::rings(own).map(ring).collect());
            let properties = vec![
                ("day", day.day.as_str().into()),
                ("name", day.name.as_str().into()),
                ("week", day.week.into()),
                ("weekday", day.weekday.into()),
                ("demand", day.totals.demand.into()),
                ("vehicles", day.vehicles.len().into()),
            ];
            Feature { id, properties, geometry: polygons(rings.collect()) }
        });
        Layer::new("zones", "Zones", Style::Zones(swatches.collect()), features)
    }
}
