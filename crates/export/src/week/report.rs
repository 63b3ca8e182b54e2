//! report.html at the top of a week: a map by day, and a grid of vehicles against days.

use std::fmt::Write;

use geo::{BoundingRect, Coord, MultiPoint, MultiPolygon, Simplify};
use roundsman_messages::Result;
use serde_json::{Value, json};

use super::WeekResults;
use crate::{CREDIT, Facility, Results, changes, templates};

/// The length of the map's longer side, in SVG units. Coordinates are rounded to whole units.
const MAP_UNITS: f64 = 4_000.0;
/// The most changed rows that the page lists.
const MOST_LISTED: usize = 300;

impl WeekResults<'_> {
    /// Returns the page. `zones` holds the zone of each day.
    pub(super) fn report(&self, zones: &[MultiPolygon]) -> Result<String> {
        let corners = zones.iter().flatten().flat_map(|polygon| polygon.exterior().points());
        let bounds = corners.collect::<MultiPoint>().bounding_rect();
        let [width, height] = bounds.map_or([1.0; 2], |bounds| [bounds.width(), bounds.height()]);
        let canvas = Canvas {
            corner: bounds.map_or(Coord::zero(), |bounds| (bounds.min().x, bounds.max().y).into()),
            scale: MAP_UNITS / width.max(height),
        };
        let map = |((_, results), zone): (&(_, Results), &MultiPolygon)| {
            let zone = zone.simplify(1.0 / canvas.scale);
            let rings = zone.iter().flat_map(super::zones::rings);
            let legs = results.plan.routes.iter().flat_map(|route| &route.legs);
            let served = legs.filter(|leg| leg.service.is_some()).map(|leg| {
                let [from, to] = leg.stretch.span(leg.is_forward);
                self.table.streets.segments[leg.stretch.segment].shape.points_between(from, to)
            });
            let outlines = canvas.path(rings.map(|ring| ring.0.clone()));
            json!({ "zone": outlines, "work": canvas.path(served) })
        };
        let plane = &self.table.streets.plane;
        let changed = self.summary.changes.iter().flat_map(|changes| &changes.rows);
        let changed_lines = changed.clone().flat_map(|row| changes::as_lines(&row.parts));
        let changed_lines =
            changed_lines.map(|line| line.iter().map(|&at| plane.project(at)).collect());
        let place = |place: Facility| {
            let at = canvas.at(self.table.streets.junctions[place.junction].point);
            json!({ "name": place.name, "at": at })
        };
        let values = json!({
            "summary": self.summary,
            "size": [(width * canvas.scale).ceil(), (height * canvas.scale).ceil()],
            "maps": self.days.iter().zip(zones).map(map).collect::<Vec<Value>>(),
            "places": self.days[0].1.places().into_iter().map(place).collect::<Vec<Value>>(),
            "changed_path": canvas.path(changed_lines),
            "changed": changed.take(MOST_LISTED).collect::<Vec<_>>(),
            "style": include_str!("../templates/report.css"),
            "credit": CREDIT,
        });
        templates::render("week.html", &values)
    }
}

struct Canvas {
    /// The north-west corner of the map, on the streets' plane.
    corner: Coord,
    scale: f64,
}

impl Canvas {
    fn at(&self, point: Coord) -> [i64; 2] {
        [point.x - self.corner.x, self.corner.y - point.y]
            .map(|metres| (metres * self.scale).round() as i64)
    }

    /// Returns SVG path data for `lines`, with each point relative to the one before.
    fn path(&self, lines: impl Iterator<Item = Vec<Coord>>) -> String {
        let (mut path, mut pen) = (String::new(), None);
        for line in lines {
            for (index, [x, y]) in line.into_iter().map(|point| self.at(point)).enumerate() {
                // Writing to a string cannot fail.
                let _ = match pen.replace([x, y]) {
                    Some(from) if from == [x, y] => Ok(()),
                    Some([from_x, from_y]) if index > 0 => {
                        write!(path, "l{} {}", x - from_x, y - from_y)
                    }
                    // A line of length zero makes a stop show as a dot.
                    _ => write!(path, "M{x} {y}l0 0"),
                };
            }
        }
        path
    }
}
