//! Selects the rows that an edit applies to: by id, by street, or by a geometry drawn over them.

use geo::{Contains, Coord};
use roundsman_messages::bare;
use roundsman_streets::{LonLat, Shape, Streets, distance};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use crate::demand::{Figure, RowId, Rows};
use crate::matching::{Landings, Projected};

/// How many evenly spaced points of a row's lines are tested against a drawn line or polygon.
const SAMPLES: usize = 9;
/// A drawn line selects a row if most of the row is within this distance of it.
const UNDER_A_LINE_M: f64 = 8.0;
/// A drawn point selects the nearest row within this distance.
const FROM_A_POINT_M: f64 = 40.0;
/// A drawn point also selects rows that are at most this much further away than the nearest.
const AS_NEAR_M: f64 = 0.2;
/// Only rows that start within this distance of a drawn point are considered for it.
const LONGEST_REACH_M: f64 = 3_000.0;

type RowsByText = FxHashMap<String, Vec<RowId>>;

/// The cells of an edit that say which rows it applies to.
pub struct RowQuery {
    /// One id, or several separated by `;` or `,`. A street's name is accepted in place of an id.
    pub ids: Option<String>,
    pub street: Option<String>,
    /// The drawn geometry, in longitude and latitude.
    pub figure: Option<Figure>,
}

pub struct Selector<'a> {
    streets: &'a Streets,
    /// The geometry of each matched row: its lines, or one position for each stop.
    shapes: FxHashMap<RowId, Vec<Vec<LonLat>>>,
    /// The first point of each matched row.
    starts: RTree<GeomWithData<[f64; 2], RowId>>,
    by_id: RowsByText,
    by_street: RowsByText,
    /// Whether the rows' ids are anything other than their numbers in the table.
    has_own_ids: bool,
}

impl<'a> Selector<'a> {
    pub fn new(streets: &'a Streets, rows: &Rows, landings: &Landings) -> Self {
        let mut shapes = FxHashMap::default();
        let (mut by_id, mut by_street) = (RowsByText::default(), RowsByText::default());
        let mut starts = Vec::new();
        for ((id, row), landing) in rows.iter_enumerated().zip(landings) {
            let Some(found) = landing.matched() else { continue };
            let parts = found.drawn(row.place.figure.as_ref(), streets);
            starts.push(GeomWithData::new(streets.plane.project(parts[0][0]).into(), id));
            shapes.insert(id, parts);
            by_id.entry(row.id.clone()).or_default().push(id);
            let on_the_map = found.pieces.iter().map(|piece| streets.name(piece.stretch.segment));
            for name in
                on_the_map.chain(row.place.street.as_deref()).filter(|name| !name.is_empty())
            {
                by_street.entry(bare(name)).or_default().push(id);
            }
        }
        let has_own_ids =
            rows.iter().zip(1_usize..).any(|(row, number)| row.id != number.to_string());
        Self { streets, shapes, starts: RTree::bulk_load(starts), by_id, by_street, has_own_ids }
    }

    /// Whether the query relies on row numbers, and so would select other rows if the table were
    /// sorted.
    pub fn goes_by_row_numbers(&self, query: &RowQuery) -> bool {
        let is_a_number = |ids: &String| ids.starts_with(|letter: char| letter.is_ascii_digit());
        !self.has_own_ids && query.figure.is_none() && query.ids.as_ref().is_some_and(is_a_number)
    }

    /// Returns the selected rows in table order, and the ids and streets that match no row.
    pub fn select(&self, query: &RowQuery) -> (Vec<RowId>, Vec<String>) {
        let (mut rows, mut lacking) = (Vec::new(), Vec::new());
        if let Some(figure) = &query.figure {
            rows = self.under(figure);
            // The id of a drawn feature may be its own, not a row's, so it only narrows the
            // selection.
            let has_the_id = |row: &RowId| {
                query.ids.iter().filter_map(|id| self.by_id.get(id)).any(|all| all.contains(row))
            };
            if !matches!(figure, Figure::Areas(_)) && rows.iter().any(has_the_id) {
                rows.retain(has_the_id);
            }
        } else if let Some(cell) = query.ids.as_ref().or(query.street.as_ref()) {
            let called = |name: &str| {
                let by_id = self.by_id.get(name).filter(|_| query.ids.is_some());
                by_id.or_else(|| self.by_street.get(&bare(name)))
            };
            let is_one = called(cell).is_some();
            for name in cell.split(|letter| !is_one && [';', ','].contains(&letter)).map(str::trim)
            {
                match called(name) {
                    Some(found) => rows.extend(found),
                    None => lacking.extend((!name.is_empty()).then(|| name.to_string())),
                }
            }
        }
        rows.sort_unstable();
        rows.dedup();
        (rows, lacking)
    }

    fn under(&self, figure: &Figure) -> Vec<RowId> {
        match Projected::new(figure, &self.streets.plane) {
            Projected::Areas(areas) => {
                let is_inside = |point| areas.contains(&point);
                self.shapes.keys().copied().filter(|&row| self.is_mostly(row, is_inside)).collect()
            }
            Projected::Lines(shapes) => {
                let reach = shapes.iter().map(Shape::length).sum::<f64>() + FROM_A_POINT_M;
                let near = shapes.iter().flat_map(|shape| self.within(shape.points()[0], reach));
                let is_under = |point| {
                    shapes.iter().any(|shape| shape.project(point).distance <= UNDER_A_LINE_M)
                };
                near.filter(|&row| self.is_mostly(row, is_under)).collect()
            }
            Projected::Points(points) => points.iter().flat_map(|&point| self.at(point)).collect(),
        }
    }

    fn within(&self, point: Coord, metres: f64) -> impl Iterator<Item = RowId> {
        self.starts.locate_within_distance(point.into(), metres * metres).map(|start| start.data)
    }

    /// Whether more than half of the row's sample points pass `holds`.
    fn is_mostly(&self, row: RowId, holds: impl Fn(Coord) -> bool) -> bool {
        let samples = self.samples(row);
        2 * samples.iter().filter(|&&point| holds(point)).count() > samples.len()
    }

    fn samples(&self, row: RowId) -> Vec<Coord> {
        let (parts, plane) = (&self.shapes[&row], &self.streets.plane);
        if parts[0].len() == 1 {
            return parts.iter().map(|stop| plane.project(stop[0])).collect();
        }
        let shapes: Vec<Shape> = parts.iter().map(|part| Shape::new(plane, part)).collect();
        let step = shapes.iter().map(Shape::length).sum::<f64>().max(1e-6) / SAMPLES as f64;
        let (mut samples, mut along) = (Vec::new(), step / 2.0);
        for shape in &shapes {
            while along <= shape.length() {
                samples.push(shape.point_at(along));
                along += step;
            }
            along -= shape.length();
        }
        samples
    }

    fn at(&self, point: Coord) -> Vec<RowId> {
        let plane = &self.streets.plane;
        let apart = |part: &Vec<LonLat>| match part[..] {
            [stop] => distance(plane.project(stop), point),
            _ => Shape::new(plane, part).project(point).distance,
        };
        let measured = |row| (row, self.shapes[&row].iter().map(apart).fold(f64::MAX, f64::min));
        let mut rows: Vec<(RowId, f64)> =
            self.within(point, LONGEST_REACH_M).map(measured).collect();
        let least = rows.iter().map(|&(_, metres)| metres).fold(FROM_A_POINT_M, f64::min);
        rows.retain(|&(_, metres)| metres <= least + AS_NEAR_M);
        rows.into_iter().map(|(row, _)| row).collect()
    }
}
