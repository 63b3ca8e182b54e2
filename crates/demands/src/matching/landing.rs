//! The result of matching one row: the pieces of street that it landed on, or why it did not land.

use geo::Coord;
use roundsman_streets::{Cut, Hand, LonLat, SegmentId, Streets, Stretch};

use crate::demand::Figure;
use crate::reason::Reason;

#[derive(Clone, Debug)]
pub enum Landing {
    Skipped(Reason),
    Unmatched(Reason),
    Matched(Match),
}

impl Landing {
    pub fn matched(&self) -> Option<&Match> {
        match self {
            Self::Matched(found) => Some(found),
            _ => None,
        }
    }
}

/// A result of matching, or the reason why matching failed.
pub type Found<T> = Result<T, Reason>;

#[derive(Clone, Debug, Default)]
pub struct Match {
    /// The matched pieces, in the row's own order. A matched row has at least one.
    pub pieces: Vec<Piece>,
    /// Whether each piece is a stop at a point, rather than a length of street.
    pub is_stops: bool,
    /// The position of the house, corner or plot that the row names, on the streets' plane.
    pub spot: Option<Coord>,
    /// Whether the row is a stop at a house, whose kerb is kept even if the row states no side.
    pub is_at_a_house: bool,
    /// How far the row's geometry lies from the street: the mean for lines, the greatest for
    /// points.
    pub offset_m: Option<f64>,
    /// Why a part of the row was not found. Such a row is never more than partly served.
    pub shortfall: Option<Reason>,
    /// The guesses and doubts to report with the row.
    pub notes: Vec<Reason>,
}

impl Match {
    pub fn of(pieces: Vec<Piece>) -> Self {
        Self { pieces, ..Self::default() }
    }

    pub fn length(&self) -> f64 {
        total_length(&self.pieces)
    }

    /// Returns the length in metres as a city measures it: the two halves of a dual carriageway
    /// count once, and stops count as nothing.
    pub fn street_length(&self) -> f64 {
        let half =
            |hand| total_length(self.pieces.iter().filter(|piece| piece.twin_side == Some(hand)));
        if self.is_stops { 0.0 } else { self.length() - half(Hand::Left).min(half(Hand::Right)) }
    }

    /// Returns the geometry to show in a map layer: each stop as one position, or each piece as a
    /// line with its kerb on the right. `figure` is the geometry that the row itself gives.
    pub fn drawn(&self, figure: Option<&Figure>, streets: &Streets) -> Vec<Vec<LonLat>> {
        let line = |piece: &Piece| {
            let is_forward = match piece.kerbs {
                Kerbs::One(kerb) => kerb == Hand::Right,
                Kerbs::Unstated | Kerbs::Both => piece.is_forward,
            };
            streets.positions(piece.stretch, is_forward)
        };
        match (figure, self.spot) {
            (_, Some(spot)) => vec![vec![streets.plane.unproject(spot)]],
            (Some(Figure::Points(all)), None) => {
                all.iter().map(|&at| vec![LonLat::of(at)]).collect()
            }
            _ => self.pieces.iter().map(line).collect(),
        }
    }

    /// Updates the pieces after a segment was cut in two for a depot or a tip.
    pub fn follow(&mut self, cut: &Cut, streets: &Streets) {
        let mut pieces = Vec::with_capacity(self.pieces.len());
        for &piece in &self.pieces {
            let mut parts = cut.parts(piece.stretch, streets);
            if self.is_stops {
                // A stop must not become two, so keep only its longer part.
                parts.sort_by(|one, other| other.length().total_cmp(&one.length()));
                parts.truncate(1);
            } else if !piece.is_forward {
                parts.reverse();
            }
            pieces.extend(parts.into_iter().map(|stretch| Piece { stretch, ..piece }));
        }
        self.pieces = pieces;
    }
}

/// A stretch of one segment that belongs to a row, with its direction and its kerbs.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub stretch: Stretch,
    /// Whether the row runs in the way's drawn direction here.
    pub is_forward: bool,
    /// The side on which the other half of a dual carriageway lies, looking along the row.
    pub twin_side: Option<Hand>,
    pub kerbs: Kerbs,
    /// For a stop, the side on which its point lies, looking in the way's drawn direction. The stop
    /// need not be served from that side.
    pub lies_at: Option<Hand>,
}

impl Piece {
    pub fn new(stretch: Stretch, is_forward: bool) -> Self {
        Self { stretch, is_forward, twin_side: None, kerbs: Kerbs::Unstated, lies_at: None }
    }

    /// Makes the piece that runs from `start` to `end` metres along a segment, forward or backward.
    pub fn between(streets: &Streets, segment: SegmentId, start: f64, end: f64) -> Self {
        let shape = &streets.segments[segment].shape;
        let (from, to) = (shape.snapped(start.min(end)), shape.snapped(start.max(end)));
        let is_whole = (end - start).abs() >= shape.length();
        Self::new(
            if is_whole { streets.whole(segment) } else { Stretch { segment, from, to } },
            start <= end,
        )
    }
}

pub fn total_length<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> f64 {
    pieces.into_iter().map(|piece| piece.stretch.length()).sum()
}

/// Reverses the order and the direction of the pieces. It does not update `twin_side`, so call it
/// before twins are added.
pub fn turn_round(pieces: &mut [Piece]) {
    pieces.reverse();
    for piece in pieces {
        piece.is_forward = !piece.is_forward;
    }
}

/// Which kerbs of a piece are to be served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kerbs {
    Unstated,
    /// The kerb on this side, looking in the way's drawn direction.
    One(Hand),
    Both,
}
