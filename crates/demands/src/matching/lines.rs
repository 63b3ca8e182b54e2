//! Matches a row's lines, such as a city's own street centre lines, to the map's segments.

use roundsman_streets::{Edge, SegmentId, Shape, distance};

use super::landing::{Found, Match, Piece};
use super::trellis::{Fix, REACH_M, Trellis};
use super::{Atlas, Clues};
use crate::reason::{MatchScope, Reason};

/// The end of a line snaps to a junction within this distance, because a city's junctions lie some
/// metres off the map's.
const JUNCTION_SNAP_M: f64 = 10.0;
/// A line is a copy of a segment, as `roundsman streets` writes them, if every vertex agrees to
/// within this distance.
const COPY_TOLERANCE_M: f64 = 0.1;
/// The length of a line that may always miss the streets without a shortfall, as where it crosses a
/// square or a junction.
const FORGIVEN_M: f64 = 25.0;
/// The share of a long line that may miss the streets, up to four times `FORGIVEN_M`.
const FORGIVEN_SHARE: f64 = 0.1;
/// The share of a line that must follow streets for the row to be matched at all.
const LEAST_SHARE: f64 = 0.5;

impl Atlas<'_> {
    /// Matches the lines of one row.
    pub(super) fn match_lines(&self, lines: &[Shape], clues: Clues) -> Found<Match> {
        let (mut pieces, mut covered_m, mut offset_sum) = (Vec::new(), 0.0, 0.0);
        for line in lines {
            let copy = clues.only.and_then(|segments| self.copied_segment(line, segments));
            if let Some(copied) = copy {
                pieces.push(copied);
                covered_m += line.length();
                continue;
            }
            let fixes = Trellis { atlas: self, clues }.fixes(line);
            let step = line.length() / fixes.len() as f64;
            let mut start = 0.0;
            for chain in
                fixes.chunk_by(|_, next| next.as_ref().is_some_and(|fix| fix.link.is_some()))
            {
                let end = start + step * chain.len() as f64;
                let chain: Vec<&Fix> = chain.iter().flatten().collect();
                pieces.extend(self.chain_pieces(&chain, line, [start, end]));
                covered_m += step * chain.len() as f64;
                offset_sum += step * chain.iter().map(|fix| fix.projection.distance).sum::<f64>();
                start = end;
            }
        }
        let length_m: f64 = lines.iter().map(Shape::length).sum();
        let scope = if clues.only.is_some() { MatchScope::OwnWay } else { MatchScope::AnyStreet };
        if pieces.is_empty() {
            return Err(Reason::LineOffStreet { scope, reach_m: REACH_M });
        } else if covered_m < LEAST_SHARE * length_m {
            return Err(Reason::LineMostlyOffStreet { scope, covered_m, length_m });
        }
        let missed_m = length_m - covered_m;
        let forgiven_m = FORGIVEN_M.max(FORGIVEN_SHARE * length_m).min(4.0 * FORGIVEN_M);
        let shortfall =
            (missed_m > forgiven_m).then_some(Reason::LinePartlyOffStreet { scope, missed_m });
        let offset_m = Some(offset_sum / covered_m.max(1e-9));
        Ok(Match { offset_m, shortfall, ..Match::of(pieces) })
    }

    fn copied_segment(&self, line: &Shape, segments: &[SegmentId]) -> Option<Piece> {
        let is_copied = |edge: &Edge| {
            let points = self.shape(edge.segment).points();
            let own = |index: usize| {
                points[if edge.is_forward { index } else { points.len() - 1 - index }]
            };
            let is_near = |(index, &point)| distance(own(index), point) <= COPY_TOLERANCE_M;
            points.len() == line.points().len() && line.points().iter().enumerate().all(is_near)
        };
        let edge = segments.iter().flat_map(|&segment| Edge::both(segment)).find(is_copied)?;
        Some(Piece::new(self.streets.whole(edge.segment), edge.is_forward))
    }

    /// Turns a chain of joined fixes into pieces. The chain covers `line` from `start` to `end`
    /// metres along it.
    fn chain_pieces(&self, chain: &[&Fix], line: &Shape, [start, end]: [f64; 2]) -> Vec<Piece> {
        let mut edges: Vec<Edge> = Vec::new();
        for fix in chain {
            edges.extend(fix.link.iter().flatten());
            edges.push(fix.edge);
        }
        edges.dedup();
        let tolerance = JUNCTION_SNAP_M.min((end - start) / 3.0);
        let mut pieces = Vec::new();
        for (index, edge) in edges.iter().enumerate() {
            let shape = self.shape(edge.segment);
            let [tail, head] =
                if edge.is_forward { [0.0, shape.length()] } else { [shape.length(), 0.0] };
            // Places an end of the line on the edge. It snaps to `own`, the corresponding end of
            // the edge, or to `far`, the other end.
            let place = |along_line: f64, own: f64, far: f64| {
                let point = line.point_at(along_line);
                let along = shape.project(point).along;
                let is_closed_loop = distance(shape.point_at(own), shape.point_at(far)) == 0.0;
                let (to_own, to_far) = ((along - own).abs(), (along - far).abs());
                if to_own.min(to_far) > tolerance {
                    along
                } else if to_own <= to_far || is_closed_loop || edges.len() == 1 {
                    own
                } else {
                    far
                }
            };
            let first = if index == 0 { place(start, tail, head) } else { tail };
            let last = if index + 1 == edges.len() { place(end, head, tail) } else { head };
            let piece = Piece::between(self.streets, edge.segment, first, last);
            if piece.stretch.length() > 0.0 {
                pieces.push(Piece { is_forward: edge.is_forward, ..piece });
            }
        }
        pieces
    }
}
