//! Converts a file's coordinates to longitude and latitude, and checks the axis order against the
//! map.

mod system;
mod wkt;

use std::path::{Path, PathBuf};

use geo::Coord;
use roundsman_messages::{Error, Listener, Result};
use roundsman_streets::{Extent, LonLat};

use super::TableSettings;
use super::messages::{TableFault, TableNotice};
use system::System;

/// The most positions that are sampled to judge the units and the axis order.
const SAMPLE: usize = 500;

/// The definition of a file's coordinate system, and where that definition comes from.
#[derive(Clone, Debug)]
pub struct CrsClaim {
    pub definition: String,
    pub source: CrsSource,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CrsSource {
    Setting,
    /// The file at this path: the layer itself, or a Shapefile's `.prj`.
    File(PathBuf),
    /// A `.prj` with the same stem as a file that is no Shapefile. `is_anothers` is true if it was
    /// probably written for another file, such as a Shapefile of that name.
    Beside {
        path: PathBuf,
        is_anothers: bool,
    },
}

/// The conversion from one file's coordinates to longitude and latitude.
pub struct Conversion {
    system: System,
    is_swapped: bool,
}

impl Conversion {
    /// Chooses the coordinate system and the axis order, and reports both. `own` is the system that
    /// the file states. `positions` are in the file's coordinates, and must not be empty.
    pub fn new(
        path: &Path,
        own: Option<&CrsClaim>,
        settings: &TableSettings,
        positions: &[Coord],
        map: Extent,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let sample = || positions.iter().step_by(positions.len() / SAMPLE + 1);
        let in_degrees = sample().filter(|at| at.x.abs() <= 180.0 && at.y.abs() <= 180.0);
        let is_in_degrees = 2 * in_degrees.count() > sample().count();
        let (system, source) = choose_system(path, own, settings, is_in_degrees, map)?;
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
            let Coord { x, y } = positions[0];
            return Err(Error::at(path, TableFault::NotDegrees { x, y }));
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

    /// Converts a position. Returns `None` if the result is not a valid longitude and latitude.
    pub fn apply(&self, position: Coord) -> Option<Coord> {
        let (x, y) = if self.is_swapped { (position.y, position.x) } else { position.x_y() };
        self.system.locate(x, y).map(|LonLat { lon, lat }| Coord { x: lon, y: lat })
    }
}

/// Returns the file's coordinate system and who states it, or WGS 84 and `None` if nobody does. The
/// `crs` setting overrides the main file's own system. It may not be meant for any other file, so
/// there it applies only if the file states no system and is not in degrees.
fn choose_system(
    path: &Path,
    own: Option<&CrsClaim>,
    settings: &TableSettings,
    is_in_degrees: bool,
    map: Extent,
) -> Result<(System, Option<CrsSource>)> {
    let by_setting =
        settings.crs.clone().map(|definition| CrsClaim { definition, source: CrsSource::Setting });
    let is_void = |claim: &&CrsClaim| {
        is_in_degrees && matches!(claim.source, CrsSource::Beside { is_anothers: true, .. })
    };
    let own = own.filter(|claim| !is_void(claim)).cloned();
    let claim = if settings.format.is_main_file {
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
