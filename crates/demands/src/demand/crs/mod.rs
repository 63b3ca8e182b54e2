//! Converts a file's coordinates to longitude and latitude, and checks the axis order against the
//! map.

mod system;
mod wkt;

use std::path::PathBuf;

use geo::Coord;
use roundsman_messages::{Error, Result};
use roundsman_streets::LonLat;

use super::messages::{TableFault, TableNotice};
use super::{Figure, TableFile};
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

/// The geometries of a table's rows, for converting in place.
pub type Figures<'a> = Vec<&'a mut Option<Figure>>;
/// The index of a figure that lies off the globe, and its first position that does.
type Stray = (usize, Coord);

/// Converts `figures` to longitude and latitude. `own` is the system that the file states. Removes
/// each figure that lies off the globe, and lists those.
pub fn convert(file: TableFile, own: Option<&CrsClaim>, figures: Figures) -> Result<Vec<Stray>> {
    let positions: Vec<Coord> =
        figures.iter().filter_map(|figure| Some(figure.as_ref()?.first())).collect();
    if positions.is_empty() {
        return Ok(Vec::new());
    }
    let conversion = Conversion::new(file, own, &positions)?;
    let mut strays = Vec::new();
    for (index, figure) in figures.into_iter().enumerate() {
        match figure.take().map(|figure| figure.converted(|at| conversion.apply(at))) {
            Some(Err(position)) => strays.push((index, position)),
            converted => *figure = converted.and_then(Result::ok),
        }
    }
    Ok(strays)
}

/// The conversion from one file's coordinates to longitude and latitude.
pub struct Conversion {
    system: System,
    is_swapped: bool,
}

impl Conversion {
    /// Chooses the coordinate system and the axis order, and reports both. `own` is the system that
    /// the file states. `positions` are in the file's coordinates, and must not be empty.
    pub fn new(file: TableFile, own: Option<&CrsClaim>, positions: &[Coord]) -> Result<Self> {
        let (path, map, listener) = (file.path, (file.map)(), file.listener);
        let sample = || positions.iter().step_by(positions.len() / SAMPLE + 1);
        let in_degrees = sample().filter(|at| at.x.abs() <= 180.0 && at.y.abs() <= 180.0);
        let is_in_degrees = 2 * in_degrees.count() > sample().count();
        let (system, source) = choose_system(file, own, is_in_degrees)?;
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

/// A coordinate system and who states it, or WGS 84 and `None` if nobody does.
type Chosen = (System, Option<CrsSource>);

/// Chooses the file's coordinate system. The `crs` setting overrides the main file's own system. It
/// may not be meant for any other file, so there it applies only if the file states no system and
/// is not in degrees.
fn choose_system(file: TableFile, own: Option<&CrsClaim>, is_in_degrees: bool) -> Result<Chosen> {
    let TableFile { path, settings, map, .. } = file;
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
    let Some(system) = System::identify(&definition, map().middle()) else {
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
