//! Projects a drawn figure from longitude and latitude onto the streets' plane, in metres.

use geo::{Coord, MapCoords, MultiPolygon};
use roundsman_streets::{LonLat, Plane, Shape};

use crate::demand::Figure;

/// A `Figure` on the streets' plane.
pub enum Projected {
    Points(Vec<Coord>),
    Lines(Vec<Shape>),
    Areas(MultiPolygon),
}

impl Projected {
    pub fn new(figure: &Figure, plane: &Plane) -> Self {
        let shape =
            |line: &Vec<Coord>| Shape::new(plane, &line.iter().map(position).collect::<Vec<_>>());
        match figure {
            Figure::Points(points) => {
                Self::Points(points.iter().map(|at| plane.project(position(at))).collect())
            }
            Figure::Lines(lines) => Self::Lines(lines.iter().map(shape).collect()),
            Figure::Areas(areas) => Self::Areas(project_areas(areas, plane)),
        }
    }
}

pub fn project_areas(areas: &MultiPolygon, plane: &Plane) -> MultiPolygon {
    areas.map_coords(|corner| plane.project(position(&corner)))
}

/// Reads a figure's coordinate as a position. Unlike `LonLat::of`, this does not round.
pub fn position(at: &Coord) -> LonLat {
    LonLat { lon: at.x, lat: at.y }
}
