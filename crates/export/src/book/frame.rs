//! The part of the town that a map shows, and where on the paper each place falls. Lengths on the
//! paper are in tenths of a millimetre.

use geo::{Coord, Rect};

pub const UNITS_PER_MM: f64 = 10.0;
/// The space around the area that is shown, for the numbers and names at its edge.
const MARGIN: f64 = 75.0;
/// The closest zoom. A closer map would show too few streets for the crew to find its place.
const FINEST_METRES_PER_MM: f64 = 1.8;

#[derive(Clone, Copy)]
pub struct MapFrame {
    /// The width and height of the map on the paper.
    pub size: Coord,
    centre: Coord,
    /// The paper units for each metre on the ground.
    pub scale: f64,
}

impl MapFrame {
    /// Returns the frame of the given size that shows the area `shown` as large as it may.
    pub fn around(shown: Rect, [width_mm, height_mm]: [f64; 2]) -> Self {
        let size = Coord { x: width_mm, y: height_mm } * UNITS_PER_MM;
        let fit = |room: f64, metres: f64| (room - 2.0 * MARGIN) / metres.max(1.0);
        let scale = fit(size.x, shown.width()).min(fit(size.y, shown.height()));
        Self { size, centre: shown.center(), scale: scale.min(UNITS_PER_MM / FINEST_METRES_PER_MM) }
    }

    pub fn metres_per_mm(&self) -> f64 {
        UNITS_PER_MM / self.scale
    }

    /// Converts a point on the ground to a point on the paper, whose y axis runs down.
    pub fn on_paper(&self, point: Coord) -> Coord {
        let offset = (point - self.centre) * self.scale;
        self.size / 2.0 + Coord { x: offset.x, y: -offset.y }
    }

    /// Returns the area on the ground that the frame covers.
    pub fn on_the_ground(&self) -> Rect {
        let half = self.size / (2.0 * self.scale);
        Rect::new(self.centre - half, self.centre + half)
    }

    /// Returns whether a point on the paper lies inside the frame.
    pub fn holds(&self, at: Coord) -> bool {
        (0.0..self.size.x).contains(&at.x) && (0.0..self.size.y).contains(&at.y)
    }
}

pub fn joined(one: Rect, other: Rect) -> Rect {
    Rect::new(
        (one.min().x.min(other.min().x), one.min().y.min(other.min().y)),
        (one.max().x.max(other.max().x), one.max().y.max(other.max().y)),
    )
}

pub fn bounds(points: impl IntoIterator<Item = Coord>) -> Option<Rect> {
    points.into_iter().map(|point| Rect::new(point, point)).reduce(joined)
}
