//! A spatial index that finds the segments near a point.

use geo::Coord;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::{SegmentId, Streets};
use crate::geometry::Projection;

pub struct SegmentIndex<'a> {
    streets: &'a Streets,
    pieces: RTree<GeomWithData<Line<[f64; 2]>, SegmentId>>,
}

impl<'a> SegmentIndex<'a> {
    pub fn new(streets: &'a Streets, segments: impl IntoIterator<Item = SegmentId>) -> Self {
        let pieces = |segment: SegmentId| {
            let pairs = streets.segments[segment].shape.points().windows(2);
            // The tree cannot measure the distance to a line of no length.
            let lines = pairs.filter(|pair| pair[0] != pair[1]);
            lines.map(move |pair| {
                GeomWithData::new(Line::new(pair[0].into(), pair[1].into()), segment)
            })
        };
        Self { streets, pieces: RTree::bulk_load(segments.into_iter().flat_map(pieces).collect()) }
    }

    pub fn nearest(&self, point: Coord) -> Option<(SegmentId, Projection)> {
        let segment = self.pieces.nearest_neighbor(point.into())?.data;
        self.streets.projections(&[segment], point).next()
    }

    /// Returns the segments within `metres` of `point`, in order of id, each with its nearest
    /// point.
    pub fn within(&self, point: Coord, metres: f64) -> Vec<(SegmentId, Projection)> {
        let pieces = self.pieces.locate_within_distance(point.into(), metres * metres);
        let mut segments: Vec<SegmentId> = pieces.map(|piece| piece.data).collect();
        segments.sort_unstable();
        segments.dedup();
        self.streets.projections(&segments, point).collect()
    }
}
