//! Layers with a style beside each, and the QGIS project that holds them.

use std::collections::BTreeSet;

use geo::{BoundingRect, MultiPoint, Point};
use roundsman_messages::Result;
use roundsman_streets::LonLat;
use serde::Serialize;
use serde_json::json;

use super::features::Features;
use super::{CREDIT, Folder, templates};

const EARTH_RADIUS_M: f64 = 6_378_137.0;

#[derive(Serialize)]
pub struct Layer<'a> {
    /// The name of the layer's files, without an extension.
    pub stem: String,
    pub title: &'static str,
    pub style: Style,
    pub is_visible: bool,
    /// The day that the layer belongs to, in the project of a week.
    pub day: Option<LayerDay>,
    #[serde(skip)]
    pub features: Features<'a>,
    /// The GeoJSON names of the types of geometry in the layer. Empty until the layer is written.
    #[serde(skip)]
    pub geometry_types: BTreeSet<&'static str>,
}

#[derive(Serialize)]
pub struct LayerDay {
    pub folder: String,
    /// The name of the day's group of layers in QGIS.
    pub name: String,
}

#[derive(Clone, Serialize)]
#[serde(tag = "kind", content = "vehicles", rename_all = "snake_case")]
pub enum Style {
    Routes(Vec<Swatch>),
    Places,
    TroubleLines,
    TroublePoints,
    RowLines,
    RowPoints,
    Changes,
    DayChanges,
    Zones(Vec<Swatch>),
}

/// One entry of a legend: a vehicle or a day, with its colour.
#[derive(Clone, Serialize)]
pub struct Swatch {
    /// The attribute value that selects the features of this colour.
    pub value: String,
    pub label: String,
    pub colour: [u8; 3],
}

impl Style {
    pub fn qml(&self) -> Result<String> {
        templates::render("layer.qml", &json!({ "layer": { "style": self }, "credit": CREDIT }))
    }

    /// Adds the vehicles of `other` to a style of routes, for a layer that holds several days.
    pub fn with_vehicles_of(mut self, other: &Self) -> Self {
        if let (Self::Routes(own), Self::Routes(more)) = (&mut self, other) {
            own.extend(more.iter().cloned());
            own.sort_by_key(|swatch| swatch.value.parse::<usize>().ok());
            own.dedup_by(|one, other| one.value == other.value);
        }
        self
    }
}

impl<'a> Layer<'a> {
    pub fn new(stem: &str, title: &'static str, style: Style, features: Features<'a>) -> Self {
        let (stem, geometry_types) = (stem.into(), BTreeSet::new());
        Self { stem, title, style, is_visible: true, day: None, features, geometry_types }
    }

    /// Writes the layer's GeoJSON and its style, and returns the layer. An empty layer is neither
    /// written nor returned, since QGIS cannot tell its type of geometry.
    pub fn write(mut self, folder: &Folder) -> Result<Option<Self>> {
        if self.features.count == 0 {
            return Ok(None);
        }
        folder.write(&format!("{}.geojson", self.stem), |out| {
            self.features.write_geojson(out).map(|types| self.geometry_types = types)
        })?;
        folder.write_text(&format!("{}.qml", self.stem), &self.style.qml()?)?;
        Ok(Some(self))
    }
}

/// Writes a QGIS project with `layers`, top layer first. Its first view holds all of `shown`.
pub fn write_project(
    folder: &Folder,
    name: &str,
    layers: &[Layer],
    shown: impl Iterator<Item = LonLat>,
) -> Result<()> {
    let mercator = |at: LonLat| {
        let north = at.lat.clamp(-85.0, 85.0).to_radians().tan().asinh();
        Point::new(at.lon.to_radians(), north) * EARTH_RADIUS_M
    };
    let extent = shown.map(mercator).collect::<MultiPoint>().bounding_rect().map(|bounds| {
        let margin = 100.0 + 0.04 * bounds.width().max(bounds.height());
        let (min, max) = (bounds.min(), bounds.max());
        [min.x - margin, min.y - margin, max.x + margin, max.y + margin].map(f64::round)
    });
    let first_day = layers.iter().find_map(|layer| layer.day.as_ref());
    let values =
        json!({ "layers": layers, "first_day": first_day, "extent": extent, "credit": CREDIT });
    folder.write_text(name, &templates::render("project.qgs", &values)?)
}
