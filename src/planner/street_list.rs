//! Chooses the segments for the table of streets, and writes that table.

use roundsman_demands::{Landing, Landings, Match, Piece, Row, Rows};
use roundsman_export::StreetTable;
use roundsman_messages::{Listener, Result};
use roundsman_streets::SegmentId;

use super::call::Call;
use super::control::Stage;
use super::extract::Extract;
use super::survey::Survey;
use crate::scenario::Scenario;

/// Writes the table of streets, and returns how many segments it lists.
pub fn write(
    extract: &Extract,
    scenario: &Scenario,
    table: &StreetTable,
    call: &Call,
) -> Result<usize> {
    call.begin(Stage::Writing);
    let survey = Survey::new(extract, scenario, call)?;
    let segments = listed_segments(&survey, call)?;
    table.write(&survey.drivers[0], &segments, call)?;
    call.progress(1.0);
    Ok(segments.len())
}

/// Returns the segments that some vehicle can serve. If the scenario has an area, only segments
/// that reach into the area are returned.
fn listed_segments(survey: &Survey, listener: &dyn Listener) -> Result<Vec<SegmentId>> {
    let is_servable = |&segment: &SegmentId| {
        survey.drivers.iter().any(|driver| driver.passage(segment).is_servable())
    };
    let whole = |segment| {
        Landing::Matched(Match::of(vec![Piece::new(survey.streets.whole(segment), true)]))
    };
    let mut landings: Landings =
        survey.streets.segments.indices().filter(is_servable).map(whole).collect();
    let mut rows: Rows = landings.iter().map(|_| Row::default()).collect();
    survey.keep_within_area(survey.read_area(listener)?.as_ref(), &mut rows, &mut landings)?;
    let segment = |landing: &Landing| Some(landing.matched()?.pieces[0].stretch.segment);
    Ok(landings.iter().filter_map(segment).collect())
}
