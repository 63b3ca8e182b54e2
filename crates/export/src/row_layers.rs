//! The rows as layers: where each landed, and where each that did not was drawn.
//! The layers of matched rows are demand tables too, so they can be edited and planned again.

use geo::Coord;
use roundsman_base::units::Time;
use roundsman_demands::demand::{Figure, RowId};
use roundsman_demands::matching::{Kerbs, Landing, Match};
use roundsman_rounds::work::row_load;
use roundsman_streets::geometry::LonLat;
use serde::Serialize;
use serde_json::json;

use super::geojson_file::{Feature, lines, points};
use super::{RowTable, metres};

#[derive(Serialize)]
struct MatchedProperties<'a> {
    row: usize,
    row_id: &'a str,
    status: &'static str,
    reason: String,
    vehicle: String,
    street: String,
    osm_ways: String,
    length_m: f64,
    offset_m: f64,
    demand: f64,
    volume: f64,
    side: &'static str,
    earliest: String,
    latest: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    days: Option<&'a str>,
}

impl RowTable<'_> {
    pub(super) fn matched_features(&self, of_points: bool) -> Vec<Feature> {
        let feature = |(id, landing): (RowId, &Landing)| {
            let found = landing.matched().filter(|found| found.is_stops == of_points)?;
            let parts = found.drawn(self.rows[id].place.figure.as_ref(), self.streets);
            let geometry = if parts[0].len() == 1 { points(parts.concat()) } else { lines(parts) };
            Some(Feature::new(id.index() + 1, geometry, &self.matched_properties(id, found)))
        };
        self.landings.iter_enumerated().filter_map(feature).collect()
    }

    fn matched_properties(&self, id: RowId, found: &Match) -> MatchedProperties<'_> {
        let (row, outcome) = (&self.rows[id], &self.outcomes[id]);
        let load = row_load(row, found);
        let clock = |time: Option<Time>| time.map(Time::clock).unwrap_or_default();
        let has = |kerbs: Kerbs| found.pieces.iter().any(|piece| piece.kerbs == kerbs);
        MatchedProperties {
            row: id.index() + 1,
            row_id: &row.id,
            status: outcome.status.name(),
            reason: self.reasons(id),
            vehicle: self.vehicles(id),
            street: self.street_names(id),
            osm_ways: self.way_ids(id),
            length_m: metres(found.street_length()),
            offset_m: metres(found.offset_m.unwrap_or(0.0)),
            demand: load.weight_units(),
            volume: load.volume_units(),
            side: match (has(Kerbs::Unstated), has(Kerbs::Both)) {
                (true, _) => "",
                (_, true) => "both",
                _ => "right",
            },
            earliest: clock(row.hours.and_then(|hours| hours.earliest)),
            latest: clock(row.hours.and_then(|hours| hours.latest)),
            days: self.days.map(|days| days[id].as_str()),
        }
    }

    pub(super) fn unmatched_features(&self, of_points: bool) -> Vec<Feature> {
        let feature = |(id, landing): (RowId, &Landing)| {
            let Landing::Unmatched(_) = landing else { return None };
            let geometry = match self.rows[id].place.figure.as_ref()? {
                Figure::Points(all) if of_points => points(positions(all)),
                Figure::Lines(parts) if !of_points => {
                    lines(parts.iter().map(|part| positions(part)).collect())
                }
                Figure::Areas(areas) if !of_points => {
                    lines(areas.iter().map(|area| positions(&area.exterior().0)).collect())
                }
                _ => return None,
            };
            let properties = json!({ "row": id.index() + 1, "row_id": self.rows[id].id, "reason": self.reasons(id) });
            Some(Feature::new(id.index() + 1, geometry, &properties))
        };
        self.landings.iter_enumerated().filter_map(feature).collect()
    }
}

fn positions(coordinates: &[Coord]) -> Vec<LonLat> {
    coordinates.iter().map(|&at| LonLat::of(at)).collect()
}
