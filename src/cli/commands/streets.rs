//! `roundsman streets`

use std::path::Path;

use crate::cli::Ending;
use crate::cli::settings::Settings;
use crate::cli::survey::{Survey, read_streets};
use crate::cli::terminal::Terminal;
use crate::demand::{Row, Rows};
use crate::error::{Error, Result};
use crate::export::{STREET_COLUMNS, SingleFile, column_types, write_streets};
use crate::listener::Listener;
use crate::matching::{Landing, Landings, Match, Piece};
use crate::network::SegmentId;
use crate::text::counted;

/// Tells QGIS that the table's geometry is in WGS 84.
const WGS84_PRJ: &str = concat!(
    r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],"#,
    r#"PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#
);

pub fn streets(settings: &Settings, out: &Path, terminal: &Terminal) -> Result<Ending> {
    let (map_path, inputs) = (settings.map_path()?, settings.inputs());
    let file = SingleFile::open(out, &inputs)?;
    let (streets, profiles) = read_streets(settings, terminal)?;
    let survey = Survey::new(&streets, &profiles, map_path, terminal)?;
    let segments = listed_segments(settings, &survey, terminal)?;
    let mut table = Vec::new();
    write_streets(&mut table, &survey.drivers[0], &segments)
        .map_err(|cause| Error::unwritable(out, cause))?;
    if file.is_stream() {
        return file.write(&table).map(|()| Ending::Complete);
    }
    let (types, prj) = (column_types(STREET_COLUMNS), WGS84_PRJ.as_bytes());
    for (path, bytes) in [
        (out.into(), &table[..]),
        (out.with_extension("csvt"), types.as_bytes()),
        (out.with_extension("prj"), prj),
    ] {
        let file = SingleFile::open(&path, &inputs)?;
        if let Some(copy) = file.keep_old_unless(bytes)? {
            terminal.warn(&format!(
                "what {} held before is kept as {}.",
                path.display(),
                copy.display()
            ));
        }
        file.write(bytes)?;
    }
    terminal.print(&format!(
        "Wrote {}. Open {} and fill in its demand column.",
        counted(segments.len(), "segment"),
        out.display()
    ));
    Ok(Ending::Complete)
}

/// Those that can be served. With --area, those that reach into it.
fn listed_segments(
    settings: &Settings,
    survey: &Survey,
    listener: &dyn Listener,
) -> Result<Vec<SegmentId>> {
    let is_servable = |&segment: &SegmentId| {
        survey.drivers.iter().any(|driver| driver.passage(segment).is_servable())
    };
    let whole = |segment| {
        Landing::Matched(Match::of(vec![Piece::new(survey.streets.whole(segment), true)]))
    };
    let mut landings: Landings =
        survey.streets.segments.indices().filter(is_servable).map(whole).collect();
    let mut rows: Rows = landings.iter().map(|_| Row::default()).collect();
    survey.keep_within_area(settings, &mut rows, &mut landings, listener)?;
    Ok(landings
        .iter()
        .filter_map(|landing| Some(landing.matched()?.pieces[0].stretch.segment))
        .collect())
}
