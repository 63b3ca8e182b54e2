//! The features of the legs, of the depots and tips, and of the work that is left undone.

use roundsman_messages::message::Message;
use roundsman_rounds::plan::{Itinerary, Leg};
use roundsman_streets::network::Hand;
use serde::Serialize;
use serde_json::json;

use super::geojson_file::{Feature, line, point};
use super::{Facility, Results, metres};

#[derive(Serialize)]
struct LegProperties<'a> {
    vehicle: usize,
    trip: usize,
    seq: usize,
    action: &'static str,
    osm_way: i64,
    street: &'a str,
    length_m: f64,
    time_s: f64,
    demand: f64,
    load: f64,
    rows: Vec<&'a str>,
    side: &'static str,
    start_time: String,
    end_time: String,
    wait_s: f64,
    break_s: f64,
    unload_s: f64,
    volume: f64,
    volume_load: f64,
    step: usize,
    shows_step: bool,
}

impl Results<'_> {
    /// Their ids run on from `first_id`.
    pub(super) fn leg_features(&self, route: &Itinerary, first_id: usize) -> Vec<Feature> {
        let feature = |(index, leg): (usize, &Leg)| {
            let geometry = line(self.streets().positions(leg.stretch, leg.is_forward));
            Feature::new(first_id + index, geometry, &self.leg_properties(route, leg, index + 1))
        };
        route.legs.iter().enumerate().map(feature).collect()
    }

    fn leg_properties(&self, route: &Itinerary, leg: &Leg, seq: usize) -> LegProperties<'_> {
        let rows = leg.service.iter().flat_map(|served| &served.rows);
        LegProperties {
            vehicle: route.vehicle,
            trip: leg.trip,
            seq,
            action: if leg.service.is_some() { "service" } else { "travel" },
            osm_way: self.streets().way(leg.stretch.segment).id.0,
            street: self.streets().name(leg.stretch.segment),
            length_m: metres(leg.stretch.length()),
            time_s: leg.total_time().seconds(),
            demand: leg.demand().weight_units(),
            load: leg.load.weight_units(),
            rows: rows.map(|&row| self.table.rows[row].id.as_str()).collect(),
            side: leg.service.as_ref().map_or("", |served| served.side.map_or("both", Hand::name)),
            start_time: leg.starts.clock(),
            end_time: leg.ends().clock(),
            wait_s: leg.wait.seconds(),
            break_s: (leg.rest + leg.rest_after).seconds(),
            unload_s: leg.unloading_time().seconds(),
            volume: leg.demand().volume_units(),
            volume_load: leg.load.volume_units(),
            step: leg.step,
            shows_step: route.steps[leg.step - 1].numbered_leg + 1 == seq,
        }
    }

    pub(super) fn place_features(&self) -> Vec<Feature> {
        let feature = |(id, place): (usize, Facility)| {
            Feature::new(
                id,
                point(self.streets().position(place.junction)),
                &json!({ "kind": place.kind, "name": place.name }),
            )
        };
        (1..).zip(self.places()).map(feature).collect()
    }

    pub(super) fn unserved_features(&self) -> Vec<Feature> {
        let mut features = Vec::new();
        for (id, leftover) in (1..).zip(&self.plan.leftovers) {
            let properties = json!({
                "row": leftover.row.index() + 1,
                "row_id": self.table.rows[leftover.row].id,
                "reason": leftover.reason.words(self.table.spellings),
                "osm_way": self.streets().way(leftover.stretch.segment).id.0,
                "street": self.streets().name(leftover.stretch.segment),
                "length_m": metres(leftover.stretch.length()),
            });
            features.push(Feature::new(
                id,
                line(self.streets().positions(leftover.stretch, true)),
                &properties,
            ));
        }
        features
    }
}
