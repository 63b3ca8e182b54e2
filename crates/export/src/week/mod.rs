//! The folder of a week: a plan's folder for each day, and one view of them all at the top.

mod report;
mod summary;
mod zones;

use geo::{LineString, MultiPolygon};
use index_vec::IndexVec;
use rayon::prelude::*;
use serde_json::json;

pub use summary::WeekSummary;

use super::geojson_file::{Feature, lines, polygons};
use super::qgis::{self, Layer, LayerDay, Style, Swatch};
use super::tables::{Schema, column_types, write_table};
use super::{CREDIT, Folder, Results, RowTable, changes, geopackage};
use roundsman_demands::days::{Day, DaySet};
use roundsman_demands::demand::RowId;
use roundsman_messages::error::Result;
use roundsman_rounds::revision::{DayChange, DayChanges};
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
    /// In the order of the summary's.
    pub days: Vec<(Day, Results<'a>)>,
    pub summary: &'a WeekSummary,
}

impl WeekResults<'_> {
    pub fn write_all(&self, folder: &Folder) -> Result<()> {
        let (streets, mut layers) = (self.table.streets, Vec::new());
        let places = self.days[0].1.place_features();
        layers
            .extend(Layer::new("places", "Depot and tips", Style::Places).write(folder, &places)?);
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
        if let Some(changes) = &self.summary.changes {
            layers.extend(write_changes(changes, folder)?);
        }
        let zones = Zones::new(streets, self.table.landings, self.days_of_rows);
        let days: Vec<Day> = self.days.iter().map(|&(day, _)| day).collect();
        let zones: Vec<MultiPolygon> = days.par_iter().map(|&day| zones.of(day)).collect();
        layers.extend(self.write_zones(&zones, folder)?);
        folder.write("summary.json", |out| Ok(serde_json::to_writer_pretty(out, self.summary)?))?;
        folder.write_text("report.html", &self.report(&zones)?)?;
        geopackage::write(folder, "plan.gpkg", &layers, &self.table)?;
        let outlines = zones.iter().flatten().flat_map(|polygon| &polygon.exterior().0);
        qgis::write_project(
            folder,
            "plan.qgs",
            &layers,
            outlines.map(|&at| streets.plane.unproject(at)),
        )
    }

    /// `zones` has one for each day.
    fn write_zones(&self, zones: &[MultiPolygon], folder: &Folder) -> Result<Option<Layer>> {
        let plane = &self.table.streets.plane;
        let (mut features, mut swatches) = (Vec::new(), Vec::new());
        for (zone, day) in
            zones.iter().zip(&self.summary.days).filter(|(zone, _)| !zone.0.is_empty())
        {
            let ring = |ring: &LineString| ring.0.iter().map(|&at| plane.unproject(at)).collect();
            let rings = zone
                .iter()
                .map(|own| [own.exterior()].into_iter().chain(own.interiors()).map(ring).collect());
            let properties = json!({
                "day": day.day,
                "name": day.name,
                "week": day.week,
                "weekday": day.weekday,
                "demand": day.totals.demand,
                "vehicles": day.vehicles.len(),
            });
            features.push(Feature::new(features.len() + 1, polygons(rings.collect()), &properties));
            swatches.push(Swatch {
                value: day.day.clone(),
                label: day.name.clone(),
                colour: day.colour.0,
            });
        }
        Layer::new("zones", "Zones", Style::Zones(swatches)).write(folder, &features)
    }
}

fn write_changes(all: &DayChanges, folder: &Folder) -> Result<Option<Layer>> {
    let line = |change: &DayChange| {
        vec![
            <&str>::from(change.change).into(),
            change.id.clone(),
            change.street.clone(),
            change.from_days.clone(),
            change.to_days.clone(),
            change.demand.to_string(),
            change.row.map(|number| number.to_string()).unwrap_or_default(),
            CREDIT.into(),
        ]
    };
    folder
        .write("changes.csv", |out| write_table(out, CHANGE_COLUMNS, all.rows.iter().map(line)))?;
    folder.write_text("changes.csvt", &column_types(CHANGE_COLUMNS))?;
    let feature = |(id, change): (usize, &DayChange)| {
        Feature::new(id, lines(changes::as_lines(&change.parts)), change)
    };
    let features: Vec<Feature> = (1..).zip(&all.rows).map(feature).collect();
    changes::write_layer(Style::DayChanges, &features, folder)
}
