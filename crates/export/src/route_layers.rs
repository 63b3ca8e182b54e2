//! The layers of the legs, of the depots and tips, and of the work that is left undone.

use std::ops::Range;

use roundsman_messages::Message;
use roundsman_rounds::plan::Itinerary;
use roundsman_streets::Hand;

use super::features::{Feature, Features, line, point};
use super::qgis::{Layer, Style, Swatch};
use super::{Results, metres};

impl Results<'_> {
    /// The layer of the routes at these `positions` in the plan. A leg has the same feature id in
    /// its vehicle's layer as in the layer of all routes.
    pub(super) fn route_layer(&self, stem: &str, positions: Range<usize>) -> Layer<'_> {
        let routes = &self.plan.routes;
        let earlier_legs: usize = routes[..positions.start].iter().map(|own| own.legs.len()).sum();
        let swatch = |position: usize| Swatch {
            value: routes[position].vehicle.to_string(),
            label: self.label(&routes[position]),
            colour: self.summary.vehicles[position].colour.0,
        };
        let style = Style::Routes(positions.clone().map(swatch).collect());
        let legs = routes[positions]
            .iter()
            .flat_map(|own| (1..=own.legs.len()).map(move |seq| (own, seq)));
        let features = Features::new(legs, move |number, &(route, seq)| {
            self.leg_feature(earlier_legs + number, route, seq)
        });
        Layer::new(stem, "Routes", style, features)
    }

    /// `seq` is the leg's number in its route, from 1.
    fn leg_feature(&self, id: usize, route: &Itinerary, seq: usize) -> Feature {
        let (streets, leg) = (self.streets(), &route.legs[seq - 1]);
        let side = leg.service.as_ref().map_or("", |served| served.side.map_or("both", Hand::name));
        let properties = vec![
            ("vehicle", route.vehicle.into()),
            ("trip", leg.trip.into()),
            ("seq", seq.into()),
            ("action", if leg.service.is_some() { "service" } else { "travel" }.into()),
            ("osm_way", streets.way(leg.stretch.segment).id.0.into()),
            ("street", streets.name(leg.stretch.segment).into()),
            ("length_m", metres(leg.stretch.length()).into()),
            ("time_s", leg.total_time().seconds().into()),
            ("demand", leg.demand().weight_units().into()),
            ("load", leg.load.weight_units().into()),
            ("rows", self.table.ids_served(leg).into()),
            ("side", side.into()),
            ("start_time", leg.starts.clock().into()),
            ("end_time", leg.ends().clock().into()),
            ("wait_s", leg.wait.seconds().into()),
            ("break_s", (leg.rest + leg.rest_after).seconds().into()),
            ("unload_s", leg.unloading_time().seconds().into()),
            ("volume", leg.demand().volume_units().into()),
            ("volume_load", leg.load.volume_units().into()),
            ("step", leg.step.into()),
            ("shows_step", (route.steps[leg.step - 1].numbered_leg + 1 == seq).into()),
        ];
        Feature { id, properties, geometry: line(streets.positions(leg.stretch, leg.is_forward)) }
    }

    pub(super) fn place_layer(&self) -> Layer<'_> {
        let features = Features::new(self.places(), |id, place| Feature {
            id,
            properties: vec![("kind", place.kind.into()), ("name", place.name.clone().into())],
            geometry: point(self.streets().position(place.junction)),
        });
        Layer::new("places", "Depot and tips", Style::Places, features)
    }

    pub(super) fn unserved_layer(&self) -> Layer<'_> {
        let features = Features::new(&self.plan.leftovers, |id, leftover| {
            let (streets, stretch) = (self.streets(), leftover.stretch);
            let properties = vec![
                ("row", (leftover.row.index() + 1).into()),
                ("row_id", self.table.rows[leftover.row].id.as_str().into()),
                ("reason", leftover.reason.words(self.table.spellings).into()),
                ("osm_way", streets.way(stretch.segment).id.0.into()),
                ("street", streets.name(stretch.segment).into()),
                ("length_m", metres(stretch.length()).into()),
            ];
            Feature { id, properties, geometry: line(streets.positions(stretch, true)) }
        });
        Layer::new("unserved", "Not served", Style::TroubleLines, features)
    }
}
