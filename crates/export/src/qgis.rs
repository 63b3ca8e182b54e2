//! Layers with a style beside each, and the QGIS project that holds them.

use geo::{BoundingRect, MultiPoint, Point};
use roundsman_messages::error::Result;
use roundsman_streets::geometry::LonLat;
use serde::Serialize;
use serde_json::json;

use super::geojson_file::{Feature, write_collection};
use super::{CREDIT, Folder, templates};

const EARTH_RADIUS_M: f64 = 6_378_137.0;

#[derive(Serialize)]
pub struct Layer {
    pub stem: String,
    pub title: &'static str,
    pub style: Style,
    pub is_visible: bool,
    /// In the project of a week.
    pub day: Option<LayerDay>,
    /// Empty until it is written.
    #[serde(skip)]
    pub features: Vec<Feature>,
}

#[derive(Serialize)]
pub struct LayerDay {
    pub folder: String,
    /// The name of its group.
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

#[derive(Clone, Serialize)]
pub struct Swatch {
    /// What the features of this colour hold.
    pub value: String,
    pub label: String,
    pub colour: [u8; 3],
}

impl Style {
    pub fn qml(&self) -> Result<String> {
        templates::render("layer.qml", &json!({ "layer": { "style": self }, "credit": CREDIT }))
    }

    /// For the routes of several days.
    pub fn with_vehicles_of(mut self, other: &Self) -> Self {
        if let (Self::Routes(own), Self::Routes(more)) = (&mut self, other) {
            own.extend(more.iter().cloned());
            own.sort_by_key(|swatch| swatch.value.parse::<usize>().ok());
            own.dedup_by(|one, other| one.value == other.value);
        }
        self
    }
}

impl Layer {
    pub fn new(stem: impl Into<String>, title: &'static str, style: Style) -> Self {
        Self { stem: stem.into(), title, style, is_visible: true, day: None, features: Vec::new() }
    }

    /// An empty layer is not written, since QGIS cannot tell its kind of geometry.
    pub fn write<'a>(
        self,
        folder: &Folder,
        features: impl IntoIterator<Item = &'a Feature>,
    ) -> Result<Option<Self>> {
        let features: Vec<Feature> = features.into_iter().cloned().collect();
        if features.is_empty() {
            return Ok(None);
        }
        let stem = &self.stem;
        folder.write(&format!("{stem}.geojson"), |out| write_collection(out, features.iter()))?;
        folder.write_text(&format!("{stem}.qml"), &self.style.qml()?)?;
        Ok(Some(Self { features, ..self }))
    }
}

/// `layers` run from the top down. The project opens on `shown`.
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
        [
            bounds.min().x - margin,
            bounds.min().y - margin,
            bounds.max().x + margin,
            bounds.max().y + margin,
        ]
        .map(f64::round)
    });
    let first_day = layers.iter().find_map(|layer| layer.day.as_ref());
    let values =
        json!({ "layers": layers, "first_day": first_day, "extent": extent, "credit": CREDIT });
    folder.write_text(name, &templates::render("project.qgs", &values)?)
}
