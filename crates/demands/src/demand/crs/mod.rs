//! From a table's coordinates to longitude and latitude, checked against the map.

mod system;
mod wkt;

use std::path::{Path, PathBuf};

use geo::Coord;
use roundsman_messages::error::{Error, Result};
use roundsman_messages::listener::Listener;
use roundsman_streets::geometry::{Extent, LonLat};

use super::messages::{TableFault, TableNotice};
use system::System;

/// The order of the axes is judged on this many positions.
const SAMPLE: usize = 500;

/// A coordinate system, and who says that it is the file's.
#[derive(Clone, Debug)]
pub struct CrsClaim {
    pub definition: String,
    pub source: CrsSource,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CrsSource {
    Setting,
    /// The layer itself, or a Shapefile's `.prj`.
    File(PathBuf),
    /// A `.prj` of the same name, which may have been written for another file.
    Beside {
        path: PathBuf,
        is_anothers: bool,
    },
}

/// The planner's word on the coordinate system.
#[derive(Clone, Copy, Default)]
pub struct StatedCrs<'a> {
    pub definition: Option<&'a str>,
    /// False for a file beside the one that says where the work is. The word may not be meant for
    /// it, so it counts only if the file has no system of its own, and is not in degrees.
    pub is_binding: bool,
}

pub struct Conversion {
    system: System,
    is_swapped: bool,
}

impl Conversion {
    /// There is at least one of the file's `positions`.
    pub fn new(
        path: &Path,
        own: Option<&CrsClaim>,
        stated: StatedCrs,
        positions: &[Coord],
        map: Extent,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let sample = || positions.iter().step_by(positions.len() / SAMPLE + 1);
        let in_degrees = sample().filter(|at| at.x.abs() <= 180.0 && at.y.abs() <= 180.0);
        let is_in_degrees = 2 * in_degrees.count() > sample().count();
        let (system, source) = choose_system(path, own, stated, is_in_degrees, map)?;
        let mut conversion = Self { system, is_swapped: false };
        let on_map = |conversion: &Self| {
            sample()
                .filter_map(|&at| conversion.apply(at))
                .filter(|at| map.contains(LonLat { lon: at.x, lat: at.y }))
                .count()
        };
        let as_given = on_map(&conversion);
        conversion.is_swapped = true;
        conversion.is_swapped = on_map(&conversion) > as_given;
        if sample().all(|&at| conversion.apply(at).is_none()) {
            return Err(Error::at(
                path,
                TableFault::NotDegrees { x: positions[0].x, y: positions[0].y },
            ));
        }
        let (path, system) = (path.to_path_buf(), conversion.system.name.clone());
        listener.note(&TableNotice::CrsUsed { path: path.clone(), system: system.clone(), source });
        if !conversion.system.is_shift_known {
            listener.warn(&TableNotice::DatumShiftUnknown { system });
        }
        if conversion.is_swapped {
            listener.warn(&TableNotice::SwappedAxes { path });
        }
        Ok(conversion)
    }

    /// `None` if the result is not on the globe.
    pub fn apply(&self, position: Coord) -> Option<Coord> {
        let (x, y) = if self.is_swapped { (position.y, position.x) } else { position.x_y() };
        self.system.locate(x, y).map(|LonLat { lon, lat }| Coord { x: lon, y: lat })
    }
}

/// With who names it. Where nobody does, it is WGS 84.
fn choose_system(
    path: &Path,
    own: Option<&CrsClaim>,
    stated: StatedCrs,
    is_in_degrees: bool,
    map: Extent,
) -> Result<(System, Option<CrsSource>)> {
    let by_setting = stated
        .definition
        .map(|definition| CrsClaim { definition: definition.into(), source: CrsSource::Setting });
    let is_void = |claim: &&CrsClaim| {
        is_in_degrees && matches!(claim.source, CrsSource::Beside { is_anothers: true, .. })
    };
    let own = own.filter(|claim| !is_void(claim)).cloned();
    let claim = if stated.is_binding {
        by_setting.or(own)
    } else {
        own.or(by_setting.filter(|_| !is_in_degrees))
    };
    let Some(CrsClaim { definition, source }) = claim else { return Ok((System::wgs84(), None)) };
    let Some(system) = System::identify(&definition, map.middle()) else {
        let place = match &source {
            CrsSource::Setting => path,
            CrsSource::File(path) | CrsSource::Beside { path, .. } => path,
        };
        let name = definition.split('"').nth(1).unwrap_or(&definition);
        return Err(Error::at(place, TableFault::UnknownCrs { crs: name.into() }));
    };
    let cannot_be_meant =
        matches!(source, CrsSource::Beside { .. }) && is_in_degrees && system.is_projected;
    Ok(if cannot_be_meant { (System::wgs84(), None) } else { (system, Some(source)) })
}
