//! Layers with a style beside each, and the QGIS project that holds them.

use geo::{BoundingRect, MultiPoint, Point};
use serde::Serialize;
use serde_json::json;

use super::geojson_file::{Feature, write_collection};
use super::{CREDIT, Folder, templates};
use crate::error::Result;
use crate::geometry::LonLat;

const EARTH_RADIUS_M: f64 = 6_378_137.0;

#[derive(Serialize)]
pub struct Layer {
    pub stem: String,
    pub title: &'static str,
    pub style: Style,
    pub is_visible: bool,
    /// In the project of a week: the day that it belongs to.
    pub group: Option<String>,
}

#[derive(Serialize)]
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

impl Layer {
    pub fn new(stem: impl Into<String>, title: &'static str, style: Style) -> Self {
        Self { stem: stem.into(), title, style, is_visible: true, group: None }
    }

    /// An empty layer is not written, since QGIS cannot tell its kind of geometry.
    pub fn write<'a>(
        self,
        folder: &Folder,
        features: impl IntoIterator<Item = &'a Feature>,
    ) -> Result<Option<Self>> {
        let mut features = features.into_iter().peekable();
        if features.peek().is_none() {
            return Ok(None);
        }
        folder.write(&format!("{}.geojson", self.stem), |out| write_collection(out, features))?;
        let style = templates::render("layer.qml", &json!({ "layer": self, "credit": CREDIT }))?;
        folder.write_text(&format!("{}.qml", self.stem), &style)?;
        Ok(Some(self))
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
    let first_group = layers.iter().find_map(|layer| layer.group.as_ref());
    let values =
        json!({ "layers": layers, "first_group": first_group, "extent": extent, "credit": CREDIT });
    folder.write_text(name, &templates::render("project.qgs", &values)?)
}
