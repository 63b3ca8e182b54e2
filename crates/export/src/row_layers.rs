//! The layers of the rows: where each matched row lies on the streets, and where the table draws
//! each unmatched row. The layers of matched rows are valid demand tables, so they can be edited
//! and planned again.

use geo::Coord;
use roundsman_base::Time;
use roundsman_demands::{Figure, Kerbs, Landing, Match, RowId};
use roundsman_rounds::work::row_load;
use roundsman_streets::LonLat;

use super::features::{Feature, Features, lines, points};
use super::{RowTable, metres};

impl RowTable<'_> {
    /// The matched rows that are stops if `of_points`, and otherwise those that are lines.
    pub(super) fn matched_rows(&self, of_points: bool) -> impl Iterator<Item = (RowId, &Match)> {
        let all = self.landings.iter_enumerated();
        let matched = all.filter_map(|(id, landing)| Some((id, landing.matched()?)));
        matched.filter(move |(_, found)| found.is_stops == of_points)
    }

    pub(super) fn matched_features(&self, of_points: bool) -> Features<'_> {
        Features::new(self.matched_rows(of_points), |_, &(id, found)| {
            self.matched_feature(id, found)
        })
    }

    fn matched_feature(&self, id: RowId, found: &Match) -> Feature {
        let row = &self.rows[id];
        let load = row_load(row, found);
        let clock = |time: Option<Time>| time.map(Time::clock).unwrap_or_default();
        let has = |kerbs: Kerbs| found.pieces.iter().any(|piece| piece.kerbs == kerbs);
        let side = match (has(Kerbs::Unstated), has(Kerbs::Both)) {
            (true, _) => "",
            (_, true) => "both",
            _ => "right",
        };
        let mut properties = vec![
            ("row", (id.index() + 1).into()),
            ("row_id", row.id.as_str().into()),
            ("status", self.outcomes[id].status.name().into()),
            ("reason", self.reasons(id).into()),
            ("vehicle", self.vehicles(id).into()),
            ("street", self.street_names(id).into()),
            ("osm_ways", self.way_ids(id).into()),
            ("length_m", metres(found.street_length()).into()),
            ("offset_m", metres(found.offset_m.unwrap_or(0.0)).into()),
            ("demand", load.weight_units().into()),
            ("volume", load.volume_units().into()),
            ("side", side.into()),
            ("earliest", clock(row.hours.and_then(|hours| hours.earliest)).into()),
            ("latest", clock(row.hours.and_then(|hours| hours.latest)).into()),
        ];
        properties.extend(self.days.map(|days| ("days", days[id].as_str().into())));
        let parts = found.drawn(row.place.figure.as_ref(), self.streets);
        let geometry = if parts[0].len() == 1 { points(parts.concat()) } else { lines(parts) };
        Feature { id: id.index() + 1, properties, geometry }
    }

    pub(super) fn unmatched_features(&self, of_points: bool) -> Features<'_> {
        let drawn = |(id, landing): (RowId, &Landing)| {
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
            Some((id, geometry))
        };
        Features::new(self.landings.iter_enumerated().filter_map(drawn), |_, (id, geometry)| {
            let properties = vec![
                ("row", (id.index() + 1).into()),
                ("row_id", self.rows[*id].id.as_str().into()),
                ("reason", self.reasons(*id).into()),
            ];
            Feature { id: id.index() + 1, properties, geometry: geometry.clone() }
        })
    }
}

fn positions(coordinates: &[Coord]) -> Vec<LonLat> {
    coordinates.iter().map(|&at| LonLat::of(at)).collect()
}
