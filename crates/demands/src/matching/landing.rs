//! Where a row landed, or why it did not.

use geo::Coord;
use roundsman_streets::geometry::LonLat;
use roundsman_streets::network::{Cut, Hand, SegmentId, Streets, Stretch};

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

pub type Found<T> = Result<T, Reason>;

#[derive(Clone, Debug, Default)]
pub struct Match {
    /// In the row's own order. There is at least one.
    pub pieces: Vec<Piece>,
    /// Each piece is a stop at a point.
    pub is_stops: bool,
    /// Where the house or the corner lies that the row names, on the streets' plane.
    pub spot: Option<Coord>,
    /// Whether its kerb is a house's own, and so is kept to though the row states no side.
    pub is_at_a_house: bool,
    /// How far the row's geometry lies from the street.
    pub offset_m: Option<f64>,
    /// Why a part of the row was not found. Such a row is never more than partly served.
    pub shortfall: Option<Reason>,
    /// Guesses and doubts.
    pub notes: Vec<Reason>,
}

impl Match {
    pub fn of(pieces: Vec<Piece>) -> Self {
        Self { pieces, ..Self::default() }
    }

    pub fn length(&self) -> f64 {
        total_length(&self.pieces)
    }

    /// Along the street, as a city measures it: the halves of a dual carriageway count once.
    pub fn street_length(&self) -> f64 {
        let half =
            |hand| total_length(self.pieces.iter().filter(|piece| piece.twin_side == Some(hand)));
        if self.is_stops { 0.0 } else { self.length() - half(Hand::Left).min(half(Hand::Right)) }
    }

    /// As a layer shows it: each stop as one position, or each piece as a line with its kerb on
    /// the right. `figure` is the row's own.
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

    /// Keeps the match true after a segment was cut for a depot or a tip.
    pub fn follow(&mut self, cut: &Cut, streets: &Streets) {
        let mut pieces = Vec::with_capacity(self.pieces.len());
        for &piece in &self.pieces {
            let mut parts = cut.parts(piece.stretch, streets);
            if self.is_stops {
                // A stop stays one stop.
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

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub stretch: Stretch,
    /// Whether the row runs in the way's drawn direction here.
    pub is_forward: bool,
    /// Looking along the row, where the other half of a dual carriageway lies.
    pub twin_side: Option<Hand>,
    pub kerbs: Kerbs,
    /// For a stop, the side of the drawn way on which it lies, whether or not it is served from there.
    pub lies_at: Option<Hand>,
}

impl Piece {
    pub fn new(stretch: Stretch, is_forward: bool) -> Self {
        Self { stretch, is_forward, twin_side: None, kerbs: Kerbs::Unstated, lies_at: None }
    }

    /// From `start` to `end` metres along a segment, in that order.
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

/// The same ground, from the other end. For pieces that have no twins yet.
pub fn turn_round(pieces: &mut [Piece]) {
    pieces.reverse();
    for piece in pieces {
        piece.is_forward = !piece.is_forward;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kerbs {
    Unstated,
    /// Looking along the way's drawn direction.
    One(Hand),
    Both,
}
