//! A polyline on the plane. A place on it is given as `along`: metres on the ground from its start.

use geo::{Coord, Line, LineLocatePoint, Point};

use super::{Bearing, LonLat, Plane, distance};

/// The tolerance, in metres, within which a cut snaps to a vertex. It avoids pieces that are too
/// short to draw well with coordinates of seven decimals.
const VERTEX_SNAP_M: f64 = 0.5;

/// A polyline of at least two points.
#[derive(Clone, Debug)]
pub struct Shape {
    points: Box<[Coord]>,
    /// The distance along the line from the first point to each point, in metres.
    along: Box<[f64]>,
}

/// The point of a shape that is nearest to some other point.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// The distance along the shape from its start, in metres.
    pub along: f64,
    /// The distance to the other point, in metres.
    pub distance: f64,
    /// Whether the other point lies to the right, looking along the shape.
    pub is_on_right: bool,
}

impl Shape {
    pub fn new(plane: &Plane, positions: &[LonLat]) -> Self {
        let mut along = vec![0.0];
        for pair in positions.windows(2) {
            along.push(along[along.len() - 1] + pair[0].metres_to(pair[1]));
        }
        let points = positions.iter().map(|&position| plane.project(position)).collect();
        Self { points, along: along.into() }
    }

    pub fn points(&self) -> &[Coord] {
        &self.points
    }

    pub fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    /// Returns the point `along` metres from the start, or the nearer end if that is off the line.
    pub fn point_at(&self, along: f64) -> Coord {
        let next = self.along.partition_point(|&at| at < along).clamp(1, self.along.len() - 1);
        let (start, end) = (self.along[next - 1], self.along[next]);
        let share =
            if end > start { ((along - start) / (end - start)).clamp(0.0, 1.0) } else { 0.0 };
        self.points[next - 1] + (self.points[next] - self.points[next - 1]) * share
    }

    /// Returns the bearing from `reach` metres before `along` to `reach` metres after it.
    pub fn bearing_at(&self, along: f64, reach: f64) -> Bearing {
        Bearing::between(self.point_at(along - reach), self.point_at(along + reach))
    }

    pub fn project(&self, point: Coord) -> Projection {
        let mut nearest = Projection { along: 0.0, distance: f64::INFINITY, is_on_right: false };
        for (ends, along) in self.points.windows(2).zip(self.along.windows(2)) {
            let line = Line::new(ends[0], ends[1]);
            let share = line.line_locate_point(&Point(point)).unwrap_or(0.0);
            let away = distance(point, line.start + line.delta() * share);
            if away < nearest.distance {
                let offset = point - line.start;
                nearest = Projection {
                    along: along[0] + (along[1] - along[0]) * share,
                    distance: away,
                    is_on_right: line.dy() * offset.x > line.dx() * offset.y,
                };
            }
        }
        nearest
    }

    /// Returns `along`, moved to an end or a vertex if one lies within `VERTEX_SNAP_M`.
    pub fn snapped(&self, along: f64) -> f64 {
        let along = along.clamp(0.0, self.length());
        let mut marks = [0.0, self.length()].into_iter().chain(self.along.iter().copied());
        marks.find(|mark| (mark - along).abs() <= VERTEX_SNAP_M).unwrap_or(along)
    }

    /// Returns the result of [`Self::points_between`] as positions on the globe.
    pub fn positions(&self, plane: &Plane, from: f64, to: f64) -> Vec<LonLat> {
        self.points_between(from, to).into_iter().map(|point| plane.unproject(point)).collect()
    }

    /// Returns the part of the line between two distances along it, with every vertex between them.
    /// The points run backwards if `to` is less than `from`.
    pub fn points_between(&self, from: f64, to: f64) -> Vec<Coord> {
        let (low, high) = (from.min(to), from.max(to));
        let inner = self.points.iter().zip(&self.along).filter(|&(_, &at)| low < at && at < high);
        let mut points = vec![self.point_at(low)];
        points.extend(inner.map(|(&point, _)| point));
        points.push(self.point_at(high));
        if to < from {
            points.reverse();
        }
        points
    }
}
