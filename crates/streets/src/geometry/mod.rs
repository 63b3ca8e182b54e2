//! Positions on the globe, a flat projection of the map in metres, and lines on that plane.

mod shape;

use std::fmt;

use geo::{Coord, Distance, Haversine, Intersects, Point, Rect};
use roundsman_base::rounded;
use serde::Serialize;

pub use shape::{Projection, Shape};

/// The names of the compass points, clockwise from north and 45° apart.
pub const COMPASS_POINTS: [&str; 8] =
    ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
/// The length of one degree of latitude, on a sphere of the Earth's mean radius.
const METRES_PER_DEGREE: f64 = 111_195.08;

/// A position in WGS 84.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(into = "[f64; 2]")]
pub struct LonLat {
    /// Degrees east.
    pub lon: f64,
    /// Degrees north.
    pub lat: f64,
}

#[doc(hidden)]
impl LonLat {
    /// Makes a position from longitude `x` and latitude `y`, rounded to the seven decimals that
    /// output files have.
    pub fn of(degrees: Coord) -> Self {
        Self { lon: rounded(degrees.x, 7), lat: rounded(degrees.y, 7) }
    }

    pub fn is_valid(self) -> bool {
        self.lon.abs() <= 180.0 && self.lat.abs() <= 90.0
    }

    pub fn swapped(self) -> Self {
        Self { lon: self.lat, lat: self.lon }
    }

    pub fn metres_to(self, other: Self) -> f64 {
        Haversine.distance(Point::new(self.lon, self.lat), Point::new(other.lon, other.lat))
    }
}

impl From<LonLat> for [f64; 2] {
    fn from(position: LonLat) -> Self {
        [position.lon, position.lat]
    }
}

impl fmt::Display for LonLat {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{},{}", self.lon, self.lat)
    }
}

/// An equirectangular projection to metres east and north of an origin. It serves for nearness and
/// angles. The lengths of streets are measured on the globe instead.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    origin: LonLat,
    metres_per_degree_east: f64,
}

impl Plane {
    /// Makes the plane that is centred on `origin`.
    pub fn centred_on(origin: LonLat) -> Self {
        let narrowing = origin.lat.to_radians().cos().max(1e-3);
        Self { origin, metres_per_degree_east: METRES_PER_DEGREE * narrowing }
    }

    pub fn origin(&self) -> LonLat {
        self.origin
    }

    pub fn project(&self, position: LonLat) -> Coord {
        Coord {
            x: wrapped(position.lon - self.origin.lon) * self.metres_per_degree_east,
            y: (position.lat - self.origin.lat) * METRES_PER_DEGREE,
        }
    }

    /// Converts a point back to degrees, rounded to seven decimals like OpenStreetMap's positions.
    pub fn unproject(&self, point: Coord) -> LonLat {
        let lon = wrapped(self.origin.lon + point.x / self.metres_per_degree_east);
        LonLat::of(Coord { x: lon, y: self.origin.lat + point.y / METRES_PER_DEGREE })
    }
}

/// The part of the globe that a map covers.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub plane: Plane,
    /// The covered rectangle, in the coordinates of `plane`.
    pub bounds: Rect,
}

impl Extent {
    pub fn middle(&self) -> LonLat {
        self.plane.origin
    }

    pub fn contains(&self, position: LonLat) -> bool {
        position.is_valid() && self.bounds.intersects(&self.plane.project(position))
    }
}

/// Brings an angle within ±180 degrees. For longitudes, this lets a map cross the date line.
fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

pub fn distance(one: Coord, other: Coord) -> f64 {
    let step = other - one;
    (step.x * step.x + step.y * step.y).sqrt()
}

/// A direction, in degrees clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bearing(pub f64);

impl Bearing {
    pub fn between(from: Coord, to: Coord) -> Self {
        Self((to.x - from.x).atan2(to.y - from.y).to_degrees())
    }

    pub fn reversed(self) -> Self {
        Self(wrapped(self.0 + 180.0))
    }

    /// Returns the index of the nearest of the [`COMPASS_POINTS`].
    pub fn compass_index(self) -> usize {
        (self.0 / 45.0).round().rem_euclid(8.0) as usize
    }

    pub fn compass_point(self) -> &'static str {
        COMPASS_POINTS[self.compass_index()]
    }

    /// Returns the turn from this bearing to `other`, from -180 to 180 degrees. Right is positive.
    pub fn turn_to(self, other: Self) -> f64 {
        wrapped(other.0 - self.0)
    }

    /// Returns the angle between two undirected lines with these bearings, from 0 to 90 degrees.
    pub fn skew_to(self, other: Self) -> f64 {
        let turn = self.turn_to(other).abs();
        turn.min(180.0 - turn)
    }
}

/// Writes a length for a message: in metres below 2 km, and otherwise in kilometres.
pub fn length_text(metres: f64) -> String {
    if metres < 2000.0 { format!("{metres:.0} m") } else { format!("{:.1} km", metres / 1000.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plane_spans_the_date_line() {
        let plane = Plane::centred_on(LonLat { lon: 179.9995, lat: -16.8 });
        let beyond = LonLat { lon: -179.9995, lat: -16.8 };
        assert!((plane.project(beyond).x - 106.4).abs() < 0.1);
        assert_eq!(plane.unproject(plane.project(beyond)), beyond);
    }

    #[test]
    fn a_right_turn_is_positive_across_south() {
        assert_eq!(Bearing(170.0).turn_to(Bearing(-170.0)), 20.0);
        assert_eq!(Bearing(10.0).skew_to(Bearing(-175.0)), 5.0);
    }
}
