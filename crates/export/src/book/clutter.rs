//! A grid that records what has been drawn where on a map, so that labels can find free places.

use geo::Coord;

use super::frame::MapFrame;
use super::pen::rightward;

/// The side of a grid cell, in tenths of a millimetre.
const CELL: f64 = 12.0;
/// The penalty for putting a label over a cell that holds a line.
pub const LINE: u32 = 1;
/// The penalty for putting a label over a cell that holds text or a symbol.
pub const WRITING: u32 = 200;

pub struct Clutter {
    frame: MapFrame,
    columns: usize,
    cells: Vec<u32>,
}

impl Clutter {
    pub fn new(frame: MapFrame) -> Self {
        let [columns, rows] = [frame.size.x, frame.size.y].map(|size| (size / CELL) as usize + 1);
        Self { frame, columns, cells: vec![0; columns * rows] }
    }

    /// Raises the penalty of the cells at `points` to at least `weight`.
    pub fn mark(&mut self, points: impl IntoIterator<Item = Coord>, weight: u32) {
        for at in points {
            if let Some(cell) = self.cell(at) {
                self.cells[cell] = self.cells[cell].max(weight);
            }
        }
    }

    /// Sums the penalties at `points`. A point outside the frame counts as covering text.
    pub fn under(&self, points: impl IntoIterator<Item = Coord>) -> u32 {
        points.into_iter().map(|at| self.cell(at).map_or(WRITING, |cell| self.cells[cell])).sum()
    }

    fn cell(&self, at: Coord) -> Option<usize> {
        self.frame.holds(at).then(|| (at.y / CELL) as usize * self.columns + (at.x / CELL) as usize)
    }
}

/// Returns sample points that cover a box around `centre`, whose length lies along `heading`.
pub fn patch(
    centre: Coord,
    heading: Coord,
    [length, height]: [f64; 2],
) -> impl Iterator<Item = Coord> {
    let across = rightward(heading);
    let offsets = |size: f64| {
        let steps = (size / CELL).ceil().max(1.0);
        (0..=steps as usize).map(move |step| (step as f64 / steps - 0.5) * size)
    };
    offsets(length).flat_map(move |along| {
        offsets(height).map(move |aside| centre + heading * along + across * aside)
    })
}

/// Returns sample points that cover a horizontal box around `centre`.
pub fn level_patch(centre: Coord, size: [f64; 2]) -> impl Iterator<Item = Coord> {
    patch(centre, Coord { x: 1.0, y: 0.0 }, size)
}
