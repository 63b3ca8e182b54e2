//! report.html: one file that works offline. The page is made here, and report.js draws the map.

use geo::{BoundingRect, Coord, Intersects, MultiPoint, Rect};
use roundsman_base::rounded;
use roundsman_demands::RowId;
use roundsman_messages::Result;
use roundsman_rounds::plan::{Itinerary, Leg};
use roundsman_rounds::revision::{ChangeKind, RowChange};
use roundsman_streets::{Edge, LonLat, SegmentId};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::{CREDIT, Facility, Results, changes, templates};

/// The most lines in one list, since long lists make the page slow. demands.csv has every row, and
/// the map shows every turn.
const MOST_LISTED: usize = 300;
/// How far beyond the routes, in metres, the map shows streets.
const BACKGROUND_MARGIN_M: f64 = 800.0;
/// About the most points that are drawn in the chart of the search's progress.
const PROGRESS_POINTS: usize = 120;

/// The data that report.js draws the map from. The typedefs in that script describe the fields.
#[derive(Serialize)]
struct MapData<'a> {
    /// Each segment's street name and packed line. Legs refer to segments by index.
    segments: Vec<(&'a str, Vec<i32>)>,
    vehicles: Vec<VehicleData>,
    places: Vec<Value>,
    unserved: Vec<Vec<i32>>,
    turns: Vec<[i32; 2]>,
    changes: Vec<(ChangeKind, Vec<i32>)>,
}

#[derive(Serialize)]
struct VehicleData {
    colour: String,
    legs: Vec<LegData>,
}

/// A leg for report.js: its segment, its start and end in thousandths of the segment, 1 if it
/// serves, its start and end in seconds, the load, its step, and 1 if it shows the step's number.
type LegData = (usize, i32, i32, u8, i64, i64, f64, usize, u8);

/// Converts a point to canvas coordinates: whole half metres, east and south.
fn on_canvas(point: Coord) -> [i32; 2] {
    [(2.0 * point.x).round() as i32, (-2.0 * point.y).round() as i32]
}

/// Encodes a line as its first point, followed by the difference to each next point.
fn packed(points: impl IntoIterator<Item = Coord>) -> Vec<i32> {
    let mut last = [0, 0];
    let step = |point: Coord| {
        let [x, y] = std::mem::replace(&mut last, on_canvas(point));
        [last[0] - x, last[1] - y]
    };
    points.into_iter().flat_map(step).collect()
}

impl Results<'_> {
    pub(super) fn report(&self) -> Result<String> {
        let vehicle = |(position, route): (usize, &Itinerary)| {
            json!({
                "label": self.label(route),
                "colour": self.summary.vehicles[position].colour,
                "stem": route.stem(),
                "summary": self.summary.vehicles[position],
            })
        };
        let vehicles: Vec<_> = self.plan.routes.iter().enumerate().map(vehicle).collect();
        let mut attention: Vec<RowId> =
            self.table.rows.indices().filter(|&id| self.table.needs_attention(id)).collect();
        attention.sort_by_key(|&id| !self.plan.outcomes[id].status.falls_short());
        let listed = attention.iter().take(MOST_LISTED).map(|&id| self.attention_line(id));
        // Inside a script element, only `<` can end the data early.
        let data =
            serde_json::to_string(&self.map_data()).unwrap_or_default().replace('<', "\\u003c");
        let needs_reversing = |leg: &Leg| leg.u_turn.is_some_and(|each| each.needs_reversing);
        let values = json!({
            "summary": self.summary,
            "room_percent": self.summary.room_percent(),
            "vehicles": vehicles,
            "attention": listed.collect::<Vec<_>>(),
            "attention_count": attention.len(),
            "turns": self.turn_lines(),
            "changes": self.change_lines(),
            "reversing_count": self.u_turns().filter(|(_, leg)| needs_reversing(leg)).count(),
            "progress": self.progress_chart(),
            "data": data,
            "style": include_str!("templates/report.css"),
            "script": include_str!("templates/report.js"),
            "credit": CREDIT,
        });
        templates::render("report.html", &values)
    }

    fn attention_line(&self, id: RowId) -> Value {
        let (streets, row, outcome) =
            (self.streets(), &self.table.rows[id], &self.plan.outcomes[id]);
        let landed = self.table.landings[id]
            .matched()
            .map(|found| streets.midpoint(found.pieces[found.pieces.len() / 2].stretch));
        let drawn = row.place.figure.as_ref().map(|figure| figure.first());
        let drawn = drawn.map(|at| LonLat { lon: at.x, lat: at.y });
        let drawn =
            drawn.filter(|&at| streets.extent().contains(at)).map(|at| streets.plane.project(at));
        json!({
            "row": id.index() + 1,
            "id": row.id,
            "status": outcome.status,
            "street": row.place.street.clone().unwrap_or_else(|| self.table.street_names(id)),
            "reason": self.table.reasons(id),
            "at": landed.or(drawn).map(on_canvas),
        })
    }

    fn changed_rows(&self) -> impl Iterator<Item = &RowChange> {
        self.summary.changes.iter().flat_map(|changes| &changes.rows)
    }

    fn change_lines(&self) -> Vec<Value> {
        let line = |change: &RowChange| {
            let middle = &change.parts[change.parts.len() / 2];
            let at = on_canvas(self.streets().plane.project(middle[middle.len() / 2]));
            json!({ "row": change, "reason": self.reason_for(change), "at": at })
        };
        self.changed_rows().take(MOST_LISTED).map(line).collect()
    }

    fn turn_lines(&self) -> Vec<Value> {
        let line = |(route, leg): (&Itinerary, &Leg)| {
            let (streets, street) = (self.streets(), self.streets().name(leg.stretch.segment));
            let junction = streets.head(leg.edge());
            json!({
                "vehicle": route.vehicle,
                "step": route.step_after(leg),
                "clock": leg.ends().short_clock(),
                "street": street,
                "place": leg.u_turn.map(|u_turn| u_turn.place),
                "needs_reversing": leg.u_turn.is_some_and(|u_turn| u_turn.needs_reversing),
                "cross": streets.cross_streets(junction, street).first(),
                "at": on_canvas(streets.junctions[junction].point),
            })
        };
        self.u_turns().take(MOST_LISTED).map(line).collect()
    }

    /// The legs that end in a U-turn. There are none for walkers and cyclists, who turn anywhere.
    fn u_turns(&self) -> impl Iterator<Item = (&Itinerary, &Leg)> {
        let routes = self.plan.routes.iter().filter(|_| self.workload.network.mode().is_motor());
        routes.flat_map(|route| route.u_turns().map(move |leg| (route, leg)))
    }

    /// The chart of the search's progress: its points in a box of 100 by 100, and the total gain.
    fn progress_chart(&self) -> Value {
        let (Some(&(_, first)), Some(&(end, last))) = (self.progress.first(), self.progress.last())
        else {
            return Value::Null;
        };
        let stride = self.progress.len() / PROGRESS_POINTS + 1;
        let samples = self.progress.iter().step_by(stride).chain(self.progress.last());
        let costs = self.progress.iter().map(|&(_, cost)| cost);
        let (low, high) = (costs.clone().fold(first, f64::min), costs.fold(first, f64::max));
        let point = |&(at, cost): &(f64, f64)| {
            let y = 100.0 * (high - cost) / (high - low).max(1.0);
            format!("{:.1},{y:.1}", 100.0 * at / end.max(1e-3))
        };
        json!({
            "points": samples.map(point).collect::<Vec<_>>().join(" "),
            "gain_percent": 100.0 * (1.0 - last / first.max(1.0)),
        })
    }

    fn map_data(&self) -> MapData<'_> {
        let streets = self.streets();
        let shown = self.shown_segments();
        let positions: FxHashMap<SegmentId, usize> = shown.iter().copied().zip(0..).collect();
        let vehicle = |(position, route): (usize, &Itinerary)| {
            let leg = |(index, leg): (usize, &Leg)| {
                let is_numbered = route.steps[leg.step - 1].numbered_leg == index;
                self.leg_data(leg, positions[&leg.stretch.segment], is_numbered)
            };
            VehicleData {
                colour: self.summary.vehicles[position].colour.to_string(),
                legs: route.legs.iter().enumerate().map(leg).collect(),
            }
        };
        let projected = |positions: Vec<LonLat>| {
            packed(positions.into_iter().map(|at| streets.plane.project(at)))
        };
        let place = |Facility { name, kind, junction }| {
            let at = on_canvas(streets.junctions[junction].point);
            json!({ "name": name, "kind": kind, "at": at })
        };
        let changed_lines = self.changed_rows().flat_map(|row| {
            changes::as_lines(&row.parts).into_iter().map(|line| (row.change, projected(line)))
        });
        let segment = |&id: &SegmentId| {
            (streets.name(id), packed(streets.segments[id].shape.points().iter().copied()))
        };
        let unserved = self.plan.leftovers.iter().map(|left| streets.positions(left.stretch, true));
        let turns = self.u_turns().map(|(_, leg)| streets.head(leg.edge()));
        MapData {
            changes: changed_lines.collect(),
            segments: shown.iter().map(segment).collect(),
            vehicles: self.plan.routes.iter().enumerate().map(vehicle).collect(),
            places: self.places().into_iter().map(place).collect(),
            unserved: unserved.map(projected).collect(),
            turns: turns.map(|junction| on_canvas(streets.junctions[junction].point)).collect(),
        }
    }

    fn leg_data(&self, leg: &Leg, segment: usize, is_numbered: bool) -> LegData {
        let length = self.streets().length(leg.stretch.segment).max(1e-6);
        let [start, end] =
            leg.stretch.span(leg.is_forward).map(|along| (1000.0 * along / length).round() as i32);
        let [starts, ends] = [leg.starts, leg.ends()].map(|time| time.0 / 10);
        let (serves, load) = (leg.service.is_some().into(), rounded(leg.load.weight_units(), 1));
        (segment, start, end, serves, starts, ends, load, leg.step, is_numbered.into())
    }

    /// The segments that some vehicle may drive, in and around the area that the routes cover.
    fn shown_segments(&self) -> Vec<SegmentId> {
        let streets = self.streets();
        let corners = |segment: SegmentId| {
            streets.segments[segment].ends.map(|end| streets.junctions[end].point)
        };
        let covered: MultiPoint = self.covered_segments().flat_map(corners).collect();
        let margin = Coord { x: BACKGROUND_MARGIN_M, y: BACKGROUND_MARGIN_M };
        let area = covered
            .bounding_rect()
            .map(|bounds| Rect::new(bounds.min() - margin, bounds.max() + margin));
        let drivers = &self.workload.network.drivers;
        let is_open = |segment| {
            drivers
                .iter()
                .any(|driver| Edge::both(segment).iter().any(|&edge| driver.may_drive(edge)))
        };
        let is_near = |segment| {
            area.is_none_or(|area| corners(segment).iter().any(|corner| area.intersects(corner)))
        };
        streets.segments.indices().filter(|&segment| is_near(segment) && is_open(segment)).collect()
    }
}
